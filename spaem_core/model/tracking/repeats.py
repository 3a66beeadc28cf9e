"""An edge that merely lasts from one period to the next is not new evidence."""

import numpy as np
from scipy import sparse

from spaem_core.model.tracking.lineage import Lineage
from spaem_core.network import Floats

MOST_DISCOUNT = 0.9  # an edge that lasts could have ended, so it always says something


def fresh_counts(lineage: Lineage, stray: Floats) -> sparse.csr_array:
    """The timeline's counts, each less the probability that it is only left over from the period before.

    An edge lasts with probability λ, and otherwise comes again with the probability p that the groups give
    it. So a repeat is a leftover with probability λ / (λ + (1 − λ) p).
    """
    timeline, labels = lineage.timeline, lineage.labels
    counts, (one, other, repeated) = timeline.counts, timeline.repeats
    if not len(one):
        return counts
    period, degrees = timeline.period[one], np.diff(counts.indptr)
    ends = np.bincount(timeline.period, degrees)
    volume = np.bincount(labels, degrees) / ends[lineage.period]
    affinity = stray[period] + (1 - stray[period]) * (labels[one] == labels[other]) / volume[labels[one]]
    by_chance = np.minimum(degrees[one] * (degrees[other] / ends[period]) * affinity, 1)
    lasting = ((repeated > 0).mean() - by_chance.mean()) / max(1 - by_chance.mean(), 1e-9)
    if lasting <= 0:
        return counts
    leftover = repeated * lasting / (lasting + (1 - lasting) * by_chance)
    discount = sparse.csr_array((MOST_DISCOUNT * leftover, (one, other)), shape=counts.shape)
    return sparse.csr_array(counts - counts.multiply(discount))

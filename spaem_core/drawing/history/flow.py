"""The flow diagram: a bar for each community in each period, and bands for the nodes that pass between.

Heights run from 0 at the top to 1, and are proportional to numbers of nodes.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.cluster.hierarchy import leaves_list, linkage

from spaem_core.drawing.layout.groups import stacked
from spaem_core.model.tracking.history import History
from spaem_core.model.tracking.lineage import Lineage
from spaem_core.network import Floats, Ints

MOST_COMMUNITIES = 40
MOST_BANDS = 4_000
_GAPS = 0.22  # of the height


@dataclass(frozen=True, eq=False)
class Flow:
    # One entry for each bar.
    period: Ints
    community: Ints
    size: Ints
    top: Floats
    # One entry for each band.
    source: Ints  # a bar
    target: Ints
    count: Ints
    source_top: Floats
    target_top: Floats
    unit: float  # the height of one node
    left_out: str


def flow_of(history: History) -> Flow:
    lineage = history.lineage
    drawn = np.argsort(-np.bincount(history.community), kind="stable")[:MOST_COMMUNITIES]
    rank = np.full(history.c, -1)
    rank[drawn[_related_together(lineage, drawn)]] = np.arange(len(drawn))
    groups = np.flatnonzero(rank[lineage.community] >= 0)
    groups = groups[np.lexsort((rank[lineage.community[groups]], lineage.period[groups]))]
    period, size = lineage.period[groups], lineage.sizes[groups]
    totals, counts = np.bincount(period, size), np.bincount(period)
    unit, gap = (1 - _GAPS) / totals.max(), _GAPS / max(counts.max() - 1, 1)
    margin = (1 - unit * totals - gap * (counts - 1)) / 2
    top = margin[period] + stacked(unit * size + gap, period, np.arange(len(period)))

    flows = lineage.flows[groups][:, groups].tocoo()
    kept = np.argsort(-flows.data, kind="stable")[:MOST_BANDS]
    source, target, count = flows.row[kept], flows.col[kept], flows.data[kept].astype(int)
    tops = []
    for own, other in ((source, target), (target, source)):
        unused = unit * (size - np.bincount(own, count, len(size)))  # those who arrive, or leave
        tops.append((top + unused / 2)[own] + stacked(unit * count, own, other))
    left_out = f"The {len(drawn)} largest of {history.c:,} communities." if len(drawn) < history.c else ""
    return Flow(
        period, lineage.community[groups], size, top, source, target, count, tops[0], tops[1], unit, left_out
    )


def _related_together(lineage: Lineage, drawn: Ints) -> Ints:
    """An order for some communities in which those that exchange nodes are neighbours."""
    if len(drawn) < 3:
        return np.arange(len(drawn))
    of = sparse.csr_array((np.ones(lineage.count), (np.arange(lineage.count), lineage.community)))[:, drawn]
    exchanged = (of.T @ lineage.flows @ of).toarray()
    distances = 1 / (1 + exchanged + exchanged.T)[np.triu_indices(len(drawn), 1)]
    return leaves_list(linkage(distances, "average", optimal_ordering=True))

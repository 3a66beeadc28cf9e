"""The steadiness of a fit that is no level, and so has none of its own."""

from dataclasses import replace

import numpy as np

from spaem_core.model.fit import Fit
from spaem_core.model.levels import budget
from spaem_core.model.levels.steadiness import steadiness
from spaem_core.model.search import fit
from spaem_core.network import Floats

RESTARTS = 2  # the fewest with which the search improves on its starts


def refitted_copies(result: Fit) -> int:
    """A fit costs about as much as c searches for a split."""
    return budget.repeats(result.network.n_edges * result.c)


def refitted_steadiness(result: Fit, seed: int) -> Floats:
    """(c,): each community's mean Jaccard index with its best match, in fits to shaken copies."""
    network, rng = result.network, np.random.default_rng(seed)
    is_linked, copies = network.degrees > 0, []
    for _ in range(refitted_copies(result)):
        shaken = replace(network, weights=network.weights * rng.standard_exponential(network.n_edges))
        copies.append(fit(shaken, result.c, RESTARTS, seed).labels[is_linked])
    return steadiness(result.labels[is_linked], result.c, copies)

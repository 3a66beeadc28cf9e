"""From a split to a SPAEM fit."""

import numpy as np
from scipy import sparse

from spaem_core.model.effort import Effort
from spaem_core.model.fit import Fit
from spaem_core.model.levels.splits import Split, connected_parts, matrix_of
from spaem_core.model.search import Problem
from spaem_core.model.starts import warm_start

FOREIGN = 0.25  # the part of an edge between two groups that each end starts with in the other's group
MOST_REPAIRS = 4
REPAIR_EDGES = 100_000  # repairs × edges. Without any, a community still lies within one component


def fit_from(problem: Problem, split: Split) -> Fit:
    return repaired(problem, _climbed(problem, split))


def repaired(problem: Problem, result: Fit) -> Fit:
    """Start again from the connected parts, if a community leads no node, or nodes that are not connected."""
    network = problem.network
    for _ in range(min(MOST_REPAIRS, REPAIR_EDGES // network.n_edges)):
        labels = result.labels[network.degrees > 0]
        parts = connected_parts(problem.graph, labels)
        if parts.count == len(np.unique(labels)) == result.c:
            break
        result = _climbed(problem, parts.without_crumbs())
    return result


def _climbed(problem: Problem, split: Split) -> Fit:
    """A node starts in its own group and those of its neighbours and, as in plain EM, never enters another.

    Left free, a small community drifts off to explain a large one in more detail, which raises LL but is
    structure at another scale.
    """
    graph, n = problem.graph, len(split.labels)
    members = sparse.csr_array((np.ones(n), split.labels, np.arange(n + 1)), shape=(n, split.count))
    ties = FOREIGN * (matrix_of(graph) @ members) + members * ((1 - FOREIGN) * graph.strengths[:, None])
    effort, rng = Effort.to_converge(problem.network), problem.rng(split.count)
    ties = sparse.csr_array(ties)
    return problem.to_fit(warm_start(graph, ties, split.count, effort, rng, fill_empty=False, closed=True))

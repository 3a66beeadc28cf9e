"""From a split to a SPAEM fit."""

import math

import numpy as np
from scipy import sparse

from spaem_core.model.arrays import Graph
from spaem_core.model.fit import Fit
from spaem_core.model.levels import budget
from spaem_core.model.levels.splits import Split, connected_parts, mirrors
from spaem_core.model.search import Problem

FOREIGN = 0.25  # the part of an edge between two groups that each end starts with in the other's group


def fit_from(problem: Problem, split: Split) -> Fit:
    return repaired(problem, _climbed(problem, split))


def repaired(problem: Problem, result: Fit) -> Fit:
    """Start again from the connected parts, if a community's main members are none or are not connected."""
    network = problem.network
    # A large network gets no repair. Its communities still lie each within one component.
    for _ in range(0 if budget.is_large(network.n_edges) else math.isqrt(budget.repeats(network.n_edges))):
        labels = result.labels[network.degrees > 0]
        parts = connected_parts(problem.graph, labels)
        if parts.count == len(np.unique(labels)) == result.c:
            break
        result = _climbed(problem, parts.without_crumbs())
    return result


def _climbed(problem: Problem, split: Split) -> Fit:
    """As in plain EM, a node never enters a community in which it has no part at the start.

    Left free, a small community drifts off to explain a large one in more detail, which raises LL but is
    structure at another scale.
    """
    return problem.refit(_starting_ties(problem.graph, split), closed=True)


def _starting_ties(graph: Graph, split: Split) -> sparse.csr_array:
    """Each node starts in its own group, and a little in those of its neighbours.

    An edge between two groups needs only one of its ends in the other's group. So an end stays out if its
    link to that group is the weaker one, both in weight and as a share of its edges.
    """
    n, labels = len(split.labels), split.labels
    near = np.repeat(np.arange(n), np.diff(graph.first))
    crosses = labels[near] != labels[graph.neighbours]
    near, far, weights = near[crosses], graph.neighbours[crosses], graph.weights[crosses]
    link = np.unique(near * split.count + labels[far], return_inverse=True)[1]
    weight = np.bincount(link, weights)[link]
    share = weight / graph.strengths[near]
    mirror = mirrors(sparse.csr_array((weights, (near, far)), (n, n)))
    joins = (weight >= weight[mirror]) | (share >= share[mirror])
    abroad = sparse.csr_array((FOREIGN * weights[joins], (near[joins], labels[far[joins]])), (n, split.count))
    return abroad + sparse.csr_array(
        (graph.strengths - abroad.sum(axis=1), labels, np.arange(n + 1)), abroad.shape
    )

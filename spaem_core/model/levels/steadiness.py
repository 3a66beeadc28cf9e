"""How well groups survive noise in the edges."""

from collections.abc import Sequence

import numpy as np

from spaem_core.model.arrays import Graph
from spaem_core.model.levels.splits import matrix_of, mirrors
from spaem_core.network import Floats, Ints


def shaken(graph: Graph, rng: np.random.Generator) -> Graph:
    """A copy with each weight multiplied by an exponential draw, which is Rubin's Bayesian bootstrap."""
    edge = np.minimum(np.arange(len(graph.weights)), mirrors(matrix_of(graph)))  # the same from either end
    weights = graph.weights * rng.standard_exponential(len(edge))[edge]
    return graph._replace(weights=weights, strengths=np.add.reduceat(weights, graph.first[:-1]))


def steadiness(labels: Ints, count: int, copies: Sequence[Ints]) -> Floats:
    """(count,): the Jaccard index of each group with its best match in a copy's split, averaged over copies.

    This is Hennig's (2007) stability of a cluster. A group with no node gets 0.
    """
    labels, total = labels.astype(np.int64), np.zeros(count)
    sizes = np.bincount(labels, minlength=count)
    for other in copies:
        pairs, shared = np.unique(labels * len(labels) + other, return_counts=True)
        ours, theirs = np.divmod(pairs, len(labels))
        best = np.zeros(count)
        np.maximum.at(best, ours, shared / (sizes[ours] + np.bincount(other)[theirs] - shared))
        total += best
    return total / len(copies)

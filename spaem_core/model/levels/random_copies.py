"""Random networks that are like a given one in all but its groups."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import lsqr

from spaem_core.model.arrays import Graph
from spaem_core.model.levels.splits import matrix_of
from spaem_core.model.parallel import raise_if_stopped, stop_flag
from spaem_core.network import Floats, Ints, Network


@dataclass(frozen=True, eq=False)
class Rewiring:
    """Makes copies with the same degrees and the same weights, which follow the nodes as the real ones do.

    Heavy edges tend to join hubs. Dealt out blindly they would join leaves in tight pairs, and the copies
    would split better than the network.
    """

    tails: Ints
    heads: Ints
    keeps_sides: bool  # whether every tail is on one side, and every head on the other
    weights: Floats  # in rising order
    effects: Floats  # (n,): a_i, where ln w_ij ≈ a_i + a_j
    residuals: Floats

    @classmethod
    def of(cls, graph: Graph, sides: Ints | None) -> Rewiring:
        ends = np.repeat(np.arange(len(graph.strengths), dtype=np.uint32), np.diff(graph.first))
        once = ends < graph.neighbours if sides is None else sides[ends] == 0
        tails, heads, weights = ends[once], graph.neighbours[once], graph.weights[once]
        logs = np.log(weights) - np.log(weights).mean()
        effects = _node_effects(tails, heads, logs, np.diff(graph.first))
        residuals = logs - effects[tails] - effects[heads]
        return cls(tails, heads, sides is not None, np.sort(weights), effects, residuals)

    def copy(self, rng: np.random.Generator) -> Graph:
        from spaem_core.model.kernels.rewiring import rewire

        tails, heads = self.tails.copy(), self.heads.copy()
        rewire(tails, heads, self.keeps_sides, rng, stop_flag())
        raise_if_stopped()
        heaviness = self.effects[tails] + self.effects[heads] + rng.permutation(self.residuals)
        order = np.argsort(heaviness.round(9), kind="stable")
        half = sparse.csr_array((self.weights, (tails[order], heads[order])), (len(self.effects),) * 2)
        both = half + half.T
        first, neighbours = both.indptr.astype(np.uint32), both.indices.astype(np.uint32)
        return Graph(first, neighbours, both.data, both.sum(axis=1))


def sides_of(network: Network, graph: Graph) -> Ints | None:
    """Each node's side, if every edge joins one side to the other, whether or not the file says so."""
    if network.sides is not None and (network.sides[network.sources] != network.sides[network.targets]).all():
        return network.sides[network.degrees > 0]
    # With two copies of each node, and edges from copy to copy, only an odd cycle connects a node's copies.
    edges, n = matrix_of(graph), len(graph.strengths)
    pieces = connected_components(sparse.block_array([[None, edges], [edges, None]]))[1]
    return None if (pieces[:n] == pieces[n:]).any() else (pieces[:n] > pieces[n:]).astype(int)


def _node_effects(tails: Ints, heads: Ints, logs: Floats, degrees: Ints) -> Floats:
    """A trend in the log of the degree, and what each node adds to that as a random effect."""
    edges, shape = np.tile(np.arange(len(logs)), 2), (len(logs), len(degrees))
    ends = sparse.csr_array((np.ones(len(edges)), (edges, np.append(tails, heads))), shape)
    log_degrees = np.log(degrees) - np.average(np.log(degrees), weights=degrees)
    at_ends = ends @ log_degrees
    trend = log_degrees * (at_ends @ logs) / max(at_ends @ at_ends, 1e-9)
    rest = logs - ends @ trend
    # Two edges with an end in common covary by the variance of the effects.
    between = (np.sum((rest @ ends) ** 2) - 2 * rest @ rest) / max(degrees @ (degrees - 1.0), 1)
    if between <= 1e-9:
        return trend
    within = max(np.mean(rest**2) - 2 * between, 0)
    return trend + lsqr(ends, rest, damp=np.sqrt(within / between))[0]

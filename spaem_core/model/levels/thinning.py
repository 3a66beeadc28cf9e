"""Thin a dense weighted network, such as a matrix of correlations, to each node's strongest edges."""

import math
from dataclasses import dataclass, replace

import numpy as np

from spaem_core.network import Floats, Network, counted
from spaem_core.network.filters import StrongestTies
from spaem_core.network.null_model import NullModel

DENSE = 2.0  # times √n: a network is dense if its typical node spreads its weight over more edges than this


def thinned(network: Network) -> Network:
    """Each node's √n strongest edges, with a note that says so. Any other network is returned as it is.

    Where nearly every pair has some weight, the many weak edges outweigh the few that mark the groups.
    """
    linked = network.degrees > 0
    root = math.sqrt(linked.sum())
    if not network.is_weighted or np.median(_effective_degrees(network)[linked]) <= DENSE * root:
        return network
    return thinned_to(network, int(root))


def thinned_to(network: Network, edges_a_node: int) -> Network:
    kept = StrongestTies(edges_a_node).apply(network)
    if kept.n_edges == network.n_edges:
        return network
    note = (
        f"The network is dense, so it was thinned to find its groups: each node keeps its "
        f"{counted(edges_a_node, 'strongest edge')}, which leaves {kept.n_edges:,} of {network.n_edges:,}."
    )
    null_model = network.null_model and _ThinnedSamples(network.null_model, edges_a_node)
    return replace(kept, notes=(*network.notes, note), null_model=null_model)


@dataclass(frozen=True, eq=False)
class _ThinnedSamples(NullModel):
    whole: NullModel
    edges_a_node: int

    def sample(self, rng: np.random.Generator) -> Network:
        return StrongestTies(self.edges_a_node).apply(self.whole.sample(rng))


def _effective_degrees(network: Network) -> Floats:
    """(Σw)² / Σw²: the number of equal edges that a node's uneven ones amount to."""
    weights = network.adjacency / network.weights.max()
    return weights.sum(axis=1) ** 2 / np.maximum((weights * weights).sum(axis=1), np.finfo(float).tiny)

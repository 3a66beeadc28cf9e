"""Thin a dense weighted network, such as a matrix of correlations, to each node's strongest edges."""

import math
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np

from spaem_core.network import Floats, Network, counted
from spaem_core.network.filters import StrongestTies
from spaem_core.network.null_model import NullModel

DENSE = 2.0  # times √n: a network is dense if its typical node spreads its weight over more edges than this
_known_density: WeakKeyDictionary[Network, bool] = WeakKeyDictionary()  # every page asks


def thinned(network: Network) -> Network:
    """Each node's √n strongest edges, with a note that says so. Any other network is returned as it is.

    Where nearly every pair has some weight, the many weak edges outweigh the few that mark the groups.
    """
    return strongest_edges(network) if is_dense(network) else network


def is_dense(network: Network) -> bool:
    if network not in _known_density:
        _known_density[network] = _is_dense(network)
    return _known_density[network]


def _is_dense(network: Network) -> bool:
    linked = network.degrees > 0
    most = DENSE * math.sqrt(linked.sum())
    return network.is_weighted and bool(np.median(_effective_degrees(network)[linked]) > most)


def strongest_edges(network: Network) -> Network:
    """Saved analyses rely on this choice of edges, and pages on its note being the last."""
    edges_a_node = math.isqrt(np.count_nonzero(network.degrees))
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

"""Edits of single nodes and edges. One whose node or edge a filter has taken away does nothing."""

from dataclasses import dataclass, replace

import numpy as np

from spaem_core.network import InputError, Network
from spaem_core.network.steps import Step


class Edit(Step):
    """A step so small that the fit after it can follow from the fit before it."""


@dataclass(frozen=True)
class RemoveNode(Edit):
    node: str

    def apply(self, network: Network) -> Network:
        return network.subnetwork(np.array([name != self.node for name in network.nodes]))

    def describe(self) -> str:
        return f"Removed {self.node}"


@dataclass(frozen=True)
class EdgeEdit(Edit):
    first: str
    second: str

    def _ends(self, network: Network) -> list[int] | None:
        """The positions of the two nodes, the lower first."""
        if self.first not in network.nodes or self.second not in network.nodes:
            return None
        return sorted(map(network.nodes.index, (self.first, self.second)))


@dataclass(frozen=True)
class RemoveEdge(EdgeEdit):
    def apply(self, network: Network) -> Network:
        if not (ends := self._ends(network)):
            return network
        others = (network.sources != ends[0]) | (network.targets != ends[1])
        return network.subnetwork(np.ones(network.n_nodes, bool), others)

    def describe(self) -> str:
        return f"Cut {self.first} – {self.second}"


@dataclass(frozen=True)
class AddEdge(EdgeEdit):
    """An edge that is there already stays as it is."""

    weight: float = 1.0

    def apply(self, network: Network) -> Network:
        if not (ends := self._ends(network)):
            return network
        low, high = ends
        if low == high:
            raise InputError("An edge needs two different nodes.")
        if not (self.weight > 0 and np.isfinite(2 * (self.weight + network.total_weight))):
            raise InputError(f"An edge's weight must be a finite number above 0, not {self.weight:g}.")
        if network.sides is not None and network.sides[low] == network.sides[high]:
            raise InputError(f"{self.first} and {self.second} are on the same side of a two-mode network.")
        start, stop = np.searchsorted(network.sources, [low, low + 1])
        if high in network.targets[start:stop]:
            return network
        place = start + np.searchsorted(network.targets[start:stop], high)
        arcs, arc = network.arcs, [[network.nodes.index(self.first)], [network.nodes.index(self.second)]]
        rows = network.edge_rows
        if rows is not None and rows.merging == "unweighted" and self.weight != 1:
            shares = 1 / np.bincount(rows.edges)[rows.edges]
            rows = replace(rows, weights=shares, merging="sum")
        return network._changed(
            sources=np.insert(network.sources, place, low),
            targets=np.insert(network.targets, place, high),
            weights=np.insert(network.weights, place, self.weight),
            arcs=None if arcs is None else np.hstack([arcs, np.array(arc, arcs.dtype)]),
            edge_rows=None if rows is None else rows.with_edge(int(place), arc[0] > arc[1], self.weight),
        )

    def describe(self) -> str:
        return f"Joined {self.first} – {self.second}"

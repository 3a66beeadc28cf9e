"""A caller's object as a Network, with what it takes to answer in the caller's own terms."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spaem_core.lazy import cached_property
from spaem_core.network import Ints, Network


@dataclass(frozen=True, eq=False)
class GraphContents:
    """What a networkx graph held when it was read, so that later changes to it do not reach a result."""

    is_directed: bool
    is_multigraph: bool
    attributes: dict[Any, Any]
    nodes: list[tuple[Hashable, dict[Any, Any]]]
    edges: list[tuple[Any, ...]]


@dataclass(frozen=True, eq=False)
class Converted:
    network: Network  # sorted by name, like one read from a file, so that both give one result
    nodes: tuple[Hashable, ...]  # the caller's own, in the caller's order
    positions: Ints  # of each of them in `network`
    graph: GraphContents | None = None

    @classmethod
    def of(
        cls,
        network: Network,
        nodes: Sequence[Hashable],
        names: Sequence[str],
        graph: GraphContents | None = None,
    ) -> Converted:
        """`names` are what the network calls the caller's `nodes`."""
        position = {name: i for i, name in enumerate(network.nodes)}
        return cls(network, tuple(nodes), np.array([position[name] for name in names], dtype=int), graph)

    @cached_property
    def reordered(self) -> Network:
        """The network with its nodes in the caller's order."""
        network, order = self.network, self.positions.tolist()
        rank = np.argsort(self.positions).astype(np.int32)
        low, high = np.sort([rank[network.sources], rank[network.targets]], axis=0)
        edges = np.argsort(low.astype(np.int64) * network.n_nodes + high)
        rows = network.edge_rows
        if rows is not None:
            is_turned = (rank[network.sources] > rank[network.targets])[rows.edges]
            places = np.argsort(edges).astype(np.int32)
            rows = replace(rows, edges=places[rows.edges], backward=rows.backward ^ is_turned)
        return Network(
            tuple(network.nodes[i] for i in order),
            low[edges],
            high[edges],
            network.weights[edges],
            {name: tuple(values[i] for i in order) for name, values in network.attributes.items()},
            network.notes,
            None if network.arcs is None else rank[network.arcs],
            None if network.sides is None else network.sides[self.positions],
            rows,
        )

"""Filters. One that picks edges keeps every node; one that picks nodes keeps the edges among them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from spaem_core.network import Bools, Floats, InputError, Network, counted
from spaem_core.network.steps import Step

MAX_PROJECTED_PAIRS = 20_000_000
_NAMED_VALUES = 3


class Filter(Step):
    @property
    def subject(self) -> object:
        """What it is about. A filter replaces an earlier one with the same subject."""
        return type(self)


@dataclass(frozen=True)
class WeightAtLeast(Filter):
    least: float

    def apply(self, network: Network) -> Network:
        return _with_edges(network, network.weights >= self.least)

    def describe(self) -> str:
        return f"Weight {self.least:g} or more"


@dataclass(frozen=True)
class StrongestTies(Filter):
    """The edges that are among the k heaviest of either end. Those as heavy as the k-th count too."""

    k: int

    def apply(self, network: Network) -> Network:
        adjacency, degrees = network.adjacency, network.degrees
        owners = np.repeat(np.arange(network.n_nodes), degrees)
        falling = adjacency.data[np.lexsort((-adjacency.data, owners))]
        kth = falling[adjacency.indptr[:-1] + np.minimum(degrees, self.k) - 1]
        return _with_edges(network, network.weights >= np.minimum(kth[network.sources], kth[network.targets]))

    def describe(self) -> str:
        return "Each node's strongest tie" if self.k == 1 else f"Each node's {self.k} strongest ties"


@dataclass(frozen=True)
class DegreeBetween(Filter):
    """Degrees are counted once, before any node is removed."""

    least: int
    most: int | None = None

    def apply(self, network: Network) -> Network:
        most = network.n_nodes if self.most is None else self.most
        return network.subnetwork((network.degrees >= self.least) & (network.degrees <= most))

    def describe(self) -> str:
        return f"Degree {self.least} " + ("or more" if self.most is None else f"to {self.most}")


@dataclass(frozen=True)
class AttributeFilter(Filter):
    attribute: str

    @property
    def subject(self) -> object:
        return self.attribute


@dataclass(frozen=True)
class AttributeIn(AttributeFilter):
    """The nodes with any of the values or, if `exclude`, with none of them. "" stands for no value."""

    values: tuple[str, ...]
    exclude: bool = False

    def apply(self, network: Network) -> Network:
        cells, wanted = _column(network, self.attribute), set(self.values)
        matching = {cell for cell in set(cells) if wanted.intersection(values_in(cell))}
        return network.subnetwork(np.array([cell in matching for cell in cells]) != self.exclude)

    def describe(self) -> str:
        named = ", ".join(value or "blank" for value in self.values[:_NAMED_VALUES])
        more = f" and {len(self.values) - _NAMED_VALUES} more" if len(self.values) > _NAMED_VALUES else ""
        return f"{self.attribute}: {'all but ' if self.exclude else ''}{named}{more}"


@dataclass(frozen=True)
class AttributeBetween(AttributeFilter):
    least: float
    most: float

    def apply(self, network: Network) -> Network:
        numbers = numbers_in(_column(network, self.attribute))
        return network.subnetwork((numbers >= self.least) & (numbers <= self.most))

    def describe(self) -> str:
        return f"{self.attribute}: {self.least:g} to {self.most:g}"


@dataclass(frozen=True)
class LargestComponents(Filter):
    count: int = 1

    def apply(self, network: Network) -> Network:
        return network.subnetwork(network.components < self.count)

    def describe(self) -> str:
        return "The largest component" if self.count == 1 else f"The {self.count:,} largest components"


@dataclass(frozen=True)
class Neighbourhood(Filter):
    """The nodes within `reach` edges of one. With no limit, that is its component."""

    node: str
    reach: int | None = 1

    def apply(self, network: Network) -> Network:
        if self.node not in network.nodes:
            raise InputError(f"“{self.describe()}” needs that node, which an earlier step removes.")
        limit = np.inf if self.reach is None else self.reach
        start = network.nodes.index(self.node)
        return network.subnetwork(
            np.isfinite(dijkstra(network.adjacency, indices=start, unweighted=True, limit=limit))
        )

    def describe(self) -> str:
        if self.reach is None:
            return f"The component of {self.node}"
        return f"Within {counted(self.reach, 'step')} of {self.node}"


@dataclass(frozen=True)
class OneSide(Filter):
    """One side of a two-mode network. Two nodes are joined by the number of neighbours that they share."""

    side: int
    example: str = ""  # one of its nodes, by which to describe it

    def apply(self, network: Network) -> Network:
        if network.sides is None:
            raise InputError("Only a two-mode network has a side to view alone.")
        own = network.sides == self.side
        incidence = network.without_weights().adjacency[own][:, ~own]
        if (incidence.sum(axis=0) ** 2).sum() / 2 > MAX_PROJECTED_PAIRS:
            raise InputError(
                f"This side alone would join over {MAX_PROJECTED_PAIRS:,} pairs. "
                "Remove the nodes of highest degree first."
            )
        pairs = sparse.triu(incidence @ incidence.T, 1, format="csr").sorted_indices().tocoo()
        sources, targets = pairs.row.astype(np.int32), pairs.col.astype(np.int32)
        side = network.subnetwork(own)
        return replace(side, sources=sources, targets=targets, weights=pairs.data, arcs=None, sides=None)

    def describe(self) -> str:
        return f"The side of {self.example} alone" if self.example else f"Side {self.side} alone"


@dataclass(frozen=True)
class Alone(Step):
    """Some nodes, such as a community's members, as a network of their own."""

    title: str
    nodes: tuple[str, ...]

    def apply(self, network: Network) -> Network:
        wanted = set(self.nodes)
        return network.subnetwork(np.array([name in wanted for name in network.nodes]))

    def describe(self) -> str:
        return f"{self.title} alone"


def steps_of_whole(steps: Sequence[Step]) -> int | None:
    """How many steps come before the last one that takes a part alone, or None if none does."""
    return max((count for count, step in enumerate(steps) if isinstance(step, Alone)), default=None)


def title_after(title: str, steps: Iterable[Step]) -> str:
    """A network's title, followed by those of the parts that are analysed alone."""
    return ": ".join([title, *(step.title for step in steps if isinstance(step, Alone))])


def values_in(cell: str) -> set[str]:
    """The values in an attribute's cell, which may list several, as in "a; b"."""
    return {value.strip() for value in cell.split(";")} - {""} or {""}


def numbers_in(cells: tuple[str, ...]) -> Floats:
    """NaN where a cell holds no finite number."""
    numbers = pd.to_numeric(pd.Series(cells), errors="coerce").to_numpy(float)
    return np.where(np.isfinite(numbers), numbers, np.nan)


def _column(network: Network, attribute: str) -> tuple[str, ...]:
    if attribute not in network.attributes:
        raise InputError(f"The nodes have no attribute “{attribute}” to filter by.")
    return network.attributes[attribute]


def _with_edges(network: Network, kept: Bools) -> Network:
    return network.subnetwork(np.ones(network.n_nodes, bool), kept)

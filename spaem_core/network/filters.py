"""Filters. One that picks edges keeps every node; one that picks nodes keeps the edges among them."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from spaem_core.network import Bools, Floats, InputError, Network, counted
from spaem_core.network.edge_rows import EdgeRows
from spaem_core.network.periods.times import days_in
from spaem_core.network.records import pairs_within, with_records
from spaem_core.network.steps import MAX_EDGES, Step

_MOST_PROJECTED_PAIRS = 4 * MAX_EDGES  # a pair counts once for each neighbour that it shares
_ROWS_AT_ONCE = 500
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
        return "Each node's strongest edge" if self.k == 1 else f"Each node's {self.k} strongest edges"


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
        return f"{self.attribute}: {_some(self.values, self.exclude)}"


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
class ColumnFilter(Filter):
    """Keeps some of the rows that the edges were added up from, and adds those up again."""

    column: str

    @property
    def subject(self) -> object:
        return ColumnFilter, self.column

    @abstractmethod
    def keeps(self, values: list[str]) -> Bools:
        """Whether rows with each of these values stay."""

    def apply(self, network: Network) -> Network:
        if network.edge_rows is None or self.column not in network.edge_columns:
            raise InputError(f"The edges have no column “{self.column}” to filter by.")
        values, codes = network.edge_rows.column(self.column)
        return network.with_rows(self.keeps(values)[codes])


@dataclass(frozen=True)
class ColumnIn(ColumnFilter):
    """The edges with any of the values or, if `exclude`, with none of them. "" stands for no value."""

    values: tuple[str, ...]
    exclude: bool = False

    def keeps(self, values: list[str]) -> Bools:
        wanted = set(self.values)
        return np.array([bool(wanted & values_in(cell)) for cell in values]) != self.exclude

    def describe(self) -> str:
        return f"Edges' {self.column}: {_some(self.values, self.exclude)}"


@dataclass(frozen=True)
class ColumnBetween(ColumnFilter):
    least: float
    most: float

    def keeps(self, values: list[str]) -> Bools:
        numbers = numbers_in(values)
        return (numbers >= self.least) & (numbers <= self.most)

    def describe(self) -> str:
        return f"Edges' {self.column}: {self.least:.12g} to {self.most:.12g}"


@dataclass(frozen=True)
class ColumnDates(ColumnFilter):
    """The edges from the `first` day to the `last`, which are written as 2024-01-31."""

    first: str
    last: str

    def keeps(self, values: list[str]) -> Bools:
        return np.array([day is not None and self.first <= day <= self.last for day in days_in(values)])

    def describe(self) -> str:
        return f"Edges' {self.column}: {self.first} to {self.last}"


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
    # Release 1.0 allowed larger sides, and what it saved must still open.
    was_saved: bool = field(default=False, compare=False, repr=False)

    def apply(self, network: Network) -> Network:
        if network.sides is None:
            raise InputError("Only a two-mode network has a side to view alone.")
        own = network.sides == self.side
        incidence = network.without_weights().adjacency[own][:, ~own]
        if _joins_too_many(incidence, _MOST_PROJECTED_PAIRS if self.was_saved else MAX_EDGES):
            hub = np.flatnonzero(~own)[network.degrees[~own].argmax()]
            raise InputError(
                f"This side alone would join more pairs than the limit of {MAX_EDGES:,} edges. "
                f"“{network.nodes[hub]}” alone joins {network.degrees[hub]:,} nodes to each other. "
                "Filter by degree first, to leave out the best connected nodes."
            )
        pairs = sparse.triu(incidence @ incidence.T, 1, format="csr").sorted_indices().tocoo()
        sources, targets = pairs.row.astype(np.int32), pairs.col.astype(np.int32)
        side = replace(network.subnetwork(own), arcs=None, sides=None, edge_rows=None, null_model=None)
        side = replace(side, sources=sources, targets=targets, weights=pairs.data)
        if not 0 < side.total_weight <= MAX_EDGES:
            return side
        # Each node of the other side is a record, which the test against chance will shuffle.
        records, members = sparse.csr_array(incidence.T).sorted_indices().nonzero()
        first, second = pairs_within(records)
        edges = side.edges_between(members[first], members[second]).astype(np.int32)
        return with_records(
            side, records[first], EdgeRows(edges, np.zeros(len(edges), bool), np.ones(len(edges)))
        )

    def describe(self) -> str:
        return f"The side of {self.example} alone" if self.example else f"Side {self.side} alone"


def _joins_too_many(incidence: sparse.csr_array, most: int) -> bool:
    """Whether over `most` pairs of rows share a column, or too many to count. It keeps none of them."""
    degrees = incidence.sum(axis=0)
    pairs = degrees * (degrees - 1) / 2
    if pairs.sum() <= most:
        return False
    if pairs.max() > most or pairs.sum() > _MOST_PROJECTED_PAIRS:
        return True
    columns, starts = sparse.csr_array(incidence.T), range(0, incidence.shape[0], _ROWS_AT_ONCE)
    blocks = (sparse.triu(incidence[at : at + _ROWS_AT_ONCE] @ columns, at + 1) for at in starts)
    return sum(block.nnz for block in blocks) > most


@dataclass(frozen=True)
class Part(Step):
    """A part that is analysed as a network of its own, and from which there is a way back to the whole."""

    title: str


@dataclass(frozen=True)
class Alone(Part):
    """Some nodes, such as a community's members."""

    nodes: tuple[str, ...]

    def apply(self, network: Network) -> Network:
        wanted = set(self.nodes)
        return network.subnetwork(np.array([name in wanted for name in network.nodes]))

    def describe(self) -> str:
        return f"{self.title} alone"


def steps_of_whole(steps: Sequence[Step]) -> int | None:
    """How many steps come before the last one that takes a part alone, or None if none does."""
    return max((count for count, step in enumerate(steps) if isinstance(step, Part)), default=None)


def title_after(title: str, steps: Iterable[Step]) -> str:
    """A network's title, followed by those of the parts that are analysed alone."""
    return ": ".join([title, *(step.title for step in steps if isinstance(step, Part))])


def values_in(cell: str) -> set[str]:
    """The values in an attribute's cell, which may list several, as in "a; b"."""
    return {value.strip() for value in cell.split(";")} - {""} or {""}


def numbers_in(cells: Sequence[str]) -> Floats:
    """NaN where a cell holds no finite number."""
    numbers = pd.to_numeric(pd.Series(cells), errors="coerce").to_numpy(float)
    return np.where(np.isfinite(numbers), numbers, np.nan)


def _some(values: tuple[str, ...], exclude: bool) -> str:
    named = ", ".join(value or "blank" for value in values[:_NAMED_VALUES])
    more = f" and {len(values) - _NAMED_VALUES} more" if len(values) > _NAMED_VALUES else ""
    return f"{'all but ' if exclude else ''}{named}{more}"


def _column(network: Network, attribute: str) -> tuple[str, ...]:
    if attribute not in network.attributes:
        raise InputError(f"The nodes have no attribute “{attribute}” to filter by.")
    return network.attributes[attribute]


def _with_edges(network: Network, kept: Bools) -> Network:
    return network.subnetwork(np.ones(network.n_nodes, bool), kept)

"""The rows that a network's edges were added up from, with their direction and their other columns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
import pyarrow as pa

from spaem_core.network.arrays import Bools, Floats, Ints, add_repeats, read_only, run_starts
from spaem_core.network.errors import InputError

# How rows become an edge's weight: all add up; each direction repeats the other; every edge has weight 1.
Merging = Literal["sum", "mirrored", "unweighted"]


@dataclass(frozen=True, eq=False)
class EdgeRows:
    """One entry for each row of the file that became part of an edge, in the file's order.

    Attributes
    ----------
    edges : ndarray of shape (rows,)
        The position of the row's edge among the network's edges.
    backward : ndarray of bool, of shape (rows,)
        Whether the row runs from the edge's target to its source.
    weights : ndarray of shape (rows,)
    columns : mapping of str to pyarrow.DictionaryArray
        The other cells of each row, as text. `column` gives one as plain Python and NumPy.
    records : ndarray of shape (rows,), or None
        The number of the record, such as a paper, that the row came from, if records made the network.
    """

    edges: Ints
    backward: Bools
    weights: Floats
    columns: Mapping[str, pa.DictionaryArray] = field(default_factory=dict)
    merging: Merging = "sum"
    records: Ints | None = None

    def __post_init__(self) -> None:
        for name in ("edges", "backward", "weights", "records"):
            if (array := getattr(self, name)) is not None:
                object.__setattr__(self, name, read_only(array))

    def __len__(self) -> int:
        return len(self.edges)

    def column(self, name: str) -> tuple[list[str], Ints]:
        """A column's values in order of appearance, and each row's position among them. A blank is ""."""
        if name not in self.columns:
            known = ", ".join(f"“{other}”" for other in self.columns) or "none"
            raise InputError(f"The edges have no column “{name}”. They have: {known}.")
        cells = self.columns[name]
        return cells.dictionary.to_pylist(), cells.indices.to_numpy()

    def ends(self, sources: Ints, targets: Ints) -> tuple[Ints, Ints]:
        """The node that each row runs from and the one that it runs to, given the ends of the edges."""
        low, high = sources[self.edges], targets[self.edges]
        return np.where(self.backward, high, low), np.where(self.backward, low, high)

    def take(self, rows: Bools | Ints) -> EdgeRows:
        at = np.flatnonzero(rows) if rows.dtype == bool else rows
        return EdgeRows(
            self.edges[at],
            self.backward[at],
            self.weights[at],
            {name: cells.take(at) for name, cells in self.columns.items()},
            self.merging,
            None if self.records is None else self.records[at],
        )

    def of_edges(self, kept: Bools) -> EdgeRows:
        """The rows of the network that has only the `kept` edges."""
        rows = self.take(kept[self.edges])
        return replace(rows, edges=(np.cumsum(kept, dtype=np.int32) - 1)[rows.edges])

    def with_edge(self, place: int, backward: bool, weight: float) -> EdgeRows:
        """With a row of blank cells, for a new edge that comes at `place` among the edges."""
        blank = encoded([""])
        return EdgeRows(
            np.append(self.edges + (self.edges >= place), np.int32(place)),
            np.append(self.backward, backward),
            np.append(self.weights, weight),
            {name: pa.concat_arrays([cells, blank]) for name, cells in self.columns.items()},
            self.merging,
            None if self.records is None else np.append(self.records, self.records.max(initial=-1) + 1),
        )

    def arcs(self) -> tuple[Ints, Bools, Floats]:
        """The edge, the direction and the total weight of each direction that has a row, in that order."""
        keys, weights, _ = add_repeats(2 * self.edges.astype(np.int64) + self.backward, self.weights)
        return keys // 2, keys % 2 == 1, np.ones(len(keys)) if self.merging == "unweighted" else weights

    def edge_weights(self) -> Floats:
        """The weight of each edge that has a row."""
        edges, _, weights = self.arcs()
        return (np.add if self.merging == "sum" else np.maximum).reduceat(weights, run_starts(edges))


def encoded(cells: Iterable[Any] | pa.Array) -> pa.DictionaryArray:
    """Cells as a column of `EdgeRows`."""
    if not isinstance(cells, pa.Array):
        spelt = (b"" if cell is None else str(cell).encode(errors="replace") for cell in cells)
        cells = pa.array(spelt, pa.large_string())
    return cells.dictionary_encode()

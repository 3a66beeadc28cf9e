"""Rows of text cells, held in Arrow so that a million rows cost little time and memory."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.network import Bools, Ints

Texts: TypeAlias = pa.LargeStringArray


def texts(values: Iterable[str] | Ints) -> Texts:
    if isinstance(values, np.ndarray):
        return pa.array(values).cast(pa.large_string())
    return pa.array(values, pa.large_string())


def flags(mask: pa.BooleanArray) -> Bools:
    return mask.to_numpy(zero_copy_only=False)


def is_blank(cells: Texts) -> Bools:
    return pc.binary_length(cells).to_numpy() == 0


@dataclass(frozen=True)
class TextTable:
    """Rows may differ in width. A cell beyond the end of its row reads as blank."""

    cells: Texts  # trimmed, row after row
    starts: Ints  # where each row starts in `cells`
    widths: Ints
    lines: Ints  # each row's line in the file, from 1
    separator: str = ""  # "" in a workbook
    ends_mid_line: bool = False

    @classmethod
    def of(cls, cells: Texts, widths: Ints, lines: Ints, separator: str = "") -> TextTable:
        """A table of the rows that are not blank."""
        starts = np.cumsum(widths) - widths
        table = cls(cells, starts, widths, lines, separator)
        blank = is_blank(cells)
        if not blank.any():
            return table.select(widths > 0)
        before = np.concatenate([[0], np.cumsum(blank, dtype=np.int32)])
        return table.select(before[starts + widths] - before[starts] < widths)

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[str]], lines: Ints) -> TextTable:
        return cls.of(texts([cell for row in rows for cell in row]), np.array([*map(len, rows)], int), lines)

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def width(self) -> int:
        return int(self.widths.max(initial=0))

    def select(self, rows: slice | Bools | Ints) -> TextTable:
        starts, widths, lines = self.starts[rows], self.widths[rows], self.lines[rows]
        return TextTable(self.cells, starts, widths, lines, self.separator, self.ends_mid_line)

    def from_column(self, column: int) -> TextTable:
        return replace(self, starts=self.starts + column, widths=np.maximum(self.widths - column, 0))

    def with_columns(self, columns: Sequence[int]) -> TextTable:
        wanted = np.array(columns)
        places = pa.array(
            (self.starts[:, None] + wanted).ravel(), mask=(wanted >= self.widths[:, None]).ravel()
        )
        widths = np.full(len(self), len(wanted))
        cells = self.cells.take(places).fill_null("")
        return replace(self, cells=cells, starts=np.cumsum(widths) - widths, widths=widths)

    def row(self, row: int) -> list[str]:
        return self.cells.slice(int(self.starts[row]), int(self.widths[row])).to_pylist()

    def head(self, rows: int, columns: int) -> list[list[str]]:
        spans = zip(self.starts[:rows].tolist(), self.widths[:rows].tolist(), strict=True)
        return [self.cells.slice(start, min(width, columns)).to_pylist() for start, width in spans]

    def rows(self) -> list[list[str]]:
        return self.head(len(self), self.width)

    def column(self, column: int) -> Texts:
        short = self.widths <= column
        if not short.any():
            return self.cells.take(self.starts + column)
        return self.cells.take(pa.array(self.starts + column, mask=short)).fill_null("")

    def flatten(self) -> tuple[Texts, Ints, Ints]:
        """Every cell in order, with its row and its column."""
        rows = np.repeat(np.arange(len(self), dtype=np.int32), self.widths)
        columns = np.arange(len(rows), dtype=np.int32) - (np.cumsum(self.widths) - self.widths)[rows]
        return self.cells.take(self.starts[rows] + columns), rows, columns

    def place(self, row: int) -> str:
        return f"{'line' if self.separator else 'row'} {self.lines[row]:,}"

"""What people put round a matrix: a row of units, a second header, an empty column, remarks."""

from itertools import product

import numpy as np

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import TextTable
from spaem_core.network import InputError

_MARGIN = 3  # rows above the names, or columns before them
_MOST_EXTRA = 10  # rows or columns
_REMARKS = ("note", "notes", "comment", "comments", "remarks")


def without_matrix_margins(table: TextTable, findings: Findings) -> TextTable:
    """Where a row and a column hold the same names, all else that holds no numbers is left out."""
    if abs(len(table) - table.width) > _MOST_EXTRA or len(table) < 4:
        return table
    tops = [[*row, *[""] * (table.width - len(row))] for row in table.head(_MARGIN, table.width)]
    sides = [table.column(i).to_pylist() for i in range(min(_MARGIN, table.width))]

    def shared(row: int, column: int) -> set[str]:
        both = set(tops[row][column + 1 :]) & set(sides[column][row + 1 :])
        return {name for name in both if name and not is_number(name)}

    row, column = max(product(range(len(tops)), range(len(sides))), key=lambda at: len(shared(*at)))
    names, top, side = shared(row, column), tops[row], sides[column]
    at_rows = [i for i in range(row + 1, len(side)) if side[i] in names]
    at_columns = [i for i in range(column + 1, len(top)) if top[i] in names]
    if not 3 <= len(names) == len(at_rows) == len(at_columns) >= max(len(side), len(top)) - _MOST_EXTRA:
        return table
    body = table.select(np.array(at_rows))
    if not _are_numbers([cell for i in at_columns[:20] for cell in body.column(i).to_pylist()]):
        return table
    rows = [
        i
        for i in range(row + 1, len(side))
        if side[i] in names or _is_node(side[i], table.row(i)[column + 1 :])
    ]
    columns = [
        i
        for i in range(column + 1, len(top))
        if top[i] in names or _is_node(top[i], body.column(i).to_pylist())
    ]
    if not any(top[columns[-1] + 1 :]):
        _check_overflow(body, columns[-1] + 1)
    rows_left, columns_left = set(range(len(side))) - {row, *rows}, set(range(len(top))) - {column, *columns}
    columns_left = {i for i in columns_left if i < columns[-1] or any(table.column(i).to_pylist())}
    if not rows_left and not columns_left:
        return table
    left = [table.place(i) for i in sorted(rows_left)]
    left += [f"the column {quoted(top[i])}" if top[i] else f"column {i + 1}" for i in sorted(columns_left)]
    findings.notes.append(f"Left out what is no part of the matrix: {', '.join(left)}.")
    return table.select(np.array([row, *rows])).with_columns([column, *columns])


def _check_overflow(body: TextTable, width: int) -> None:
    """A number past the last heading in a few rows is no remark: a stray cell has shifted those rows."""
    rows = [row for row, cell in enumerate(body.column(width).to_pylist()) if is_number(cell)]
    if 0 < len(rows) < len(body) / 2:
        raise InputError(f"There are more cells on {body.place(rows[0])} than the matrix has columns.")


def _is_node(name: str, cells: list[str]) -> bool:
    """A node that only one side has. Totals count too, since the matrix's reader skips those."""
    is_blank = not any(cells) and vocabulary.key(name) not in _REMARKS
    return bool(name) and (is_blank or _are_numbers(cells))


def _are_numbers(cells: list[str]) -> bool:
    """Or else marks such as x and NA."""
    filled = [cell for cell in cells if cell]
    return 2 * sum(is_number(cell) or cell in ("x", "X", "-", "NA") for cell in filled) > len(filled)

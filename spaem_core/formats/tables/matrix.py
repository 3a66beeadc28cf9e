"""Adjacency and incidence matrices, with or without names."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.columns.contents import are_numbered, count_up
from spaem_core.formats.draft import Draft, NodeList, numbered_nodes, two_sided_nodes
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.limits import check_count
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.header import stem
from spaem_core.formats.tables.listing import MAX_COLUMNS, Listing
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import Texts, TextTable, flags, is_blank, texts
from spaem_core.network import Bools, InputError, Ints, counted

SIDES = ("row", "column")
_ZERO = r"^([-+]?0*[.,]?0*([eE][-+]?\d+)?|[–—]|(?i:false|no))$"
_MISSING = ["NA", "NaN", "nan", "N/A", "#N/A"]
_MARKS = ["x", "X", "TRUE", "True", "true", "yes", "Yes", "✓"]


@dataclass(frozen=True)
class Grid:
    """A matrix's cells, apart from the names along its top and its side."""

    cells: TextTable
    row_names: list[str] | None
    column_names: list[str] | None


def find_matrix(table: TextTable, options: ReadOptions) -> Grid | None:
    """The table as a matrix, if it is one or the options say so."""
    insist = options.layout == "matrix"
    if not insist and (len(table) < 2 or table.width < 2):
        return None
    top = table.row(0)
    while len(top) > 1 and not top[-1] and is_blank(table.column(len(top) - 1)).all():
        top.pop()
        if table.width == len(top) + 1:
            table = replace(table, widths=np.minimum(table.widths, len(top)))
    below = table.select(slice(1, None))
    side = below.select(slice(max(table.width, 1000))).column(0).to_pylist()

    names: list[str] | None
    if options.header is not False:
        for names in (top[1:], top) if top[0] else (top[1:],):
            if _name_the_same_nodes(top[0], names, side, below) and _holds_entries(below.from_column(1)):
                return Grid(below.from_column(1), below.column(0).to_pylist(), names)
    if not insist and vocabulary.named_ends(top[:MAX_COLUMNS]):
        return None

    has_top = _has_header(top, below) if options.header is None else options.header
    body = below if has_top else table
    first = body.select(slice(1000)).column(0).to_pylist()
    has_side = _are_names(first, body.width == len(body)) or (
        has_top and (not top[0] or len(top) < body.width)
    )
    has_side = has_side or (has_top and body.width == len(body) + 1 and len(set(first)) == len(first))
    has_side = has_side or (has_top and len(first) > 2 and count_up(first) and body.width != len(body))
    cells = body.from_column(int(has_side))
    names = (top[1:] if has_side and len(top) >= body.width else top) if has_top else None
    if not insist and not (
        len(body) and _holds_entries(cells) and _is_matrix(cells, first if has_side else None, names, top)
    ):
        return None
    return Grid(cells, body.column(0).to_pylist() if has_side else None, names)


def _is_entry(cell: str) -> bool:
    """Whether a matrix may hold it: a number, a tick, or a mark for nothing."""
    return is_number(cell) or cell in ("", "-", "–", ".", "FALSE", "False", "false", *_MISSING, *_MARKS)


def _holds_entries(cells: TextTable) -> bool:
    sample = [cell for row in cells.head(30, 30) for cell in row]
    return bool(sample) and sum(map(_is_entry, sample)) >= 0.8 * len(sample)


def _plain(name: str) -> str:
    """R turns the column name `1st Ave` into `X1st.Ave`."""
    return re.sub(r"^x(?=\d)|[\W_]", "", name.lower())


def _name_the_same_nodes(corner: str, top: list[str], side: list[str], below: TextTable) -> bool:
    if len(top) < 2 or below.width > len(top) + 1:
        return False
    if is_number(corner) and not (len(top) == len(side) == below.width - 1 and corner == top[0] == side[0]):
        return False  # in a bare symmetric matrix, too, the first row equals the first column
    if is_number(corner) and len(set(top)) < len(top):
        return False
    if top == ["0", "1", "2"] and len(side) > 3 and count_up(side):
        return False  # pandas has numbered the rows and the columns of an edge list
    shared = set(map(_plain, top)) & set(map(_plain, side)) - {""}
    return len(shared) > 1 and 2 * len(shared) > max(len(set(side)), len(side) / 2)


def _has_header(top: list[str], below: TextTable) -> bool:
    if not top[0] and len(top) > 1 and all(top[1:]) and len(set(top)) == len(top):
        return True
    numbered = are_numbered(top) and len(below) == len(top) > 3
    return numbered or _are_names(top[1:], len(top) == len(below) + 1 and _is_entry(top[0]))


def _are_names(cells: list[str], is_square: bool) -> bool:
    """One word among the numbers of a square table is a bad weight, and must be refused as that."""
    return sum(not _is_entry(cell) for cell in cells) > (is_square and len(cells) > 3)


def _is_matrix(cells: TextTable, side: list[str] | None, names: list[str] | None, top: list[str]) -> bool:
    """For a table whose names do not settle it."""
    rows, width = len(cells), max(cells.width, len(names or []))
    if side is not None and len(set(side)) < len(side):
        return False
    sample = cells.head(200, 200)
    values = Counter(cell for row in sample for cell in row)
    empty = sum(count for cell, count in values.items() if re.match(_ZERO, cell)) / values.total()
    is_binary = all(
        re.match(_ZERO, cell) or cell in _MARKS or re.fullmatch(r"1([.,]0*)?", cell) for cell in values
    )
    if rows == width:
        diagonal = {row[i] for i, row in enumerate(sample) if i < len(row)}
        hollow = all(re.match(_ZERO, cell) or not is_number(cell) for cell in diagonal)
        mirrored = (
            all(len(row) == len(sample) for row in sample)
            and [*map(list, zip(*sample, strict=True))] == sample
        )
        if rows > 5 or (rows > 2 and (hollow or mirrored or is_binary)) or (hollow and mirrored):
            return names is None or vocabulary.key(top[0]) != "id" or hollow or mirrored
    if side is None and names is None:
        return width > 3 and (is_binary or (width > 5 and empty > 0.3))
    # `E1, E2, E3` beside named rows count off events, not the two ends of an edge.
    are_events = (
        side and not any(map(is_number, side)) and names and [*map(stem, names)] == [stem(names[0])] * 3
    )
    if names and vocabulary.numbered_ends(names[:3]) and width < 4 and not (is_binary or are_events):
        return False
    if names and any(vocabulary.key(name) in vocabulary.GROUP_NAMES for name in names[:MAX_COLUMNS]):
        return False
    if side is None or all(map(is_number, side)):
        return width > 2 and is_binary
    return width > 1 and (
        is_binary or (width > 2 and empty > 0.2) or (bool(names) and not top[0] and empty > 0)
    )


def read_matrix(grid: Grid, options: ReadOptions, findings: Findings) -> Draft:
    cells, rows, columns = grid.cells, grid.row_names, grid.column_names
    findings.detected["Names"] = {
        (True, True): "first row and first column",
        (True, False): "first column",
        (False, True): "first row",
        (False, False): "none, so numbered from 1",
    }[rows is not None, columns is not None]
    shown = cells.from_column(-1) if rows is not None else cells
    Listing(columns and ["Name"] * (rows is not None) + columns[:MAX_COLUMNS], shown).show(findings)
    if not len(cells):
        raise InputError("The matrix has no rows below its header.")

    if rows and columns and vocabulary.key(rows[-1]) in vocabulary.TOTALS:
        cells, rows = cells.select(slice(-1)), rows[:-1]
        findings.notes.append("Skipped the matrix's row of totals.")
    if rows and columns and vocabulary.key(columns[-1]) in vocabulary.TOTALS:
        cells, columns = replace(cells, widths=np.minimum(cells.widths, len(columns) - 1)), columns[:-1]
        findings.notes.append("Skipped the matrix's column of totals.")
    rows, columns, two_mode = _name_both_axes(cells, rows, columns, options, findings)
    _check_widths(cells, len(columns))

    values, at_row, at_column = _nonzero_cells(cells)
    if len(beyond := np.flatnonzero(at_column >= len(columns))):
        raise InputError(
            f"There are more cells on {cells.place(at_row[beyond[0]])} than the matrix has columns."
        )
    lines, unit = cells.lines[at_row], "line" if cells.separator else "row"
    draft = matrix_draft(values, at_row, at_column, lines, rows, columns, two_mode, findings, unit)
    return replace(draft, separator=cells.separator)


def _name_both_axes(
    cells: TextTable,
    rows: list[str] | None,
    columns: list[str] | None,
    options: ReadOptions,
    findings: Findings,
) -> tuple[list[str], list[str], bool]:
    """The names of the rows and of the columns, and whether they are two kinds of node."""
    height, width = len(cells), len(columns) if columns else cells.width
    if options.two_mode:
        return rows or numbered_nodes(height), columns or numbered_nodes(width), True
    cut_off = InputError(
        f"The matrix has {counted(height, 'row')} and {counted(width, 'column')}. If these are two kinds of "
        f"node, choose two-mode. If not, some are missing: it ends at {cells.place(height - 1)}."
    )
    if not (rows and columns):
        if height != width:
            raise cut_off
        names = rows or columns or numbered_nodes(height)
        return names, names, False

    if not set(rows) >= set(columns):
        spelling = {_plain(name): name for name in rows}
        if len(spelling) == len(set(rows)):
            columns = [spelling.get(_plain(name), name) for name in columns]
    shared = len(set(rows) & set(columns))
    generic = all(re.fullmatch(rf"[VX]?({i}|{i + 1})", name) for i, name in enumerate(columns))
    if height == width > shared and not generic and _are_rows_again(cells, rows, columns):
        example = f"{quoted(columns[0])} is {quoted(rows[0])}"
        findings.notes.append(f"Took the columns for the same nodes as the rows, in order, so {example}.")
        return rows, rows, False
    if height == width > shared and (generic or options.two_mode is False) and set(columns) != set(rows):
        return rows, rows, False
    if height < width and rows == columns[:height]:
        _, at_row, at_column = _nonzero_cells(cells)
        is_upper = height == width - 1 and (at_column >= at_row).all()
        if not is_upper:
            raise cut_off
    numbered = generic and height != width
    return rows, columns, options.two_mode is None and (numbered or 2 * shared <= min(height, width))


def _are_rows_again(cells: TextTable, rows: list[str], columns: list[str]) -> bool:
    """Whether one side's names abbreviate the other's, or the cells are symmetric or fill one half."""
    names = [sorted((_plain(a), _plain(b)), key=len) for a, b in zip(rows, columns, strict=True)]
    if all(short[:1] == long[:1] and _is_within(short, long) for short, long in names):
        return True
    values, at_row, at_column = _nonzero_cells(cells)
    entries = set(zip(at_row.tolist(), at_column.tolist(), values.to_pylist(), strict=True))
    between = {(i, j, value) for i, j, value in entries if i != j}
    is_triangle = len({i < j for i, j, _ in between}) == 1 and len(between) == len(entries) >= len(rows) > 3
    return is_triangle or (len(between) > 6 and all((j, i, value) in between for i, j, value in between))


def _is_within(short: str, long: str) -> bool:
    letters = iter(long)
    return all(letter in letters for letter in short)


def _check_widths(cells: TextTable, width: int) -> None:
    """A short row is a triangle's or has lost its blanks, unless the others are full."""
    short = np.flatnonzero(cells.widths < width)
    if len(short) == 1 and len(cells) > 2 and cells.separator:
        count = counted(cells.widths[short[0]], "cell")
        raise InputError(
            f"The matrix is cut off or damaged: {cells.place(short[0])} has {count}, not {width:,}."
        )
    if len(short) and cells.separator == " " and not (np.diff(cells.widths) == 1).all():
        raise InputError(f"The rows of the matrix differ in length, as on {cells.place(short[0])}.")


def _nonzero_cells(cells: TextTable) -> tuple[Texts, Ints, Ints]:
    """The cells that hold an edge, a block of rows at a time: a dense matrix is mostly zeros."""
    step = max(2**20 // max(cells.width, 1), 1)
    found = []
    for start in range(0, len(cells), step):
        values, rows, columns = cells.select(slice(start, start + step)).flatten()
        filled = are_nonzero(values)
        found.append((values.filter(filled), rows[filled] + start, columns[filled]))
        check_count(sum(len(part[1]) for part in found), "edges")
    values, rows, columns = zip(*found, strict=True)
    return pa.concat_arrays(values), np.concatenate(rows), np.concatenate(columns)


def are_nonzero(values: Texts) -> Bools:
    encoded = values.dictionary_encode()
    return ~flags(pc.match_substring_regex(encoded.dictionary, _ZERO))[encoded.indices.to_numpy()]


def matrix_draft(
    values: Texts,
    at_row: Ints,
    at_column: Ints,
    lines: Ints,
    rows: Sequence[str],
    columns: Sequence[str],
    two_mode: bool,
    findings: Findings,
    unit: str = "line",
) -> Draft:
    """A draft from the cells that are not zero. `unit` is what messages call the `lines`."""
    labels = None
    for names in (rows, columns):
        name, uses = Counter(names).most_common(1)[0] if names else ("", 0)
        if uses > 1 or "" in names:
            if two_mode or list(rows) != list(columns):
                fault = f"two called {quoted(name)}" if name and uses > 1 else "one without a name"
                raise InputError(
                    f"Each row and column of the matrix needs a name of its own, but it has {fault}."
                )
            labels = rows
    if labels:
        rows = columns = numbered_nodes(len(labels))
    sources, targets = texts(rows).take(at_row), texts(columns).take(at_column)

    # Whatever stands on the diagonal is a self-loop at most.
    diagonal = flags(pc.equal(sources, targets)) & (not two_mode)
    is_word = ~flags(pc.match_substring_regex(values, r"\d"))
    missing = flags(pc.is_in(values, texts(_MISSING))) & ~diagonal
    if missing.any():
        findings.notes.append(f"Took {counted(missing.sum(), 'missing value')} in the matrix for no edge.")
    keep = ~missing & ~(diagonal & is_word)
    values = pc.if_else(flags(pc.is_in(values, texts(_MARKS))) | diagonal, texts(["1"])[0], values)
    lines = lines[keep]
    nodes = (
        two_sided_nodes(rows, columns, SIDES)
        if two_mode
        else NodeList([*dict.fromkeys([*rows, *columns])], labels)
    )
    return Draft(
        sources.filter(keep),
        targets.filter(keep),
        values.filter(keep),
        lambda edge: f"{unit} {lines[edge]:,}",
        nodes,
        directed=None,
        sides=SIDES if two_mode else None,
    )

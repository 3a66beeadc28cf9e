"""Matrix Market, also as Network Repository bends it."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.draft import Draft, NodeList, numbered_nodes, two_sided_nodes
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.limits import check_cells, check_count
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.matrix import SIDES, are_nonzero, matrix_draft
from spaem_core.formats.text.numbers import is_whole
from spaem_core.formats.text.splitting import split
from spaem_core.formats.text.table import TextTable, flags, is_blank, texts
from spaem_core.network import InputError, Ints

_BANNER = re.compile(r"\s*%+\s*MatrixMarket(.*)", re.IGNORECASE)
_SIZES_IN_COMMENT = re.compile(r"^%+ *(\d{1,18}) +(\d{1,18}) +(\d{1,18}) *$", re.MULTILINE)


def is_matrix_market(text: str, name: str) -> bool:
    return _BANNER.match(text, 0, 1000) is not None


def read_matrix_market(text: str, options: ReadOptions, findings: Findings) -> Draft:
    kind = text[:1000].lower().partition("matrixmarket")[2].partition("\n")[0].split()
    findings.detected["Kind"] = " ".join(kind)
    if "complex" in kind:
        raise InputError("The matrix holds complex numbers, which cannot be weights.")
    if "skew-symmetric" in kind:
        raise InputError("The matrix is skew-symmetric, so half of its weights are negative.")
    table = split(text, " ")
    table = table.select(~flags(pc.starts_with(table.column(0), "%")))
    if not len(table):
        raise InputError("The Matrix Market file is cut off: it has a header and no entries.")
    if "array" in kind:
        return _array(table, kind, options, findings)
    return _coordinates(table, text[: 2**16], kind, options, findings)


def _array(table: TextTable, kind: list[str], options: ReadOptions, findings: Findings) -> Draft:
    sizes = table.row(0)
    if len(sizes) != 2 or not all(map(is_whole, sizes)):
        raise InputError(f"Expected the numbers of rows and columns on {table.place(0)}.")
    height, width = map(int, sizes)
    check_count(max(height, width), "nodes, by its own header")
    check_cells(height * width)
    body = table.select(slice(1, None))
    values, rows, _ = body.flatten()
    is_half = "symmetric" in kind and height == width
    _check_count(len(values), height * (height + 1) // 2 if is_half else height * width, table, exact=True)
    at = np.flatnonzero(are_nonzero(values))
    column, row = (ends[at] for ends in np.triu_indices(height)) if is_half else np.divmod(at, max(height, 1))
    names = numbered_nodes(height), numbered_nodes(width)
    two_mode = height != width or bool(options.two_mode)
    draft = matrix_draft(values.take(at), row, column, body.lines[rows[at]], *names, two_mode, findings)
    return replace(draft, directed=False) if is_half else draft


def _coordinates(
    table: TextTable, top: str, kind: list[str], options: ReadOptions, findings: Findings
) -> Draft:
    first, in_comment = table.row(0), _SIZES_IN_COMMENT.search(top)
    has_sizes = len(first) == 3 and all(map(is_whole, first))
    if has_sizes and in_comment and (table.widths == 3).all():
        # Either may give the sizes. A square shape and the right count speak for the line.
        is_comment_wrong = str(len(table)) not in (in_comment[1], in_comment[3])
        has_sizes = (int(first[2]) == len(table) - 1) + (first[0] == first[1]) + is_comment_wrong > 1
    body = table.select(slice(int(has_sizes), None))
    sizes = [*map(int, first if has_sizes else in_comment.groups() if in_comment else ())]
    if sizes and not has_sizes and sizes[0] == len(body) != sizes[2]:
        sizes = [*sizes[1:], sizes[0]]  # KONECT's order
    if sizes:
        check_count(max(sizes), "nodes or edges, by its own header")
        _check_count(len(body), sizes[2], table, exact=False)
    if sizes and len(body) > sizes[2]:
        findings.notes.append(f"The header promises {sizes[2]:,} entries. Read all {len(body):,}.")

    rows, columns = _indices(body, 0), _indices(body, 1)
    start = int(min(rows.min(initial=1), columns.min(initial=1)))
    largest = int(max(rows.max(initial=0), columns.max(initial=0)))
    height, width = sizes[:2] or [largest + 1 - start] * 2
    if len(outside := np.flatnonzero((rows - start >= height) | (columns - start >= width))):
        raise InputError(
            f"The entry on {body.place(outside[0])} lies outside the {height:,} × {width:,} matrix."
        )
    weights = body.column(2)
    if "pattern" not in kind and len(body) > 1 and is_blank(weights)[-1] and not is_blank(weights)[:-1].any():
        raise InputError(f"The file is cut off: the entry on {body.place(len(body) - 1)} has no value.")

    two_mode = height != width or bool(options.two_mode)
    check_count(height + width * two_mode, "nodes")
    names = numbered_nodes(height, start)
    nodes = two_sided_nodes(names, numbered_nodes(width, start), SIDES) if two_mode else NodeList(names)
    directed = None if "general" in kind else False
    return Draft(
        texts(rows), texts(columns), weights, body.place, nodes, directed, SIDES if two_mode else None
    )


def _check_count(found: int, promised: int, table: TextTable, exact: bool) -> None:
    if found < promised or (exact and found > promised):
        raise InputError(
            f"The file is cut off or damaged: its header promises {promised:,} entries, "
            f"but it ends at {table.place(len(table) - 1)} after {found:,}."
        )


def _indices(body: TextTable, column: int) -> Ints:
    cells = body.column(column)
    whole = flags(pc.ascii_is_decimal(cells)) & (pc.binary_length(cells).to_numpy() < 19)
    if not whole.all():
        row = int(whole.argmin())
        raise InputError(
            f"Expected a row and a column on {body.place(row)}, not {quoted(' '.join(body.row(row)))}."
        )
    return cells.cast(pa.int64()).to_numpy()

"""Comments in a table, and the header that one may hold."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.findings import Findings
from spaem_core.formats.tables.listing import MAX_COLUMNS, MAX_TITLES, SAMPLE_ROWS, usual_width
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import TextTable, flags, texts
from spaem_core.network import Bools, counted


def without_comments(table: TextTable, findings: Findings) -> tuple[TextTable, list[str]]:
    """The other rows, and the comments above them. A hashtag is a name, not a comment."""
    if table.separator == " ":
        table = _without_trailing_comments(table)
    first = table.column(0)
    marked = flags(pc.or_(pc.starts_with(first, "#"), pc.starts_with(first, "%")))
    if not marked.any():
        return table, []
    is_comment = np.zeros(len(table), bool)
    is_comment[marked] = flags(pc.match_substring_regex(first.filter(marked), r"^[#%]($|[\s#%=*!-])"))
    rest = table.select(np.flatnonzero(~is_comment)[-SAMPLE_ROWS:])
    if len(rest) and not flags(pc.starts_with(rest.column(1), "#")).any():
        plain = [cell for cell in rest.column(0).to_pylist() if not cell.startswith(("#", "%"))]
        numeric = bool(plain) and all(map(is_number, plain))
        is_comment |= marked & (numeric | (table.widths != usual_width(rest)))
    if (header_row := _numbers_the_rows(table, marked)) is not None:
        is_comment[header_row] = False

    above = len(table) if is_comment.all() else int(is_comment.argmin())
    if among := int(is_comment[above:].sum()):
        place = table.place(above + int(is_comment[above:].argmax()))
        findings.notes.append(f"Skipped {counted(among, 'comment')} among the data, from {place}.")
    comments = [" ".join(row).strip() for row in table.head(min(above, SAMPLE_ROWS), MAX_COLUMNS)]
    if 0 < above < len(table) and (header := _header_in_comment(table, above - 1)):
        return header.select(~is_comment | (np.arange(len(table)) == above - 1)), comments[:-1]
    return table.select(~is_comment), comments


def _numbers_the_rows(table: TextTable, marked: Bools) -> int | None:
    """The header in which `#` stands over the row numbers, if there is one."""
    for row in np.flatnonzero(marked[: min(MAX_TITLES, len(table) - 1)]).tolist():
        names, below = table.row(row), table.row(row + 1)
        is_full = all(names) and len(names) == len(below) > 2
        if table.separator != " " and names[0] == "#" and is_full and below[0] in ("0", "1"):
            return row
    return None


def _without_trailing_comments(table: TextTable) -> TextTable:
    marks = np.flatnonzero(flags(pc.equal(table.cells, "#")))[::-1]
    if not len(marks):
        return table
    rows = np.searchsorted(table.starts, marks, "right") - 1
    columns = marks - table.starts[rows]
    widths = table.widths.copy()
    np.minimum.at(widths, rows[columns > 1], columns[columns > 1])
    return replace(table, widths=widths)


def _header_in_comment(table: TextTable, row: int) -> TextTable | None:
    """The table with that comment as a row of names, if it is one, as `# source target weight` is."""
    cells = table.row(row)[:MAX_COLUMNS]
    width = table.widths[row + 1]
    names = cells[table.separator == " " and not cells[0].strip("#%") :]
    if table.separator == "\t" and len(cells) == 1:
        # Typed with spaces above columns cut by tabs. A sentence has its `from` and `to` further on.
        names = cells[0].lstrip("#%").split()
        if not vocabulary.paired_ends(names[:2]):
            return None
    # Netzschleuder heads its node tables so, and numpy.savetxt a matrix.
    is_other_header = table.separator != " " and (
        vocabulary.key(names[0]) in ("index", "id") or len(set(names)) == len(table) - row - 1 > 3
    )
    if len(names) != width or not (is_other_header or vocabulary.paired_ends(names)):
        return None
    starts, widths = table.starts.copy(), table.widths.copy()
    starts[row], widths[row] = len(table.cells), len(names)
    unmarked = texts([names[0].lstrip("#% "), *names[1:]])
    return replace(table, cells=pa.concat_arrays([table.cells, unmarked]), starts=starts, widths=widths)

"""A table with a node and all its neighbours in each row."""

from itertools import dropwhile

import pyarrow.compute as pc

from spaem_core.formats.draft import Draft, NodeList
from spaem_core.formats.text.numbers import is_number, is_whole
from spaem_core.formats.text.table import TextTable, is_blank

_DIAGONAL = {"-", "–", "x", "X", "NA"}


def lists_neighbours(table: TextTable) -> bool:
    """Whether rows of many lengths each start with another node, and name mostly such nodes."""
    if _has_colons(table):
        return True
    if table.width < 3 or (len(table) > 1000 and table.widths.min() == table.width):
        return False
    rows = [[cell for cell in row if cell] for row in table.head(1000, 1000) if any(row)]
    # Words above rows of numbers are titles or a header, and their lengths say nothing.
    numbered = list(dropwhile(lambda row: not is_number(row[0]), rows))
    is_titled = len(numbered) > 2 and all(is_number(row[0]) for row in numbered)
    lengths = set(map(len, numbered if is_titled else rows))
    if len(lengths) < 2 or lengths == {2, 3}:
        return False
    if is_blank(table.select(slice(30)).column(0)).any() or (
        len(rows) > 3 and {*map(len, rows[1:])} == {len(rows[0]) + 1}
    ):
        return False  # a header with nothing above the row numbers
    if _is_numbered_matrix([row for row in rows if len(row) > 1]):
        return False
    firsts = pc.unique(table.column(0))
    others = [cell for row in rows for cell in row[1:]]
    if len(firsts) < len(table) or any(is_number(cell) and not is_whole(cell) for cell in others):
        return False
    known = set(firsts.to_pylist())
    later = [cell for row in rows for cell in row[2:]]
    return all(2 * sum(cell in known for cell in cells) > len(cells) > 0 for cells in (others, later))


def _is_numbered_matrix(rows: list[list[str]]) -> bool:
    """With blanks for no edge, its rows differ in length too. The word in its corner gives it away."""
    cells = [cell for row in rows for cell in row]
    return bool(cells) and not is_number(cells[0]) and all(is_number(c) or c in _DIAGONAL for c in cells[1:])


def read_neighbours(table: TextTable, second_column: str | None = None) -> Draft:
    """`second_column` names what stands between a node and its neighbours, if anything does."""
    nodes = pc.utf8_rtrim(table.column(0), ":") if _has_colons(table) else table.column(0)
    targets, rows, _ = table.from_column(2 if second_column else 1).flatten()
    filled = ~is_blank(targets)
    rows = rows[filled]
    return Draft(
        nodes.take(rows),
        targets.filter(filled),
        None,
        lambda edge: table.place(rows[edge]),
        NodeList([node for node in pc.unique(nodes).to_pylist() if node]),
        directed=None,
        columns={second_column: table.column(1).take(rows)} if second_column else {},
    )


def _has_colons(table: TextTable) -> bool:
    """As in `a: b c`."""
    return len(table) > 1 and all(row and row[0].endswith(":") for row in table.head(200, 1))

"""Groups that may overlap, as one attribute in which `a; b` means two groups."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.columns.contents import flag
from spaem_core.formats.draft import NodeList
from spaem_core.formats.limits import check_count
from spaem_core.formats.text.table import TextTable

GROUP = "group"  # the attribute's name, where the file gives none

_GROUP_LABEL = re.compile(r"(circle|community|group|cluster|module)[ _]?\d+:?|.+:", re.IGNORECASE)
_ROWS_SEARCHED = 1000


def several(groups: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, groups)))


def groups_by_line(table: TextTable, known: Collection[str]) -> NodeList | None:
    """The groups, if each line lists the members of one, perhaps after its name."""
    top = table.head(_ROWS_SEARCHED, _ROWS_SEARCHED)
    later = {cell for row in top for cell in row[1:] if cell}
    if table.width < 3 or not any(cell in known for cell in top[0][1:]):
        return None
    is_named = all(_GROUP_LABEL.fullmatch(row[0]) for row in top) or not any(row[0] in known for row in top)
    # A table with a row for each node has no more names after its first column than it has rows.
    if 2 * sum(cell in known for cell in later) < len(later) or len(later) <= len(top):
        return None
    check_count(int(table.widths.sum()) // 2, "memberships")
    groups: dict[str, list[str]] = {}
    for number, row in enumerate(table.rows(), 1):
        for node in filter(None, row[is_named:]):
            groups.setdefault(node, []).append(row[0].rstrip(":") if is_named else str(number))
    return NodeList(list(groups), None, {GROUP: [*map(several, groups.values())]}, only_describes=True)


def groups_across(columns: Mapping[str, Sequence[str]], numbered_too: bool) -> list[str] | None:
    """Each row's groups, if the columns are of 0 and 1, one a group, or count off as `group1, group2` do."""
    if len(columns) < 2 or GROUP in columns:
        return None
    rows = zip(*columns.values(), strict=True)
    marks = {cell: flag(cell) for cells in columns.values() for cell in set(cells)}
    marks |= {"": False, "x": True, "X": True}
    if None not in marks.values():
        return [several(name for name, cell in zip(columns, row, strict=True) if marks[cell]) for row in rows]
    stems = {vocabulary.key(name).rstrip("0123456789") for name in columns}
    if numbered_too or (len(stems) == 1 and stems <= vocabulary.MEMBERSHIP_NAMES):
        return [*map(several, rows)]
    return None

"""Whether a table's first row names its columns."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.tables.listing import MAX_COLUMNS, Listing
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import TextTable, flags, is_blank, texts

_CLOSE = 2  # points, within which a note owns up to the guess
_ROWS_SEARCHED = 200_000
_CELLS_SEARCHED = 5_000


def find_header(table: TextTable, has_header: bool | None, findings: Findings) -> Listing:
    if has_header is None:
        has_header = _guess_header(_without_copies_of_top(table), findings)
    findings.detected["Header"] = table.place(0) if has_header else "none"
    return with_header(table) if has_header else Listing(None, table)


def with_header(table: TextTable) -> Listing:
    header, body = table.row(0), table.select(slice(1, None))
    header[0] = header[0].lstrip("#% ")
    if len(body) and (body.widths == len(header) + 1).all():
        names = body.column(0)
        if len(pc.unique(names)) == len(names) and not is_blank(body.column(len(header))).all():
            header = ["", *header]  # R's write.table gives the row names no heading
    return Listing(header, body)


def recurring_cells(table: TextTable, rows: list[list[str]]) -> set[str]:
    """Which cells of these rows occur in another row too, as the names of nodes do."""
    wanted = texts([cell for row in rows for cell in row[:4] if cell])
    searched = table.select(slice(_ROWS_SEARCHED))
    cells = pa.concat_arrays([searched.column(i) for i in range(4)])
    counts = pc.value_counts(cells.filter(pc.is_in(cells, wanted)))
    return set(counts.field(0).filter(pc.greater(counts.field(1), 1)).to_pylist())


def names_the_ends(row: list[str], recurring: set[str]) -> bool:
    ends = not any(map(is_number, row)) and vocabulary.paired_ends(row)
    if not ends or not vocabulary.is_header_word(" ".join(row[i] for i in ends)):
        return False
    # Both recur if the header does, in files that were joined.
    return ends == vocabulary.named_ends(row, usual_only=True) or not recurring & {row[i] for i in ends}


def heads_weights(names: list[str], below: list[str]) -> bool:
    """Whether a row of words has `weight` or the like above a number, whatever it calls the ends."""
    if len(names) != len(below) or sum(map(bool, names)) < 3 or any(map(is_number, names)):
        return False
    return any(i > 1 and is_number(below[i]) for i in vocabulary.named_weights(names))


def _without_copies_of_top(table: TextTable) -> TextTable:
    """Files that were joined repeat their header, whose names would then recur as those of nodes do."""
    top = table.head(1, 2)[0]
    if len(top) < 2 or any(map(is_number, top)):
        return table
    searched = table.select(slice(_ROWS_SEARCHED))
    is_copy = flags(pc.and_(pc.equal(searched.column(0), top[0]), pc.equal(searched.column(1), top[1])))
    is_copy[0] = False
    return searched.select(~is_copy) if 0 < is_copy.sum() < len(searched) - 1 else table


def _guess_header(table: TextTable, findings: Findings) -> bool:
    first = table.head(1, MAX_COLUMNS)[0]
    points = sum(score(table, first).values()) if len(table) > 1 else names_the_ends(first, set())
    if abs(points) < _CLOSE and len(table) > 3:
        row, taken = quoted(", ".join(first)), "the header" if points > 0 else "an edge"
        findings.notes.append(f"Took the first row, {row}, for {taken}. That is a guess.")
    return points > 0


def score(table: TextTable, first: list[str]) -> dict[str, float]:
    """What speaks for a header, and what against."""
    top_rows = table.select(slice(1, 1 + _CELLS_SEARCHED // len(first)))
    below, recurring = Listing(None, top_rows).samples, recurring_cells(table, [first])
    numeric = [i for i, cells in enumerate(below) if any(cells) and all(map(is_number, filter(None, cells)))]
    is_counted = first in ([str(i) for i in range(len(first))], ["level_0", "level_1", "0"])
    are_floats = len(table) > 10 and len(first) == 3 and all("." in cell for cell in below[-1])
    top, others = first[:2], {cell for column in below[:2] for cell in column[:100]}
    return {
        "blank over row names": 30 * (not first[0] and all(below[0])),
        "numbered by pandas": 30 * (is_counted and (are_floats or 0 not in numeric)),
        "names a weight": 10 * heads_weights(*table.head(2, MAX_COLUMNS)),
        "names the ends": 10 * bool(vocabulary.named_ends(first, usual_only=True)),
        "word over numbers": 4 * any(i in numeric for i, c in enumerate(first) if c and not is_number(c)),
        "usual words": 2 * all(map(vocabulary.is_header_word, filter(None, top))),
        "a pair of headings": 1.5 * bool(vocabulary.paired_ends(first)),
        "a later usual word": any(map(vocabulary.is_header_word, first[2:])) and not recurring,
        "unlike the names below": not set(map(_shape, top)) & set(map(_shape, others)),
        "numbers": -3 * any(map(is_number, first)) - 3 * is_number(first[0]),
        "like the names below": -4 * (set(map(stem, top)) <= set(map(stem, others))),
        "recurs below": -8 * bool(recurring & set(top)),
    }


def stem(cell: str) -> str:
    """The same for `node1` and `node27`, and for `Team A` and `Team F`."""
    return re.sub(r"\d+", "9", re.sub(r"(?<![^\W_])[^\W\d_]$", "*", cell[:100]))


def _shape(cell: str) -> str:
    """The same for `Ada Byron` and `Tom Jones`."""
    kinds = ("A" if c.isupper() else "a" if c.isalpha() else "9" if c.isdigit() else c for c in cell[:100])
    return re.sub(r"(.)\1+", r"\1", "".join(kinds))

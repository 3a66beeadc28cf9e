"""The titles above a table and the notes below it."""

import re

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.findings import Findings, NotANetwork, quoted
from spaem_core.formats.tables.header import heads_weights, names_the_ends, recurring_cells
from spaem_core.formats.tables.listing import MAX_COLUMNS, MAX_TITLES, usual_width
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import TextTable, is_blank
from spaem_core.network import counted

_MAX_PREAMBLE = 100  # rows above a header that is plainly one
_FOOTNOTE = re.compile(
    r"(?:notes?|(?:data )?sources?|abbreviations?|legend)[:.]\s|[*†]+ ?\w+ ", re.IGNORECASE
)


def without_titles(table: TextTable, findings: Findings) -> TextTable:
    """Also drops the blank columns to the left of a table."""
    if not len(table):
        raise NotANetwork("The file is empty, apart from comments or blank rows.")
    *rows, _ = top = table.head(_MAX_PREAMBLE + 1, MAX_COLUMNS)
    recurring, width = recurring_cells(table, rows), usual_width(table)
    numeric = all(map(is_number, table.select(slice(-3, None)).column(0).to_pylist()))
    headers = (
        i for i, row in enumerate(rows) if names_the_ends(row, recurring) or heads_weights(row, top[i + 1])
    )
    header_at = next(headers, None)
    rows = rows[: max(MAX_TITLES, (header_at or 0) + 1)]

    def is_title(i: int) -> bool:
        filled = [cell for cell in rows[i] if cell]
        if header_at is not None and (i >= header_at or 2 * len(filled) <= sum(map(bool, rows[header_at]))):
            return i < header_at
        if not filled or (recurring & set(filled[:2]) and (is_number(filled[0]) or not numeric)):
            return not filled
        if header_at is not None or len(filled) < 2:
            return True
        if table.separator == " " and table.widths[i] not in (width, width - 1):
            return not is_number(filled[0]) and (numeric or not is_number(filled[-1]))
        if len(filled) < width - 1 and vocabulary.key(table.row(i + 1)[-1]) in vocabulary.TOTALS:
            return True  # the caption of a pivot table
        return filled[0].endswith(":") or (len(filled) < width and _is_header(rows[i + 1 : i + 2], recurring))

    titles = next((i for i in range(len(rows)) if not is_title(i)), None)
    if titles is None:
        titles = len(rows) if len(rows) < MAX_TITLES and table.widths[-1] > 1 else 0
    if titles:
        first = quoted(" ".join(rows[0]))
        findings.notes.append(f"Skipped {counted(titles, 'title row')} above the table, from {first}.")
    table = table.select(slice(titles, None))
    margin = next(i for i, cell in enumerate(table.row(0)) if cell)
    return table.from_column(next((i for i in range(margin) if not is_blank(table.column(i)).all()), margin))


def without_footnotes(table: TextTable, findings: Findings) -> TextTable:
    """Text below a table would pass for nodes without an edge."""
    first = len(table)
    for row in range(len(table) - 1, max(len(table) - MAX_TITLES, 1), -1):
        filled = [cell for cell in table.row(row) if cell]
        if len(filled) > 1:
            break
        is_set_off = table.lines[row] > table.lines[row - 1] + 1
        if filled and (_FOOTNOTE.match(filled[0]) or (is_set_off and len(filled[0].split()) > 4)):
            first = row
    if first < len(table):
        skipped, text = counted(len(table) - first, "row"), quoted(" ".join(table.row(first)))
        findings.notes.append(f"Skipped {skipped} of notes below the table, from {text}.")
    return table.select(slice(first))


def without_total(table: TextTable, findings: Findings) -> TextTable:
    """A last row of sums would pass for one more record, respondent or sample."""
    label, *sums = [cell for cell in table.row(len(table) - 1) if cell] or [""]
    if (
        len(table) < 3
        or vocabulary.key(label) not in vocabulary.TOTALS
        or not sums
        or not all(map(is_number, sums))
    ):
        return table
    findings.notes.append(f"Skipped the total on {table.place(len(table) - 1)}.")
    return table.select(slice(-1))


def _is_header(rows: list[list[str]], recurring: set[str]) -> bool:
    return any(
        not recurring & set(row)
        and not any(map(is_number, row))
        and sum(map(vocabulary.is_header_word, row)) > 1
        for row in rows
    )

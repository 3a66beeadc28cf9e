"""Decides what a table is: edges, a matrix, lists of neighbours, records, a survey or measurements."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.columns.contents import are_numbered
from spaem_core.formats.columns.vocabulary import heads_members, named_ends
from spaem_core.formats.draft import Draft
from spaem_core.formats.findings import Findings, NotANetwork
from spaem_core.formats.limits import check_count
from spaem_core.formats.options import Layout, ReadOptions
from spaem_core.formats.tables.built.kinds import evident_layout, measurements_question
from spaem_core.formats.tables.built.measurements import read_measurements
from spaem_core.formats.tables.built.records import read_records
from spaem_core.formats.tables.built.survey import read_survey
from spaem_core.formats.tables.edge_list.reader import read_edge_list
from spaem_core.formats.tables.header import find_header, with_header
from spaem_core.formats.tables.listing import MAX_COLUMNS, Listing
from spaem_core.formats.tables.margins import preamble
from spaem_core.formats.tables.margins.comments import without_comments
from spaem_core.formats.tables.margins.matrix_margins import without_matrix_margins
from spaem_core.formats.tables.margins.second_table import refuse_several_tables
from spaem_core.formats.tables.margins.titles import without_footnotes, without_titles, without_total
from spaem_core.formats.tables.matrix import Grid, find_matrix, read_matrix
from spaem_core.formats.tables.neighbours import lists_neighbours, read_neighbours
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import TextTable, texts

_BUILT = {
    "records": ("Records", read_records),
    "survey": ("Survey", read_survey),
    "measurements": ("Measurements", read_measurements),
}
_FEWEST_MEASUREMENTS = 100


def read_tabular(table: TextTable, options: ReadOptions, findings: Findings) -> Draft:
    findings.is_table, findings.format = True, "Edge list"
    Listing(None, table).show(findings)
    table, comments = without_comments(table, findings)
    preamble.check_claims(comments)
    table = _with_lists_rejoined(table, options)
    if options.rows_are not in _BUILT:
        refuse_several_tables(table)
    layout = options.rows_are or ("list" if options.columns or preamble.is_konect(comments) else None)
    evident = _evident_layout(table, options) if layout in (None, "neighbours") else None
    layout = layout or evident or ("neighbours" if len(table) and _are_neighbours(table, comments) else None)
    if layout == "neighbours":
        findings.format, findings.used = "Lists of neighbours", {"layout": layout}
        has_header = evident is not None if options.header is None else options.header
        listing = find_header(table, has_header and len(table) > 0, findings)
        listing.show(findings)
        return read_neighbours(listing.body)

    if table.width == 1 and heads_members(table.row(0)[0]) and options.header is None:
        options = replace(options, header=True)
    elif table.width != 1 or layout != "records":
        table = without_footnotes(without_titles(table, findings), findings)
    if layout in _BUILT:
        findings.format, read = _BUILT[layout]
        return read(_listing_to_build_from(table, layout, options, findings), options, findings)
    if layout != "list" and (grid := find_matrix(without_matrix_margins(table, findings), options)):
        return _read_matrix(table, grid, layout is None and options.two_mode is None, options, findings)
    if options.header is None:
        table = preamble.without_count_line(table, findings)
    listing = find_header(table, options.header, findings)
    check_count(len(listing.body), "edges")
    if preamble.is_konect(comments) and table.width > 2 and not options.columns:
        is_weighted = options.weight is None and preamble.promises_weights(comments)
        options = replace(options, columns=(1, 2), weight=3 if is_weighted else options.weight)
    return preamble.apply_preamble(read_edge_list(listing, options, findings), comments, options, findings)


def _read_matrix(
    table: TextTable, grid: Grid, is_guess: bool, options: ReadOptions, findings: Findings
) -> Draft:
    """Asks first if the numbers could as well be measurements."""
    findings.format, findings.used = "Matrix", {"layout": "matrix"}
    if is_guess and grid.row_names is None and len(grid.cells) > 2 * grid.cells.width > 10:
        error = measurements_question(find_header(table, options.header, Findings()), findings)
        raise type(error)(f"{error} If its rows and columns are two kinds of node, choose two-mode.")
    draft = read_matrix(grid, options, findings)
    if is_guess and options.weight is not False and _holds_measurements(draft, grid):
        raise measurements_question(find_header(table, options.header, Findings()), findings)
    return draft


def _with_lists_rejoined(table: TextTable, options: ReadOptions) -> TextTable:
    """In a file with the one column `Authors`, what parts the names was taken to part the columns."""
    if len(table) < 2 or table.widths[0] != 1 or table.width == 1 or options.separator or not table.separator:
        return table
    heading, is_ragged = table.row(0)[0], len(np.unique(table.widths[1:])) > 2
    if heading not in options.member_columns and not (is_ragged and heads_members(heading)):
        return table
    cells = table.flatten()[0]
    rows = pa.LargeListArray.from_arrays(np.concatenate([[0], np.cumsum(table.widths)]), cells)
    joined = pc.binary_join(rows, texts([table.separator.strip() + " "])[0])
    return TextTable.of(joined, np.ones(len(table), int), table.lines, table.separator)


def _evident_layout(table: TextTable, options: ReadOptions) -> Layout | None:
    if len(table) < 3 or options.header is False:
        return None
    table = _without_question_rows(without_titles(table, Findings()), Findings())
    return None if any(map(is_number, table.head(1, 2)[0])) else evident_layout(with_header(table))


def _listing_to_build_from(
    table: TextTable, layout: str, options: ReadOptions, findings: Findings
) -> Listing:
    """Columns that are asked for by name have a header. So has any table that is known by its headings."""
    table, has_header = without_total(_without_question_rows(table, findings), findings), options.header
    asked = (*options.member_columns, *options.nomination_columns, options.record)
    is_named = any(isinstance(column, str) and not re.fullmatch(r"(Column )?\d+", column) for column in asked)
    is_headed = layout == "records" and any(map(heads_members, table.head(1, MAX_COLUMNS)[0]))
    is_numbered = table.width > 3 and are_numbered(table.row(0))
    if has_header is None and (is_named or is_headed or is_numbered or layout == "survey"):
        has_header = True
    listing = find_header(table, has_header, findings)
    listing.show(findings)
    findings.columns = listing.names
    if not len(listing.body):
        raise NotANetwork("The file has a header but no rows below it.")
    return listing


def _without_question_rows(table: TextTable, findings: Findings) -> TextTable:
    """Below its header, Qualtrics writes a row of the questions' wording and a row of their ids."""
    if len(table) < 4 or not table.row(2)[0].startswith('{"ImportId"'):
        return table
    findings.notes.append("Skipped the two rows in which Qualtrics describes its questions.")
    return table.select(np.r_[0, 3 : len(table)])


def _holds_measurements(draft: Draft, grid: Grid) -> bool:
    """A two-mode matrix is mostly empty, and a matrix of one set of nodes names them on both sides."""
    count, cells = len(draft.sources), len(grid.cells) * grid.cells.width
    if draft.weights is None or cells < _FEWEST_MEASUREMENTS:
        return False
    is_signed = 10 * pc.starts_with(draft.weights, "-").true_count > count
    if draft.sides:
        return is_signed or (2 * count > cells and len(pc.unique(draft.weights)) > 2)
    top = np.array(grid.cells.head(5, 5), dtype=object)
    return is_signed and grid.row_names is None and count > 0.9 * cells and bool((top != top.T).any())


def _are_neighbours(table: TextTable, comments: list[str]) -> bool:
    by_networkx = any(comment.startswith("# GMT ") for comment in comments)
    return by_networkx or (lists_neighbours(table) and not named_ends(table.head(1, 50)[0]))

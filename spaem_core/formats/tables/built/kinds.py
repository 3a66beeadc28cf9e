"""What the rows of a table are, when they are not plainly edges."""

from typing import Any

import numpy as np

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.columns.profile import Profile
from spaem_core.formats.findings import Findings, NotANetwork, OnlyNodes, Question, quoted, quoted_list
from spaem_core.formats.options import Layout
from spaem_core.formats.tables.built.measurements import Sheet
from spaem_core.formats.tables.built.records import is_bibliography, member_columns
from spaem_core.formats.tables.built.survey import find_survey
from spaem_core.formats.tables.built.worded_scales import POINTS
from spaem_core.formats.tables.listing import Listing, Pair
from spaem_core.formats.tables.node_table import is_node_table
from spaem_core.network import InputError

_ASKED = "This table does not look like a list of edges."
_OR_EDGES = "If each row is an edge after all, choose the two columns that hold its ends."
_OR_NODES = "If it is a table of nodes, open it with its edge table."
_FEW_COLUMNS = 6  # of numbers that an edge might have
_SHARED = 0.5  # of their values, from which two columns of numbers may well be the same nodes


def evident_layout(listing: Listing) -> Layout | None:
    """Bibliographies and most surveys leave no doubt, and need no question."""
    if not len(listing.body) or any(listing.named_pairs[pair] == 1 for pair in listing.said_ends):
        return None
    if is_bibliography(listing):
        return "records"
    survey = None if listing.said_ends else find_survey(listing)
    return "survey" if survey and survey.is_sure else None


def is_to_build_from(listing: Listing) -> bool:
    """Whether a table with a row for each of something makes a network, and does not only describe one."""
    if not listing.header or not len(listing.body):
        return False
    if sum(map(vocabulary.is_statistic_name, listing.header)) > 1:
        return False  # another program made it from a network
    lists = [i for i in member_columns(listing) if vocabulary.heads_members(listing.names[i])]
    return bool(lists or evident_layout(listing)) or _is_mostly_measured(Sheet.of(listing))


def _is_mostly_measured(sheet: Sheet) -> bool:
    return len(sheet.measured) > 3 and 2 * len(sheet.measured) > len(sheet.names)


def ask_unless_edges(listing: Listing, ends: Pair | None, findings: Findings) -> None:
    """Raises a question if records or measurements are likelier than edges between the best `ends`."""
    members = member_columns(listing) if listing.header else []
    if members and (ends is None or not _are_attributes(listing, members, ends)):
        raise _records_question(listing, members, findings)
    if ends is None or ends in listing.said_ends:
        return
    if _are_baskets(listing):
        text = "Its rows differ in length, and may be records that each list several names."
        raise _refusal(listing, text, {"layout": "records"}, findings)
    if not any(listing.profiles[i].is_numeric or listing.samples[i][0].lower() in POINTS for i in ends):
        return
    sheet = Sheet.of(listing)
    if _is_mostly_measured(sheet) and not _are_numbered_nodes(listing, ends, sheet):
        raise measurements_question(listing, findings)


def ask_unless_nodes_recur(listing: Listing, ends: Pair, findings: Findings) -> None:
    """Some pair of columns always scores best, even in a table that has nothing to do with a network."""
    if not listing.header or ends in listing.named_pairs or len(listing.names) < 4 or len(listing.body) < 10:
        return
    first, second = (listing.profiles[i] for i in ends)
    are_stars = not first.overlap(second) and (first.is_unique or second.is_unique)
    are_far_numbers = first.is_numeric and second.is_numeric and min(ends) > 5
    are_answers = sum(each.overlap(first) > _SHARED for each in listing.profiles[:20]) > 4
    if are_stars or are_far_numbers or (are_answers and not _avoid_repeats(first, second)):
        names = listing.named(ends)
        text = f"{_ASKED} The likeliest ends, {' and '.join(map(quoted, names))}, may be no nodes at all."
        raise Question(f"{text} What are its rows?", {"columns": names}).refusal(findings, NotANetwork)


def _are_baskets(listing: Listing) -> bool:
    """Rows of many lengths, with the same names in their first three cells."""
    if listing.header or listing.body.separator == " " or len(np.unique(listing.body.widths)) < 3:
        return False
    first, _, third = listing.profiles[:3]
    return not first.is_numeric and first.overlap(third) > 0.2


def _are_attributes(listing: Listing, members: list[int], ends: Pair) -> bool:
    """Whether the lists only describe edges, as the genres do in `user, movie, genres`."""
    first, second = (listing.profiles[i] for i in ends)
    if ends in listing.said_ends and (first.overlap(second) or not first.is_numeric):
        return True
    if set(members) & set(ends):
        return False
    if first.overlap(second) > 0.1 and (
        _are_leading(listing, ends) or not (first.is_numeric or second.is_numeric)
    ):
        return True
    if first.is_unique or second.is_unique or first.time or second.time:
        return False
    seldom_repeat = first.distinct_pairs(second) > 0.9 * len(first.cells)
    are_people = vocabulary.heads_people(listing.names[members[0]])
    return _are_named(listing, ends) or (_are_leading(listing, ends) and seldom_repeat and not are_people)


def _are_numbered_nodes(listing: Listing, ends: Pair, sheet: Sheet) -> bool:
    """Whether the two columns stand out from the others, as ids do beside an edge's measurements."""
    first, second = (listing.profiles[i] for i in ends)
    if first.is_amount or second.is_amount:
        return False
    if _are_named(listing, ends) or (_are_leading(listing, ends) and _avoid_repeats(first, second)):
        return True
    if first.is_unique != second.is_unique:
        return False
    if first.is_numeric != second.is_numeric:
        return not first.is_unique
    others = [listing.profiles[i] for i in sheet.measured[:20] if i < len(listing.names) and i not in ends]
    alike = sum(each.overlap(first) >= _SHARED * first.overlap(second) for each in others)
    if len(sheet.names) < 6 and not listing.header:
        return True
    return alike < 2 or (
        _are_leading(listing, ends) and alike < len(others) < _FEW_COLUMNS and first.n_values > 10
    )


def _avoid_repeats(first: Profile, second: Profile) -> bool:
    """No pair of values comes twice, though chance would repeat several. A full grid is a study's design."""
    rows, possible = len(first.cells), first.n_values * second.n_values
    return first.distinct_pairs(second) == rows and 2 * rows < possible < rows**2 / 6


def _are_leading(listing: Listing, ends: Pair) -> bool:
    return ends == (0, 1) or (ends == (1, 2) and listing.profiles[0].row_number == 1)


def _are_named(listing: Listing, ends: Pair) -> bool:
    """As `node1, node2` and `user, movie` are, but not the first two of `Q1, Q2, Q3` or `a, b, c`."""
    second, third = ([*listing.names, ""][ends[1] + step] for step in (0, 1))
    is_series = any(ends[0] in family for family in listing.families if family[2:])
    is_series |= third == second[:-1] + chr(ord(second[-1]) + 1)
    return ends in listing.named_pairs and _are_leading(listing, ends) and not is_series


def _records_question(listing: Listing, members: list[int], findings: Findings) -> InputError:
    names = listing.named(members)
    text = f"Its rows seem to be records, with several names in {quoted_list(names, 3)}."
    return _refusal(listing, text, {"members": names if names[1:] else names[0]}, findings)


def measurements_question(listing: Listing, findings: Findings) -> InputError:
    text = "It seems to hold measurements, whose most alike columns or rows can be joined."
    return _refusal(listing, text, {"similar": Sheet.of(listing).likeliest_axis(listing.body)}, findings)


def _refusal(listing: Listing, text: str, likeliest: dict[str, Any], findings: Findings) -> InputError:
    """Beside a table of edges, in an archive or a workbook, the same table may well describe its nodes."""
    kind = OnlyNodes if is_node_table(listing) else NotANetwork
    refusal = Question(f"{_ASKED} {text}", likeliest).refusal(findings)
    return kind(f"{refusal} {_OR_NODES if kind is OnlyNodes else _OR_EDGES}")

"""A table with a node in each row: its id, perhaps a name, and attributes."""

from collections.abc import Collection, Mapping
from itertools import combinations

import pyarrow.compute as pc

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.columns.contents import count_up
from spaem_core.formats.draft import NodeList
from spaem_core.formats.findings import quoted
from spaem_core.formats.graphs.records import best_label, is_bookkeeping
from spaem_core.formats.limits import check_count
from spaem_core.formats.tables.group_lists import GROUP, groups_across, several
from spaem_core.formats.tables.header import stem, with_header
from spaem_core.formats.tables.listing import SAMPLE_ROWS, Listing
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import TextTable
from spaem_core.network import InputError


def is_node_table(listing: Listing) -> bool:
    """Whether a table with a header gives each node one row, and names no second node in it."""
    if listing.header is None or vocabulary.numbered_ends(listing.names[:3]):
        return False
    keys = [vocabulary.key(name) for name in listing.header[: len(listing.names)]]
    first = int(not keys[0] and len(keys) > 1)
    ids = listing.body.column(first)
    if len(pc.unique(ids)) < len(ids):
        return False
    others = range(first + 1, len(keys))
    names = {i: set(listing.samples[i]) - {""} for i in range(first, min(len(keys), 8))}
    describing = {i for i in others if keys[i] in vocabulary.GROUP_NAMES or keys[i] in vocabulary.LABEL_NAMES}
    linking = [
        i for i in names if i not in describing and not (i > first + 2 and is_number(min(names[i] or "-")))
    ]
    for a, b in combinations(linking, 2):
        if listing.samples[a] != listing.samples[b] and 4 * len(names[a] & names[b]) > len(ids[:SAMPLE_ROWS]):
            return False
    if keys[first] in vocabulary.ROW_NUMBER_NAMES and first + 1 not in describing and len(keys) > first + 2:
        return not names[first + 1] & names[first + 2] or is_number(min(names[first + 1]))
    return keys[first] in vocabulary.ID_NAMES or keys[first] == "suid" or first + 1 in describing


def listing_of_nodes(table: TextTable, known: Collection[str]) -> Listing:
    """Unlike in an edge list, a node occurs once, so the other cells tell a header from a node."""
    first = table.row(0)
    below = Listing(None, table.select(slice(1, None))).samples
    recurs = any(cell and cell in column for cell, column in zip(first[1:], below[1:], strict=False))
    named = vocabulary.key(first[0]) in vocabulary.ID_NAMES or not first[0]
    is_data = is_number(first[0]) or recurs or (len(first) == 2 and is_number(first[1]))
    if not any(map(vocabulary.is_header_word, first)) and below:
        is_data = is_data or stem(first[0]) in map(stem, below[0])  # `n1` above `n2`
    is_data = is_data or first[0] in known or (bool(below) and first[0] in below[0])
    return Listing(None, table) if is_data and not named else with_header(table)


def read_nodes(table: TextTable, known: Collection[str]) -> NodeList:
    """`known` has the names of the network's nodes, which settle what the table leaves open."""
    listing = listing_of_nodes(table, known)
    check_count(len(listing.body), "nodes")
    if not len(listing.body):
        raise InputError("It has a header but no nodes below it.")
    columns = listing.columns()
    unnamed = listing.header and not vocabulary.key(listing.header[0].removeprefix("Unnamed: 0"))
    row_numbers = None
    if unnamed and len(columns) > 1 and count_up(listing.samples[0]):
        row_numbers = columns.pop(listing.names[0])

    id_name = id_column(columns, known)
    if row_numbers and len(set(columns[id_name])) < len(row_numbers):
        ids = row_numbers
    else:
        ids = columns.pop(id_name)
    if "" in ids:
        raise InputError(f"The node on {listing.body.place(ids.index(''))} has no id.")
    has_repeats = len(set(ids)) < len(ids)
    if has_repeats:
        (ids, columns), row_numbers = _one_row_a_node(ids, columns, listing.body), None

    label = best_label(ids, columns)
    if listing.header is None and columns and not has_repeats:
        name, second = next(iter(columns.items()))
        if 2 * len(set(second)) > len(second) and not all(map(is_number, second)):
            label = name
    labels = columns.pop(label) if label else None
    attributes = {name: values for name, values in columns.items() if not is_bookkeeping(name)}
    # With no header, short rows mean that a node is followed by its groups, as in the LFR benchmark.
    is_bare = listing.header is None and not label
    if groups := groups_across(attributes, is_bare and listing.body.widths.min() < listing.body.width):
        attributes = {GROUP: groups} | ({} if is_bare else attributes)
    elif listing.header is None and len(attributes) == 1:
        attributes = {GROUP: attributes.popitem()[1]}
    only_describes = any("; " in cell for cells in attributes.values() for cell in cells) and has_repeats
    return NodeList(ids, labels, attributes, row_numbers, only_describes=only_describes)


def id_column(columns: Mapping[str, list[str]], known: Collection[str]) -> str:
    if named := [name for name in columns if vocabulary.key(name) in vocabulary.ID_NAMES]:
        return min(named, key=lambda name: _rank_as_id(name, columns[name]))
    return max(columns, key=lambda name: sum(cell in known for cell in set(columns[name])))


def _rank_as_id(name: str, values: list[str]) -> tuple[bool, bool, bool]:
    """The lowest is the id: `node_id` comes before `name`, which is then the label."""
    key = vocabulary.key(name)
    return key != "id", len(set(values) - {""}) < len(values), key in vocabulary.LABEL_NAMES


def _one_row_a_node(
    ids: list[str], columns: dict[str, list[str]], body: TextTable
) -> tuple[list[str], dict[str, list[str]]]:
    """A node in several rows is in several groups. It cannot have several names."""
    rows: dict[str, list[int]] = {}
    for row, node in enumerate(ids):
        rows.setdefault(node, []).append(row)
    if label := best_label(ids, columns):
        for node, (first, *later) in rows.items():
            if clash := [row for row in later if columns[label][row] != columns[label][first]]:
                places = f"{body.place(first)} and {body.place(clash[0])}"
                raise InputError(f"It lists {quoted(node)} twice with different values, on {places}.")
    merged = {
        name: [several(cells[row] for row in own) for own in rows.values()] for name, cells in columns.items()
    }
    return list(rows), merged

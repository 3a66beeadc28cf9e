"""Whether a table describes nodes, or joins them. Two columns of names could do either."""

from collections.abc import Collection

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.tables.built.kinds import evident_layout, is_to_build_from
from spaem_core.formats.tables.group_lists import groups_by_line
from spaem_core.formats.tables.listing import Listing
from spaem_core.formats.tables.node_table import id_column, is_node_table, listing_of_nodes
from spaem_core.formats.text.numbers import is_whole
from spaem_core.formats.text.table import TextTable

_COLUMNS_SEARCHED = 12


def is_about_nodes(table: TextTable, known: Collection[str]) -> bool:
    """By its header, or else because one column names the `known` nodes and no other names nodes."""
    if groups := groups_by_line(table, known):
        # Lists of neighbours have about a line for each node.
        return 2 * len(table) <= len(groups.ids) and _mostly(set(groups.ids), known)
    listing = listing_of_nodes(table, known)
    if not len(listing.body) or len(listing.names) < 2 or _mostly(set(listing.names), known):
        return False  # a matrix has the nodes along its top
    if known and is_to_build_from(listing) and (evident_layout(listing) or not _names_nodes(listing, known)):
        return False
    if listing.said_ends or _says_so(listing):
        return not listing.said_ends
    columns = listing.columns(_COLUMNS_SEARCHED)
    at = id_column(columns, known)
    others = {name: set(cells) - {""} for name, cells in columns.items()}
    names = others.pop(at)
    if not _mostly(names, known):
        return False
    if not all(map(is_whole, names)):
        return not any(
            3 * sum(value in names or value in known for value in values) > len(values)
            for name, values in others.items()
            if vocabulary.key(name) not in vocabulary.GROUP_NAMES
        )
    # Any numbered file matches any numbered network, so the shape must be that of groups too.
    numbered = [values for values in others.values() if all(map(is_whole, values))]
    if 4 * len(names) < len(known) / 2 or any(3 * len(values) > len(names) for values in numbered):
        return False
    are_the_nodes = 10 * len(names.symmetric_difference(known)) < len(known)
    are_few = are_the_nodes or len(table) <= 2 * len(names)  # or else users who rate a few items, say
    return not numbered or (not listing.header and at == listing.names[0] and are_few)


def _names_nodes(listing: Listing, known: Collection[str]) -> bool:
    return any(
        _mostly(set(sample) - {""}, known)
        for sample in listing.samples[:2]
        if len(set(sample)) == len(sample)
    )


def _says_so(listing: Listing) -> bool:
    keys = {vocabulary.key(name) for name in listing.header or ()} - {""}
    is_memberships = keys & vocabulary.ID_NAMES and keys & vocabulary.MEMBERSHIP_NAMES and len(keys) == 2
    return bool(is_memberships) or is_node_table(listing)


def _mostly(names: set[str], known: Collection[str]) -> bool:
    return 2 * sum(name in known for name in names) > len(names)

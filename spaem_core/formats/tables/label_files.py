"""A file that names the nodes 1 to n by their order alone, as a bare matrix's label file does."""

from collections.abc import Collection

from spaem_core.formats.draft import NodeList, numbered_nodes
from spaem_core.formats.tables.listing import Listing
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import TextTable


def labels_in_order(table: TextTable, known: Collection[str]) -> NodeList | None:
    """From one row of names, or from a row for each node that starts with its name."""
    n = len(known)
    if n < 3 or len(table) not in (1, n, n + 1) or set(known) != set(ids := numbered_nodes(n)):
        return None
    if len(table) == 1:
        names = [cell for cell in table.row(0) if cell]
        return NodeList(ids, names) if len(names) == n and not all(map(is_number, names)) else None
    listing = Listing(table.row(0) if len(table) > n else None, table.select(slice(-n, None)))
    columns = listing.columns()
    names = columns.pop(listing.names[0])
    if any(map(is_number, names)) or any(set(cells) == set(ids) for cells in columns.values()):
        return None  # it has ids of its own
    if table.separator == " " and (len(set(names)) < n or table.widths.min() < table.width):
        return NodeList(ids, [" ".join(row) for row in listing.body.rows()])
    return NodeList(ids, names, columns) if 2 * len(set(names)) > n else None


def is_one_list(table: TextTable) -> bool:
    """One row or one column, which cannot be a network."""
    return table.width == 1 or (len(table) == 1 and table.width > 3)

"""Tables that are no edge lists, although two of their columns could pass for the ends."""

from spaem_core.formats.columns import contents, vocabulary
from spaem_core.formats.findings import Findings, NotANetwork, OnlyNodes, quoted
from spaem_core.formats.tables.built.kinds import ask_unless_nodes_recur, measurements_question
from spaem_core.formats.tables.listing import Listing, Pair
from spaem_core.formats.tables.node_table import is_node_table
from spaem_core.network import InputError

_CHOOSE = "choose the two columns that hold the ends of an edge."


def refuse_misplaced_names(listing: Listing) -> None:
    header = listing.header or []
    for i, sample in enumerate(listing.samples):
        if i and len(set(sample)) > 2 and set(sample) <= set(header) and header[1:] != ["0", "1", "2"]:
            where = f"with the names of its rows in column {i + 1}. Move them to the first column"
            raise InputError(f"This looks like a matrix {where}, or {_CHOOSE}")


def refuse_lookalikes(listing: Listing, ends: Pair, findings: Findings) -> None:
    if is_node_table(listing):
        raise OnlyNodes(f"This is a table of nodes, with no edges. Open it with its edge table, or {_CHOOSE}")
    if _splits_names(listing):
        advice = f"Write the file with tabs or commas, or {_CHOOSE}"
        raise InputError(f"The names seem to contain spaces, which also separate the columns. {advice}")
    if (column := _measured(listing, ends)) is not None:
        if len(listing.names) > 2:
            raise measurements_question(listing, findings)
        what = f"a table of measurements: {quoted(listing.names[column])} holds numbers, not nodes"
        raise NotANetwork(f"This looks like {what}. If it is a network, choose its layout, or {_CHOOSE}")
    ask_unless_nodes_recur(listing, ends, findings)


def _splits_names(listing: Listing) -> bool:
    """In `Ann Lee Bob Ray`, first names recur in columns 1 and 3, and as many surnames in 2 and 4."""
    if listing.body.separator != " " or listing.header or len(listing.names) < 4:
        return False
    a, b, c, d = columns = listing.profiles[:4]
    are_pairs = min(a.overlap(c), b.overlap(d)) > a.overlap(b) and 3 * b.n_values > 2 * a.n_values
    return are_pairs and not any(column.is_numeric for column in columns)


def _measured(listing: Listing, ends: Pair) -> int | None:
    first, *others = listing.profiles
    shared = listing.profiles[ends[0]].overlap(listing.profiles[ends[1]])
    # Codes such as 250.1 are names where the header says what they are, as `code1,code2,count` does.
    are_codes = vocabulary.numbered_ends(listing.names) == ends and vocabulary.named_weights(listing.names)
    if fractions := [i for i in ends if contents.are_measurements(listing.samples[i])]:
        return None if are_codes and shared else fractions[0]
    # Numbers for each date, or several for each gene.
    is_series = len(others) > 2 or (first.time == 1 and 0 in ends)
    has_own_rows = listing.header and first.is_unique and not first.is_numeric and first.n_values > 4
    return (
        ends[1] if is_series and has_own_rows and shared < 0.2 and all(c.is_numeric for c in others) else None
    )

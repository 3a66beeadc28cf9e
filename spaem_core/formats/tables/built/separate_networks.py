"""Personal networks stacked in one table, in which each respondent numbers their own contacts."""

import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.draft import NodeList
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.listing import Listing, Pair
from spaem_core.formats.text.table import Texts, is_blank, texts
from spaem_core.network import InputError, counted


def owner_column(listing: Listing, ends: Pair, options: ReadOptions) -> int | None:
    """The column that says whose personal network a row belongs to."""
    if options.record is False:
        return None
    if options.record is not None:
        if (chosen := listing.find(options.record)) in ends:
            raise InputError(
                f"{quoted(listing.names[chosen])} cannot be an end, and keep networks apart too."
            )
        return chosen
    for i, name in enumerate(listing.names):
        if i not in ends and vocabulary.names_an_ego(name) and _share_names(listing, ends, i):
            return i
    return None


def _share_names(listing: Listing, ends: Pair, owner: int) -> bool:
    """Whether names recur under several owners, who are not named in their own rows as in a shared roster."""
    owners, names = listing.body.column(owner), [listing.body.column(i) for i in ends]
    if any(pc.equal(owners, cells).true_count == len(owners) for cells in names):
        return False
    both = pa.concat_arrays(names)
    return len(pc.unique(qualified(both, pa.concat_arrays([owners] * 2), ""))) > len(pc.unique(both))


def qualified(names: Texts, owners: Texts, heading: str) -> Texts:
    """Names such as `3 (ego 12)`. A blank stays blank."""
    kind = " ".join(word for word in vocabulary.words(heading) if word not in ("id", "nr", "no"))
    opening, closing, nothing = texts([f" ({kind} " if kind else " (", ")", ""])
    return pc.if_else(
        is_blank(names), names, pc.binary_join_element_wise(names, opening, owners, closing, nothing)
    )


def with_owners(
    nodes: NodeList | None, ends: tuple[Texts, Texts], owners: Texts, heading: str, findings: Findings
) -> NodeList:
    """The nodes, with their owner as an attribute. `ends` are qualified already."""
    count = counted(len(pc.unique(owners)), "personal network")
    findings.notes.append(
        f"Kept {count} apart by {quoted(heading)}: one name under two of them is two nodes."
    )
    return (nodes or NodeList([])).with_attribute(
        heading, pa.concat_arrays(ends), pa.concat_arrays([owners] * 2)
    )

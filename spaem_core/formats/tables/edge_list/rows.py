"""Which rows of an edge list are edges, and which are damaged."""

import numpy as np
import pyarrow.compute as pc

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.findings import Findings, NotANetwork, quoted
from spaem_core.formats.tables.listing import Listing
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import Texts, flags, is_blank, texts
from spaem_core.network import Bools, InputError, counted


def check_widths(listing: Listing, ends: tuple[int, int], weight: int | None) -> None:
    body = listing.body
    needed = max(*ends, weight or 0) + 1
    is_short = len(body) > 2 and body.widths[-1] < body.widths[:-1].min()
    in_quotes = any(cell[:1] == '"' and cell.count('"') == 1 for cell in body.row(len(body) - 1))
    if body.ends_mid_line and (is_short or in_quotes):
        raise InputError(f"The file is cut off: it ends part of the way through {body.place(len(body) - 1)}.")

    width = len(listing.header) if listing.header else max(needed, int(np.bincount(body.widths).argmax()))
    extra = body.select(body.widths > width).from_column(width)
    cells, rows, _ = extra.flatten()
    surplus = ~is_blank(cells)
    if listing.header is None and weight is not None:
        surplus &= ~flags(pc.ascii_is_decimal(cells))  # a time that only some edges have
    if surplus.any() and body.separator:
        kind = NotANetwork if len(extra) > len(body) / 5 and body.separator == " " else InputError
        raise kind(
            f"There are more than {width} cells on {extra.place(rows[surplus.argmax()])}, "
            "so this is not an edge list as it stands. "
            "Put quotation marks round any name or number that contains the separator."
        )


def edge_rows(
    listing: Listing,
    ends: tuple[int, int],
    sources: Texts,
    targets: Texts,
    weights: Texts | None,
    findings: Findings,
) -> tuple[Bools, list[str]]:
    """Which rows are edges, and the nodes that stand alone in the others."""
    are_dashes = flags(pc.and_(pc.equal(sources, "-"), pc.equal(targets, "-")))  # as in a row of units
    no_source, no_target = is_blank(sources) | are_dashes, is_blank(targets) | are_dashes
    is_edge = ~(no_source | no_target)
    is_lone = no_source ^ no_target
    if is_lone[-1] and vocabulary.key(sources[-1].as_py() + targets[-1].as_py()) in vocabulary.TOTALS:
        findings.notes.append(f"Skipped the total on {listing.body.place(len(is_lone) - 1)}.")
        is_lone[-1] = False
    if weights is not None and len(broken := np.flatnonzero(is_lone & ~is_blank(weights))):
        is_zero = flags(pc.equal(weights.take(broken), "0"))
        if not is_zero.all():
            raise InputError(
                f"The edge on {listing.body.place(broken[is_zero.argmin()])} lacks a node at one end."
            )
    if empty := int((no_source & no_target).sum()):
        findings.notes.append(f"Skipped {counted(empty, 'row')} with no node at either end.")
    if is_lone.sum() > max(is_edge.sum(), 3) and listing.header is None:
        raise NotANetwork("Most rows name only one node. An edge list needs two in a row, one for each end.")

    # Files that were joined repeat their header. One of numbers cannot be told from an edge.
    if listing.header and max(ends) < len(listing.header) and not is_number(listing.header[ends[1]]):
        again = flags(pc.equal(targets, listing.header[ends[1]]))
        if again.any():
            again &= flags(pc.equal(pc.utf8_ltrim(sources, "#% "), listing.header[ends[0]]))
            if weights is not None:
                again &= flags(pc.is_in(weights, texts(listing.header)))
            is_edge &= ~again
        if again.any():
            findings.notes.append(
                f"Skipped the header where it recurs, from {listing.body.place(int(again.argmax()))}."
            )
    lone = [
        *sources.filter(is_lone & no_target).to_pylist(),
        *targets.filter(is_lone & no_source).to_pylist(),
    ]
    if lone:
        rows = counted(len(lone), "row")
        findings.notes.append(f"Found {rows} with a node and no edge, such as {quoted(min(lone))}.")
    return is_edge, sorted(set(lone))

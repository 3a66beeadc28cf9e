"""A table with an edge in each row."""

from dataclasses import replace

import pyarrow as pa

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.columns.contents import count_up
from spaem_core.formats.draft import Draft, NodeList, two_sided_nodes
from spaem_core.formats.findings import Findings, NotANetwork, quoted
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.built.kinds import ask_unless_edges
from spaem_core.formats.tables.built.separate_networks import owner_column, qualified, with_owners
from spaem_core.formats.tables.edge_list.end_attributes import describing_pairs, with_end_attributes
from spaem_core.formats.tables.edge_list.end_columns import guess_ends
from spaem_core.formats.tables.edge_list.end_names import (
    cytoscape_names,
    note_lists,
    note_placeholders,
    split_cytoscape_names,
    without_exponents,
    without_float_tails,
    without_r_spellings,
)
from spaem_core.formats.tables.edge_list.label_columns import first_labels, ids_and_labels
from spaem_core.formats.tables.edge_list.rows import check_widths, edge_rows
from spaem_core.formats.tables.edge_list.weight_column import choose_weight, weight_cells
from spaem_core.formats.tables.listing import Listing, Pair
from spaem_core.formats.text.table import Texts, is_blank
from spaem_core.network import InputError


def read_edge_list(listing: Listing, options: ReadOptions, findings: Findings) -> Draft:
    listing.show(findings)
    findings.columns = listing.names
    if not len(listing.body):
        raise NotANetwork("The file has a header but no edges below it.")
    if len(listing.names) < 2:
        ask_unless_edges(listing, None, findings)
        raise NotANetwork("Found only one column. An edge list needs two, a node at each end of the edge.")

    joined = None if options.columns else cytoscape_names(listing)
    if options.columns:
        ends, guessed_ends = (listing.find(options.columns[0]), listing.find(options.columns[1])), False
        if ends[0] == ends[1]:
            raise InputError("Choose two different columns for the ends of an edge.")
    elif joined is None:
        ends, guessed_ends = guess_ends(listing, options, findings)
    else:
        ends, guessed_ends = (joined, joined), False
    sides, labels = _sides(listing, ends, options), None
    if not options.columns:
        ends, labels = ids_and_labels(listing, ends, sides is not None)
    findings.detected["Ends"] = " and ".join(dict.fromkeys(listing.names[i] for i in ends))
    findings.used = {"layout": "list", "columns": listing.named(ends) if joined is None else None}
    owner = owner_column(listing, ends, options)
    others = [i for i in range(len(listing.names)) if i not in (*ends, *(labels or ()), owner)]
    weight, guessed_weight = choose_weight(listing, ends, others, options, findings)
    taken: dict[str, tuple[int, ...]] = {
        "the ends": ends if guessed_ends else (),
        "their names": labels or (),
        "the weight": (weight,) if guessed_weight and weight is not None else (),
    }
    _note_columns(listing, taken, findings)
    is_one_line = len(listing.body) == 1 and not listing.header
    if is_one_line and len(listing.names) > 2 and weight is None and not options.columns:
        raise NotANetwork("This is one line of text. An edge list has two names in each line.")
    findings.detected["Weight"] = "none" if weight is None else listing.names[weight]
    check_widths(listing, ends, weight)

    body = listing.body
    sources, targets = (body.column(i) for i in ends)
    if joined is not None:
        sources, targets = split_cytoscape_names(listing, sources)
    sources, targets = without_float_tails(sources, targets, findings)
    sources, targets = without_exponents(sources, targets, findings)
    sources, targets = without_r_spellings(sources, targets, findings)
    weights = None if weight is None else weight_cells(listing, weight)
    if weight is not None and is_blank(weights).all():
        findings.notes.append(f"{quoted(listing.names[weight])} is blank, so every edge has weight 1.")
    is_edge, lone = edge_rows(listing, ends, sources, targets, weights, findings)
    if not is_edge.all():
        body, sources, targets = body.select(is_edge), sources.filter(is_edge), targets.filter(is_edge)
        weights = None if weights is None else weights.filter(is_edge)
    note_placeholders(sources, targets, findings)
    note_lists(sources, targets, findings)

    if owner is not None:
        owners, findings.used["record"], lone = body.column(owner), listing.names[owner], []
        sources, targets = (qualified(names, owners, listing.names[owner]) for names in (sources, targets))
    nodes = NodeList(lone) if lone and not sides else None
    if labels:
        nodes = _labelled((sources, targets), (body.column(labels[0]), body.column(labels[1])), lone, sides)
    if owner is not None and not sides:
        nodes = with_owners(nodes, (sources, targets), owners, listing.names[owner], findings)
    kept = [i for i in others if i != weight and _says_something(listing, i)]
    columns = {listing.names[i]: cells for i in kept if not is_blank(cells := body.column(i)).all()}
    if not sides and (pairs := describing_pairs(listing, ends, kept)):
        named = [(listing.names[i], listing.names[j]) for i, j in pairs]
        nodes, columns = with_end_attributes(nodes, (sources, targets), columns, named)
    return Draft(
        sources, targets, weights, body.place, nodes, _direction(listing), sides, body.separator, columns
    )


def _says_something(listing: Listing, column: int) -> bool:
    """Unlike the numbers of the rows, and Gephi's Type, which `_direction` reads."""
    is_unnamed = bool(listing.header) and vocabulary.key(listing.names[column]) in ("column1", "unnamed0")
    return not (is_unnamed and count_up(listing.samples[column])) and not _is_gephi_type(listing, column)


def _is_gephi_type(listing: Listing, column: int) -> bool:
    kinds = {cell.lower() for cell in listing.samples[column] if cell}
    return listing.names[column].lower() == "type" and bool(kinds) and kinds <= {"directed", "undirected"}


def _note_columns(listing: Listing, taken: dict[str, tuple[int, ...]], findings: Findings) -> None:
    def named(columns: tuple[int, ...]) -> str:
        if listing.header:
            return " and ".join(quoted(listing.names[i]) for i in columns)
        return f"column{'s' * (len(columns) > 1)} {' and '.join(str(i + 1) for i in columns)}"

    if said := [f"{named(columns)} for {role}" for role, columns in taken.items() if columns]:
        findings.notes.append(f"Took {', and '.join(said)}.")


def _labelled(
    ends: tuple[Texts, Texts], labels: tuple[Texts, Texts], lone: list[str], sides: tuple[str, str] | None
) -> NodeList:
    if sides:
        first, second = (
            [part.to_pylist() for part in first_labels(*end)] for end in zip(ends, labels, strict=True)
        )
        return replace(two_sided_nodes(first[0], second[0], sides), labels=first[1] + second[1])
    ids, names = (part.to_pylist() for part in first_labels(pa.concat_arrays(ends), pa.concat_arrays(labels)))
    unnamed = sorted(set(lone) - set(ids))
    return NodeList(ids + unnamed, names + [""] * len(unnamed))


def _sides(listing: Listing, ends: Pair, options: ReadOptions) -> tuple[str, str] | None:
    first, second = listing.names[ends[0]], listing.names[ends[1]]
    if options.two_mode or (options.two_mode is None and vocabulary.are_two_kinds(first, second)):
        return (first, second) if listing.header and first != second else ("left", "right")
    return None


def _direction(listing: Listing) -> bool | None:
    """Gephi's Type column says; other lists do not."""
    for column, sample in enumerate(listing.samples):
        if _is_gephi_type(listing, column):
            return "directed" in map(str.lower, sample)
    return None

"""What SNAP, KONECT and Network Repository say about an edge list above its first edge."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.draft import Draft, NodeList, numbered_nodes, two_sided_nodes
from spaem_core.formats.findings import Findings
from spaem_core.formats.limits import check_count
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.text.numbers import is_whole, parse_numbers
from spaem_core.formats.text.table import Texts, TextTable, flags
from spaem_core.network import InputError, counted

_KONECT = re.compile(r"%+\s*(sym|asym|bip)\b[\s,]*(\w*)")
_KONECT_COUNTS = re.compile(r"%+\s*(\d{1,18}) (\d{1,18}) (\d{1,18})")
_SNAP_COUNTS = re.compile(r"Nodes:\s*(\d{1,18})\b.*?Edges:\s*(\d{1,18})\b")
_SIDES = ("left", "right")


def is_konect(comments: list[str]) -> bool:
    return bool(comments and _KONECT.match(comments[0]))


def promises_weights(comments: list[str]) -> bool:
    """KONECT's third column is then the weight, even if its numbers look like years."""
    kind = _KONECT.match(comments[0]) if comments else None
    return kind is not None and kind[2] in ("posweighted", "multiposweighted")


def check_claims(comments: list[str]) -> None:
    for comment in comments:
        if counts := _KONECT_COUNTS.fullmatch(comment) or _SNAP_COUNTS.search(comment):
            check_count(max(map(int, counts.groups())), "nodes or edges, by its own header")


def apply_preamble(draft: Draft, comments: list[str], options: ReadOptions, findings: Findings) -> Draft:
    if comments and (kind := _KONECT.match(comments[0])):
        findings.format = "KONECT edge list"
        draft = _konect(draft, kind[1], comments[1:2], options)
        return _at_the_end(draft, findings) if kind[2] == "dynamic" and draft.weights is not None else draft
    above = "\n".join(comments)
    if counts := _SNAP_COUNTS.search(above):
        findings.format = "SNAP edge list"
        _check_complete(draft, int(counts[2]))
    if said := re.search(r"^# (Un)?directed graph", above, re.IGNORECASE | re.MULTILINE):
        return replace(draft, directed=False if said[1] else None)
    return draft


def _konect(draft: Draft, kind: str, second_line: list[str], options: ReadOptions) -> Draft:
    two_mode = kind == "bip" if options.two_mode is None else options.two_mode
    draft = replace(draft, directed=kind == "asym", sides=None)
    if two_mode:  # the list was read as one-mode, so a node that it found alone has no side
        draft = replace(draft, sides=_SIDES, nodes=None)
    counts = _KONECT_COUNTS.fullmatch("".join(second_line))
    if not counts:
        return draft
    edges, left, right = map(int, counts.groups())
    _check_complete(draft, edges)
    if not (_within(draft.sources, left) and _within(draft.targets, right)):
        return draft
    if two_mode:
        check_count(left + right, "nodes")
        return replace(draft, nodes=two_sided_nodes(numbered_nodes(left), numbered_nodes(right), _SIDES))
    return replace(draft, nodes=NodeList(numbered_nodes(max(left, right))))


def _at_the_end(draft: Draft, findings: Findings) -> Draft:
    """A dynamic network adds an edge with +1 and removes it with -1."""
    encoded = draft.ends.dictionary_encode()
    ends = encoded.indices.to_numpy().astype(np.int64).reshape(2, -1)
    ends = ends if draft.directed or draft.sides else np.sort(ends, axis=0)
    _, first, pair = np.unique(ends[0] * len(encoded.dictionary) + ends[1], True, True)
    changes = np.nan_to_num(parse_numbers(draft.weights, " ", []), nan=1)
    kept = first[np.bincount(pair, changes) > 0]
    removed = counted(len(first) - len(kept), "edge")
    findings.notes.append(f"Read the network as it stands at the end, without {removed} that it removes.")
    return replace(
        draft,
        sources=draft.sources.take(kept),
        targets=draft.targets.take(kept),
        weights=None,
        columns={name: cells.take(kept) for name, cells in draft.columns.items()},
        place=lambda edge: draft.place(kept[edge]),
    )


def _within(ids: Texts, count: int) -> bool:
    ids = pc.unique(ids)
    if not flags(pc.match_substring_regex(ids, r"^[1-9]\d{0,17}$")).all():
        return False
    return bool((ids.cast(pa.int64()).to_numpy() <= count).all())


def _check_complete(draft: Draft, claimed: int) -> None:
    found = len(draft.sources)
    if not 0 < found < claimed:
        return
    # KONECT may count an edge of multiplicity three as three.
    if draft.weights is None or np.nansum(parse_numbers(draft.weights, " ", [])) != claimed:
        raise InputError(
            f"The file is cut off: its header promises {claimed:,} edges, but it ends at "
            f"{draft.place(found - 1)} after {found:,}. If that is meant, delete the count from the header."
        )


def without_count_line(table: TextTable, findings: Findings) -> TextTable:
    """Some lists start with the numbers of nodes and edges, which would pass for an edge."""
    first = table.row(0)
    if len(table) < 4 or len(first) not in (2, 3) or not all(map(is_whole, first)):
        return table
    nodes, edges, rest = int(first[0]), int(first[-1]), table.select(slice(1, None))
    if edges != len(rest) or (len(first) == 3 and first[0] != first[1]):
        return table
    ids = pc.unique(pa.concat_arrays([rest.column(0), rest.column(1)]))
    stands_out = len(first) != rest.widths[0] or edges > nodes
    if not (stands_out and len(ids) <= nodes and _within(ids.filter(pc.not_equal(ids, "0")), nodes)):
        return table
    findings.notes.append(f"Skipped {table.place(0)}, which counts the nodes and the edges.")
    return rest

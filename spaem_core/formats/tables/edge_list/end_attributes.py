"""Pairs of columns that describe the two ends, as `class1` and `class2` do, and so describe nodes."""

from itertools import permutations

import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.columns.vocabulary import words
from spaem_core.formats.draft import NodeList
from spaem_core.formats.tables.listing import Listing, Pair
from spaem_core.formats.text.table import Texts

_COLUMNS_SEARCHED = 20


def describing_pairs(listing: Listing, ends: Pair, others: list[int]) -> list[Pair]:
    """Those in which the first column seems to follow the source, and the second the target."""
    if len(others) < 2:
        return []
    columns = listing.profiles
    of_ends = [
        [
            i
            for i in others[:_COLUMNS_SEARCHED]
            if columns[i].n_values > 1 and columns[i].follows(columns[end])
        ]
        for end in ends
    ]
    return [
        (i, j)
        for i, j in permutations(sorted({*of_ends[0], *of_ends[1]}), 2)
        if i in of_ends[0] and j in of_ends[1] and columns[i].overlap(columns[j])
    ]


def with_end_attributes(
    nodes: NodeList | None, ends: tuple[Texts, Texts], columns: dict[str, Texts], pairs: list[tuple[str, str]]
) -> tuple[NodeList | None, dict[str, Texts]]:
    """Moves each pair from the edges' `columns` to the nodes, if it gives every node one value."""
    both, columns = pa.concat_arrays(ends), dict(columns)
    for first, second in pairs:
        if not {first, second} <= columns.keys():
            continue
        cells = pa.concat_arrays([columns[first], columns[second]])
        if not cells.take(pc.index_in(both, both)).equals(cells):
            continue
        nodes = nodes or NodeList([])
        name = " ".join(word for word in words(first) if word in words(second))
        name = f"{first} and {second}" if name in ("", "column", *nodes.attributes) else name
        nodes = nodes.with_attribute(name, both, cells)
        del columns[first], columns[second]
    return nodes, columns

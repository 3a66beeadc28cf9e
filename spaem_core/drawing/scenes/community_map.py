"""Maps on which a disc is a community, and a link the nodes that two share."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import sparse

from spaem_core.analysis.result import Analysis, default_name
from spaem_core.drawing.layout.forces import arrange_discs
from spaem_core.drawing.layout.groups import commonest, renumbered
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.packing import circles_around, nested_discs
from spaem_core.drawing.scenes.regions import broad_name, in_order
from spaem_core.drawing.scenes.scene import Edges, Nodes, Region, Scene
from spaem_core.model.sparse_rows import row_largest
from spaem_core.network import Bools, Floats, Ints, counted

_MAX_DISCS = 80
_MAX_LINKS = 80
_MAX_FULL_NAMES = 20
_KEY = "A disc is a community, and a link the nodes that two share."


def shared_counts(analysis: Analysis) -> tuple[Ints, Ints]:
    """The pairs (links, 2) of communities that share nodes, and how many, from the most to the fewest."""
    cover = analysis.cover.astype(np.int32)
    shared = sparse.triu(cover @ cover.T, 1).tocoo()
    order = np.lexsort((shared.col, shared.row, -shared.data))
    return np.column_stack([shared.row, shared.col])[order], shared.data[order]


def community_map(analysis: LaidOut) -> Scene:
    """The communities with the most members, placed to show which share nodes."""
    sizes = np.diff(analysis.cover.indptr)
    listed = np.flatnonzero(~analysis.small_pieces)
    shown = np.sort(listed[np.argsort(-sizes[listed], kind="stable")[:_MAX_DISCS]])
    pairs, counts = _links_among(analysis, shown)
    radii = 0.25 + 0.75 * np.sqrt(sizes[shown] / max(sizes.max(), 1))
    room = radii + (0.9 if len(shown) <= _MAX_FULL_NAMES else 0.4)
    positions = arrange_discs(_centroids(analysis)[shown], room, pairs, counts.astype(float) ** 2)
    cut = f" Shown: the largest {len(shown)} of {len(listed):,}." if len(shown) < len(listed) else ""
    return _map(analysis, _discs(analysis, shown, sizes[shown], positions, radii), pairs, counts, _KEY + cut)


def whole_map(analysis: LaidOut) -> Scene:
    """Every node is in one disc: its main community's, within those of the broader levels.

    Small separate pieces are gathered in one region, and nodes with no edge in a grey disc.
    """
    shown, discs, sizes = np.unique(analysis.fit.labels, return_inverse=True, return_counts=True)
    is_piece = (shown >= 0) & analysis.small_pieces[shown]
    # Each disc's group in each tier, from the outermost. In the last, each disc is alone.
    tiers: list[Ints] = [np.arange(len(shown))]
    for labels in reversed(analysis.other_levels()[0]):
        tiers.insert(0, renumbered(commonest(labels, tiers[0][discs])[tiers[0]]))
    tiers.insert(0, renumbered(np.where(is_piece, -1, tiers[0])))
    parents = [np.zeros(len(shown), dtype=int), *tiers[:-1]]
    radii = np.maximum(np.sqrt(sizes / sizes.max()), 0.02) * 2
    pairs, counts = _links_among(analysis, shown)
    links = sparse.coo_array((counts, pairs.T), shape=(len(shown),) * 2)
    gap = 0.12 * np.median(radii[~is_piece])
    # With gaps like the communities' own, thousands of pieces would take up most of the map.
    room, gaps = np.where(is_piece, 1.1 * radii, radii + 2 * gap), [*[gap] * (len(tiers) - 1), 0]
    positions = nested_discs(_centroids(analysis)[shown], room, links, parents, gaps, enclosed=True)
    nodes = _discs(analysis, shown, sizes, positions, radii)
    key = f"{_KEY} Each of the {len(discs):,} nodes adds to the size of its main community's disc."
    regions = in_order(list(_enclosures(nodes, sizes, is_piece, tiers, gap)))
    return replace(_map(analysis, nodes, pairs, counts, key), regions=regions)


def _enclosures(
    discs: Nodes, sizes: Ints, is_piece: Bools, tiers: list[Ints], gap: float
) -> Iterator[Region]:
    """A circle around each group of discs that the next tier divides, named after its largest disc."""
    for tier, groups in enumerate(tiers[:-1]):
        centres, reaches = circles_around(discs.positions, discs.radii + gap * (len(tiers) - tier), groups)
        parts, totals = np.bincount(groups), np.bincount(groups, sizes)
        largest = row_largest(sparse.csr_array((sizes, (groups, np.arange(len(sizes))))))[0]
        inner = np.bincount(tiers[tier + 1])[tiers[tier + 1][largest]]
        for group in np.flatnonzero(parts > inner).tolist():
            disc, count = largest[group], parts[group]
            text = broad_name(discs.names[disc], count)
            if is_piece[disc]:
                text = counted(count, "small separate piece")
            depth = sum(int(np.count_nonzero(outer == outer[disc]) > count) for outer in tiers[:tier])
            circle, level = [*centres[group].tolist(), float(reaches[group])], tier + 1 - len(tiers)
            yield Region(-1, int(discs.ids[disc]), text, circle, [circle], level, depth, int(totals[group]))


def _links_among(analysis: Analysis, shown: Ints) -> tuple[Ints, Ints]:
    pairs, counts = shared_counts(analysis)
    kept = np.isin(pairs, shown).all(axis=1)
    return np.searchsorted(shown, pairs[kept]), counts[kept]


def _centroids(analysis: LaidOut) -> Floats:
    ties = analysis.fit.ties
    return (ties.T @ analysis.positions) / (ties.sum(axis=0)[:, None] + 1e-300)


def _discs(analysis: Analysis, shown: Ints, sizes: Ints, positions: Floats, radii: Floats) -> Nodes:
    """Community −1 stands for the nodes with no edge."""
    leaders = row_largest(sparse.csr_array(analysis.fit.ties.multiply(analysis.members).T))[0]
    names, details = [], []
    for community, size in zip(shown.tolist(), sizes, strict=True):
        name, leader = analysis.names[community], analysis.network.nodes[leaders[community]]
        if community < 0:
            name, detail = "No edge", counted(size, "node")
        else:
            detail = f"{counted(size, 'member')}, led by {leader}" if size else "No member"
        is_brief = len(shown) > _MAX_FULL_NAMES and name == default_name(community)
        names.append(str(community + 1) if is_brief else name)
        details.append(detail)
    nobody, no_shares = np.zeros(len(shown), dtype=bool), sparse.csr_array((len(shown), analysis.fit.c))
    return Nodes(
        shown, tuple(names), positions, radii, shown, no_shares, nobody, nobody, nobody, tuple(details)
    )


def _map(analysis: Analysis, nodes: Nodes, pairs: Ints, counts: Ints, key: str) -> Scene:
    kept = _strongest(pairs)
    links = Edges(
        ends=pairs[kept],
        communities=nodes.ids[pairs[kept]],
        splits=np.full(len(kept), 0.5),
        widths=1 + 5 * counts[kept] / counts.max(initial=1),
        details=tuple(counted(count, "shared node") for count in counts[kept]),
    )
    if len(kept) < len(pairs):
        key += f" {len(pairs) - len(kept):,} weak links are left out."
    return Scene(nodes, links, analysis.names, analysis.colours, left_out=key, kind="communities")


def _strongest(pairs: Ints) -> Ints:
    """The strongest links overall and, unless communities are many, the strongest of each."""
    each_first = np.unique(pairs.ravel(), return_index=True)[1] // 2
    return np.union1d(np.arange(min(_MAX_LINKS, len(pairs))), np.sort(each_first)[:_MAX_DISCS])

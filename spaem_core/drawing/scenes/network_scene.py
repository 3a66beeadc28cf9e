"""Scenes of nodes and edges: a fitted network, a part of one, or another method's groups."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.layout.bridging import bridges_of
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.nesting import Nesting, nested
from spaem_core.drawing.layout.positions import (
    CROWD,
    MAX_DRAWN_EDGES,
    largest_ties,
    node_radii,
    pieces_of,
    place_nodes,
)
from spaem_core.drawing.scenes.captions import captions
from spaem_core.drawing.scenes.outlines import outline
from spaem_core.drawing.scenes.regions import regions
from spaem_core.drawing.scenes.scene import (
    Edges,
    Nodes,
    Outline,
    Region,
    Scene,
    edge_colours,
    edge_widths,
    heaviest_edges,
    plain_edges,
)
from spaem_core.model.fit import Fit
from spaem_core.model.sparse_rows import row_fractions, row_largest
from spaem_core.network import Bools, Floats, Ints, Network
from spaem_core.reports.bridges import ranked_bridges
from spaem_core.reports.memberships import pie_slices

_MAX_PART_NODES = 1_500
_MAX_OUTLINES = 60


@dataclass(frozen=True, eq=False)
class _Drawn:
    """The costly parts of a whole network's scene, which no overlap rule or colour changes."""

    edges: Edges
    positions: Floats
    names: tuple[str, ...]
    regions: tuple[Region, ...]


_drawn: WeakKeyDictionary[Fit, _Drawn] = WeakKeyDictionary()


def network_scene(analysis: LaidOut, *, outlines: bool = False, marked: Bools | None = None) -> Scene:
    """The whole network. Meant for those that `is_drawn_whole`."""
    result, network = analysis.fit, analysis.fit.network
    nodes = scene_nodes(analysis, np.arange(network.n_nodes), analysis.positions, marked)
    last = _drawn.get(result)
    if not (last and last.positions is analysis.positions and last.names == analysis.names):
        edges = last.edges if last else scene_edges(result, nodes.ids, np.arange(network.n_edges))
        circles = _regions(analysis, nodes, _nesting(analysis, nodes.ids, network.components))
        last = _drawn[result] = _Drawn(edges, analysis.positions, analysis.names, circles)
    return _scene(analysis, nodes, last.edges, last.regions, outlines, "")


def part_scene(
    analysis: LaidOut,
    nodes: Ints,
    *,
    outlines: bool = False,
    marked: Bools | None = None,
    most: int = _MAX_PART_NODES,
) -> Scene:
    """Up to `most` of the given nodes, which come by importance, and their edges, laid out afresh."""
    result, network = analysis.fit, analysis.fit.network
    shown, is_shown = np.sort(nodes[:most]), np.zeros(network.n_nodes, dtype=bool)
    is_shown[shown] = True
    among = np.flatnonzero(is_shown[network.sources] & is_shown[network.targets])
    heaviest = among[heaviest_edges(network.weights[among], MAX_DRAWN_EDGES)]
    edges = scene_edges(result, shown, heaviest)
    upper = sparse.csr_array((edges.widths, edges.ends.T), shape=(len(shown),) * 2)
    # Pieces that only the cut has parted are not drawn apart.
    nesting = _nesting(analysis, shown, pieces_of(network.adjacency[shown][:, shown]))
    radii = node_radii(largest_ties(result)[shown])
    positions = place_nodes(upper + upper.T, result.shares[shown], radii, nesting, bridges_of(result)[shown])
    drawn = scene_nodes(analysis, shown, positions, marked)
    left_out = (
        f"Showing {len(shown):,} of the network's {network.n_nodes:,} nodes "
        f"and {len(heaviest):,} of its {network.n_edges:,} edges."
    )
    if len(shown) < len(nodes):
        left_out += f" The {len(nodes) - len(shown):,} least central nodes of this part are left out."
    if len(heaviest) < len(among):
        left_out += f" {len(among) - len(heaviest):,} edges among the nodes shown are left out."
    return _scene(analysis, drawn, edges, _regions(analysis, drawn, nesting), outlines, left_out)


def _nesting(analysis: LaidOut, nodes: Ints, pieces: Ints) -> Nesting:
    broader, finer = ([labels[nodes] for labels in each] for each in analysis.other_levels())
    return nested(pieces, analysis.fit.labels[nodes], broader, finer)


def groups_scene(
    network: Network,
    positions: Floats,
    membership: Floats | Bools | sparse.csr_array,
    names: Sequence[str],
    colours: Sequence[str],
    *,
    marked: Bools | None = None,
) -> Scene:
    """Any grouping, given as a cover or as shares of shape (c, n), on a layout made for another."""
    shares = sparse.csr_array(membership.T, dtype=float)
    shares.eliminate_zeros()
    shares.data = row_fractions(shares)
    labels = row_largest(shares)[0]
    nobody = np.zeros(network.n_nodes, dtype=bool)
    nodes = Nodes(
        ids=np.arange(network.n_nodes),
        names=network.nodes,
        positions=positions,
        radii=node_radii(network.degrees.astype(float)),
        communities=labels,
        shares=shares,
        pies=(shares > 0.03).sum(axis=1) > 1,
        firm=nobody,
        marked=nobody if marked is None else marked,
    )
    ends = np.column_stack([network.sources, network.targets])
    edges = plain_edges(ends, labels, edge_widths(network.weights))
    return Scene(nodes, edges, tuple(names), tuple(colours))


def scene_nodes(analysis: Analysis, shown: Ints, positions: Floats, marked: Bools | None) -> Nodes:
    """`shown` is sorted, and `marked` has an entry for every node of the network."""
    result, names = analysis.fit, analysis.network.nodes
    memberships = analysis.memberships[shown]
    pies, place = memberships > 1, np.full(len(names), -1)
    place[shown[pies]] = np.flatnonzero(pies)
    members, communities = analysis.members.nonzero()
    ranked = place[ranked_bridges(analysis)]
    return Nodes(
        ids=shown,
        names=names if len(shown) == len(names) else tuple(names[node] for node in shown),
        positions=positions,
        radii=node_radii(largest_ties(result)[shown]),
        communities=np.where(memberships > 0, result.labels[shown], -1),
        shares=result.shares[shown],
        pies=pies,
        firm=analysis.firm_memberships[shown] > 1,
        slices=pie_slices(analysis, shown) if analysis.settings.rule == "firm" else None,
        marked=np.zeros(len(shown), dtype=bool) if marked is None else marked[shown],
        overlaps=np.column_stack([place[members], communities])[place[members] >= 0],
        strongest=ranked[ranked >= 0],
    )


def scene_edges(result: Fit, shown: Ints, edges: Ints) -> Edges:
    """The network's `edges`, all of which join two of the sorted nodes `shown`."""
    network = result.network
    ends = np.searchsorted(shown, np.column_stack([network.sources[edges], network.targets[edges]]))
    communities, splits = edge_colours(result.q(edges), result.labels[shown][ends])
    return Edges(ends, communities, splits, edge_widths(network.weights[edges]))


def _regions(analysis: Analysis, nodes: Nodes, nesting: Nesting) -> tuple[Region, ...]:
    if len(nodes.ids) <= CROWD or analysis.fit.c == 1:
        return ()
    return regions(nodes, nesting, analysis.names, bridges_of(analysis.fit)[nodes.ids].sum(axis=1) > 0)


def _scene(
    analysis: Analysis, nodes: Nodes, edges: Edges, circles: tuple[Region, ...], outlines: bool, left_out: str
) -> Scene:
    scene = Scene(nodes, edges, analysis.names, analysis.colours, left_out=left_out, regions=circles)
    if analysis.fit.c > 1 and not circles:
        # A part holds a few strays from many communities, whose names would bury it.
        fewest = 1 if len(nodes.ids) == analysis.network.n_nodes else 1 + len(nodes.ids) // 25
        listed = replace(
            nodes, communities=np.where(analysis.small_pieces[nodes.communities], -1, nodes.communities)
        )
        scene = replace(scene, captions=captions(listed, analysis.names, fewest))
    return _outlined(scene) if outlines else scene


def _outlined(scene: Scene) -> Scene:
    nodes, left_out = scene.nodes, scene.left_out
    plain = np.flatnonzero(~nodes.pies & (nodes.communities >= 0))
    members, communities = np.vstack([np.column_stack([plain, nodes.communities[plain]]), nodes.overlaps]).T
    sizes = np.bincount(communities)
    largest = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)].tolist()
    if len(largest) > _MAX_OUTLINES:
        left_out = f"{left_out} Only the {_MAX_OUTLINES} largest communities are outlined.".strip()
    rings = (Outline(r, outline(nodes.positions[members[communities == r]])) for r in largest[:_MAX_OUTLINES])
    return replace(scene, outlines=tuple(rings), left_out=left_out)

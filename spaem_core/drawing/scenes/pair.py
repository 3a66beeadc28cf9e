"""Two communities face to face, with the nodes that they share between them and the near misses boxed."""

import math
from dataclasses import replace

import numpy as np
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.layout.nesting import nested
from spaem_core.drawing.layout.positions import node_radii, place_nodes
from spaem_core.drawing.scenes.network_scene import scene_edges, scene_nodes
from spaem_core.drawing.scenes.scene import Caption, Scene
from spaem_core.network import Bools, Floats, Ints, Network, counted
from spaem_core.reports.bridges import near_misses, ranked_bridges

_MAX_SIDE = 150  # nodes
_MAX_SHARED = 42
_MAX_NEAR_MISSES = 12
_MAX_EDGES = 1_200  # with more, only those of the nodes in the middle are drawn
_ROWS = 14  # in a column of shared nodes


def pair_scene(analysis: Analysis, first: int, second: int) -> Scene:
    network, pair = analysis.fit.network, (first, second)
    all_shared = ranked_bridges(analysis, pair)
    shared = all_shared[:_MAX_SHARED]
    near, lacking = (each[:_MAX_NEAR_MISSES] for each in near_misses(analysis, pair))
    members = analysis.members[:, list(pair)].toarray()
    middle = np.concatenate([shared, near])
    sides = [
        _side(network, members[:, at] & ~members[:, 1 - at], members[:, 1 - at], middle) for at in (0, 1)
    ]

    columns = np.array_split(shared, max(math.ceil(len(shared) / _ROWS), 1))
    positions, step = _placed(network, sides, [near[lacking == second], *columns, near[lacking == first]])

    shown = np.sort(np.concatenate([*sides, middle]))
    nodes = scene_nodes(analysis, shown, positions[shown], np.isin(np.arange(network.n_nodes), near))
    radii = np.where(
        np.isin(shown, near), 0.22 * step, np.where(np.isin(shown, shared), 0.34 * step, nodes.radii)
    )
    # Only what these two share counts as an overlap here, so every other node has its side's colour.
    is_shared, side_colours = np.isin(shown, shared), np.where(members[shown, 0], first, second)
    nodes = replace(
        nodes,
        radii=radii,
        communities=np.where(is_shared, nodes.communities, side_colours),
        pies=is_shared,
        firm=nodes.firm & is_shared,
        overlaps=nodes.overlaps[is_shared[nodes.overlaps[:, 0]]],
        strongest=np.searchsorted(shown, shared),
    )
    edges, are_all = _edges_among(network, shown, middle)
    tops = {
        r: positions[side][positions[side, 1].argmin()]
        for r, side in zip(pair, sides, strict=True)
        if len(side)
    }
    captions = tuple(Caption(r, analysis.names[r], float(x), float(y - 1)) for r, (x, y) in tops.items())

    note = f"In the middle: {counted(len(all_shared), 'shared node') if len(shared) else 'no shared node'}"
    note += f", and {counted(len(near), 'near miss in a box', 'near misses in boxes')}." if len(near) else "."
    if len(shown) < (total := int(members.any(axis=1).sum())):
        note += f" Shown: {len(shown):,} of the {total:,} members."
    if not are_all:
        note += (
            " Only the edges of those in the middle are drawn."
            if len(middle)
            else " Some edges are left out."
        )
    return Scene(
        nodes,
        scene_edges(analysis.fit, shown, edges),
        analysis.names,
        analysis.colours,
        captions=captions,
        left_out=note,
        marked_as="Near miss",
        pointers=False,
    )


def _placed(network: Network, sides: list[Ints], columns: list[Ints]) -> tuple[Floats, float]:
    """(n, 2): the two sides, with the columns between them. Also the step between a column's rows."""
    positions, middle = np.zeros((network.n_nodes, 2)), np.concatenate(columns)
    for side, way in zip(sides, (-1, 1), strict=True):
        positions[side] = _facing_the_middle(network, side, middle, way)
    step = max(np.ptp(positions[:, 1]) / _ROWS, 1.4)  # which leaves room for names
    widths = step * np.array([2.2 if len(column) else 0.6 for column in columns])
    # Each column is ordered by the mean height of its nodes' neighbours, so that few edges cross.
    heights = network.adjacency @ positions[:, 1] / np.maximum(network.adjacency.sum(axis=1), 1e-300)
    for column, x in zip(columns, np.cumsum(widths) - (widths + widths.sum()) / 2, strict=True):
        ranks = np.argsort(np.argsort(heights[column], kind="stable")) - (len(column) - 1) / 2
        spacing = step * min(2, _ROWS / max(len(column), 1))
        positions[column] = np.column_stack([np.full(len(column), x), spacing * ranks])
    for side, way in zip(sides, (-1, 1), strict=True):
        positions[side, 0] += way * (widths.sum() / 2 + step)
    return positions, step


def _side(network: Network, is_own: Bools, is_other: Bools, middle: Ints) -> Ints:
    """The members of one community alone. If they are many, those with most edges to the rest of the view."""
    own = np.setdiff1d(np.flatnonzero(is_own), middle)
    links = network.adjacency[own].sign()
    order = np.lexsort((-network.degrees[own], -(links @ is_other), -links[:, middle].sum(axis=1)))
    return np.sort(own[order[:_MAX_SIDE]])


def _facing_the_middle(network: Network, side: Ints, middle: Ints, way: int) -> Floats:
    """An upright oval from x = 0 along `way`, turned so that the middle's neighbours are innermost."""
    if not len(side):
        return np.empty((0, 2))
    within, one = network.adjacency[side][:, side], np.zeros(len(side), dtype=int)
    shares = sparse.csr_array(np.ones((len(side), 1)))
    points = place_nodes(within, shares, node_radii(network.degrees[side].astype(float)), nested(one, one))
    points = (points - points.mean(axis=0)) @ [1, 1j]  # as complex numbers, which are easy to turn
    contacts = network.adjacency[side][:, middle].sign().sum(axis=1) @ points
    points *= -way * np.exp(-1j * np.angle(contacts))
    x, y = points.real, points.imag
    # Stretched upwards, and never squeezed, so that no two nodes come closer.
    return np.column_stack(
        [x - (x.min() if way > 0 else x.max()), y * max(1, 2 * np.ptp(x) / (np.ptp(y) + 1))]
    )


def _edges_among(network: Network, shown: Ints, middle: Ints) -> tuple[Ints, bool]:
    """The edges to draw, and whether those are all that join the nodes shown."""
    ends = np.column_stack([network.sources, network.targets])
    among = np.flatnonzero(np.isin(ends, shown).all(axis=1))
    if len(among) <= _MAX_EDGES or not len(middle):
        return among[:_MAX_EDGES], len(among) <= _MAX_EDGES
    return among[np.isin(ends[among], middle).any(axis=1)], False

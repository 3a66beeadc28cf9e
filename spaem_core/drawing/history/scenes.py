"""A scene for each period, on the seats that all share."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from spaem_core.analysis.history import HistoryAnalysis
from spaem_core.drawing.history.seats import Seats
from spaem_core.drawing.scenes.captions import captions
from spaem_core.drawing.scenes.scene import (
    Caption,
    Edges,
    Nodes,
    Scene,
    edge_widths,
    heaviest_edges,
    plain_edges,
)
from spaem_core.model.tracking.history import History
from spaem_core.network import Bools, Floats, Ints

MOST_EDGES = 120_000  # in all periods together
MOST_PERIOD_EDGES = 6_000
_MOST_CAPTIONS = 24
_ENLARGED = 3  # overlapping nodes in a period; more would hide the nodes that move
_NEAR = 2.5  # neighbouring seats are about 1 apart


def period_scenes(analysis: HistoryAnalysis, seats: Seats) -> list[Scene]:
    history, timeline = analysis.history, analysis.history.timeline
    is_marked = np.zeros(len(timeline.node), bool)
    is_marked[history.movers] = True
    marked_as = "Has just moved here"
    if timeline.n_periods == 2:  # they are shown side by side, with the same nodes boxed in both
        is_marked[timeline.before[history.movers]] = True
        marked_as = "In another community in the other one"
    all_seats = _nodes(np.arange(len(seats.radii)), seats.positions, seats.radii, seats.community, history.c)
    overall = _captions(all_seats, analysis.names)
    bounds = np.searchsorted(seats.appearances, timeline.first)
    scenes = []
    for t in range(timeline.n_periods):
        shown, seat = (each[bounds[t] : bounds[t + 1]] for each in (seats.appearances, seats.seat))
        nodes = _nodes(
            timeline.node[shown],
            seats.positions[seat],
            seats.radii[seat],
            history.community[shown],
            history.c,
        )
        nodes = _with_overlaps(nodes, history.also_in[shown], is_marked[shown], timeline.nodes)
        edges = _edges(history, shown, min(MOST_PERIOD_EDGES, MOST_EDGES // timeline.n_periods))
        near = [each for each in overall.values() if _is_near(each, nodes)]
        named = _captions(nodes, analysis.names) | {each.community: each for each in near}
        scenes.append(
            Scene(
                nodes,
                edges,
                analysis.names,
                analysis.colours,
                captions=tuple(named.values()),
                pointers=False,
                left_out=_left_out(history, t, len(shown), len(edges.widths)),
                marked_as=marked_as,
            )
        )
    return scenes


def _nodes(ids: Ints, positions: Floats, radii: Floats, communities: Ints, c: int) -> Nodes:
    nobody = np.zeros(len(ids), bool)
    shares = sparse.csr_array((np.ones(len(ids)), communities, np.arange(len(ids) + 1)), shape=(len(ids), c))
    return Nodes(
        ids=ids,
        names=(),
        positions=positions,
        radii=radii,
        communities=communities,
        shares=shares,
        pies=nobody,
        firm=nobody,
        marked=nobody,
    )


def _with_overlaps(nodes: Nodes, also_in: sparse.csr_array, marked: Bools, names: tuple[str, ...]) -> Nodes:
    memberships, overlaps = nodes.shares + also_in, np.diff(also_in.indptr) > 0
    slices = sparse.csr_array(memberships * (1 / memberships.sum(axis=1))[:, None])
    pairs = np.column_stack(slices.nonzero())
    return replace(
        nodes,
        names=tuple(names[node] for node in nodes.ids.tolist()),
        shares=slices,
        slices=slices,
        pies=overlaps,
        firm=overlaps,
        marked=marked,
        strongest=np.argsort(-nodes.radii * overlaps, kind="stable")[: min(overlaps.sum(), _ENLARGED)],
        overlaps=pairs[overlaps[pairs[:, 0]]],
    )


def _edges(history: History, shown: Ints, most: int) -> Edges:
    among = sparse.triu(history.timeline.weights[shown][:, shown]).tocoo()
    kept = heaviest_edges(among.data, most)
    ends = np.column_stack([among.row[kept], among.col[kept]])
    return plain_edges(ends, history.community[shown], np.minimum(edge_widths(among.data[kept]), 2.5))


def _captions(nodes: Nodes, names: tuple[str, ...]) -> dict[int, Caption]:
    if not len(nodes.ids):
        return {}
    sizes = np.sort(np.bincount(nodes.communities))[::-1]
    fewest = int(sizes[_MOST_CAPTIONS]) + 1 if len(sizes) > _MOST_CAPTIONS else 1
    return {each.community: each for each in captions(nodes, names, fewest)}


def _is_near(caption: Caption, nodes: Nodes) -> bool:
    """A name stays where it is through the periods, as long as some of its members are close by."""
    members = nodes.positions[nodes.communities == caption.community]
    return bool((np.hypot(*(members - (caption.x, caption.y)).T) < _NEAR).any())


def _left_out(history: History, t: int, nodes: int, edges: int) -> str:
    all_nodes, all_edges = int(np.diff(history.timeline.first)[t]), history.networks[t].n_edges
    if (nodes, edges) == (all_nodes, all_edges):
        return ""
    return f"Drawn: {nodes:,} of {all_nodes:,} nodes and {edges:,} of {all_edges:,} edges."

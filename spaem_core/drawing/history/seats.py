"""One layout for all periods.

An appearance is a node in one period, and a seat is a node's place in one community. A node keeps its seat
until it moves, and takes it again if it moves back.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from spaem_core.drawing.layout.groups import ranks_within
from spaem_core.drawing.layout.positions import node_radii, place_nodes
from spaem_core.model.sparse_rows import row_largest
from spaem_core.model.tracking.history import History
from spaem_core.network import Floats, Ints

MOST_NODES = 2_000
MOST_APPEARANCES = 40_000
_EDGES_PER_SEAT = 8  # the heaviest, which are enough to place it


@dataclass(frozen=True, eq=False)
class Seats:
    appearances: Ints  # those that are drawn
    seat: Ints  # for each of them
    positions: Floats  # (seats, 2)
    radii: Floats
    community: Ints  # (seats,): the one among whose members it lies


def seats_of(history: History) -> Seats:
    timeline, shown = history.timeline, _drawn_appearances(history)
    home = _homes(history)[shown]
    _, first, seat = np.unique(
        timeline.node[shown] * history.c + home, return_index=True, return_inverse=True
    )
    count, community = len(first), home[first]
    seated = sparse.csr_array((np.ones(len(shown)), (shown, seat)), shape=(len(timeline.node), count))
    edges = sparse.csr_array(seated.T @ timeline.counts @ seated)
    radii = node_radii(edges.sum(axis=1) / np.bincount(seat))
    shares = sparse.csr_array((np.ones(count), community, np.arange(count + 1)), shape=(count, history.c))
    positions = place_nodes(_joined_up(_heaviest(edges), community), shares, radii)
    return Seats(shown, seat, positions, radii, community)


def _drawn_appearances(history: History) -> Ints:
    """All of a node's or none. Where there are too many, the surest movers and the best connected nodes."""
    timeline = history.timeline
    rank = np.argsort(
        np.argsort(-np.bincount(timeline.node, np.diff(timeline.weights.indptr)), kind="stable")
    )
    movers = timeline.node[history.movers]
    np.minimum.at(rank, movers, 2 * np.arange(len(movers)))
    order = np.argsort(rank, kind="stable")[:MOST_NODES]
    kept = order[np.bincount(timeline.node)[order].cumsum() <= MOST_APPEARANCES]
    return np.flatnonzero(np.isin(timeline.node, kept))


def _homes(history: History) -> Ints:
    """For each appearance, the main community of the node's stay from one move to the next.

    Small communities count for more, so that the parts of a merge or a split lie apart all along.
    """
    timeline, lineage = history.timeline, history.lineage
    begins = timeline.before < 0
    begins[history.movers] = True
    order, stay = np.argsort(timeline.node, kind="stable"), np.empty(len(begins), int)
    stay[order] = begins[order].cumsum() - 1
    votes = sparse.csr_array((lineage.sizes[lineage.labels] ** -2.0, (stay, history.community)))
    return row_largest(votes)[0][stay]


def _heaviest(edges: sparse.csr_array) -> sparse.csr_array:
    rows = np.repeat(np.arange(edges.shape[0]), np.diff(edges.indptr))
    kept = ranks_within(rows, -edges.data) < _EDGES_PER_SEAT
    chosen = sparse.csr_array((edges.data[kept], (rows[kept], edges.indices[kept])), shape=edges.shape)
    return chosen.maximum(chosen.T)


def _joined_up(edges: sparse.csr_array, community: Ints) -> sparse.csr_array:
    """With a light path through each community's seats, so that none is set apart as a separate piece."""
    order = np.argsort(community, kind="stable")
    same = community[order[1:]] == community[order[:-1]]
    path = sparse.csr_array((np.full(same.sum(), 0.01), (order[1:][same], order[:-1][same])), edges.shape)
    return sparse.csr_array(edges + path + path.T)

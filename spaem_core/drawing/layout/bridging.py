"""Places for the nodes that overlap firmly: out of their own cluster, towards the others that they are in."""

import numpy as np
from scipy import sparse

from spaem_core.drawing.layout.forces import separate
from spaem_core.drawing.layout.groups import centroids, of_groups
from spaem_core.drawing.layout.nesting import Nesting
from spaem_core.model.fit import Fit
from spaem_core.model.options import EVEN_ODDS
from spaem_core.model.overlap import firm_members
from spaem_core.network import Floats, Ints

_MOST_BRIDGES = 1 / 6  # of the nodes; with more taken out, the clusters would be hard to make out
_CLEARANCE = 1 / 36  # of the radius of all clusters together: about ten pixels in a fitted view
_MOST_AREA = 0.3  # that the clearances take, as a part of the clusters' area


def bridges_of(result: Fit) -> sparse.csr_array:
    """(n, c): 1 for each further community of the best connected firm overlaps.

    It is always the firm rule at even odds, so that choosing another rule moves no node.
    """
    members = firm_members(result.membership_probability(), result.labels, EVEN_ODDS)
    overlapping = np.flatnonzero(np.diff(members.indptr) > 1)
    by_degree = overlapping[np.argsort(-result.network.degrees[overlapping], kind="stable")]
    nodes, communities = members.nonzero()
    kept = np.isin(nodes, by_degree[: int(_MOST_BRIDGES * len(result.labels)) + 1])
    kept &= communities != result.labels[nodes]
    return sparse.csr_array((np.ones(kept.sum()), (nodes[kept], communities[kept])), shape=members.shape)


def with_bridges_between(
    centres: Floats, discs: Floats, radii: Floats, bridges: sparse.csr_array, nesting: Nesting
) -> tuple[Floats, Ints, Floats, Floats]:
    """Put each bridge in the gap beside its community, and move the clusters apart to make room.

    `centres` and `discs` are those of the finest groups. Returns the new centres, and the bridges with
    their places and the room that each has.
    """
    own, entries = nesting.tiers[nesting.own], bridges.tocoo()
    others = nesting.groups_of(entries.row, entries.col)
    nodes, rows = np.unique(entries.row[others >= 0], return_inverse=True)
    if not len(nodes):
        return centres, nodes, np.empty((0, 2)), np.empty(0)
    others, homes, areas = others[others >= 0], own[nodes], discs**2
    parents = of_groups(own, nesting.tiers[-1])
    reach, middles = np.sqrt(np.bincount(parents, areas)), centroids(centres, parents, areas)
    directions = centroids(middles[others], rows) - middles[homes]
    reach_of_others = np.bincount(rows, reach[others]) / np.bincount(rows)
    distances = np.hypot(*directions.T) + 1e-9
    room = np.sqrt(areas.sum()) * min(2 * _CLEARANCE, np.sqrt(_MOST_AREA / len(nodes)))
    rooms = np.maximum(room, radii[nodes] + 0.2)
    # Half way across the gap to a neighbour, and just outside the rim if the other is far off.
    outwards = np.clip((distances + reach[homes] - reach_of_others) / 2, reach[homes], reach[homes] + rooms)
    spots = middles[homes] + directions * (outwards / distances)[:, None]
    spots += np.random.default_rng(0).normal(scale=0.3 * room, size=spots.shape)
    apart = separate(np.vstack([centres, spots]), np.concatenate([discs, rooms]))
    return apart[: len(centres)], nodes, apart[len(centres) :], rooms

"""Places that hold while a network is edited."""

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from spaem_core.drawing.layout.forces import sunflower
from spaem_core.network import Floats, Network

_TRIED = 60  # places around a new node's neighbours


def carried_positions(network: Network, earlier: Network, positions: Floats) -> Floats:
    """Nodes keep the places that they had in `earlier`, and new ones go beside their neighbours."""
    if network.nodes == earlier.nodes:
        return positions
    known = {name: node for node, name in enumerate(earlier.nodes)}
    before = np.array([known.get(name, -1) for name in network.nodes], dtype=int)
    carried, placed = positions[before], before >= 0
    spiral = sunflower(np.arange(_TRIED), 0.7 * np.sqrt(np.arange(_TRIED)))
    taken = KDTree(carried[placed].reshape(-1, 2))
    adjacency = network.adjacency
    newcomers: list[int] = []
    for node in np.flatnonzero(~placed).tolist():
        neighbours = adjacency.indices[adjacency.indptr[node] : adjacency.indptr[node + 1]]
        neighbours = neighbours[placed[neighbours]]
        spots = spiral + (carried[neighbours].mean(axis=0) if len(neighbours) else positions.max(axis=0) + 1)
        room = taken.query(spots)[0]
        if newcomers:
            room = np.minimum(room, cdist(spots, carried[newcomers[-_TRIED:]]).min(axis=1))
        carried[node], placed[node] = spots[np.minimum(room, 1).argmax()], True
        newcomers.append(node)
    return carried

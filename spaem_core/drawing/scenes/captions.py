"""Where each community's name goes: at the edge of its cluster, clear of nodes and other names."""

from collections.abc import Sequence

import numpy as np

from spaem_core.drawing.scenes.scene import Caption, Nodes

_TYPICAL_VIEW = (700, 500)  # pixels, to judge how much of the layout a caption covers
# Above is tried first, then below, then the diagonals and the sides.
_ANGLES = np.radians([90, 270, 60, 120, 240, 300, 30, 150, 210, 330, 0, 180])
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), -np.sin(_ANGLES)])


def captions(nodes: Nodes, names: Sequence[str], fewest: int = 1) -> tuple[Caption, ...]:
    """One for each community that leads at least `fewest` of the nodes, from the largest."""
    sizes = np.bincount(nodes.communities[nodes.communities >= 0])
    present = np.argsort(-sizes, kind="stable")[: (sizes >= fewest).sum()].tolist()
    low, high = nodes.positions.min(axis=0), nodes.positions.max(axis=0)
    pixel = max(((high - low + 1) / _TYPICAL_VIEW).max(), 1 / 60)
    centres, reaches = nodes.positions, np.repeat(nodes.radii[:, None], 2, axis=1)
    placed = []
    for community in present:
        text = names[community]
        half = pixel * np.array([8 + 3.3 * min(len(text), 28), 11])
        own = nodes.positions[nodes.communities == community]
        middle = np.median(own, axis=0)
        distances = np.hypot(*(own - middle).T)
        core = own[distances <= 1.7 * np.median(distances) + 1e-9] - middle
        edges = (core @ _DIRECTIONS.T).max(axis=0) + 0.45
        spots = middle + _DIRECTIONS * (edges[:, None] + half)
        covered = (np.abs(spots[:, None] - centres) < half + reaches).all(axis=2)
        cost = covered.sum(axis=1) + 10 * covered[:, len(nodes.ids) :].sum(axis=1)
        cost += 3 * ((spots[:, 0] - half[0] < low[0] - 1) | (spots[:, 0] + half[0] > high[0] + 1))
        nearest = np.linalg.norm(spots[:, None] - nodes.positions, axis=2).argmin(axis=1)
        spot = spots[(cost + 5 * (nodes.communities[nearest] != community)).argmin()]
        centres, reaches = np.vstack([centres, spot]), np.vstack([reaches, half])
        placed.append(Caption(community, text, float(spot[0]), float(spot[1] + half[1])))
    return tuple(placed)

"""Soft outlines around the members of a community."""

import numpy as np
from contourpy import contour_generator
from scipy import sparse
from scipy.ndimage import gaussian_filter
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay, KDTree

from spaem_core.network import Bools, Floats

_MARGIN = 0.85
_CORRIDOR = 0.3
_MAX_CELLS = 200


def outline(members: Floats) -> list[Floats]:
    """Closed rings, to be filled by the even-odd rule, that hug the given points.

    A distant member is reached by a narrow corridor; a convex hull would swallow all that lies between.
    """
    low, high = members.min(axis=0) - 2, members.max(axis=0) + 2
    cell = max(0.16, float((high - low).max()) / _MAX_CELLS)
    xs, ys = np.arange(low[0], high[0] + cell, cell), np.arange(low[1], high[1] + cell, cell)
    grid = np.stack(np.meshgrid(xs, ys), axis=-1)
    is_near = _within(grid, members, max(_MARGIN, 1.5 * cell))
    is_near |= _within(grid, _corridors(members, cell), max(_CORRIDOR, cell))
    inside = gaussian_filter(np.pad(is_near.astype(float), 1), 0.3 / cell, mode="constant")
    return [low + (np.asarray(ring) - 1) * cell for ring in contour_generator(z=inside).lines(0.36)]


def _within(grid: Floats, points: Floats, reach: float) -> Bools:
    return np.isfinite(KDTree(points).query(grid, distance_upper_bound=reach)[0])


def _corridors(members: Floats, step: float) -> Floats:
    """Points along the shortest tree that joins the members."""
    if len(members) < 4:
        starts, ends = np.triu_indices(len(members), 1)
    else:
        triangles = Delaunay(members, qhull_options="QJ").simplices
        sides = np.column_stack([triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()])
        starts, ends = np.unique(np.sort(sides, axis=1), axis=0).T
    lengths = np.hypot(*(members[starts] - members[ends]).T)
    tree = minimum_spanning_tree(
        sparse.csr_matrix((lengths, (starts, ends)), shape=(len(members),) * 2)
    ).tocoo()
    counts = (tree.data / step).astype(int) + 2
    line = np.repeat(np.arange(len(counts)), counts)
    along = (np.arange(len(line)) - (counts.cumsum() - counts)[line]) / (counts[line] - 1)
    starts, ends = members[tree.row[line]], members[tree.col[line]]
    return np.concatenate([members, starts + along[:, None] * (ends - starts)])

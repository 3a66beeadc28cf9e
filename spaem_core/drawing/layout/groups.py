"""Array operations on items that are divided into groups. `groups` numbers each item's group from 0."""

import numpy as np
from scipy import sparse

from spaem_core.model.sparse_rows import row_largest
from spaem_core.network import Floats, Ints


def of_groups(values: np.ndarray, groups: Ints) -> np.ndarray:
    """For each group, the value that all its items have, or else that of its last item."""
    each = np.zeros(groups.max() + 1, dtype=values.dtype)
    each[groups] = values
    return each


def commonest(values: Ints, groups: Ints) -> Ints:
    """For each group, the value that most of its items have. Values start at −1."""
    return row_largest(sparse.csr_array((np.ones(len(groups)), (groups, values + 1))))[0] - 1


def extremes(pick: np.ufunc, values: Floats, groups: Ints) -> Floats:
    """For each group, the `np.minimum` or the `np.maximum` of its values."""
    found = of_groups(values, groups)
    pick.at(found, groups, values)
    return found


def centroids(points: Floats, groups: Ints, weights: Floats | None = None) -> Floats:
    """(groups, 2): the mean of each group's points."""
    weights = np.ones(len(groups)) if weights is None else weights
    sums = np.column_stack([np.bincount(groups, weights * axis) for axis in points.T])
    return sums / np.bincount(groups, weights)[:, None]


def stacked(heights: Floats, groups: Ints, keys: Floats | Ints) -> Floats:
    """How much lies above each item, when those of each group are stacked by rising key."""
    order = np.lexsort((keys, groups))
    above = np.cumsum(heights[order]) - heights[order]
    offsets = np.empty(len(order))
    offsets[order] = above - above[np.searchsorted(groups[order], groups[order])]
    return offsets


def ranks_within(groups: Ints, keys: Floats | Ints) -> Floats:
    """Each item's place in its group, from 0, by rising key."""
    return stacked(np.ones(len(groups)), groups, keys)


def renumbered(labels: Ints) -> Ints:
    """From 0, in the order of their first items, so that no place depends on how communities are numbered."""
    _, firsts, groups = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(firsts))[groups]

"""The array types of a network, and the array operations that its modules share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.integer]
Bools = NDArray[np.bool_]


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    view = np.ascontiguousarray(array).view()
    view.flags.writeable = False
    return view


def pair_keys(first: Ints, second: Ints, size: int) -> Ints:
    """One number for each pair of positions below `size`, which sorts as the pairs do."""
    return first.astype(np.int64) * size + second


def run_starts(keys: Ints) -> Ints:
    """Where each run of equal keys begins."""
    return np.flatnonzero(np.diff(keys, prepend=-1))


def add_repeats(keys: Ints, weights: Floats) -> tuple[Ints, Floats, Ints]:
    """The distinct keys in order, the total weight of each, and the order that sorts the given keys."""
    order = np.argsort(keys)
    keys, weights = keys[order], weights[order]
    starts = run_starts(keys)
    # Rounding makes a sum of three or more depend on their order, so those add up from the smallest.
    sizes = np.diff(starts, append=len(keys))
    long = np.repeat(sizes > 2, sizes)
    weights[long] = weights[long][np.lexsort((weights[long], keys[long]))]
    return keys[starts], np.add.reduceat(weights, starts), order

"""A weight at which to cut a network, such as a correlation matrix, in which most pairs are joined."""

import math

import numpy as np

from spaem_core.network import Network

# Correlations between unrelated things are positive about half the time.
DENSE = 0.4
_FEWEST_NODES = 12  # below this, any connected network is dense


def density(network: Network) -> float:
    """The part of all pairs that are joined, among the nodes with an edge."""
    return network.n_edges / math.comb(int((network.degrees > 0).sum()), 2)


def offered_cut(network: Network) -> float | None:
    """The cut to offer unasked: that of a dense weighted network, else None."""
    is_dense = (network.degrees > 0).sum() >= _FEWEST_NODES and density(network) >= DENSE
    return natural_cut(network) if is_dense else None


def natural_cut(network: Network) -> float | None:
    """The round weight that best parts light edges from heavy ones, or None if all weigh the same.

    It leaves the least variance within the two classes (Otsu's method).
    """
    weights, counts = np.unique(network.weights, return_counts=True)
    if len(weights) < 2:
        return None
    centred = counts * (weights - network.weights.mean()) / weights[-1]
    lighter = np.cumsum(counts)[:-1].astype(float)
    between = np.cumsum(centred)[:-1] ** 2 / (lighter * (network.n_edges - lighter))
    last_light = int(between.argmax())
    low, high = weights[last_light], weights[last_light + 1]
    for digits in (1, 2):
        if low < (rounded := float(f"{(low + high) / 2:.{digits}g}")) <= high:
            return rounded
    rounded = float(f"{high:.2g}")
    return rounded if weights[0] < rounded <= weights[-1] else float(high)

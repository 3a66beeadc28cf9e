"""Rosvall and Bergstrom's compression method, PNAS 104, 7327 (2007). It is not their later Infomap.

A network of n nodes and l edges is described by each node's group, the number of edges l_rs between
each pair of its c groups, and which of the networks with those counts it is:

    L = n ln c + c(c + 1)/2 · ln l + Σ_{r ≤ s} ln C(pairs of nodes between r and s, l_rs)

Simulated annealing finds the groups with the least L. Any block pattern shortens L, so it may also set
hubs apart from the rest. It ignores weights.
"""

import numpy as np
from numba import njit
from scipy.sparse.csgraph import shortest_path
from scipy.special import gammaln

from spaem_core.evaluation.methods.grouping import Grouping, require_at_most
from spaem_core.model.kernels.jit import kernel
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.network import Floats, Ints, Network

_MAX_NODES = 2_000  # the table of factorials has n²/2 entries
_FULL_EFFORT = 9_000  # beyond this, in the budget's unit, there are fewer starts
_BUDGET = 200_000  # nodes × c², which is how its time grows
# Heat forgets the start and favours the broadest optimum, which is not always the best. Short, cool runs
# from compact groups find the narrow ones.
_COLD = np.zeros(3)  # every run ends with these temperatures
_SCHEDULES = [np.append(np.geomspace(3, 0.3, 200), _COLD)] * 4
_SCHEDULES += [np.append(np.geomspace(1, 0.3, 15), _COLD)] * 20


def find_groups(network: Network, c: int | None, seed: int, progress: OnProgress) -> Grouping:
    """The best grouping into c groups. Without c, groups are added until two in a row fail to shorten L."""
    if c is not None:
        return _shortest(network, c, seed, progress)[1]
    tried = [_shortest(network, 1, seed, progress)]
    while len(tried) - (best := int(np.argmin([length for length, _ in tried]))) <= 2:
        tried.append(_shortest(network, len(tried) + 1, seed, progress))
    return tried[best][1]


def _shortest(network: Network, c: int, seed: int, progress: OnProgress) -> tuple[float, Grouping]:
    linked = np.flatnonzero(network.degrees)
    n = len(linked)
    require_at_most(min(_MAX_NODES, _BUDGET // c**2), n, f"nodes for {c} groups")
    links = network.without_weights().adjacency[linked][:, linked]
    log_factorial = gammaln(np.arange(1, n * (n - 1) // 2 + 2))
    rng = np.random.default_rng(seed)

    schedules = _SCHEDULES[:: 1 + n * c**2 // _FULL_EFFORT]
    least, best = np.inf, np.zeros(network.n_nodes, dtype=int)
    for start, temperatures in enumerate(schedules):
        progress(Progress(start / len(schedules), f"start {start + 1} of {len(schedules)}"))
        distances = shortest_path(links, unweighted=True, indices=rng.integers(n, size=c))
        labels = (np.minimum(distances, n) + rng.random((c, n))).argmin(axis=0)
        members = np.eye(c, dtype=np.int64)[labels]
        edges_into = (links @ members).astype(np.int64)  # (n, c): each node's edges into each group
        between, sizes = members.T @ edges_into, members.sum(axis=0)
        between[np.diag_indices(c)] //= 2
        _anneal(
            links.indptr, links.indices, labels, edges_into, between, sizes, log_factorial, temperatures, rng
        )
        length = sum(
            _block_length(between, sizes, r, s, log_factorial) for r in range(c) for s in range(r + 1)
        )
        if length < least:
            least, best[linked] = length, labels
    summary = n * np.log(c) + c * (c + 1) / 2 * np.log(network.n_edges)
    return summary + least, Grouping.from_labels(network, best)


@kernel
def _anneal(
    indptr: Ints,
    neighbours: Ints,
    labels: Ints,
    edges_into: Ints,
    between: Ints,
    sizes: Ints,
    log_factorial: Floats,
    temperatures: Floats,
    rng: np.random.Generator,
) -> None:
    """At each temperature, offer every node every other group. Updates the arrays in place."""
    n, c = edges_into.shape
    for temperature in temperatures:
        for node in range(n):
            for new in range(c):
                old = labels[node]
                if new == old:
                    continue
                before = _length_of_two(between, sizes, old, new, log_factorial)
                _move(between, sizes, edges_into, node, old, new)
                change = _length_of_two(between, sizes, old, new, log_factorial) - before
                if change > -temperature * np.log(1 - rng.random()):
                    _move(between, sizes, edges_into, node, new, old)
                    continue
                labels[node] = new
                for position in range(indptr[node], indptr[node + 1]):
                    edges_into[neighbours[position], old] -= 1
                    edges_into[neighbours[position], new] += 1


@njit(inline="always")
def _move(between: Ints, sizes: Ints, edges_into: Ints, node: int, old: int, new: int) -> None:
    """Edge counts are kept in the lower triangle of `between`."""
    for s in range(len(sizes)):
        between[max(old, s), min(old, s)] -= edges_into[node, s]
        between[max(new, s), min(new, s)] += edges_into[node, s]
    sizes[old] -= 1
    sizes[new] += 1


@njit(inline="always")
def _length_of_two(between: Ints, sizes: Ints, a: int, b: int, log_factorial: Floats) -> float:
    """The terms of L that a move between groups a and b can change."""
    length = -_block_length(between, sizes, a, b, log_factorial)
    for s in range(len(sizes)):
        length += _block_length(between, sizes, a, s, log_factorial)
        length += _block_length(between, sizes, b, s, log_factorial)
    return length


@njit(inline="always")
def _block_length(between: Ints, sizes: Ints, r: int, s: int, log_factorial: Floats) -> float:
    pairs = sizes[r] * (sizes[r] - 1) // 2 if r == s else sizes[r] * sizes[s]
    edges = between[max(r, s), min(r, s)]
    return log_factorial[pairs] - log_factorial[edges] - log_factorial[pairs - edges]

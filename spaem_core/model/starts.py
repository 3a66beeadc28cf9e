"""The ways to reach one optimum, and the way from an optimum to a Fit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from spaem_core.model.arrays import Graph, Stakes
from spaem_core.model.effort import Effort
from spaem_core.model.fit import Fit
from spaem_core.model.parallel import raise_if_stopped, stop_flag
from spaem_core.model.sparse_rows import levelled_at_the_top
from spaem_core.network import Ints, Network

RESOLUTIONS = (0.15, 3.0)  # times c. Low ones make good starts, and high ones varied starts
GOLDEN = 0.618034  # stepping by this spreads any number of starts evenly over that range
MOST_PLAIN_ITERATIONS = 10_000
SAME_TOTAL = 0.02  # as a fraction of the mean


@dataclass(frozen=True)
class Optimum:
    stakes: Stakes
    score: float  # LL at mean weight 1
    converged: bool
    labels: Ints

    def is_like(self, other: Optimum) -> bool:
        """Whether the communities have about the same weights, as those of one basin do."""
        own, others = np.sort(self.stakes.totals), np.sort(other.stakes.totals)
        return bool(np.abs(own - others).max() < SAME_TOTAL * own.mean())


def informed_start(graph: Graph, c: int, number: int, effort: Effort, rng: np.random.Generator) -> Optimum:
    """Climb from a partition of the nodes into c groups."""
    from spaem_core.model.kernels.partition import partition

    low, high = RESOLUTIONS
    labels = partition(graph, c, c * low * (high / low) ** (number * GOLDEN % 1), rng, stop_flag())
    raise_if_stopped()
    return _climb(graph, Stakes.empty(graph, c), labels, (), False, effort, rng)


def warm_start(
    graph: Graph,
    ties: sparse.csr_array,
    c: int,
    effort: Effort,
    rng: np.random.Generator,
    *,
    fill_empty: bool,
    closed: bool = False,
    donors: Sequence[Ints] = (),
) -> Optimum:
    """Climb from earlier ties. With `fill_empty`, communities that they lack are split off heavy ones.

    If `closed`, as in plain EM, a node never joins a community that it has no tie to at the start. The
    ends of every edge must then share one.
    """
    labels = np.zeros(len(graph.strengths), np.uint32)
    return _climb(graph, Stakes.of(graph, ties, c), labels, donors, fill_empty, effort, rng, closed)


def random_start(graph: Graph, c: int, rng: np.random.Generator) -> Optimum:
    """The paper's method: plain EM from random parameters."""
    from spaem_core.model.kernels.plain import iterate

    theta = rng.random((len(graph.strengths), c))
    pi = rng.uniform(0.5, 1.0, c)
    theta *= np.sqrt(pi / pi.sum()) / theta.sum(axis=0)
    ties = np.zeros_like(theta)
    tolerance = min(max(1e-11 * len(graph.weights) / 2, 1e-8), 1e-6)
    converged = iterate(graph, theta, ties, tolerance, MOST_PLAIN_ITERATIONS, stop_flag())
    raise_if_stopped()
    ties[ties < 1e-9 * graph.weights.min()] = 0  # far less than it takes to explain any edge
    return Optimum(
        *_em_step(graph, Stakes.of(graph, sparse.csr_array(ties), c)), converged, ties.argmax(axis=1)
    )


def to_fit(
    network: Network, graph: Graph, optimum: Optimum, weights_are_counts: bool, *, renumber: bool
) -> Fit:
    """End with a plain EM step on the exact weights, and number the communities by falling π."""
    unit = network.weights.mean()
    stakes, score = _em_step(graph._replace(weights=network.adjacency.data / unit), optimum.stakes)
    ties = levelled_at_the_top(stakes.ties())  # or rounding would pick the main community of a 50/50 node
    columns = _numbering(ties)[ties.indices] if renumber else ties.indices
    rows = ties.indptr[np.append(0, (network.degrees > 0).cumsum())]
    ties = sparse.csr_array((ties.data * unit, columns, rows), shape=(network.n_nodes, ties.shape[1]))
    return Fit(network, ties, float(score * unit), optimum.converged, weights_are_counts=weights_are_counts)


def _numbering(ties: sparse.csr_array) -> Ints:
    """Each community's rank by falling π. Equal ones go by their nodes, so that seeds agree on them."""
    weight = np.bincount(ties.indices, ties.data, ties.shape[1])
    position = np.arange(ties.shape[0]) @ ties
    return np.lexsort((position, -np.round(weight / weight.sum(), 12))).argsort().astype(np.int32)


def _climb(
    graph: Graph,
    stakes: Stakes,
    labels: Ints,
    donors: Sequence[Ints],
    fill_empty: bool,
    effort: Effort,
    rng: np.random.Generator,
    closed: bool = False,
) -> Optimum:
    from spaem_core.model.kernels.climb import Moves, Start, climb

    trial = Stakes.copy_of(*stakes) if effort.moves or closed else stakes
    others = np.array(donors, np.uint32).reshape(-1, len(labels))
    start, moves = Start(stakes, labels, fill_empty, closed), Moves(effort.moves, effort.work, others, trial)
    score, converged = climb(graph, start, moves, effort.tolerance, rng, stop_flag())
    raise_if_stopped()
    return Optimum(stakes, score, converged, labels)


def _em_step(graph: Graph, stakes: Stakes) -> tuple[Stakes, float]:
    from spaem_core.model.kernels.likelihood import em_step

    result = Stakes.copy_of(*stakes)
    return result, em_step(graph, stakes, result)

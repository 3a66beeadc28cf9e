"""Quick, provisional fits without numba, to show while the kernels compile."""

from collections import deque
from itertools import islice

import numpy as np
from scipy import sparse

from spaem_core.model import arguments
from spaem_core.model.equations import em_steps, random_start, ties_from
from spaem_core.model.fit import AGREEMENT, Fit
from spaem_core.model.membership.probability import MOST_PLAIN_NODES
from spaem_core.model.memory import require_memory
from spaem_core.model.sparse_rows import one_hot
from spaem_core.network import Network

MOST_STARTS = 6
MOST_ITERATIONS = 300
LEAST_ITERATIONS = 20
TOLERANCE = 1e-7
WORK = 1_500_000  # edges × communities × iterations for one c, which is some tens of milliseconds
MOST_COMMUNITIES = 12


class Sketch(Fit):
    """A provisional fit. It has no firm overlaps if finding them would mean waiting for the compiler."""

    def _find_membership(self) -> sparse.csr_array:
        if self.network.n_nodes <= MOST_PLAIN_NODES:
            return super()._find_membership()
        return one_hot(self.labels, self.c)


def sketch(network: Network, seed: int = 0) -> Sketch:
    """Louvain's groups as a fit, in which an edge between two groups is credited half to each."""
    import networkx as nx  # slow to import, and seldom needed

    graph = nx.Graph()
    ends = network.sources.tolist(), network.targets.tolist()
    graph.add_weighted_edges_from(
        zip(*ends, (network.weights / network.weights.mean()).tolist(), strict=True)
    )
    groups = sorted(nx.community.louvain_communities(graph, threshold=1e-3, seed=seed), key=len, reverse=True)
    labels = np.full(network.n_nodes, -1)
    for number, members in enumerate(groups):
        labels[list(members)] = number
    own = one_hot(labels, len(groups))
    ties = sparse.csr_array(network.adjacency @ own + own * network.adjacency.sum(axis=1)[:, None]) / 2
    pi_beta, beta = ties / ties.sum(), sparse.csr_array(ties / ties.sum(axis=0))
    probability = pi_beta[network.sources].multiply(beta[network.targets]).sum(axis=1)
    return Sketch(network, ties, float(2 * network.weights @ np.log(probability)), converged=False)


def preview(
    network: Network, c: int | None = None, seed: int = 0, *, weights_are_counts: bool = False
) -> Fit:
    """A few short runs of plain EM, without numba. If c is None, it rises until H has risen twice.

    The effort is capped, so beyond a few hundred edges the result is only a sketch.
    """
    arguments.network_with_edges(network)
    rng = np.random.default_rng(arguments.whole_number("seed", seed, 0))
    counts = arguments.flag("weights_are_counts", weights_are_counts)
    if c is not None:
        return _quick_fit(network, arguments.community_count("c", c, network), rng, counts)
    best = _quick_fit(network, 1, rng, counts)
    for count in range(2, min(MOST_COMMUNITIES, network.n_nodes) + 1):
        if count > best.c + 2:
            break
        best = min(best, _quick_fit(network, count, rng, counts), key=Fit.description_length)
    return best


def _quick_fit(network: Network, c: int, rng: np.random.Generator, weights_are_counts: bool) -> Fit:
    require_memory(network, [c], "random", 1 + network.n_edges // network.n_nodes)  # q is (c, edges)
    affordable = max(WORK // (c * network.n_edges), LEAST_ITERATIONS)
    iterations = min(affordable, MOST_ITERATIONS)
    ends = []
    for _ in range(min(affordable // iterations, MOST_STARTS)):
        steps = em_steps(network, *random_start(network, c, rng), TOLERANCE)
        ends.append((deque(islice(steps, iterations), 1)[0], next(steps, None) is None))
    best, converged = max(ends, key=lambda end: end[0].log_likelihood)
    ties = ties_from(network, best.q)
    ties = ties[np.argsort(-ties.sum(axis=1))]
    ties[ties < 1e-9 * network.weights.min()] = 0
    margin = AGREEMENT * network.weights.mean()
    agreeing = sum(bool(best.log_likelihood - step.log_likelihood < margin) for step, _ in ends)
    return Sketch(
        network,
        sparse.csr_array(ties.T),
        best.log_likelihood,
        converged,
        len(ends),
        agreeing,
        weights_are_counts,
    )

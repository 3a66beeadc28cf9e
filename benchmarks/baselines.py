"""What the benchmarks measure against."""

from typing import Any

import numpy as np
from scipy import sparse

from spaem_core import Network

# The best log-likelihood known for each c, from 400 rounds of perturbing and refitting with plain EM.
BEST_KNOWN = {
    "karate": {2: -945.99, 3: -920.91, 4: -902.28},
    "dolphins": {2: -2340.06, 3: -2267.36, 4: -2217.41, 5: -2179.48},
    "football": {9: -9870.81, 10: -9781.95, 11: -9724.78, 12: -9679.50, 13: -9647.53},
    "polbooks": {2: -7351.77, 3: -7169.70, 4: -7064.45, 5: -6968.47, 6: -6887.43},
    "lesmis": {5: -10410.46, 6: -10292.35, 7: -10207.50, 8: -10153.42, 9: -10114.51},
}


def textbook(network: Network, c: int, tolerance: float, rng: np.random.Generator) -> float:
    """The LL that vectorised EM reaches from one random start."""
    i, j, weights, edges = network.sources, network.targets, network.weights, np.arange(network.n_edges)
    ends = sparse.csr_array(
        (np.tile(weights, 2), (np.append(i, j), np.tile(edges, 2))), (network.n_nodes, network.n_edges)
    )
    pi, beta, previous = np.full(c, 1 / c), rng.random((network.n_nodes, c)), -np.inf
    beta /= beta.sum(axis=0)
    while True:
        q = (pi * beta)[i] * beta[j]
        probability = q.sum(axis=1)
        log_likelihood = 2 * weights @ np.log(probability)
        if log_likelihood - previous <= tolerance * abs(log_likelihood):
            return float(log_likelihood)
        q /= probability[:, None]
        ties = ends @ q
        totals = ties.sum(axis=0)
        pi, beta, previous = totals / totals.sum(), ties / totals, log_likelihood


def as_igraph(network: Network) -> Any:
    """With the attributes that igraph's and leidenalg's methods ask for."""
    import igraph  # only some parts need the benchmark extra

    return igraph.Graph(
        network.n_nodes,
        np.column_stack([network.sources, network.targets]),
        vertex_attrs={"id": range(network.n_nodes)},
        edge_attrs={"weight": network.weights.tolist()},
    )

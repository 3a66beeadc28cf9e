"""Newman and Leicht's mixture model, PNAS 104, 9564 (2007).

A node belongs to one group, and group r sends its edges to node j with probability θ_rj. Nodes are
grouped by whom they link to, so a group need not be a community. It ignores weights.
"""

import numpy as np
from scipy import sparse

from spaem_core.evaluation.methods.grouping import Grouping, require_at_most
from spaem_core.model.options import PAPER_THRESHOLD
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.network import Floats, Network

_FEWEST_STARTS, _MOST_STARTS = 10, 100
_BUDGET = 5_000_000  # starts × c × (nodes + edges)
_MAX_ITERATIONS = 500
_TOLERANCE = 1e-7
_TINY = np.finfo(float).tiny


def find_groups(network: Network, c: int, seed: int, progress: OnProgress) -> Grouping:
    """The best of up to 100 starts. The shares are the model's q, the chance that a node is in a group."""
    size = network.n_nodes + network.n_edges
    require_at_most(_BUDGET // (_FEWEST_STARTS * c), size, f"nodes and edges together for {c} groups")
    starts = min(_MOST_STARTS, _BUDGET // (c * size))
    links = _links(network)
    linked = network.degrees > 0

    # All starts run at once, along the last axis, and leave as they converge.
    q = np.random.default_rng(seed).random((network.n_nodes, c, starts)) * linked[:, None, None]
    best, best_q, previous = -np.inf, q[:, :, 0], np.full(starts, -np.inf)
    for _ in range(_MAX_ITERATIONS):
        progress(Progress(1 - len(previous) / starts, f"Fitting {starts} starts"))
        q, by_node = _e_step(links, *_m_step(links, q))
        q[~linked] = 0
        log_likelihood = by_node.sum(axis=0)
        if log_likelihood.max() > best:
            best, best_q = log_likelihood.max(), q[:, :, log_likelihood.argmax()]
        rising = log_likelihood - previous > _TOLERANCE * np.abs(log_likelihood)
        if not rising.any():
            break
        q, previous = q[:, :, rising], log_likelihood[rising]
    note = "" if network.arcs is None else "It followed the direction of the edges."
    return Grouping.from_shares(np.where(best_q > 1e-9, best_q, 0), PAPER_THRESHOLD, note)


def _links(network: Network) -> sparse.csr_array:
    if network.arcs is None:
        return network.without_weights().adjacency
    return sparse.csr_array(
        (np.ones(network.arcs.shape[1]), tuple(network.arcs)), shape=(network.n_nodes,) * 2
    )


def _m_step(links: sparse.csr_array, q: Floats) -> tuple[Floats, Floats]:
    """π_r ∝ Σ_i q_ir and θ_rj ∝ Σ_i A_ij q_ir."""
    received = (links.T @ q.reshape(len(q), -1)).reshape(q.shape)
    sizes = q.sum(axis=0)
    return sizes / sizes.sum(axis=0), received / (received.sum(axis=0) + _TINY)


def _e_step(links: sparse.csr_array, pi: Floats, theta: Floats) -> tuple[Floats, Floats]:
    """q_ir ∝ π_r Π_j θ_rj^A_ij, and each node's term of the log-likelihood."""
    log_theta = np.log(theta + _TINY).reshape(len(theta), -1)
    log_joint = np.log(pi + _TINY) + (links @ log_theta).reshape(theta.shape)
    peak = log_joint.max(axis=1, keepdims=True)
    joint = np.exp(log_joint - peak)
    total = joint.sum(axis=1, keepdims=True)
    return joint / total, (peak + np.log(total))[:, 0]

"""The posterior over each node's set of communities, written plainly.

kernels/membership.py computes the same, and is tested against this.
"""

import math

import numpy as np

from spaem_core.model.kernels.beliefs import HOPELESS, LEAST_PROBABILITY, MOST_MEMBERSHIPS, Beliefs, Model
from spaem_core.network import Floats


def weigh_sets(model: Model, old: Beliefs, new: Beliefs) -> None:
    """Fill `new` with each node's posterior, given the `old` beliefs about its neighbours."""
    for node in np.flatnonzero(np.diff(model.first)):
        _weigh_node(model, old, new, int(node))


def _weigh_node(model: Model, old: Beliefs, new: Beliefs, node: int) -> None:
    c, main = len(model.lift), old.community[old.first[node]]
    edges = slice(model.first[node], model.first[node + 1])
    evidence, stray = model.evidence[edges], model.stray[edges]
    pull = np.zeros((c, len(evidence)))  # x_rj = (1 − μ) a_jr / v_r
    for edge, neighbour in enumerate(model.far[edges]):
        slots = slice(old.first[neighbour], old.end[neighbour])
        pull[old.community[slots], edge] = old.part[slots] * model.lift[old.community[slots]]

    # A candidate is one neighbour's main community, or a further community of two neighbours. If one were
    # enough, two adjacent hubs would carry each other into every community.
    is_reached = (pull > 0).sum(axis=1) > 1
    is_reached[old.community[old.first[model.far[edges]]]] = True
    others = np.flatnonzero(is_reached & (np.arange(c) != main))
    as_second = np.log1p(pull[others] / (2 * stray + pull[main])) @ evidence
    room = new.first[node + 1] - new.first[node] - 1
    others = others[np.argsort(-as_second.round(6), kind="stable")][:room]
    prior_odds = model.popularity[others] * (c - 1) / max(1 - model.popularity[main], 1e-12)

    log_likelihoods: list[float] = []
    inclusions = []
    for k in range(1, min(MOST_MEMBERSHIPS, len(others) + 1) + 1):
        alone, gains = _chain(evidence, stray + pull[main] / k, pull[others] / k, k)
        total, included = sum_over_sets(gains + np.log(prior_odds), k - 1)
        log_likelihoods.append(alone + total - math.log(math.comb(c, k) / c))
        inclusions.append(np.append(1, included))
        if log_likelihoods[-1] < max(log_likelihoods) - HOPELESS:
            break
    sizes = np.arange(1, len(inclusions) + 1)
    posterior = np.exp(np.array(log_likelihoods) - max(log_likelihoods)) * model.size_prior[sizes - 1]
    posterior /= posterior.sum()
    probability, part = posterior @ np.array(inclusions), posterior / sizes @ np.array(inclusions)

    kept = probability >= LEAST_PROBABILITY
    new.end[node] = new.first[node] + kept.sum()
    slots = slice(new.first[node], new.end[node])
    new.community[slots] = np.append(main, others)[kept]
    new.probability[slots], new.part[slots] = probability[kept], part[kept] / part[kept].sum()
    new.set_size[node] = np.pad(posterior, (0, MOST_MEMBERSHIPS - len(posterior)))


def _chain(evidence: Floats, base: Floats, pull: Floats, k: int) -> tuple[float, Floats]:
    """The log-likelihood with the main community alone, and what each other one adds to it.

    Each gain is taken on top of the better candidates that fit in a set of k, so that an edge which two
    communities could explain is not counted twice.
    """
    before = np.vstack([np.zeros_like(base), pull.cumsum(axis=0)])
    on_top_of = base + before[np.minimum(np.arange(len(pull)), max(k - 2, 0))]
    return float(np.log(base) @ evidence), np.log1p(pull / on_top_of) @ evidence


def sum_over_sets(log_odds: Floats, size: int) -> tuple[float, Floats]:
    """ln Σ Π odds over the sets of `size` items, and the part of that sum whose sets hold each item."""
    count = len(log_odds)
    # Column i sums over the sets without item i, and the last column over all sets. Row z is for size z.
    sums = np.full((size + 1, count + 1), -np.inf)
    sums[0] = 0
    for item, odds in enumerate(log_odds):
        with_item = sums[:-1] + np.where(np.arange(count + 1) == item, -np.inf, odds)
        sums[1:] = np.logaddexp(sums[1:], with_item)
    total = float(sums[size, count])
    return total, np.exp(log_odds + sums[size - 1, :count] - total) if size else np.zeros(count)

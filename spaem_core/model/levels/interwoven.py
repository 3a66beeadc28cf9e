"""Communities that overlap so much that no split shows them, and only the model itself does."""

import math

from spaem_core.model.effort import Effort
from spaem_core.model.fit import Fit
from spaem_core.model.levels.from_split import repaired
from spaem_core.model.levels.splits import Split
from spaem_core.model.search import Problem
from spaem_core.model.starts import informed_start, warm_start

LEAST_CROSSING = 0.25  # a split that cuts less of the weight is not hiding much overlap
PRICE = 2  # of a parameter, against its price in H, which tends to cut real groups in pieces
WORTH_IT = 0.01  # nats an edge
STEP = 1.25
FIRST_STARTS, LATER_STARTS = 2, 5  # for each c, before and after the search has proved worth it
MOST_WORK = 2_000_000  # edges × c


def interwoven_fit(problem: Problem, split: Split, plain: Fit, restarts: int) -> Fit | None:
    """A fit with more communities than `plain`, the fit of `split`, if it describes the network better."""
    if split.crossing < LEAST_CROSSING or problem.search == "random":
        return None
    network, fits, starts = problem.network, {}, FIRST_STARTS

    def length(c: int) -> float:
        if c > len(problem.graph.strengths) / 2 or c * network.n_edges > MOST_WORK:
            return math.inf
        if c not in fits:
            fits[c] = _quick_fit(problem, c, starts)
        return _strict_length(fits[c])

    low, best = plain.c, min(plain.c + 1, math.ceil(STEP * plain.c), 2 * plain.c, key=length)
    # The gain must come from the further communities, and not from climbing more freely than a level does.
    to_beat = length(best) + WORTH_IT * network.n_edges
    if to_beat >= _strict_length(plain) or to_beat >= length(plain.c):
        return None
    starts = LATER_STARTS
    while length(high := math.ceil(STEP * best)) < length(best):
        low, best = best, high
    while high - low > 2:  # halve the wider gap beside the best
        c = (low + best) // 2 if best - low > high - best else (best + high) // 2
        if length(c) < length(best):
            low, best, high = (low, c, best) if c < best else (best, c, high)
        else:
            low, high = (c, high) if c < best else (low, c)
    ties, effort = fits[best].ties[network.degrees > 0], Effort.to_search(network, (restarts - 1) * best // 4)
    moved = warm_start(problem.graph, ties, best, effort, problem.rng(best), fill_empty=True)
    return repaired(problem, problem.to_fit(problem.converge(moved.stakes.ties(), best)))


def _quick_fit(problem: Problem, c: int, starts: int) -> Fit:
    effort = Effort.to_converge(problem.network)
    optima = (informed_start(problem.graph, c, k, effort, problem.rng(c, k)) for k in range(starts))
    return problem.to_fit(max(optima, key=lambda optimum: optimum.score))


def _strict_length(result: Fit) -> float:
    """H with dearer parameters. Uneven weights hold as much information as fewer edges would."""
    weights = result.network.weights / result.network.weights.mean()
    data = -result.log_likelihood / 2 / result.network.weights.mean()
    return float(data / (weights**2).mean() + PRICE * result.description_parts()[1])

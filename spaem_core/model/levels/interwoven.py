"""Communities that overlap so much that no split shows them, and only the model itself does."""

import math
from collections.abc import Callable
from functools import cache, partial

from spaem_core.model.effort import Effort
from spaem_core.model.fit import Fit
from spaem_core.model.levels import budget
from spaem_core.model.levels.from_split import repaired
from spaem_core.model.levels.splits import Split
from spaem_core.model.search import Problem
from spaem_core.model.starts import informed_start, warm_start

LEAST_CROSSING = 0.25  # a split that cuts less of the weight is not hiding much overlap
PRICE = 2  # of a parameter, against its price in H, which tends to cut real groups in pieces
LEAST_GAIN = 0.01  # in description length, in nats for each edge
QUICK_STARTS, STARTS = 2, 5  # for one c: to see whether more communities help at all, and then to choose c


def interwoven_fit(problem: Problem, split: Split, plain: Fit, restarts: int) -> Fit | None:
    """A fit with more communities than `plain`, the fit of `split`, if it describes the network better."""
    network = problem.network
    # A free fit costs about as much as c searches.
    most = min(len(split.labels) // 2, 10 * budget.WORK // network.n_edges)
    if split.crossing < LEAST_CROSSING or problem.search == "random" or plain.c >= most:
        return None
    free_fit = cache(partial(_free_fit, problem))

    def length(c: int, starts: int) -> float:
        fits = (free_fit(c, start) for start in range(starts if c <= most else 0))
        return min(map(_strict_length, fits), default=math.inf)

    quick_length = partial(length, starts=QUICK_STARTS)
    finer = min(plain.c + 1, _step_up(plain.c), 2 * plain.c, key=quick_length)
    # The gain must come from the further communities, and not from climbing more freely than a level does.
    to_beat = quick_length(finer) + LEAST_GAIN * network.n_edges
    if to_beat >= _strict_length(plain) or to_beat >= quick_length(plain.c):
        return None
    c = _shortest(partial(length, starts=STARTS), plain.c, finer)
    best = min((free_fit(c, start) for start in range(STARTS)), key=_strict_length)
    ties, effort = best.ties[network.degrees > 0], Effort.to_search(network, (restarts - 1) * c // 4)
    moved = warm_start(problem.graph, ties, c, effort, problem.rng(c), fill_empty=True)
    return repaired(problem, problem.refit(moved.stakes.ties()))


def _shortest(length: Callable[[int], float], low: int, best: int) -> int:
    """The c of the least length above `low`: step up from `best` until it rises, then halve the wider gap."""
    while length(high := _step_up(best)) < length(best):
        low, best = best, high
    while high - low > 2:
        c = (low + best) // 2 if best - low > high - best else (best + high) // 2
        if length(c) < length(best):
            low, best, high = (low, c, best) if c < best else (best, c, high)
        else:
            low, high = (c, high) if c < best else (low, c)
    return best


def _step_up(c: int) -> int:
    return c + math.ceil(c / 4)


def _free_fit(problem: Problem, c: int, start: int) -> Fit:
    effort = Effort.to_converge(problem.network)
    return problem.to_fit(informed_start(problem.graph, c, start, effort, problem.rng(c, start)))


def _strict_length(result: Fit) -> float:
    """H with dearer parameters. Uneven weights hold as much information as fewer edges would."""
    weights = result.network.weights / result.network.weights.mean()
    data = -result.log_likelihood / 2 / result.network.weights.mean()
    return float(data / (weights**2).mean() + PRICE * result.description_parts()[1])

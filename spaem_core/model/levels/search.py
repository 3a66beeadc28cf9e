"""Fit a network at each scale where its structure stands out."""

from dataclasses import replace
from functools import partial

import numpy as np

from spaem_core.model.fit import Fit
from spaem_core.model.levels.evidence import weigh
from spaem_core.model.levels.from_split import fit_from, repaired
from spaem_core.model.levels.interwoven import interwoven_fit
from spaem_core.model.levels.levels import Levels
from spaem_core.model.levels.scales import APART, MOST_LEVELS, Scale, Surveyor
from spaem_core.model.memory import require_memory
from spaem_core.model.options import Search
from spaem_core.model.parallel import stream_tasks, supervise, thread_count
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.search import Problem, best_of_starts
from spaem_core.network import InputError, Network

MOST_CELLS = 500_000_000  # c × n, the size of a cover in bytes


def find_levels(
    network: Network,
    seed: int = 0,
    *,
    restarts: int = 10,
    search: Search = "guided",
    weights_are_counts: bool = False,
    progress: OnProgress | None = None,
    workers: int | None = None,
) -> Levels:
    """Fit at up to three scales, and weigh the evidence. `spaem_core.find_levels` describes the arguments."""
    require_memory(network, [1], "guided", thread_count(workers))
    problem = Problem.of(network, seed, search, weights_are_counts)
    return supervise(partial(_find, problem, restarts, workers), progress, "comparing with rewired copies")


def _find(problem: Problem, restarts: int, workers: int | None, report: OnProgress) -> Levels:
    verdict = weigh(problem)
    report(Progress(0.2, "looking for the scales that stand out"))
    scales, chosen = _affordable(problem.network, *Surveyor(problem, restarts, workers).scales())
    report(Progress(0.55, f"fitting c = {chosen.split.count:,}"))
    fitted = partial(_fitted, problem, restarts)
    results = stream_tasks(fitted, [chosen, *(each for each in scales if each is not chosen)], workers)
    # A cluster returns a copy of the network with each fit.
    fits = (replace(each, network=problem.network) for each in results)
    default, others = next(fits), []
    if verdict == "clear" and (finer := interwoven_fit(problem, chosen.split, default, restarts)):
        default, others = finer, [default]
    report(Progress(0.8, "fitting the other levels", Levels((default,), default, verdict)))
    return Levels(_distinct(default, [*others, *fits]), default, verdict)


def _affordable(network: Network, scales: list[Scale], default: Scale) -> tuple[list[Scale], Scale]:
    kept = [scale for scale in scales if scale.split.count * network.n_nodes <= MOST_CELLS]
    if not kept:
        raise InputError(
            f"Even the broadest level has {scales[0].split.count:,} communities, since each unconnected "
            f"piece needs its own, and that is too many for {network.n_nodes:,} nodes. Keep only the largest "
            "component, or choose c yourself."
        )
    return kept, default if default in kept else kept[-1]


def _fitted(problem: Problem, restarts: int, scale: Scale) -> Fit:
    split = scale.split
    if problem.search == "random":
        require_memory(problem.network, [split.count], "random", 1)
        return repaired(problem, best_of_starts(problem, split.count, restarts))
    agreeing = sum(np.array_equal(each.labels, split.labels) for each in scale.searches)
    starts = len(scale.searches) + (not agreeing)  # if none found it alone, their consensus did
    return replace(fit_from(problem, split), starts=starts, starts_agreeing=max(agreeing, 1))


def _distinct(default: Fit, others: list[Fit]) -> tuple[Fit, ...]:
    """By rising c, without a level that fitting has brought too near another."""
    network, kept = default.network, [default]
    more_pieces = len(np.unique(network.components[network.degrees > 0])) - 1
    for result in others:
        sizes = (sorted([result.c - more_pieces, other.c - more_pieces]) for other in kept)
        if len(kept) < MOST_LEVELS and all(more >= APART * fewer > APART for fewer, more in sizes):
            kept.append(result)
    return tuple(sorted(kept, key=lambda result: result.c))

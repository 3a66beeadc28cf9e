"""Fit a network at each scale where its structure stands out."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from spaem_core.model.fit import Fit
from spaem_core.model.levels.candidates import Candidate, are_apart, is_nearly_tied
from spaem_core.model.levels.evidence import weigh
from spaem_core.model.levels.from_split import fit_from, repaired
from spaem_core.model.levels.interwoven import interwoven_fit
from spaem_core.model.levels.levels import MOST_LEVELS, Levels, name_of
from spaem_core.model.levels.steadiness import steadiness
from spaem_core.model.levels.survey import Survey
from spaem_core.model.memory import affordable_workers, require_memory
from spaem_core.model.options import Search
from spaem_core.model.parallel import stream_tasks, supervise
from spaem_core.model.pieces import listed_communities
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.search import Problem, best_of_starts
from spaem_core.network import Ints, Network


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
    workers = affordable_workers(network, [1], "guided", workers)
    problem = Problem.of(network, seed, search, weights_are_counts)
    return supervise(partial(_find, problem, restarts, workers), progress, "searching at every scale")


def default_split(network: Network, seed: int = 0, workers: int | None = None) -> Ints:
    """(n,): each node's group at the default level's scale, or −1 if it has no edge. It makes no fit."""
    problem = Problem.of(network, seed)
    labels = np.full(network.n_nodes, -1)
    labels[network.degrees > 0] = Survey(problem, 10, workers).levels()[0].split.labels
    return labels


def _find(problem: Problem, restarts: int, workers: int | None, report: OnProgress) -> Levels:
    candidates = Survey(problem, restarts, workers).levels()
    report(Progress(0.5, f"fitting c = {candidates[0].split.count:,}, and comparing with random copies"))
    tasks: list[Callable[[], Any]] = [
        partial(weigh, problem),
        *(partial(_fitted, problem, restarts, each) for each in candidates),
    ]
    results: Iterator[Any] = stream_tasks(operator.call, tasks, workers, brief=True)
    test = next(results)
    # A cluster returns a copy of the network with each fit.
    fitted = (replace(each, network=problem.network) for each in results)
    best = default = next(fitted)
    if test.verdict == "clear":
        default = interwoven_fit(problem, candidates[0].split, best, restarts) or best
    report(Progress(0.8, "fitting the other levels", Levels((default,), default, test.verdict, test)))

    others = dict(zip(fitted, candidates[1:], strict=True))
    levels = Levels(_distinct([default, best, *others]), default, test.verdict, test)
    if default is not best:  # an interwoven fit has no score that another level could come close to
        return levels
    close = [each for each in levels.fits if each in others and is_nearly_tied(candidates[0], others[each])]
    return replace(levels, close_second=name_of(levels, close[0]) if close else None)


def _fitted(problem: Problem, restarts: int, candidate: Candidate) -> Fit:
    split = candidate.split
    if problem.search == "random":
        require_memory(problem.network, [split.count], "random")
        result = repaired(problem, best_of_starts(problem, split.count, restarts))
    else:
        result = fit_from(problem, split)
        result = replace(result, starts=candidate.searches, starts_agreeing=candidate.agreeing)
    labels = result.labels[problem.network.degrees > 0]
    return replace(result, steadiness=steadiness(labels, result.c, candidate.copies))


def _distinct(fits: list[Fit]) -> tuple[Fit, ...]:
    """By rising c, without any that fitting has brought too near an earlier one."""
    counts: dict[Fit, int] = {}
    for result in fits:
        count = int(listed_communities(result).sum())
        if len(counts) < MOST_LEVELS and all(are_apart(count, other) for other in counts.values()):
            counts[result] = count
    return tuple(sorted(counts, key=lambda result: result.c))

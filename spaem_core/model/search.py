"""The search for the best optimum at one c: many short starts, then a long climb for the best two."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import get_args

import numpy as np
from scipy import sparse

from spaem_core.model import arguments
from spaem_core.model.arrays import Graph
from spaem_core.model.effort import ALL_STARTS_EDGES, Effort, is_worth_threads, start_count
from spaem_core.model.fit import AGREEMENT, Fit
from spaem_core.model.memory import affordable_workers
from spaem_core.model.options import Search
from spaem_core.model.parallel import stream_tasks, supervise
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.starts import Optimum, informed_start, random_start, to_fit, warm_start
from spaem_core.network import Ints, Network

MOVES_OF_A_START = 2  # for each community
MOVES_OF_A_FINALIST = 2.5  # for each community and restart
FINALISTS = 2
SAME_SCORE = 0.1
CONSENSUS = 6  # this many starts, and 60% of all, at the same score end the search


@dataclass(frozen=True)
class Problem:
    """The checked arguments that every fit of one request shares."""

    network: Network
    graph: Graph
    seed: int
    search: Search
    weights_are_counts: bool

    @classmethod
    def of(
        cls, network: Network, seed: int = 0, search: Search = "guided", weights_are_counts: bool = False
    ) -> Problem:
        seed = arguments.whole_number("seed", seed, 0)
        arguments.one_of("search", search, get_args(Search))
        counts = arguments.flag("weights_are_counts", weights_are_counts)
        return cls(network, Graph.of(network), seed, search, counts)

    def rng(self, c: int, *purpose: int) -> np.random.Generator:
        """A stream for one task alone, so that results do not depend on which worker runs what."""
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=(c, *purpose)))

    def to_fit(self, optimum: Optimum, *, renumber: bool = True) -> Fit:
        return to_fit(self.network, self.graph, optimum, self.weights_are_counts, renumber=renumber)

    def converge(self, ties: sparse.csr_array, *, closed: bool = False) -> Optimum:
        """The optimum nearest to `ties`, which have a row for each node with an edge.

        If `closed`, no node joins a community that it has no tie to at the start.
        """
        c, effort = ties.shape[1], Effort.to_converge(self.network)
        return warm_start(self.graph, ties, c, effort, self.rng(c), fill_empty=False, closed=closed)

    def refit(self, ties: sparse.csr_array, *, closed: bool = False, renumber: bool = True) -> Fit:
        return self.to_fit(self.converge(ties, closed=closed), renumber=renumber)


def fit(
    network: Network,
    c: int,
    restarts: int = 10,
    seed: int = 0,
    *,
    search: Search = "guided",
    weights_are_counts: bool = False,
    progress: OnProgress | None = None,
    workers: int | None = None,
) -> Fit:
    """The best fit found with c communities. `spaem_core.fit` describes the arguments."""
    c = arguments.community_count("c", c, network)
    if workers is None and not is_worth_threads(network, c, restarts):
        workers = 1
    workers = affordable_workers(network, [c], search, workers)
    problem = Problem.of(network, seed, search, weights_are_counts)

    def work(report: OnProgress) -> Fit:
        return best_of_starts(problem, c, restarts, workers, report if progress else None)

    return supervise(work, progress, "")


def best_of_starts(
    problem: Problem, c: int, restarts: int, workers: int | None = 1, report: OnProgress | None = None
) -> Fit:
    network, race = problem.network, _Race(problem, c, workers, report)
    if problem.search == "random":
        race.start(range(restarts), Effort.to_converge(network), 1.0)
    elif c == 1 or restarts == 1:
        race.start(range(1), Effort.to_converge(network), 1.0)
    else:
        starts, effort = start_count(network, restarts), Effort.to_search(network, MOVES_OF_A_START * c)
        race.start(range(starts), effort, 0.3)
        if not race.has_consensus():
            if network.n_edges <= ALL_STARTS_EDGES:
                race.start(range(starts, 2 * starts), effort, 0.6)
            race.run_final(Effort.to_search(network, round(MOVES_OF_A_FINALIST * restarts * c)))
        race.converge()
    result = race.result()
    if report:
        report(Progress(1.0, "done", result))
    return result


@dataclass
class _Race:
    """The starts so far. Only the leaders keep their stakes, which are large."""

    problem: Problem
    c: int
    workers: int | None
    report: OnProgress | None
    scores: list[float] = field(default_factory=list)
    labels: list[Ints] = field(default_factory=list)
    leaders: list[tuple[int, Optimum]] = field(default_factory=list)  # best first, by number of the start
    provisional: Fit | None = None

    def start(self, numbers: range, effort: Effort, fraction_after: float) -> None:
        optima = stream_tasks(
            partial(_start, self.problem, self.c, effort), list(numbers), self.workers, brief=True
        )
        for number, optimum in zip(numbers, optima, strict=True):
            self.scores.append(optimum.score)
            self.labels.append(optimum.labels)
            self._rank([*self.leaders, (number, optimum)])
            if self.report:
                if self.leaders[0][0] == number:
                    self.provisional = self.result()
                fraction = fraction_after * len(self.scores) / (numbers.stop + 1)
                self.report(Progress(fraction, f"start {len(self.scores)} done", self.provisional))

    def has_consensus(self) -> bool:
        agreeing = sum(max(self.scores) - score < SAME_SCORE for score in self.scores)
        return agreeing >= max(CONSENSUS, 0.6 * len(self.scores))

    def run_final(self, effort: Effort) -> None:
        """The leaders try more moves, and borrow from every other start."""
        climb = partial(_continue, self.problem, self.c, effort, self.labels)
        ends = list(stream_tasks(climb, self.leaders, self.workers, brief=True))
        for number, optimum in ends:
            self.scores[number] = optimum.score
        self._rank(ends)

    def converge(self) -> None:
        number, best = self.leaders[0]
        self.leaders = [(number, self.problem.converge(best.stakes.ties()))]

    def result(self) -> Fit:
        agreeing = sum(max(self.scores) - score < AGREEMENT for score in self.scores)
        best = self.problem.to_fit(self.leaders[0][1])
        return replace(best, starts=len(self.scores), starts_agreeing=agreeing)

    def _rank(self, entries: list[tuple[int, Optimum]]) -> None:
        self.leaders = []
        for entry in sorted(entries, key=lambda entry: -entry[1].score):
            if len(self.leaders) < FINALISTS and not any(entry[1].is_like(o) for _, o in self.leaders):
                self.leaders.append(entry)


def _start(problem: Problem, c: int, effort: Effort, number: int) -> Optimum:
    rng = problem.rng(c, number)
    if problem.search == "random":
        return random_start(problem.graph, c, rng)
    return informed_start(problem.graph, c, number, effort, rng)


def _continue(
    problem: Problem, c: int, effort: Effort, donors: Sequence[Ints], entry: tuple[int, Optimum]
) -> tuple[int, Optimum]:
    number, optimum = entry
    rng = problem.rng(c, number, 1)
    ties = optimum.stakes.ties()
    return number, warm_start(problem.graph, ties, c, effort, rng, fill_empty=True, donors=donors)

"""Search a network and its shaken copies at every scale: first briefly, then the leaders thoroughly."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count
from typing import TypeVar

import numpy as np

from spaem_core.model.arrays import Graph
from spaem_core.model.levels import budget
from spaem_core.model.levels.candidates import Candidate, chosen_levels, ranked
from spaem_core.model.levels.splits import (
    MAP_EQUATION,
    Split,
    common_parts,
    connected_parts,
    improved,
    searched,
)
from spaem_core.model.levels.steadiness import shaken
from spaem_core.model.parallel import stream_tasks
from spaem_core.model.search import Problem
from spaem_core.network import Ints

Task = TypeVar("Task")
Result = TypeVar("Result")

RUNGS_AN_OCTAVE = 2  # of the ladder of modularity resolutions


@dataclass(frozen=True, eq=False)
class Searchable:
    """The network or one shaken copy. To save time, a large one is searched by moving whole `parts`."""

    graph: Graph
    parts: Split | None = None  # at the map equation's scale

    @property
    def is_large(self) -> bool:
        return budget.is_large(len((self.parts.between if self.parts else self.graph).weights) // 2)

    def labels(self, resolution: float, rng: np.random.Generator) -> Ints:
        if not self.parts:
            return searched(self.graph, resolution, rng)
        if resolution == MAP_EQUATION:
            return self.parts.labels
        return searched(self.parts.between, resolution, rng)[self.parts.labels]

    def split(self, resolution: float, rng: np.random.Generator) -> Split:
        rounds = 1 if self.is_large else 2
        if not self.parts:
            return improved(self.graph, resolution, rng, rounds=rounds)
        return self.parts.merged(searched(self.parts.between, resolution, rng, rounds=rounds))


def _for_copies(*purpose: int) -> np.random.Generator:
    """The copies are a yardstick, so they ignore the seed. Else chance would decide between close scales."""
    return np.random.default_rng(np.random.SeedSequence(0, spawn_key=purpose))


class Survey:
    """Finds the candidates for levels. A rung is modularity's candidate at one resolution of the ladder."""

    def __init__(self, problem: Problem, restarts: int, workers: int | None) -> None:
        self.problem, self.restarts, self.workers = problem, restarts, workers
        self.repeats = budget.repeats(problem.network.n_edges)
        self.is_large = budget.is_large(problem.network.n_edges)
        self.by_map = Searchable(problem.graph).split(MAP_EQUATION, self._rng(MAP_EQUATION, 0))
        # The map equation can lump half of a network together, and such parts would hide every scale.
        has_parts = self.is_large and self.by_map.concentration < 1 / 4
        self.own = Searchable(problem.graph, self.by_map if has_parts else None)
        self.copies = self._map(self._copy, list(range(self.repeats)))

    def levels(self) -> list[Candidate]:
        """Up to three, the default first."""
        graph = self.problem.graph
        pieces = connected_parts(graph, np.zeros(len(graph.strengths), np.uint32))
        as_pieces = Candidate(MAP_EQUATION, pieces, (pieces.labels,))  # no shaking can change them
        tried = self._map(self._tried, self._ladder())
        leaders = [*chosen_levels([as_pieces, *tried]), *ranked(tried)[: self.repeats // 4]]
        finalists = [each for each in tried if each in leaders]
        return chosen_levels([as_pieces, *self._map(self._thorough, finalists)])

    def _copy(self, number: int) -> Searchable:
        """Its parts come from modularity, because uneven weights make the map equation shred large groups."""
        rng = _for_copies(number)
        graph = shaken(self.problem.graph, rng)
        return Searchable(graph, self.own.parts and improved(graph, self.own.parts.resolution, rng))

    def _ladder(self) -> list[Candidate]:
        """The map equation's split, and modularity's from the broadest to one that is finer than that."""
        by_map = Candidate(MAP_EQUATION, self.by_map.without_crumbs(), ())
        finest = max(by_map.count, 2 * math.sqrt(len(self.problem.graph.strengths)))
        broader, finer = self._map(lambda direction: self._rungs(direction, finest), [-1, 1])
        return [each for each in (by_map, *reversed(broader), *finer) if each.split.cuts]

    def _rungs(self, direction: int, finest: float) -> list[Candidate]:
        """From resolution 1, up or down. At resolution γ, no group holds much over 1/γ of the edges."""
        parts, n, rungs = self.own.parts, len(self.problem.graph.strengths), []
        most = 1 / parts.concentration if parts else n
        step = direction if self.own.is_large else direction / RUNGS_AN_OCTAVE
        for exponent in count(min(step, 0), step):
            rungs.append(rung := self._rung(2**exponent))
            is_finest = rung.count >= finest or rung.resolution >= most
            # Groups that only the faintest edges join never merge, however low the resolution.
            is_broadest = not rung.split.cuts or rung.resolution <= 1 / n
            if is_finest if direction > 0 else is_broadest:
                break
        return rungs

    def _rung(self, resolution: float) -> Candidate:
        split = self.own.split(resolution, self._rng(resolution, 0))
        return Candidate(resolution, split.without_crumbs(), ())

    def _tried(self, rung: Candidate) -> Candidate:
        """With a few of the copies, which is enough to tell the hopeless from the rest."""
        return self._with_copies(rung, max(2, math.isqrt(self.repeats)))

    def _thorough(self, tried: Candidate) -> Candidate:
        """With all the copies, and the best split that many searches find together.

        The parts on which all searches agree are searched again as wholes: the core groups of Ovelgönne
        and Geyer-Schulz. A large network only lets its nodes move once more.
        """
        graph, resolution, rng = self.problem.graph, tried.resolution, self._rng(tried.resolution, 2)
        copies = self._with_copies(tried, self.repeats).copies
        if self.is_large:
            split = improved(graph, resolution, rng, tried.split.labels)
            return Candidate(resolution, split.without_crumbs(), copies)
        times = max(2, self.repeats * self.restarts // 10)
        searches = [improved(graph, resolution, rng, rounds=2) for _ in range(times)]
        parts = common_parts(graph, searches)
        among = [parts.merged(searched(parts.between, resolution, rng, rounds=2)) for _ in searches]
        best = max([*searches, *among], key=lambda split: round(split.quality(resolution), 9))
        best = improved(graph, resolution, rng, best.labels, rounds=4)
        agreeing = sum(np.array_equal(each.labels, best.labels) for each in searches)
        # If none found it alone, their consensus did.
        return Candidate(resolution, best.without_crumbs(), copies, times + (not agreeing), max(agreeing, 1))

    def _with_copies(self, candidate: Candidate, total: int) -> Candidate:
        done = len(candidate.copies)
        rng = _for_copies(done, round(1e6 * candidate.resolution))
        more = (each.labels(candidate.resolution, rng) for each in self.copies[done:total])
        return replace(candidate, copies=(*candidate.copies, *more))

    def _rng(self, resolution: float, purpose: int) -> np.random.Generator:
        return self.problem.rng(0, 2, round(1e6 * resolution), purpose)

    def _map(self, function: Callable[[Task], Result], tasks: list[Task]) -> list[Result]:
        return list(stream_tasks(function, tasks, self.workers, brief=True))

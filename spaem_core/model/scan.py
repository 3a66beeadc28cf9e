"""Choose c by description length."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np
from scipy import sparse

from spaem_core.model import arguments
from spaem_core.model.candidates import TYPICAL_FITS, Range
from spaem_core.model.effort import Effort, is_worth_threads, scan_restarts
from spaem_core.model.fit import AGREEMENT, Fit
from spaem_core.model.memory import affordable_workers
from spaem_core.model.options import Search
from spaem_core.model.parallel import stream_tasks, supervise
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.search import Problem, best_of_starts
from spaem_core.model.sparse_rows import one_hot
from spaem_core.model.starts import warm_start
from spaem_core.network import InputError, Network

WORTH_REPLACING = 0.01  # in LL at mean weight 1; anything less is the same optimum, reached more closely


@dataclass(frozen=True, eq=False, repr=False)
class Scan:
    """One fit for each c that was tried, by rising c. LL never falls along it."""

    fits: dict[int, Fit]

    def __post_init__(self) -> None:
        object.__setattr__(self, "fits", dict(sorted(self.fits.items())))

    def __repr__(self) -> str:
        if len(self.fits) < 2:
            return f"Scan(c={list(self.fits)})"
        tried = f"{len(self.fits)} values of c from {min(self.fits)} to {max(self.fits)}"
        return f"Scan({tried}, least H at c={self.best().c})"

    def best(self, epsilon: float | None = None) -> Fit:
        """The fit with the least H, and of equals the one with the fewest communities.

        Parameters
        ----------
        epsilon : float, optional
            The precision at which H codes the parameters; 1/(3n) unless given.

        Returns
        -------
        Fit

        Examples
        --------
        >>> from spaem_core import load_dataset
        >>> select_c(load_dataset("karate")).best().c
        2
        """
        return min(self.fits.values(), key=lambda result: round(result.description_length(epsilon), 6))


def select_c(
    network: Network,
    candidates: Iterable[int] | None = None,
    seed: int = 0,
    *,
    restarts: int = 10,
    search: Search = "guided",
    weights_are_counts: bool = False,
    progress: OnProgress | None = None,
    workers: int | None = None,
) -> Scan:
    """Fit each of the candidates, or a range that holds the least H. See `spaem_core.select_c`."""
    counts = None if candidates is None else _checked_candidates(candidates, network)
    if workers is None and not is_worth_threads(network, sum(counts or range(8)), restarts):
        workers = 1
    workers = affordable_workers(network, counts or list(range(1, TYPICAL_FITS)), search, workers)
    problem = Problem.of(network, seed, search, weights_are_counts)
    return supervise(lambda report: _Scanner(problem, restarts, workers, report).run(counts), progress, "")


def _checked_candidates(candidates: Iterable[int], network: Network) -> list[int]:
    if not isinstance(candidates, Iterable) or isinstance(candidates, str | bytes):
        raise InputError(f"candidates must list values of c, such as range(1, 11), not {candidates!r}.")
    counts = sorted({arguments.community_count("Each of candidates", c, network) for c in candidates})
    if not counts:
        raise InputError(f"candidates must hold at least one value of c, not {candidates!r}.")
    return counts


class _Scanner:
    """The fits of a scan while it runs."""

    def __init__(self, problem: Problem, restarts: int, workers: int | None, report: OnProgress) -> None:
        self.problem, self.restarts, self.workers, self.report = problem, restarts, workers, report
        self.fits: dict[int, Fit] = {}
        self.borrowed: set[tuple[int, int]] = set()
        self.fraction = 0.0

    def run(self, counts: list[int] | None) -> Scan:
        if counts:
            self.fit_each(counts, 0.8)
            self.borrow_from_neighbours()
        else:
            search_range = Range(self.problem.network)
            while search_range.next_counts(self.fits):
                while counts := search_range.next_counts(self.fits):
                    self.fit_each(counts, self.fraction + (0.9 - self.fraction) / 6)
                self.borrow_from_neighbours()  # which may move a minimum
        self.refine_best()
        self.keep_rising()
        self.announce(1.0, f"tried {len(self.fits)} values of c")
        return Scan(self.fits)

    def fit_each(self, counts: list[int], fraction_after: float) -> None:
        problem = self.problem
        self.workers = affordable_workers(problem.network, counts, problem.search, self.workers)
        step = (fraction_after - self.fraction) / len(counts)
        for result in stream_tasks(partial(_fitted, problem, self.restarts), counts, self.workers):
            self.fits[result.c] = replace(result, network=problem.network)  # a cluster returns a copy of it
            self.announce(self.fraction + step, f"tried c = {result.c}")

    def borrow_from_neighbours(self) -> None:
        """Start each c once more from the fit just below it and from the fit just above."""
        if self.problem.search == "random":
            return
        adjacent = [pair for low, high in pairwise(sorted(self.fits)) for pair in ((low, high), (high, low))]
        # Where the starts already agree, a neighbour has nothing to add; one start means no time for it.
        pairs = [
            (source, c)
            for source, c in adjacent
            if (source, c) not in self.borrowed and not self.is_settled(c)
        ]
        self.borrowed.update(pairs)
        tasks = [(self.fits[source], c) for source, c in pairs]
        for result in stream_tasks(partial(_resized, self.problem, self.restarts), tasks, self.workers):
            self.offer(result)
        self.announce(self.fraction, "comparing neighbouring fits")

    def is_settled(self, c: int) -> bool:
        return self.fits[c].starts == 1 or self.fits[c].starts_agreeing >= 5

    def refine_best(self) -> None:
        """Give the whole effort to the c with the least H."""
        c = Scan(self.fits).best().c
        if scan_restarts(self.problem.network, c, self.restarts, self.problem.search) == self.restarts:
            return
        self.announce(0.9, f"improving the fit at c = {c}")
        result, earlier = best_of_starts(self.problem, c, self.restarts, self.workers), self.fits[c]
        self.fits[c] = result
        self.offer(earlier)

    def keep_rising(self) -> None:
        """Where LL falls, start again from the fit below; or, with no guided search, repeat that fit."""
        for low, high in pairwise(sorted(self.fits)):
            below = self.fits[low]
            if self.problem.search == "guided" and self.fits[high].log_likelihood < below.log_likelihood:
                self.offer(_resized(self.problem, self.restarts, (below, high)))
            if self.fits[high].log_likelihood < below.log_likelihood:
                self.fits[high] = replace(below, ties=_widened(below.ties, high))

    def offer(self, result: Fit) -> None:
        """Keep `result` if it beats the fit at its c, and then count it as one more start."""
        current = self.fits[result.c]
        lead = (result.log_likelihood - current.log_likelihood) / current.network.weights.mean()
        if lead > WORTH_REPLACING:
            # The starts that agreed with the old fit are only known to have been near it.
            agreeing = 2 if lead < AGREEMENT else 1
            self.fits[result.c] = replace(
                result, network=current.network, starts=current.starts + 1, starts_agreeing=agreeing
            )

    def announce(self, fraction: float, message: str) -> None:
        self.fraction = fraction
        self.report(Progress(fraction, message, Scan(self.fits)))


def _fitted(problem: Problem, restarts: int, c: int) -> Fit:
    return best_of_starts(problem, c, scan_restarts(problem.network, c, restarts, problem.search))


def _resized(problem: Problem, restarts: int, task: tuple[Fit, int]) -> Fit:
    """Fit c communities, starting from a fit with another number of them."""
    source, c = task
    ties = source.ties[problem.network.degrees > 0]
    if c < source.c:
        ties = _narrowed(ties, c)
    restarts = scan_restarts(problem.network, c, restarts, problem.search)
    effort = Effort.to_search(problem.network, (restarts - 1) * c)
    optimum = warm_start(problem.graph, ties, c, effort, problem.rng(c, source.c, 0), fill_empty=True)
    return problem.refit(optimum.stakes.ties())


def _narrowed(ties: sparse.csr_array, c: int) -> sparse.csr_array:
    """Merge each community after the first c, the lightest, into the kept one that it overlaps most."""
    overlap = (ties[:, c:].T @ ties[:, :c].sign()).toarray()
    target = np.append(np.arange(c), c - 1 - overlap[:, ::-1].argmax(axis=1))
    return ties @ one_hot(target, c)


def _widened(ties: sparse.csr_array, c: int) -> sparse.csr_array:
    """The same ties, with empty communities up to c."""
    return sparse.csr_array((ties.data, ties.indices, ties.indptr), shape=(ties.shape[0], c))

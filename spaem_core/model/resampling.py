"""How much of a fit would survive a different sample of the edges."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from spaem_core.model import arguments
from spaem_core.model.fit import Fit
from spaem_core.model.parallel import run_tasks
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.search import Problem
from spaem_core.network import Bools, Floats, InputError, Network

ROUNDS = 100
COVERAGE = 0.9
_MAX_BYTES = 500_000_000
_LIGHTEST = 1e-6  # of its own weight: no edge may vanish


@dataclass(frozen=True, eq=False)
class Resampling:
    rounds: int
    low: sparse.csr_array  # (n, c): the ends of the central interval of each share that the fit has
    high: sparse.csr_array
    stability: Floats  # (n,): the fraction of rounds in which a node kept its community; NaN with no edge


def resample(
    result: Fit,
    rounds: int = ROUNDS,
    seed: int = 0,
    *,
    closed: bool = False,
    workers: int | None = None,
    progress: OnProgress | None = None,
) -> Resampling:
    """Refit `rounds` Bayesian bootstrap samples of the edges.

    Each refit starts from `result`, which keeps the numbering of the communities. So this shows
    how firmly the edges hold this fit in place, and not whether a quite different fit is as good.
    A level needs `closed`, as it was fitted: no node then enters a community in which it has no share.
    """
    rounds = arguments.whole_number("rounds", rounds, 2)
    seeds = np.random.SeedSequence(arguments.whole_number("seed", seed, 0))
    shares = result.shares
    if rounds > (most := most_rounds(result)):
        raise InputError(
            f"{rounds:,} rounds on this network would not fit in memory. Ask for at most {most:,}."
        )

    def report(state: Progress) -> None:
        if progress:
            progress(replace(state, partial=None))  # a list of rounds is not yet a Resampling

    found, kept = zip(
        *run_tasks(partial(_round, result, closed), seeds.spawn(rounds), report, workers), strict=True
    )
    ends = np.quantile(
        np.array(found), [(1 - COVERAGE) / 2, (1 + COVERAGE) / 2], axis=0, overwrite_input=True
    )
    low, high = (
        sparse.csr_array((end, shares.indices, shares.indptr), shares.shape, copy=True) for end in ends
    )
    return Resampling(rounds, low, high, np.where(result.labels >= 0, np.mean(kept, axis=0), np.nan))


def most_rounds(result: Fit) -> int:
    """Every round's shares are held twice, in single precision, until the intervals are known."""
    return _MAX_BYTES // (8 * result.shares.nnz + 2 * result.network.n_nodes)


def _round(result: Fit, closed: bool, seed: np.random.SeedSequence) -> tuple[NDArray[np.float32], Bools]:
    """The shares of one refit where `result` has any, and which nodes kept their community."""
    sample = _sample(result.network, result.weights_are_counts, np.random.default_rng(seed))
    problem = Problem.of(sample, weights_are_counts=result.weights_are_counts)
    again = problem.refit(result.ties[sample.degrees > 0], closed=closed, renumber=False)
    entries = result.shares.tocoo()
    return again.shares[entries.row, entries.col].astype(np.float32), again.labels == result.labels


def _sample(network: Network, weights_are_counts: bool, rng: np.random.Generator) -> Network:
    """Each observation counts a random, exponentially distributed number of times, once on average.

    Unlike drawing edges with replacement, this never leaves a node or a community without edges.
    """
    observations = network.weights if weights_are_counts else np.ones(network.n_edges)
    factors = np.maximum(rng.gamma(observations) / observations, _LIGHTEST)
    return replace(network, weights=network.weights * factors)

"""Is there anything there? A network's best modularity, against that of random copies of it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
from scipy.special import entr, rel_entr, stdtr

from spaem_core.model import arguments
from spaem_core.model.arrays import Graph
from spaem_core.model.levels import budget
from spaem_core.model.levels.random_copies import Rewiring, sides_of
from spaem_core.model.levels.splits import Split, improved
from spaem_core.model.parallel import supervise
from spaem_core.model.progress import OnProgress
from spaem_core.model.search import Problem
from spaem_core.network import Network
from spaem_core.network.null_model import NullModel

Evidence = Literal["clear", "weak", "none"]
Baseline = Literal["rewired", "rewired without weights", "shuffled table", "counted"]

CLEAR, WEAK = 0.001, 0.05  # the levels of significance


@dataclass(frozen=True)
class ChanceTest:
    """The network's modularity beside that of random copies.

    Attributes
    ----------
    verdict : "clear", "weak" or "none"
    modularity : float
        Of the best split found at resolution 1, which need not be a level.
    mean, spread : float or None
        The mean and standard deviation of the same figure over the copies. None if none was needed.
    copies : int
    p : float
        The chance that one more copy would split as well. Where it was "counted", an upper bound.
    baseline : "rewired", "rewired without weights", "shuffled table" or "counted"
        How the copies were made.
    """

    verdict: Evidence
    modularity: float
    mean: float | None
    spread: float | None
    copies: int
    p: float
    baseline: Baseline


def chance_test(network: Network, seed: int = 0, *, progress: OnProgress | None = None) -> ChanceTest:
    """Whether `network` splits better than random ones with its degrees, weights and sides."""
    arguments.network_with_edges(network)
    problem = Problem.of(network, seed)
    return supervise(lambda _: weigh(problem), progress, "comparing with random copies")


def evidence(network: Network, seed: int = 0, *, progress: OnProgress | None = None) -> Evidence:
    return chance_test(network, seed, progress=progress).verdict


def weigh(problem: Problem) -> ChanceTest:
    network, graph, rng = problem.network, problem.graph, problem.rng(0)
    own = _best_split(graph, rng)
    if network.null_model:
        return _compared(own, partial(_sampled, network.null_model), "shuffled table", network.n_edges, rng)
    if budget.is_large(network.n_edges) and (bound := _counting_bound(graph, own)) < CLEAR:
        return ChanceTest("clear", own.quality(1), None, None, 0, bound, "counted")
    sides = sides_of(network, graph)
    test = _compared(own, Rewiring.of(graph, sides).copy, "rewired", network.n_edges, rng)
    if test.verdict == "clear" or not network.is_weighted:
        return test
    # Very uneven weights let any network split well, so the edges alone get a second test.
    plain = _without_weights(graph)
    copy = Rewiring.of(plain, sides).copy
    second = _compared(_best_split(plain, rng), copy, "rewired without weights", network.n_edges, rng)
    return second if second.p < CLEAR else test


def _compared(
    own: Split,
    copy: Callable[[np.random.Generator], Graph],
    baseline: Baseline,
    edges: int,
    rng: np.random.Generator,
) -> ChanceTest:
    copies = max(5, budget.repeats(edges))  # fewer give too rough a spread
    modularities = [_best_split(copy(rng), rng).quality(1) for _ in range(copies)]
    mean, spread = float(np.mean(modularities)), float(np.std(modularities, ddof=1))
    # Student's prediction interval for one more copy.
    p = float(stdtr(copies - 1, (mean - own.quality(1)) / (spread * math.sqrt(1 + 1 / copies) + 1e-9)))
    # If a split cuts this little, even one that cut nothing would be within the noise: the test cannot tell.
    # A sparse table falls into pieces however it is shuffled, so there a small cut means nothing.
    is_undecidable = baseline != "shuffled table" and own.count > 1 and own.crossing < 1 / math.sqrt(edges)
    verdict: Evidence = "clear" if p < CLEAR else "weak" if p < WEAK or is_undecidable else "none"
    return ChanceTest(verdict, own.quality(1), mean, spread, copies, p, baseline)


def _sampled(null_model: NullModel, rng: np.random.Generator) -> Graph:
    sample = null_model.sample(rng)
    # Shuffling can leave no edge at all. One edge has the same modularity, which is 0.
    return Graph.of(sample if sample.n_edges else Network.from_edges("ab", [0], [1]))


def _best_split(graph: Graph, rng: np.random.Generator) -> Split:
    return improved(graph, 1, rng, rounds=1 if budget.is_large(len(graph.weights) // 2) else 2)


def _counting_bound(graph: Graph, split: Split) -> float:
    """A bound on the chance that any split of these sizes keeps as many of a copy's edges inside its groups.

    One split does so with probability at most exp(−edges × KL), and there are at most exp(n × H) splits.
    """
    plain, n = Split.of(_without_weights(graph), split.labels), len(split.labels)
    inside, by_chance = 1 - plain.crossing, plain.concentration
    if inside <= by_chance:
        return 1.0
    divergence = rel_entr(inside, by_chance) + rel_entr(1 - inside, 1 - by_chance)
    # A fifth is held back, since rewired edges are only nearly independent.
    surprise = 0.8 * len(graph.weights) / 2 * divergence
    return math.exp(min(n * entr(split.sizes / n).sum() - surprise, 0))


def _without_weights(graph: Graph) -> Graph:
    return graph._replace(weights=np.ones(len(graph.weights)), strengths=np.diff(graph.first).astype(float))

"""Is there anything there? A network's best modularity, against that of rewired copies of it."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.special import entr, rel_entr, stdtr

from spaem_core.model import arguments
from spaem_core.model.arrays import Graph
from spaem_core.model.levels.levels import Evidence
from spaem_core.model.levels.splits import Split, improved, matrix_of
from spaem_core.model.parallel import raise_if_stopped, stop_flag, supervise
from spaem_core.model.progress import OnProgress
from spaem_core.model.search import Problem
from spaem_core.network import Ints, Network

CLEAR, WEAK = 0.001, 0.05  # the chance that one more copy would split as well as the network does
FEWEST_COPIES, MOST_COPIES = 5, 19
COPIED_EDGES = 1_000_000  # copies × edges
BOUNDED_EDGES = 20_000  # from here on, copies are only made if counting cannot settle the matter
MARGIN = 1.25  # for that count, since rewired edges are only nearly independent


def evidence(network: Network, seed: int = 0, *, progress: OnProgress | None = None) -> Evidence:
    """Whether `network` splits better than random ones with its degrees, weights and sides."""
    arguments.network_with_edges(network)
    problem = Problem.of(network, seed, "guided", weights_are_counts=False)
    return supervise(lambda _: weigh(problem), progress, "comparing with rewired copies")


def weigh(problem: Problem) -> Evidence:
    graph, edges, rng = problem.graph, problem.network.n_edges, problem.rng(0)
    rounds = 2 if edges < BOUNDED_EDGES else 1
    own = improved(graph, 1, rng, rounds=rounds)
    if own.count == 1:
        return "none"
    if edges >= BOUNDED_EDGES and _is_beyond_any_copy(graph, own):
        return "clear"
    sides, copies = _sides(problem), []
    for made in range(1, max(FEWEST_COPIES, min(COPIED_EDGES // edges, MOST_COPIES)) + 1):
        copies.append(improved(rewired(graph, sides, rng), 1, rng, rounds=rounds).quality(1))
        # Copies of a small network can tie by luck, so it gets them all.
        if made >= FEWEST_COPIES and edges > 1_000 and _chance(own.quality(1), copies) < CLEAR / 10:
            break
    chance = _chance(own.quality(1), copies)
    # If a split cuts this little, even one that cut nothing would be within the noise: the test cannot tell.
    is_undecidable = own.crossing < 1 / math.sqrt(edges)
    return "clear" if chance < CLEAR else "weak" if chance < WEAK or is_undecidable else "none"


def rewired(graph: Graph, sides: Ints | None, rng: np.random.Generator) -> Graph:
    """A random graph with the same degrees and the same weights, whose edges all join the two `sides`."""
    from spaem_core.model.kernels.rewiring import rewire

    n = len(graph.strengths)
    ends = np.repeat(np.arange(n, dtype=np.uint32), np.diff(graph.first))
    once = ends < graph.neighbours if sides is None else sides[ends] == 0
    tails, heads, weights = ends[once], graph.neighbours[once], rng.permutation(graph.weights[once])
    rewire(tails, heads, sides is not None, rng, stop_flag())
    raise_if_stopped()
    half = sparse.csr_array((weights, (tails, heads)), shape=(n, n))
    both = half + half.T
    return Graph(both.indptr.astype(np.uint32), both.indices.astype(np.uint32), both.data, both.sum(axis=1))


def _chance(own: float, copies: list[float]) -> float:
    """Student's prediction that one more copy would reach `own`."""
    spread = np.std(copies, ddof=1) * math.sqrt(1 + 1 / len(copies))
    return float(stdtr(len(copies) - 1, (np.mean(copies) - own) / (spread + 1e-9)))


def _is_beyond_any_copy(graph: Graph, split: Split) -> bool:
    """Whether no rewired copy would keep as many edges inside its groups, under any split of these sizes.

    One split does so with probability at most exp(−edges × KL), and there are at most exp(n × H) splits.
    """
    degrees = np.diff(graph.first).astype(float)
    plain = Split.of(Graph(graph.first, graph.neighbours, np.ones(len(graph.weights)), degrees), split.labels)
    inside, by_chance = 1 - plain.crossing, plain.concentration
    surprise = degrees.sum() / 2 * (rel_entr(inside, by_chance) + rel_entr(1 - inside, 1 - by_chance))
    choices = len(degrees) * entr(split.sizes / len(degrees)).sum()
    return bool(inside > by_chance and surprise > MARGIN * choices)


def _sides(problem: Problem) -> Ints | None:
    """Each node's side, if every edge joins one side to the other, whether or not the file says so."""
    network, n = problem.network, len(problem.graph.strengths)
    if network.sides is not None and (network.sides[network.sources] != network.sides[network.targets]).all():
        return network.sides[network.degrees > 0]
    # With two copies of each node, and edges from copy to copy, only an odd cycle connects a node's copies.
    edges = matrix_of(problem.graph)
    pieces = connected_components(sparse.block_array([[None, edges], [edges, None]]))[1]
    return None if (pieces[:n] == pieces[n:]).any() else (pieces[:n] > pieces[n:]).astype(int)

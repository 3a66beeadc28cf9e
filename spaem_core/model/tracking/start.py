"""The first split of each period, all at the one scale that the levels' rule picks."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from spaem_core.model.arrays import Graph
from spaem_core.model.levels.scales import Surveyor
from spaem_core.model.levels.splits import MAP_EQUATION, Split, improved, likeness
from spaem_core.model.search import Problem
from spaem_core.model.tracking.timeline import Timeline
from spaem_core.network import Ints, Network

ENOUGH_DEGREE = 16  # a period with a lower mean degree borrows from the periods around it
BORROWED = 0.5  # the weight of a borrowed edge
MOST_BORROWED = 8  # periods on each side
SAMPLES = 3  # the periods on which the scale is chosen
RESOLUTIONS = 2.0 ** np.arange(-2, 5)
ROUNDS = 3


def first_labels(timeline: Timeline, seed: int) -> Iterator[Ints]:
    """Yield a group for each appearance, period by period."""
    resolution = _resolution(timeline, seed)
    for t, span in enumerate(timeline.spans):
        network, rng = _window(timeline, t), np.random.default_rng([seed, t])
        split = improved(Graph.of(network), resolution, rng, rounds=ROUNDS).without_crumbs()
        yield split.labels[: span.stop - span.start].astype(int)


def default_split(network: Network, seed: int) -> Ints:
    return Surveyor(Problem.of(network, seed, "guided", False), 3, 1).scales()[1].split.labels


def _resolution(timeline: Timeline, seed: int) -> float:
    """The map equation or the modularity resolution that comes closest to the default level.

    Asked in every period, the rule would flit between scales, and each change would look like a merge.
    """
    middles = (np.arange(SAMPLES) + 0.5) / SAMPLES * timeline.first[-1]
    resolutions = [MAP_EQUATION, *RESOLUTIONS]
    closeness, rng = np.zeros(len(resolutions)), np.random.default_rng(seed)
    for t in np.unique(timeline.period[middles.astype(int)]).tolist():
        network = _window(timeline, t)
        graph = Graph.of(network)
        default = Split.of(graph, default_split(network, seed))
        closeness += [
            likeness(improved(graph, each, rng, rounds=2).without_crumbs(), default) for each in resolutions
        ]
    return resolutions[int(closeness.argmax())]


def _window(timeline: Timeline, t: int) -> Network:
    """Period t with the edges that it borrows. Its own nodes come first, in the order of its appearances."""
    first, starts = timeline.first, timeline.weights.indptr
    own = timeline.node[timeline.spans[t]]
    degree = (starts[first[t + 1]] - starts[first[t]]) / len(own)
    radius = min(int(np.ceil((ENOUGH_DEGREE / degree - 1) / 2)), MOST_BORROWED)
    low, high = first[max(t - radius, 0)], first[min(t + radius + 1, timeline.n_periods)]
    edges = sparse.triu(timeline.weights[low:high, low:high]).tocoo()
    nodes = np.concatenate([own, np.setdiff1d(timeline.node[low:high], own)])
    order = np.argsort(nodes)
    position = order[np.searchsorted(nodes, timeline.node[low:high], sorter=order)]
    weights = np.sqrt(edges.data) * np.where(timeline.period[low + edges.row] == t, 1, BORROWED)
    ends = np.sort([position[edges.row], position[edges.col]], axis=0)
    summed = sparse.csr_array((weights, tuple(ends)), shape=(len(nodes),) * 2).tocoo()
    return Network(tuple(map(str, range(len(nodes)))), summed.row, summed.col, summed.data)

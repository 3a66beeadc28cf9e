"""The first split of each period, all at the one scale that the levels' rule picks."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from spaem_core.model.arrays import Graph
from spaem_core.model.levels.search import default_split
from spaem_core.model.levels.splits import MAP_EQUATION, Split, improved
from spaem_core.model.levels.steadiness import steadiness
from spaem_core.model.tracking.timeline import Timeline
from spaem_core.network import Ints, Network

ENOUGH_DEGREE = 16  # a period with a lower mean degree borrows from the periods around it
BORROWED = 0.5  # the weight of a borrowed edge
MOST_BORROWED = 8  # periods on each side
SAMPLES = 3  # the periods on which the scale is chosen
ROUNDS = 3


def first_labels(timeline: Timeline, seed: int) -> Iterator[Ints]:
    """Yield a group for each appearance, period by period."""
    resolution = _resolution(timeline, seed)
    for t, span in enumerate(timeline.spans):
        network, rng = _window(timeline, t), np.random.default_rng([seed, t])
        split = improved(Graph.of(network), resolution, rng, rounds=ROUNDS).without_crumbs()
        yield split.labels[: span.stop - span.start].astype(int)


def _resolution(timeline: Timeline, seed: int) -> float:
    """The modularity resolution, or the map equation, that comes closest to the default level.

    Asked in every period, its rule would flit between scales, and each change would look like a merge.
    """
    middles = (np.arange(SAMPLES) + 0.5) / SAMPLES * timeline.first[-1]
    windows = [_window(timeline, t) for t in np.unique(timeline.period[middles.astype(int)]).tolist()]
    graphs, rng = [Graph.of(each) for each in windows], np.random.default_rng(seed)
    levels = [
        Split.of(graph, default_split(each, seed, 1)) for graph, each in zip(graphs, windows, strict=True)
    ]
    implied = float(np.median([level.resolution if level.count > 1 else 1 for level in levels]))

    def closeness(resolution: float) -> float:
        total = 0.0
        for graph, level in zip(graphs, levels, strict=True):
            found = improved(graph, resolution, rng, rounds=2).without_crumbs()
            total += steadiness(level.labels, level.count, [found.labels]).mean()
        return round(total / len(levels), 2)

    return max((implied, MAP_EQUATION), key=closeness)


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

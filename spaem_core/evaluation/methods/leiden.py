"""The Leiden search of Traag, Waltman and van Eck (2019), for modularity or for the map equation."""

from functools import partial

import numpy as np

from spaem_core.evaluation.methods.grouping import Grouping
from spaem_core.model.arrays import Graph
from spaem_core.model.levels import budget
from spaem_core.model.levels.splits import MAP_EQUATION, improved
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.network import Network

_SEARCHES = 10  # as many as Infomap usually makes


def _find_groups(resolution: float, network: Network, c: int, seed: int, progress: OnProgress) -> Grouping:
    """The best of several searches. It chooses the number of groups itself."""
    graph, rng, splits = Graph.of(network), np.random.default_rng(seed), []
    searches = min(_SEARCHES, budget.repeats(network.n_edges))
    for search in range(1, searches + 1):
        splits.append(improved(graph, resolution, rng, rounds=3))
        progress(Progress(search / searches, f"search {search} of {searches}"))
    labels = np.zeros(network.n_nodes, int)
    labels[network.degrees > 0] = max(splits, key=lambda split: round(split.quality(resolution), 9)).labels
    return Grouping.from_labels(network, labels)


by_modularity = partial(_find_groups, 1.0)
by_map_equation = partial(_find_groups, MAP_EQUATION)

import networkx as nx
import numpy as np
import pytest

from spaem_core import Network, load_dataset
from spaem_core.model.arrays import Graph
from spaem_core.model.levels.splits import MAP_EQUATION, Split, connected_parts, improved


def code_length(graph, labels):
    """The map equation as it is usually written: an index codebook, and one for each group."""

    def bits(rates):
        return -sum(rate * np.log(rate / sum(rates)) for rate in rates if rate)

    total = 2 * graph.size("weight")
    groups = [np.flatnonzero(labels == r).tolist() for r in np.unique(labels)]
    exits = [nx.cut_size(graph, group, weight="weight") / total for group in groups]
    visits = [[strength / total for _, strength in graph.degree(group, "weight")] for group in groups]
    return bits(exits) + sum(bits([out, *inside]) for out, inside in zip(exits, visits, strict=True))


def modularity(graph, labels, resolution):
    groups = [np.flatnonzero(labels == r).tolist() for r in np.unique(labels)]
    return nx.community.modularity(graph, groups, resolution=resolution)


@pytest.mark.parametrize("resolution", [MAP_EQUATION, 0.5, 2.0])
@pytest.mark.parametrize("seed", range(2))
def test_quality_is_the_textbook_one_and_no_single_move_raises_it(resolution, seed):
    rng = np.random.default_rng(seed)
    graph = nx.connected_watts_strogatz_graph(30, 4, 0.15, seed=seed)
    nx.set_edge_attributes(graph, {edge: int(rng.integers(1, 5)) for edge in graph.edges}, "weight")
    arrays = Graph.of(Network.from_networkx(graph))

    def quality(labels):
        return modularity(graph, labels, resolution) if resolution else -code_length(graph, labels)

    found, other = improved(arrays, resolution, rng, rounds=6), Split.of(arrays, rng.integers(4, size=30))
    lead = found.quality(resolution) - other.quality(resolution)
    assert lead == pytest.approx(quality(found.labels) - quality(other.labels), rel=1e-5)
    for i, j in graph.to_directed().edges:
        moved = found.labels.copy()
        moved[i] = moved[j]
        assert quality(moved) <= quality(found.labels) + 1e-7


def test_the_search_reaches_karates_known_maximum():
    graph = Graph.of(load_dataset("karate"))
    best = max(improved(graph, 1, np.random.default_rng(seed), rounds=2).quality(1) for seed in range(5))
    assert best == pytest.approx(0.4198, abs=1e-4)  # Brandes and others, 2008


def test_crumbs_join_a_neighbour_but_separate_pieces_stay():
    graph = nx.disjoint_union(nx.lollipop_graph(9, 2), nx.path_graph(2))
    arrays = Graph.of(Network.from_networkx(graph))
    split = Split.of(arrays, np.repeat([0, 1, 2], [9, 2, 2])).without_crumbs()
    assert (split.sizes.tolist(), split.cuts) == ([11, 2], 0)


def test_groups_are_cut_into_connected_parts():
    arrays = Graph.of(Network.from_networkx(nx.path_graph(5)))
    assert connected_parts(arrays, np.array([0, 0, 1, 0, 0])).labels.tolist() == [0, 0, 1, 2, 2]


def test_a_splits_resolution_finds_it_again():
    graph = Graph.of(Network.from_networkx(nx.planted_partition_graph(40, 12, 0.8, 0.008, seed=0)))
    planted, rng = Split.of(graph, np.arange(480) // 12), np.random.default_rng(0)
    assert improved(graph, 1, rng, rounds=2).count < 35
    assert np.array_equal(improved(graph, planted.resolution, rng, rounds=2).labels, planted.labels)

from itertools import combinations, product
from math import comb, log

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.cluster.hierarchy import cut_tree, linkage
from scipy.spatial.distance import squareform

from spaem_core import Network, fit, load_dataset
from spaem_core.evaluation import planted
from spaem_core.evaluation.measures import accuracy, modularity
from spaem_core.evaluation.methods import METHODS, compression, random_walk, slpa, spectral
from spaem_core.evaluation.methods.grouping import TooSlowError


def find(method, network, c, seed=0):
    return METHODS[method].find(network, c, seed, lambda report: None)


def network_of(graph):
    return Network.from_edges([str(i) for i in range(len(graph))], *zip(*graph.edges, strict=True))


def test_the_mixture_model_gives_karate_members_9_and_31_the_papers_shares():
    found = find("mixture", load_dataset("karate"), 2)
    officers = found.shares.toarray()[:, found.labels[33]]
    assert officers[[0, 8, 30, 32]] == pytest.approx([0, 0.96, 0.92, 1], abs=0.006)


def test_the_mixture_model_finds_two_sides_that_are_no_communities():
    truth = planted.two_sided()
    sides = find("mixture", truth.network, 2).labels
    assert accuracy(sides, truth.labels) >= 0.95
    assert modularity(truth.network, sides) < -0.3
    assert accuracy(fit(truth.network, 2).labels, truth.labels) < 0.75


def test_the_mixture_model_follows_direction():
    # Even nodes point at 0 to 5 and odd ones at 6 to 11.
    arcs = [(i, j) for i in range(12) for j in range(12) if i != j and i % 2 == j // 6]
    network = Network.from_edges([str(i) for i in range(12)], *zip(*arcs, strict=True), directed=True)
    found = find("mixture", network, 2)
    assert accuracy(found.labels, np.arange(12) % 2) == 1
    assert "direction" in found.note


@pytest.mark.parametrize("method", ["girvan-newman", "compression"])
def test_the_dolphins_split_as_they_do_under_spaem(method):
    network = load_dataset("dolphins")
    assert accuracy(find(method, network, 2).labels, fit(network, 2).labels) == 1


def test_girvan_newman_equals_the_version_that_recomputes_every_path():
    graph = nx.from_scipy_sparse_array(load_dataset("dolphins").adjacency)
    expected = next(level for level in nx.community.girvan_newman(graph) if len(level) == 5)
    found = find("girvan-newman", load_dataset("dolphins"), 5).cover.toarray()
    assert {frozenset(np.flatnonzero(row)) for row in found} == set(map(frozenset, expected))


def test_spectral_modularity_reaches_newmans_figure_on_karate():
    network = load_dataset("karate")
    found = spectral.find_groups(network, None, 0, lambda report: None)
    assert (found.c, round(modularity(network, found.labels), 3)) == (4, 0.419)


@pytest.mark.parametrize("seed", range(4))
def test_compression_finds_the_shortest_of_all_descriptions(seed):
    graph = nx.gnm_random_graph(10, 24, seed=seed)

    def length(labels):
        blocks = {(0, 0): [], (0, 1): [], (1, 1): []}
        for i, j in combinations(graph, 2):
            blocks[min(labels[i], labels[j]), max(labels[i], labels[j])].append(graph.has_edge(i, j))
        return sum(log(comb(len(pairs), sum(pairs))) for pairs in blocks.values())

    found = find("compression", network_of(graph), 2).labels
    assert length(found) == pytest.approx(min(map(length, product((0, 1), repeat=10))))


@pytest.mark.parametrize(("k_out", "c"), [(4, 4), (12, 1)])
def test_compression_chooses_the_number_of_groups(k_out, c):
    assert compression.find_groups(planted.symmetric(k_out).network, None, 0, lambda report: None).c == c


def test_clique_percolation_lets_groups_overlap_and_leaves_nodes_out():
    graph = nx.Graph([*combinations(range(4), 2), *combinations(range(3, 8), 2), (7, 8)])
    found = find("cliques", network_of(graph), 2)
    assert found.cover.sum(axis=0).tolist() == [1, 1, 1, 2, 1, 1, 1, 1, 0]
    assert found.labels.tolist() == [1, 1, 1, 0, 0, 0, 0, 0, -1]


def test_clique_percolation_declines_a_small_dense_network():
    with pytest.raises(TooSlowError, match="cliques"):
        find("cliques", network_of(nx.complete_multipartite_graph(*[3] * 20)), 2)


def test_the_walker_steps_by_the_effective_conductance_that_networkx_gives():
    graph = nx.from_scipy_sparse_array(load_dataset("lesmis").adjacency)
    resistance = nx.resistance_distance(graph, weight="weight", invert_weight=False)
    conductance = np.array([[0 if i == j else 1 / resistance[i][j] for j in graph] for i in graph])
    steps = random_walk.transitions(nx.to_numpy_array(graph))
    assert steps == pytest.approx(conductance / conductance.sum(axis=1, keepdims=True))
    others = np.delete(steps[3] - steps[40], [3, 40])
    assert random_walk.distances(steps)[3, 40] == pytest.approx(np.linalg.norm(others))


def test_the_random_walk_stops_merging_where_modularity_is_highest():
    network = load_dataset("dolphins")
    gaps = random_walk.distances(random_walk.transitions(network.adjacency.toarray()))
    cuts = cut_tree(linkage(squareform(gaps, checks=False), "average")).T
    found = find("random-walk", network, 2)
    assert modularity(network, found.labels) == pytest.approx(max(modularity(network, cut) for cut in cuts))


@pytest.mark.parametrize("method", ["random-walk", "slpa"])
def test_groups_that_only_the_weights_show_are_found(method):
    truth = planted.weights_only(1, 1, 50)
    assert accuracy(find(method, truth.network, 2).labels, truth.labels) == 1


def test_slpa_finds_the_planted_overlaps():
    truth = planted.overlaps(0.05, 0.1, 300, 5)
    found = find("slpa", truth.network, 5)
    flagged, shared = found.cover.sum(axis=0) > 1, truth.cover.sum(axis=0) > 1
    assert found.c == 5
    assert (flagged & shared).sum() > 0.8 * flagged.sum() > 5


def test_slpa_parts_unconnected_holders_of_a_label_and_drops_a_group_inside_another():
    counts = np.zeros((6, 6))
    counts[[0, 1, 4, 5], 0] = counts[[2, 3], 1] = 60
    counts[0, 2] = counts[1, 1] = 41
    found = slpa.groups_at(network_of(nx.path_graph(6)), sparse.csr_array(counts), 0.3)
    assert sorted(np.flatnonzero(row).tolist() for row in found.cover.toarray()) == [
        [0, 1],
        [1, 2, 3],
        [4, 5],
    ]


@pytest.fixture(scope="module")
def large():
    n = 200_002  # one edge more than any of them takes
    return Network.from_edges([str(i) for i in range(n)], np.arange(n - 1), np.arange(1, n))


@pytest.mark.parametrize("method", METHODS)
class TestEveryMethod:
    def test_finds_plain_groups_and_leaves_out_a_node_with_no_edge(self, method):
        graph = nx.ring_of_cliques(3, 6)
        graph.add_node(18)
        found = find(method, network_of(graph), 3)
        assert (found.c, accuracy(found.labels[:18], np.arange(18) // 6), found.labels[18]) == (3, 1, -1)
        assert found.shares.sum(axis=1) == pytest.approx([1] * 18 + [0])

    @pytest.mark.parametrize("c", [1, 2, 5])
    @pytest.mark.parametrize(
        "graph",
        [nx.path_graph(2), nx.star_graph(6), nx.complete_graph(5), nx.Graph([(0, 1), (2, 3), (4, 5)])],
        ids=["edge", "star", "complete", "pieces"],
    )
    def test_is_consistent_and_repeatable_on_odd_networks(self, method, graph, c):
        found, again = (find(method, network_of(graph), c, seed=3) for _ in range(2))
        placed = np.flatnonzero(found.labels >= 0)
        assert found.cover.toarray()[found.labels[placed], placed].all()
        assert found.shares.sum(axis=1) == pytest.approx((found.labels >= 0).astype(float))
        assert (found.labels == again.labels).all()

    def test_can_be_cancelled(self, method):
        def cancel(report):
            raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            METHODS[method].find(load_dataset("karate"), 2, 0, cancel)


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"leiden", "map-equation"}))
def test_a_slow_method_declines_a_large_network(method, large):
    with pytest.raises(TooSlowError, match=r"Too slow here, with [\d,]+ "):
        find(method, large, 4)


def test_the_map_equation_parts_the_cliques_that_modularity_joins():
    ring = network_of(nx.ring_of_cliques(60, 5))
    assert accuracy(find("map-equation", ring, 2).labels, np.arange(300) // 5) == 1
    assert find("leiden", ring, 2).c <= 30  # Fortunato and Barthélemy's resolution limit

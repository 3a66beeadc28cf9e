from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import stats

from spaem_core import Network, find_levels, load_dataset
from spaem_core.model.arrays import Graph
from spaem_core.model.levels import budget
from spaem_core.model.levels import evidence as module
from spaem_core.model.levels.evidence import chance_test, evidence
from spaem_core.model.levels.random_copies import Rewiring
from spaem_core.model.levels.splits import matrix_of
from spaem_core.network.null_model import NullModel


def weighted(graph, seed):
    network = Network.from_networkx(graph)
    return replace(network, weights=np.random.default_rng(seed).lognormal(size=network.n_edges))


@pytest.mark.parametrize("two_mode", [False, True])
def test_a_copy_keeps_degrees_weights_and_sides_but_few_edges(two_mode):
    source = (
        nx.bipartite.gnmk_random_graph(80, 120, 1500, 0) if two_mode else nx.barabasi_albert_graph(200, 5, 0)
    )
    graph, sides = Graph.of(weighted(source, 0)), (np.arange(200) >= 80).astype(int)
    before, after = (
        matrix_of(graph),
        matrix_of(Rewiring.of(graph, sides if two_mode else None).copy(np.random.default_rng(0))),
    )
    assert np.array_equal(before.indptr, after.indptr) and not after.diagonal().any()
    assert np.array_equal(np.sort(before.data), np.sort(after.data))
    assert before.multiply(after).nnz < 0.25 * before.nnz
    tails, heads = after.nonzero()
    assert (sides[tails] != sides[heads]).all() == two_mode


def test_rewiring_reaches_each_graph_equally_often():
    graph, rng = Graph.of(Network.from_networkx(nx.cycle_graph(6))), np.random.default_rng(0)
    rewiring = Rewiring.of(graph, None)
    copies = (nx.from_scipy_sparse_array(matrix_of(rewiring.copy(rng))) for _ in range(400))
    # Six nodes of degree two make 60 hexagons, and 10 pairs of triangles.
    assert np.mean([not nx.is_connected(copy) for copy in copies]) == pytest.approx(1 / 7, abs=0.06)


def test_random_networks_seldom_pass():
    verdicts = Counter()
    for seed in range(8):
        for graph in (
            nx.gnm_random_graph(150, 450, seed),
            nx.barabasi_albert_graph(150, 3, seed),
            nx.bipartite.gnmk_random_graph(40, 110, 450, seed),
        ):
            verdicts.update([evidence(Network.from_networkx(graph)), evidence(weighted(graph, seed))])
    assert verdicts["clear"] <= 1 and verdicts["none"] >= 0.8 * verdicts.total()


@pytest.mark.parametrize("name", ["karate", "dolphins", "football", "polbooks", "lesmis", "netscience"])
def test_the_classic_networks_are_clear(name):
    assert evidence(load_dataset(name)) == "clear"


def test_weights_alone_can_be_the_structure():
    network = weighted(nx.complete_graph(24), 0)
    same_half = network.sources // 12 == network.targets // 12
    assert evidence(network) == "none"
    assert evidence(replace(network, weights=network.weights + 3 * same_half)) == "clear"


def test_the_levels_carry_the_same_verdict():
    network = Network.from_networkx(nx.barbell_graph(3, 0))
    assert find_levels(network).evidence == evidence(network) == "weak"


def test_counting_spares_the_copies_only_where_there_is_structure(monkeypatch):
    monkeypatch.setattr(budget, "WORK", 0)
    for edges in (300, 500, 2000):
        assert evidence(Network.from_networkx(nx.gnm_random_graph(400, edges, 1))) != "clear"
    monkeypatch.delattr(module, "Rewiring")
    assert evidence(Network.from_networkx(nx.planted_partition_graph(8, 40, 0.4, 0.01, 0))) == "clear"


def following_degree(graph, seed):
    network = weighted(graph, seed)
    ends = network.degrees[network.sources] * network.degrees[network.targets]
    return replace(network, weights=network.weights**0.5 * ends)


def test_heavy_edges_join_hubs_in_the_copies_as_they_do_in_the_network():
    graph = Graph.of(following_degree(nx.barabasi_albert_graph(300, 3, 0), 0))
    copy = Rewiring.of(graph, None).copy(np.random.default_rng(0))

    def correlation(each):
        edges, degrees = matrix_of(each).tocoo(), np.diff(each.first)
        return stats.spearmanr(edges.data, degrees[edges.row] * degrees[edges.col]).statistic

    assert correlation(copy) == pytest.approx(correlation(graph), abs=0.05)


def test_weights_that_follow_degree_neither_hide_groups_nor_invent_them():
    groups = nx.disjoint_union_all([nx.barabasi_albert_graph(60, 3, seed) for seed in range(4)])
    groups.add_edges_from(nx.gnm_random_graph(240, 200, 0).edges)
    test = chance_test(following_degree(groups, 0))
    assert (test.verdict, test.baseline) == ("clear", "rewired")
    random = [evidence(following_degree(nx.barabasi_albert_graph(150, 3, seed), seed)) for seed in range(8)]
    assert random.count("none") >= 6 and "clear" not in random


def test_the_numbers_are_karates_modularity_and_students_p():
    test = chance_test(load_dataset("karate"))
    assert test.modularity == pytest.approx(0.4198, abs=0.005)  # Brandes and others, 2008
    t = (test.modularity - test.mean) / test.spread / (1 + 1 / test.copies) ** 0.5
    assert test.p == pytest.approx(stats.t.sf(t, test.copies - 1), rel=1e-3)
    assert 0.25 < test.mean < 0.35


def test_a_network_built_from_a_table_is_compared_with_shuffled_tables():
    class Geometric(NullModel):
        def sample(self, rng):
            return Network.from_networkx(nx.random_geometric_graph(120, 0.15, seed=int(rng.integers(1000))))

    network = Geometric().sample(np.random.default_rng(0))
    test = chance_test(replace(network, null_model=Geometric()))
    assert evidence(network) == "clear" != test.verdict and test.baseline == "shuffled table"

import itertools
import math
import tracemalloc
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from spaem_core import Network, fit, load_dataset
from spaem_core.evaluation.measures import cover_of, shared_members
from spaem_core.evaluation.planted import overlaps
from spaem_core.model.kernels import membership as compiled
from spaem_core.model.kernels.beliefs import Beliefs, Model
from spaem_core.model.membership import sets
from spaem_core.model.membership.probability import membership_probability


def ties_of(labels):
    """A fit's ties, for main communities that are given."""
    linked = np.flatnonzero(labels >= 0)
    return sparse.csr_array((np.ones(len(linked)), (linked, labels[linked])), (len(labels), labels.max() + 1))


def memberships(graph, c):
    result = fit(Network.from_networkx(graph), c)
    return dict(zip(result.network.nodes, result.cover("firm").sum(axis=0).tolist(), strict=True))


def blocks(chances, size, seed=0):
    graph = nx.stochastic_block_model([size] * len(chances), chances, seed=seed)
    return Network.from_networkx(graph), np.arange(len(graph)) // size


@pytest.mark.parametrize("weigh_sets", [sets.weigh_sets, compiled.weigh_sets])
def test_a_nodes_posterior_is_the_sum_over_all_its_possible_sets(weigh_sets):
    """A hub with leaves in five communities, against the model's equations set by set."""
    rng = np.random.default_rng(1)
    labels = np.array([0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 4])
    leaves, c = len(labels) - 1, 5
    model = Model(
        first=np.append(0, leaves + np.arange(leaves + 1)),
        far=np.append(np.arange(1, leaves + 1), np.zeros(leaves, int)),
        evidence=rng.uniform(0.5, 1.5, 2 * leaves),
        stray=np.append(rng.uniform(0.2, 0.6, c)[labels[1:]], np.ones(leaves)),
        lift=rng.uniform(3, 6, c),
        popularity=np.full(c, 1 / c),
        size_prior=rng.dirichlet(np.ones(8)),
    )
    old, new = (Beliefs.main_only(labels, np.full(len(labels), c)) for _ in range(2))
    weigh_sets(model, old, new)

    expected = np.zeros(c)
    for k in range(1, c + 1):
        for others in itertools.combinations(range(1, c), k - 1):
            chosen = [0, *others]
            each_tie = model.stray[:leaves] + np.isin(labels[1:], chosen) * model.lift[labels[1:]] / k
            prior = model.size_prior[k - 1] / math.comb(c, k)
            expected[chosen] += prior * np.prod(each_tie ** model.evidence[:leaves])
    assert new.end[0] == c
    assert new.probability[:c] == pytest.approx(expected[new.community[:c]] / expected[0])


@pytest.mark.parametrize("seed", range(6))
def test_the_kernel_agrees_with_the_plain_reference(seed):
    rng = np.random.default_rng(seed)
    truth = overlaps(0.1 * seed, 0.4, n=60, c=int(rng.integers(2, 20)), degree=4 + 3 * seed, seed=seed)
    weights = rng.lognormal(0, 2 * (seed % 2), truth.network.n_edges)
    network = replace(truth.network, weights=weights)
    ties = ties_of(np.where(network.degrees > 0, truth.labels, -1))
    fast, plain = (membership_probability(network, ties, compiled=each).toarray() for each in (True, False))
    assert fast == pytest.approx(plain, abs=1e-6)


@pytest.mark.parametrize("name", ["karate", "lesmis", "netscience"])
def test_the_firm_cover_is_a_cut_that_keeps_main_communities(name):
    result = fit(load_dataset(name), 6, restarts=1)
    probability = result.membership_probability().toarray().T
    main = result.labels == np.arange(6)[:, None]
    assert probability.min() >= 0 and probability.max() <= 1
    assert np.array_equal(probability.max(axis=0), probability.T[main.T])
    assert np.array_equal(result.cover("firm"), probability >= 0.5)
    assert np.array_equal(result.cover("firm", certainty=0.95), probability >= np.where(main, 0.5, 0.95))


@pytest.mark.parametrize("weighted", [False, True])
def test_firm_overlaps_are_the_planted_ones(weighted):
    truth = overlaps(mu=0.2, seed=77)
    weights = np.random.default_rng(0).uniform(500, 1000, truth.network.n_edges)
    result = fit(replace(truth.network, weights=weights) if weighted else truth.network, 10, restarts=1)
    flagged, real = result.cover("firm").sum(axis=0) > 1, truth.cover.sum(axis=0) > 1
    hits = (flagged & real).sum()
    assert hits >= 0.95 * flagged.sum() and 2 * hits >= 0.92 * (flagged.sum() + real.sum())


def test_the_probabilities_are_calibrated_where_overlaps_are_hard_to_see():
    truth = overlaps(mu=0.35, overlapping=0.3, n=3000, degree=14, seed=5)
    result = fit(truth.network, 10, restarts=1)
    entries = result.membership_probability().tocoo()
    group = shared_members(cover_of(result.labels), truth.cover).argmax(axis=1)
    second = entries.col != result.labels[entries.row]
    given, real = entries.data[second], truth.cover[group[entries.col], entries.row][second]
    bands = (given * 3.999).astype(int)
    assert np.bincount(bands).min() > 50
    assert np.abs(np.bincount(bands, given - real)).sum() / len(given) < 0.06


def test_stray_edges_are_not_taken_for_overlaps():
    result = fit(overlaps(mu=0.2, overlapping=0, seed=78).network, 10, restarts=1)
    assert np.mean(result.cover("firm").sum(axis=0) > 1) <= 0.002 < np.mean(result.cover().sum(axis=0) > 1)


def test_neighbouring_groups_do_not_make_their_members_overlap():
    """Like two classes of one year, each pair of groups has ten times the usual contact."""
    chances = np.kron(np.eye(4), [[0.4, 0.09], [0.09, 0.4]]) + 0.01
    network, labels = blocks(chances.tolist(), 50)
    assert np.mean((membership_probability(network, ties_of(labels)) >= 0.5).sum(axis=1) > 1) < 0.02


@pytest.mark.parametrize(("cliques", "size"), [(2, 4), (2, 5), (2, 12), (3, 5), (6, 6)])
def test_cliques_share_their_common_node_and_no_other(cliques, size):
    found = memberships(nx.windmill_graph(cliques, size), cliques)
    assert found.pop("0") == cliques and set(found.values()) == {1}


@pytest.mark.parametrize("size", [3, 4, 8])
def test_one_edge_between_cliques_is_no_overlap(size):
    assert set(memberships(nx.ring_of_cliques(6, size), 6).values()) == {1}
    assert set(memberships(nx.barbell_graph(size, 0), 2).values()) == {1}


def test_a_hub_joins_a_small_group_that_it_knows_whole():
    """Five ties of 65 are no even division, but they are the whole of the club."""
    graph = nx.disjoint_union_all([nx.gnp_random_graph(100, 0.2, seed=each) for each in range(4)])
    graph.add_edges_from((0, other) for other in range(1, 61))
    graph.add_edges_from(itertools.combinations([0, *range(400, 405)], 2))
    probability = membership_probability(Network.from_networkx(graph), ties_of(np.arange(405) // 100))
    assert probability[0, 4] > 0.9


def test_a_hub_does_not_carry_its_close_friend_into_every_community():
    graph = nx.windmill_graph(5, 6)
    graph.add_edges_from(("friend", other) for other in range(1, 21))
    graph.add_edge("friend", 0, weight=30)
    network = Network.from_networkx(graph)
    labels = np.array([0 if node in ("0", "friend") else (int(node) - 1) // 5 for node in network.nodes])
    probability = membership_probability(network, ties_of(labels)).toarray()
    assert probability[network.nodes.index("friend")].round().tolist() == [1, 1, 1, 1, 0]


def test_a_barely_attached_node_is_in_no_community():
    graph = nx.barbell_graph(20, 0)
    graph.add_edge(0, "leaf")
    found = memberships(graph, 2)
    assert found.pop("leaf") == 0 and set(found.values()) == {1}


def test_leaves_are_members_where_degrees_vary():
    assert set(memberships(nx.disjoint_union(nx.star_graph(30), nx.star_graph(9)), 2).values()) == {1}


@pytest.mark.parametrize(
    ("name", "c", "node"), [("karate", 2, "3"), *(("lesmis", c, "Valjean") for c in (3, 4, 5, 6, 8))]
)
def test_the_well_known_bridges_are_firm(name, c, node):
    network = load_dataset(name)
    assert fit(network, c).cover("firm")[:, network.nodes.index(node)].sum() > 1


@pytest.mark.parametrize("unit", [1e-9, 0.3, 1e12])
def test_the_unit_of_the_weights_does_not_matter(unit):
    result = fit(load_dataset("lesmis"), 5)
    scaled = membership_probability(
        replace(result.network, weights=result.network.weights * unit), result.ties
    )
    assert scaled.toarray() == pytest.approx(result.membership_probability().toarray(), abs=1e-5)


def test_weights_alone_can_show_an_overlap():
    i, j = np.triu_indices(41, 1)
    heavy = (i // 20 == j // 20) | (j == 40)
    network = Network.from_edges(list(map(str, range(41))), i, j, np.where(heavy, 50, 1))
    assert fit(network, 2).cover("firm").sum(axis=0).tolist() == [1] * 40 + [2]


def test_a_matrix_of_correlations_has_no_firm_overlap():
    rng = np.random.default_rng(0)
    series = rng.normal(size=(4, 200)).repeat(10, axis=0) + 0.7 * rng.normal(size=(40, 200))
    i, j = np.triu_indices(40, 1)
    weights = np.corrcoef(series + 0.7 * rng.normal(size=200))[i, j]
    result = fit(Network.from_edges(list(map(str, range(40))), i, j, weights), 4)
    assert result.cover("firm").sum(axis=0).tolist() == [1] * 40


@pytest.mark.parametrize("seed", range(20))
def test_any_network_and_grouping_give_probabilities(seed):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(2, 30))
    ends = np.append(rng.integers(n, size=(2, int(rng.integers(4 * n)))), [[0], [1]], axis=1)
    network = Network.from_edges(list(map(str, range(n))), *ends, rng.lognormal(0, seed, ends.shape[1]))
    labels = np.where(network.degrees > 0, rng.integers(rng.integers(1, n + 1), size=n), -1)
    with np.errstate(divide="raise", invalid="raise", over="raise"):
        probability = membership_probability(network, ties_of(labels), compiled=bool(seed % 2)).toarray()
    assert ((probability >= 0) & (probability <= 1)).all() and not probability[labels < 0].any()


def test_memory_does_not_grow_with_communities_times_nodes():
    truth = nx.ring_of_cliques(3000, 4)
    network, labels = Network.from_networkx(truth), np.arange(len(truth)) // 4
    membership_probability(network, ties_of(labels))  # loads the kernel
    tracemalloc.start()
    membership_probability(network, ties_of(labels))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3000 * network.n_nodes / 2


@pytest.mark.parametrize("seed", range(2))
def test_a_node_is_in_the_community_that_holds_most_of_its_edges_and_in_none_that_it_cannot_reach(seed):
    network = Network.from_networkx(nx.powerlaw_cluster_graph(300, 3, 0.5, seed=seed))
    result = fit(network, 8, restarts=1)
    edges_to = network.adjacency @ np.eye(8)[result.labels]
    is_main = np.eye(8, dtype=bool)[result.labels]
    holds_most = (2 * edges_to > network.degrees[:, None]) & ~is_main
    assert holds_most.any() and result.cover("firm").T[holds_most].all()
    assert not result.membership_probability().toarray()[(edges_to == 0) & ~is_main].any()


@pytest.mark.parametrize("c", range(2, 7))
def test_shares_that_are_equal_but_for_rounding_are_exactly_equal(c):
    """Else the processor would choose the main community of a 50/50 node."""
    second, largest = np.sort(fit(load_dataset("polbooks"), c).shares.toarray())[:, -2:].T
    assert not ((second < largest) & (second > largest - 1e-9)).any()

from itertools import combinations, permutations
from math import log2

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from sklearn import metrics

from spaem_core import InputError, load_dataset
from spaem_core.evaluation import measures

SEEDS = range(15)


def random_partitions(seed):
    rng = np.random.default_rng(seed)
    a = rng.integers(rng.integers(1, 6), size=rng.integers(2, 60))
    return a, np.where(rng.random(len(a)) < 0.6, a, rng.integers(5, size=len(a)))


def random_covers(seed):
    rng = np.random.default_rng(seed)
    a = rng.random((rng.integers(2, 6), 40)) < rng.uniform(0.1, 0.6)
    b = a ^ (rng.random(a.shape) < rng.uniform(0, 0.4))
    return a, np.vstack([b[1:], ~a[:1], rng.random((seed % 3, 40)) < 0.3])


def plain_onmi(a, b):
    def h(mask):
        return -mask.mean() * log2(mask.mean()) if mask.any() else 0

    def entropy(x):
        return h(x) + h(~x)

    def given(x, y):
        alike, unlike = h(x & y) + h(~x & ~y), h(x & ~y) + h(~x & y)
        return alike + unlike - entropy(y) if alike >= unlike else entropy(x)

    def explained(xs, ys):
        return sum(entropy(x) - min(given(x, y) for y in ys) for x in xs)

    return (explained(a, b) + explained(b, a)) / 2 / max(sum(map(entropy, a)), sum(map(entropy, b)))


def plain_omega(a, b):
    pairs = list(combinations(range(a.shape[1]), 2))
    in_a, in_b = (np.array([(x[:, i] & x[:, j]).sum() for i, j in pairs]) for x in (a, b))
    expected = sum((in_a == k).mean() * (in_b == k).mean() for k in range(len(a) + 1))
    return ((in_a == in_b).mean() - expected) / (1 - expected)


@pytest.mark.parametrize(
    ("a", "b"),
    [
        *map(random_partitions, SEEDS),
        ([0, 0], [1, 1]),
        ([0, 1, 2], [2, 1, 0]),
        ([0, 0, 0], [0, 1, 2]),
        ([3], [4]),
    ],
)
def test_partition_measures_equal_scikit_learn(a, b):
    assert measures.nmi(a, b) == pytest.approx(metrics.normalized_mutual_info_score(a, b), abs=1e-12)
    assert measures.ari(a, b) == pytest.approx(metrics.adjusted_rand_score(a, b), abs=1e-12)
    assert (measures.confusion(a, b).toarray() == metrics.cluster.contingency_matrix(a, b)).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_accuracy_is_that_of_the_best_renaming(seed):
    a, b = random_partitions(seed)
    best = max((np.array(renaming)[a] == b).mean() for renaming in permutations(range(5)))
    assert measures.accuracy(a, b) == pytest.approx(best)


def test_matching_is_not_greedy_and_skips_groups_with_nothing_in_common():
    assert measures.best_matching(np.array([[5, 4, 0], [4, 0, 0], [1, 0, 0]])).tolist() == [1, 0, -1]


@pytest.mark.parametrize("seed", SEEDS)
def test_cover_measures_equal_their_definitions(seed, monkeypatch):
    monkeypatch.setattr(measures, "_PAIRS_AT_ONCE", 100)
    a, b = random_covers(seed)
    assert measures.onmi(a, b) == pytest.approx(plain_onmi(a, b))
    assert measures.omega(a, b) == pytest.approx(plain_omega(a, b))
    assert measures.onmi(a, a[::-1]) == pytest.approx(1)
    assert measures.omega(a, a[::-1]) == 1


def test_omega_of_large_partitions_is_the_ari():
    rng = np.random.default_rng(0)
    a = rng.integers(30, size=100_000)
    b = np.where(rng.random(len(a)) < 0.7, a, rng.integers(30, size=len(a)))
    found = measures.omega(measures.cover_of(a), measures.cover_of(b))
    assert found == pytest.approx(metrics.adjusted_rand_score(a, b))


def test_a_cover_with_no_group_tells_nothing():
    a, _ = random_covers(0)
    assert measures.onmi(a, a[:0]) == 0
    assert measures.omega(a, a[:0]) == pytest.approx(0)


def test_modularity_equals_networkx():
    network = load_dataset("lesmis")
    graph = nx.from_scipy_sparse_array(network.adjacency)
    labels = np.random.default_rng(0).integers(-1, 4, network.n_nodes)
    parts = [set(np.flatnonzero(labels == r)) for r in range(4)] + [{i} for i in np.flatnonzero(labels < 0)]
    assert measures.modularity(network, labels) == pytest.approx(nx.community.modularity(graph, parts))


def test_groupings_of_different_nodes_are_refused():
    with pytest.raises(InputError, match="have 2 and 3"):
        measures.nmi([0, 1], [0, 1, 1])
    with pytest.raises(InputError, match="have 2 and 3"):
        measures.onmi(np.ones((1, 2), bool), np.ones((1, 3), bool))


@pytest.mark.parametrize("seed", range(30))
def test_the_sparse_matching_is_as_good_as_the_dense_one(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, 15, 2)
    table = rng.integers(1, 6, shape) * (rng.random(shape) < rng.random() / 2)
    matching = measures.best_matching(table)
    rows = np.flatnonzero(matching >= 0)
    assert len(set(matching[rows])) == len(rows) and table[rows, matching[rows]].all()
    assert table[rows, matching[rows]].sum() == table[linear_sum_assignment(table, maximize=True)].sum()

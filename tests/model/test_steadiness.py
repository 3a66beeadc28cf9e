import networkx as nx
import numpy as np
import pytest

from spaem_core import Network, find_levels
from spaem_core.analysis.look import renumbered
from spaem_core.model.arrays import Graph
from spaem_core.model.levels.splits import matrix_of
from spaem_core.model.levels.steadiness import shaken, steadiness


@pytest.mark.parametrize("seed", range(3))
def test_steadiness_is_the_mean_of_the_best_jaccard_indices(seed):
    labels, *copies = np.random.default_rng(seed).integers(5, size=(4, 40))

    def best(group, other):
        return max((group & (other == r)).sum() / (group | (other == r)).sum() for r in set(other))

    expected = [np.mean([best(labels == r, other) for other in copies]) for r in range(6)]
    assert steadiness(labels, 6, copies) == pytest.approx(expected)


def test_a_shaken_copy_is_symmetric_with_exponential_weights():
    copy = shaken(Graph.of(Network.from_networkx(nx.complete_graph(100))), np.random.default_rng(0))
    assert (matrix_of(copy) != matrix_of(copy).T).nnz == 0
    assert copy.strengths == pytest.approx(matrix_of(copy).sum(axis=1))
    assert (copy.weights.mean(), copy.weights.std()) == pytest.approx((1, 1), abs=0.06)


def test_a_clique_is_steadier_than_groups_that_blur_and_keeps_its_figure_when_renumbered():
    chances = [[1, 0.01, 0.01], [0.01, 0.5, 0.14], [0.01, 0.14, 0.5]]
    levels = find_levels(Network.from_networkx(nx.stochastic_block_model([15, 20, 20], chances, seed=0)))
    result = next(each for each in levels.fits if each.c == 3)
    for each in (result, renumbered(result, [2, 0, 1])):
        clique = each.labels[0]
        assert each.steadiness[clique] > 0.98 and np.delete(each.steadiness, clique).max() < 0.95

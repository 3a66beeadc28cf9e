from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from spaem_core import Network, find_levels, load_dataset
from spaem_core.evaluation.measures import nmi
from spaem_core.model.levels.search import default_split
from spaem_core.model.levels.thinning import thinned

TRUTH = np.arange(64) // 16


@pytest.fixture(scope="module")
def network():
    """The correlations of four groups of series, on top of a strong signal that all share."""
    rng = np.random.default_rng(0)
    series = 2 * rng.normal(size=200) + rng.normal(size=(4, 200))[TRUTH] + rng.normal(size=(64, 200))
    sources, targets = np.triu_indices(64, 1)
    weights = np.corrcoef(series)[sources, targets]
    return Network.from_edges(list(map(str, range(64))), sources, targets, weights)


def test_each_node_keeps_its_root_n_strongest_edges(network):
    weights = network.adjacency.toarray()
    strongest = weights >= np.sort(weights)[:, [-8]]
    result = thinned(network)
    assert np.array_equal(result.adjacency.toarray(), weights * (strongest | strongest.T))
    assert f"8 strongest edges, which leaves {result.n_edges} of 2,016" in result.notes[-1]
    assert thinned(result) is result


def test_sparse_unweighted_and_very_uneven_networks_are_left_alone(network):
    uneven = replace(network, weights=np.random.default_rng(0).lognormal(sigma=3, size=network.n_edges))
    for each in (load_dataset("lesmis"), network.without_weights(), uneven):
        assert thinned(each) is each


def test_a_matrix_of_correlations_gives_its_groups_and_says_how(network):
    result = find_levels(network).default
    assert nmi(result.labels, TRUTH) == pytest.approx(1)
    assert result.cover("firm").sum() == 64 and "thinned" in result.network.notes[-1]
    assert find_levels(network, thin=False).default.network is network


def test_the_split_that_sets_a_historys_scale_is_of_the_network_as_it_is_given(network):
    """Beside two strong camps, the four groups show only once the network is thinned."""
    camps = replace(network, weights=network.weights + 20 * (network.sources // 32 == network.targets // 32))
    assert (default_split(camps).max() + 1, default_split(thinned(camps)).max() + 1) == (2, 4)


def test_a_graph_is_thinned_in_its_own_order(network):
    order = np.random.default_rng(0).permutation(64).tolist()
    graph = nx.Graph()
    graph.add_nodes_from(order)
    graph.add_weighted_edges_from(
        zip(network.sources.tolist(), network.targets.tolist(), network.weights, strict=True)
    )
    result = find_levels(graph).default
    assert nmi(result.labels, TRUTH[order]) == pytest.approx(1)
    assert result.q().sum(axis=1) == pytest.approx(np.ones(thinned(network).n_edges))

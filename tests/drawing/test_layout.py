from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist

from spaem_core import Network, fit, load_dataset
from spaem_core.drawing.layout import forces
from spaem_core.drawing.layout.positions import largest_ties, layout, node_radii, place_nodes
from spaem_core.drawing.scenes.browser import compact_json, scene_data
from spaem_core.drawing.scenes.community_map import community_map
from spaem_core.drawing.scenes.network_scene import network_scene


@pytest.mark.parametrize(("name", "c"), [("karate", 2), ("football", 12), ("lesmis", 5), ("netscience", 20)])
def test_nodes_do_not_touch_and_communities_sit_apart(analyse, name, c):
    analysis = analyse(name, c)
    positions, labels = analysis.positions, analysis.fit.labels
    radii = node_radii(largest_ties(analysis.fit))
    first, second = np.triu_indices(len(radii), 1)
    assert (pdist(positions) > radii[first] + radii[second]).all()
    centres = np.array([positions[labels == r].mean(axis=0) for r in range(c)])
    nearest = np.linalg.norm(positions[:, None] - centres, axis=2).argmin(axis=1)
    plain = analysis.cover.toarray().sum(axis=0) == 1
    assert (nearest == labels)[plain].mean() > 0.95


def test_overlapping_nodes_sit_between_their_communities(analyse):
    analysis = analyse("karate", 2)
    overlapping = analysis.cover.toarray().all(axis=0)
    a, b = (analysis.positions[members & ~overlapping].mean(axis=0) for members in analysis.cover.toarray())
    along = (analysis.positions[overlapping] - a) @ (b - a) / ((b - a) @ (b - a))
    assert ((along > 0.15) & (along < 0.85)).all()


def test_another_seed_with_the_same_optimum_moves_nothing():
    network = load_dataset("dolphins")
    first, second = (layout(fit(network, 2, seed=seed)) for seed in (0, 1))
    assert np.abs(first - second).max() < 0.3


@pytest.mark.parametrize("seed", range(12))
def test_any_small_graph_gets_distinct_finite_positions(seed):
    rng = np.random.default_rng(seed)
    graph = nx.gnm_random_graph(int(rng.integers(2, 30)), int(rng.integers(1, 25)), seed=seed)
    network = Network.from_networkx(graph)
    c = int(rng.integers(1, min(6, (network.degrees > 0).sum()) + 1))
    positions = layout(fit(network, c, restarts=1))
    assert positions.shape == (network.n_nodes, 2)
    assert pdist(positions).min() > 0.2


@pytest.mark.parametrize("seed", range(40))
def test_any_fit_can_be_laid_out_and_drawn(seed, analyse):
    """Many communities on a small network give ties, empty communities and ones that lead no node."""
    graph = nx.gnm_random_graph(6 + seed, 8 + 2 * seed, seed=seed)
    analysis = analyse(Network.from_networkx(graph), 1 + 7 * seed % len(graph))
    assert np.isfinite(analysis.positions).all()
    for scene in network_scene(analysis, outlines=True), community_map(analysis):
        assert np.isfinite(scene.nodes.positions).all() and "NaN" not in compact_json(scene_data(scene))


def test_a_community_that_leads_a_node_by_a_hair_is_laid_out():
    shares = sparse.csr_array([[1, 0, 0], [0.4999, 0.5001, 0], [0, 0, 1]])
    assert np.isfinite(place_nodes(sparse.csr_array(1 - np.eye(3)), shares, np.full(3, 0.3))).all()


def test_plain_python_places_nodes_as_the_compiled_code_does(monkeypatch):
    result = fit(load_dataset("karate"), 3)
    forces.load()
    compiled = layout(result)
    monkeypatch.setattr(forces, "_compiled", lambda function: SimpleNamespace(signatures=[]))
    assert np.allclose(layout(result), compiled, atol=1e-6)

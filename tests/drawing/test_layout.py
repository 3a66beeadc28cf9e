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
from spaem_core.model.preview import sketch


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
    first, second = (layout(fit(network, 2, restarts=3, seed=seed)) for seed in (0, 1))
    assert np.abs(first - second).max() < 0.3


@pytest.mark.parametrize("seed", range(40))
def test_any_fit_can_be_laid_out_and_drawn(seed, analyse):
    """Many communities on a small network give equal shares, empty communities and ones that lead no node."""
    rng, n = np.random.default_rng(seed), 2 + seed // 2
    network = Network.from_networkx(nx.gnm_random_graph(n, int(rng.integers(1, 2 * n)), seed=seed))
    analysis = analyse(network, int(rng.integers(np.count_nonzero(network.degrees))) + 1)
    assert analysis.positions.shape == (n, 2) and pdist(analysis.positions).min() > 0.2
    for scene in network_scene(analysis, outlines=True), community_map(analysis):
        assert np.isfinite(scene.nodes.positions).all() and "NaN" not in compact_json(scene_data(scene))


def test_a_community_that_leads_a_node_by_a_hair_is_laid_out():
    shares = sparse.csr_array([[1, 0, 0], [0.4999, 0.5001, 0], [0, 0, 1]])
    assert np.isfinite(place_nodes(sparse.csr_array(1 - np.eye(3)), shares, np.full(3, 0.3))).all()


def test_plain_python_places_nodes_as_the_compiled_code_does(monkeypatch):
    result = fit(Network.from_networkx(nx.barbell_graph(5, 2)), 3, restarts=1)
    forces.load()
    compiled = layout(result)
    monkeypatch.setattr(forces, "_compiled", lambda function: SimpleNamespace(signatures=[]))
    assert np.allclose(layout(result), compiled, atol=1e-6)


def test_a_sketch_is_placed_without_the_compiler_and_its_groups_sit_apart(monkeypatch):
    result = sketch(load_dataset("netscience"))
    monkeypatch.setattr(forces, "_compiled", lambda function: SimpleNamespace(signatures=[]))
    positions = layout(result)
    centres = np.array([positions[result.labels == r].mean(axis=0) for r in range(result.c)])
    nearest = np.linalg.norm(positions[:, None] - centres, axis=2).argmin(axis=1)
    assert pdist(positions).min() > 0.5 and (nearest == result.labels).mean() > 0.95


def test_a_crowd_of_unlinked_discs_is_packed_closely_without_overlap():
    radii = np.sqrt(np.random.default_rng(0).choice([2, 2, 2, 3, 5, 20], 600))
    centres = forces.arrange_discs(np.zeros((600, 2)), radii, np.empty((0, 2), int), np.empty(0))
    first, second = np.triu_indices(600, 1)
    assert (pdist(centres) - radii[first] - radii[second]).min() > -0.05
    assert (radii**2).sum() > 0.5 * (np.hypot(*centres.T) + radii).max() ** 2

"""Pieces, levels and crowds, on networks whose groups are planted and whose fits are written down."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import KDTree

from spaem_core import Fit, Network, load_dataset
from spaem_core.analysis.look import first_look
from spaem_core.analysis.settings import Settings
from spaem_core.drawing.layout import embedding, positions
from spaem_core.drawing.layout.carried import carried_positions
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.nesting import nested
from spaem_core.drawing.layout.positions import layout
from spaem_core.drawing.scenes.excerpts import Excerpt, scene_for
from spaem_core.export import printed_graph
from spaem_core.export.pictures import png, svg
from spaem_core.model.levels.levels import Levels


def fit_of(network, labels):
    linked = np.flatnonzero(network.degrees)
    ties = sparse.csr_array(
        (network.degrees[linked], (linked, labels[linked])), (len(labels), labels.max() + 1)
    )
    # A trace of every neighbour's community lets each edge be explained.
    return Fit(network, ties + 1e-4 * (network.adjacency @ ties.sign()), 0.0, True)


def planted_levels(size, pairs=0, alone=0):
    """Three broad groups of four fine ones, then separate pairs, and nodes with no edge."""
    rng, n = np.random.default_rng(0), 12 * size
    tails = rng.integers(n, size=6 * n)
    span = rng.choice([size, 4 * size, n], len(tails), p=[0.85, 0.13, 0.02])
    heads = tails // span * span + rng.integers(span)
    twos = n + 2 * np.arange(pairs)
    names = [str(node) for node in range(n + 2 * pairs + alone)]
    network = Network.from_edges(names, [*tails, *twos], [*heads, *twos + 1]).without_weights()
    rest = np.append(np.repeat(np.arange(pairs), 2), np.zeros(alone, dtype=int))
    fits = (fit_of(network, np.append(np.arange(n) // (n // c), c + rest)) for c in (3, 12))
    broad, fine = fits
    return Levels((broad, fine), fine, "clear")


def analysis_of(levels, level="fine"):
    result = levels.at(level)
    look, settings = first_look(result), Settings(level=level)
    places = layout(result, levels.fits)
    return LaidOut("", result.network, settings, result, look.names, look.colours, places, levels=levels)


@pytest.fixture(scope="module")
def crowd():
    return analysis_of(planted_levels(100, pairs=40, alone=5))


def boxes_of(points, groups):
    return [
        (points[groups == each].min(axis=0), points[groups == each].max(axis=0)) for each in np.unique(groups)
    ]


@pytest.mark.parametrize("seed", range(6))
def test_unconnected_pieces_lie_apart_even_within_one_community(seed):
    rng = np.random.default_rng(seed)
    sizes = [60 if seed % 2 else 3, *rng.integers(1, 12, 25)]
    network = Network.from_networkx(nx.disjoint_union_all(nx.wheel_graph(int(size)) for size in sizes))
    points = layout(fit_of(network, rng.integers(2, size=network.n_nodes)))
    boxes = boxes_of(points, network.components)
    for at, (low, high) in enumerate(boxes):
        assert all(((low > far + 0.5) | (near > high + 0.5)).any() for near, far in boxes[:at])
    width, height = np.ptp(points, axis=0)
    assert 0.9 < width / height < 2.2


@pytest.mark.parametrize("size", [12, 100])
def test_places_hold_between_levels(size):
    levels = planted_levels(size)
    broad, fine = (layout(each, levels.fits) for each in levels.fits)
    for axis in range(2):
        assert np.corrcoef(broad[:, axis], fine[:, axis])[0, 1] > 0.95
    parents = levels.fits[0].labels
    middles = np.array([fine[parents == r].mean(axis=0) for r in range(3)])
    assert (KDTree(middles).query(fine)[1] == parents).mean() > 0.95


def test_places_do_not_depend_on_how_communities_are_numbered():
    result = planted_levels(12).default
    shuffled = replace(result, ties=result.ties[:, np.random.default_rng(0).permutation(result.c)])
    assert np.allclose(layout(result), layout(shuffled), atol=1e-6)


@pytest.mark.parametrize("seed", range(10))
def test_levels_that_do_not_nest_give_way_to_the_one_shown(seed):
    broad, shown, fine = (np.random.default_rng([seed, c]).integers(-1, c, 80) for c in (3, 6, 20))
    nesting = nested(np.arange(80) // 50, shown, [broad], [fine])
    for outer, inner in zip(nesting.tiers, nesting.tiers[1:], strict=False):
        assert len(set(zip(outer, inner, strict=True))) == len(set(inner))
    assert len(set(nesting.tiers[nesting.own])) == len(set(zip(np.arange(80) // 50, shown, strict=True)))


def test_hops_are_shortest_paths():
    adjacency = load_dataset("netscience").adjacency
    assert np.array_equal(embedding._hops(adjacency, 7), shortest_path(adjacency, unweighted=True, indices=7))


def test_nodes_keep_their_places_through_an_edit_and_a_new_one_joins_its_neighbours():
    graph = nx.karate_club_graph()
    before = Network.from_networkx(graph)
    places = layout(fit_of(before, np.arange(34) // 17))
    graph.remove_node(0)
    graph.add_edges_from([(34, 32), (34, 33)])
    carried = carried_positions(Network.from_networkx(graph), before, places)
    assert np.array_equal(carried[:-1], places[1:])
    distances = np.hypot(*(carried[:-1] - carried[-1]).T)
    assert distances.min() > 0.9 and distances[-2:].max() < 5


def test_a_crowd_has_a_region_for_each_community_of_each_level(crowd):
    scene = scene_for(crowd)
    assert len(scene.nodes.ids) == crowd.network.n_nodes and not scene.captions
    assert [(each.level, each.depth, each.size) for each in scene.regions] == [(-1, 0, 400)] * 3 + [
        (0, 1, 100)
    ] * 12
    for region in scene.regions[3:]:
        [(*centre, radius)] = region.circles
        inside = np.hypot(*(scene.nodes.positions - centre).T) < radius
        assert np.array_equal(inside, crowd.fit.labels == region.community)
    gaps, nearest = (each[:, 1] for each in KDTree(crowd.positions).query(crowd.positions, 2))
    assert (gaps > scene.nodes.radii + scene.nodes.radii[nearest]).all()


def test_a_change_of_rule_keeps_the_edges_and_regions(crowd):
    first, second = (
        scene_for(replace(crowd, settings=Settings(level="fine", threshold=t))) for t in (0.1, 0)
    )
    assert first.edges is second.edges and first.regions is second.regions
    assert first.nodes.pies.sum() < second.nodes.pies.sum()


def test_beyond_the_limit_a_map_covers_every_node_and_opens_into_its_parts(crowd, monkeypatch):
    monkeypatch.setattr(positions, "MAX_DRAWN_NODES", 1000)
    large = analysis_of(crowd.levels)
    scene = scene_for(large)
    discs = scene.nodes
    assert scene.kind == "communities" and discs.names[0] == "No edge"
    sizes = np.array([int(detail.split()[0]) for detail in discs.details])
    assert sizes.sum() == large.network.n_nodes
    assert discs.radii**2 / sizes == pytest.approx(discs.radii[0] ** 2 / sizes[0])
    assert [each.size for each in scene.regions] == [400, 400, 400, 80]
    assert scene.regions[-1].text == "40 small separate pieces"
    for region in scene.regions:
        inside = np.hypot(*(discs.positions - region.bounds[:2]).T) + discs.radii <= region.bounds[2]
        assert sizes[inside].sum() == region.size
    assert png(scene, "A map").startswith(b"\x89PNG")
    part = scene_for(large, Excerpt("community", (5,)))
    assert part.nodes.ids.tolist() == list(range(500, 600)) and "100 of the network's 1,285" in part.left_out
    hub = int(large.network.degrees.argmax())
    around = scene_for(large, Excerpt("neighbourhood", (hub,)))
    assert set(around.nodes.ids) == {hub, *large.network.adjacency[[hub]].indices}


def test_the_svg_of_a_crowd_repeats_no_outline_and_its_text_stays_text(crowd, monkeypatch):
    monkeypatch.setattr(printed_graph, "_MAX_VECTOR_EDGES", 5_000)
    data = svg(scene_for(crowd), "Many edges", "none")
    assert data.count(b"<image") == 1 and data.count(b"<path") < crowd.network.n_nodes
    assert b">40 small separate pieces<" in data and b">Community 12<" in data

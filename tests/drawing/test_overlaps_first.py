"""Overlaps are placed towards what they join, stand out in print, and sit between two chosen communities."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

from spaem_core import Network
from spaem_core.drawing.scenes.excerpts import Excerpt, scene_for
from spaem_core.drawing.styling import Styling
from spaem_core.export.pictures import svg
from spaem_core.export.printed_graph import PrintedGraph
from spaem_core.export.printed_overlaps import edges_across
from spaem_core.export.sheet import Sheet

BRIDGES = np.arange(0, 1200, 100)


@pytest.fixture(scope="module")
def crowd(analyse):
    """Six groups of 200 in a ring. Two nodes of each have twelve edges into the next."""
    graph, rng = nx.random_partition_graph([200] * 6, 0.06, 0.0002, seed=0), np.random.default_rng(0)
    for node in BRIDGES.tolist():
        graph.add_edges_from((node, (node // 200 + 1) % 6 * 200 + int(at)) for at in rng.choice(200, 12))
    return analyse(Network.from_networkx(graph), 6, rule="firm")


def test_an_overlap_lies_outside_its_cluster_on_the_way_to_its_other_community(crowd):
    assert np.array_equal(np.flatnonzero(crowd.memberships > 1), BRIDGES)
    is_plain, points = crowd.memberships == 1, crowd.positions
    for node in BRIDGES:
        main = crowd.fit.labels[node]
        [other] = set(np.flatnonzero(crowd.cover.toarray()[:, node])) - {main}
        home, away = (points[is_plain & (crowd.fit.labels == r)] for r in (main, other))
        out, way = points[node] - home.mean(axis=0), away.mean(axis=0) - home.mean(axis=0)
        assert out @ way > 0.8 * np.hypot(*out) * np.hypot(*way)
        assert np.hypot(*out) > np.quantile(np.hypot(*(home - home.mean(axis=0)).T), 0.95)


def test_in_print_the_overlaps_are_the_largest_nodes_and_are_named(crowd):
    scene = scene_for(crowd)
    radii = PrintedGraph(scene, Sheet(Figure().add_subplot(), 510), 0, 510).radii
    assert set(np.argsort(radii)[-12:]) == set(BRIDGES) and radii[BRIDGES].min() >= 4.5
    for each in scene, scene_for(crowd, faded=True):
        picture = svg(each, "A title").decode()
        assert all(f">{node}<" in picture for node in BRIDGES)


def test_fading_keeps_the_edges_that_lead_from_an_overlap_into_its_other_community(crowd):
    scene, labels = scene_for(crowd, faded=True), crowd.fit.labels
    expected = [
        edge
        for edge, (a, b) in enumerate(scene.edges.ends)
        if labels[a] != labels[b] and (crowd.cover[labels[b], a] or crowd.cover[labels[a], b])
    ]
    assert scene.faded and len(expected) > 100 and edges_across(scene).tolist() == expected


@pytest.mark.parametrize(
    ("name", "c", "rule"), [("lesmis", 6, "firm"), ("karate", 2, "ratio"), ("karate", 9, "firm")]
)
def test_any_two_communities_lie_either_side_of_their_shared_nodes_and_near_misses(analyse, name, c, rule):
    analysis, near_misses_seen = analyse(name, c, rule=rule), 0
    probability, cover = analysis.fit.membership_probability().toarray(), analysis.cover.toarray()
    for first, second in nx.complete_graph(np.flatnonzero(cover.any(axis=1)).tolist()).edges:
        nodes = scene_for(analysis, Excerpt("overlap", (first, second))).nodes
        left, right, x = cover[first, nodes.ids], cover[second, nodes.ids], nodes.positions[:, 0]
        assert np.array_equal(nodes.ids, np.flatnonzero(cover[first] | cover[second]))
        assert np.array_equal(nodes.pies, left & right) and np.isfinite(nodes.positions).all()
        lacking = probability[nodes.ids, np.where(left, second, first)]
        assert np.array_equal(nodes.marked, (left != right) & (lacking >= 0.05))
        near_misses_seen += nodes.marked.sum()
        is_plain = (left != right) & ~nodes.marked
        bands = [left & is_plain, left & nodes.marked, nodes.pies, right & nodes.marked, right & is_plain]
        spans = [end for band in bands if band.any() for end in (x[band].min(), x[band].max())]
        assert spans == sorted(spans)
    assert near_misses_seen or rule == "ratio"


def test_when_an_attribute_has_the_colours_the_communities_have_none(analyse):
    analysis = analyse("football", 12)
    scene = scene_for(analysis, styling=Styling(colour="conference"))
    assert len(set(scene.colours)) == 1 and not set(scene.colours) & set(scene.fill_colours)
    picture = svg(replace(scene, captions=()), "A title", "none").decode()
    assert ">Big Ten<" in picture and ">Community 1<" not in picture
    # Most nodes keep the colour that they had, since a conference takes that of its community.
    kept = np.array(scene.fill_colours)[scene.nodes.fills] == np.array(analysis.colours)[analysis.fit.labels]
    assert kept.mean() > 0.8

import networkx as nx
import numpy as np
import pytest
from matplotlib.path import Path
from scipy import sparse

from spaem_core import Network, load_dataset, select_c
from spaem_core.drawing.charts import choice_of_c
from spaem_core.drawing.scenes.community_map import community_map
from spaem_core.drawing.scenes.excerpts import scene_for
from spaem_core.drawing.scenes.network_scene import part_scene
from spaem_core.drawing.scenes.panels import disagreements
from spaem_core.drawing.scenes.scene import edge_colours
from spaem_core.evaluation.agreement import compare, groups_from_attribute
from spaem_core.reports.node_table import overlap_frame
from spaem_core.reports.summary import headline


def test_karate_has_six_pies(analyse):
    analysis = analyse("karate", 2)
    nodes = scene_for(analysis).nodes
    assert set(np.array(nodes.names)[nodes.pies]) == {"3", "9", "14", "20", "31", "32"}
    assert headline(analysis) == "2 communities in 34 nodes and 78 edges; 6 nodes overlap"


def test_a_shared_edge_has_each_colour_at_its_own_end():
    q = sparse.csr_array([[0.7, 0.3, 0], [0.7, 0.3, 0], [0, 0.01, 0.99]])
    communities, splits = edge_colours(q, np.array([[0, 1], [1, 0], [2, 2]]))
    assert communities.tolist() == [[0, 1], [1, 0], [2, 2]]
    assert splits == pytest.approx([0.7, 0.3, 1])


def test_node_nine_in_the_table(analyse):
    analysis = analyse("karate", 2)
    node = analysis.network.nodes.index("9")
    row = overlap_frame(analysis).loc[node]
    assert [row["u"], row["Second u"], row["Share"]] == pytest.approx([0.0223, 0.0097, 0.696], rel=0.02)


def test_an_outline_holds_its_members_and_few_others(analyse):
    analysis = analyse("dolphins", 2)
    for outline in scene_for(analysis, outlines=True).outlines:
        inside = sum(Path(ring).contains_points(analysis.positions) for ring in outline.rings) % 2 == 1
        members = analysis.cover.toarray()[outline.community]
        assert inside[members].all()
        assert inside[~members].mean() < 0.1


def test_the_map_counts_shared_nodes(analyse):
    analysis = analyse("football", 12)
    links = community_map(analysis).edges
    assert len(links.ends) > 12
    for (a, b), detail in zip(links.ends, links.details, strict=True):
        assert int(detail.split()[0]) == (analysis.cover.toarray()[a] & analysis.cover.toarray()[b]).sum()


def test_doubts_about_c_are_voiced_only_when_there_are_some():
    cliques = select_c(Network.from_networkx(nx.ring_of_cliques(4, 8)), range(1, 4), restarts=1)
    assert "edge of the range" in choice_of_c.doubts(cliques, 3)[0]
    karate = select_c(load_dataset("karate"), range(1, 5), restarts=2)
    assert choice_of_c.doubts(karate, 3) == []
    lengths = sorted(each.description_length(1 / 34) for each in karate.fits.values())
    assert f"nearly as good: its H is only {lengths[1] - lengths[0]:.1f}" in choice_of_c.doubts(karate, 1)[0]


def test_a_crowded_map_draws_the_largest_communities_and_says_so(analyse, monkeypatch):
    monkeypatch.setattr("spaem_core.drawing.scenes.community_map._MAX_DISCS", 8)
    analysis = analyse("football", 12)
    scene, sizes = community_map(analysis), analysis.members.sum(axis=0)
    assert sorted(sizes[scene.nodes.ids]) == sorted(sizes)[4:]
    assert scene.edges.ends.max() < 8 and "largest 8 of 12" in scene.left_out


def test_a_part_names_only_the_communities_that_make_it_up(analyse):
    analysis = analyse("football", 3)
    first, second = (np.flatnonzero(analysis.fit.labels == r) for r in (0, 1))
    assert [each.community for each in part_scene(analysis, np.append(first, second[0])).captions] == [0]
    assert [each.community for each in part_scene(analysis, np.append(first, second)).captions] == [0, 1]


def test_the_nodes_that_disagree_are_listed(analyse):
    analysis = analyse("karate", 2)
    agreement = compare(analysis.fit.labels, analysis.cover, groups_from_attribute(analysis.network, "club"))
    [row] = disagreements(analysis, agreement).to_dict("records")
    assert (row["Node"], row["Share"]) == ("9", 0.7) and row["Also in"] not in ("", row["Community"])


def test_isolated_nodes_are_grey(analyse):
    graph = nx.path_graph(4)
    graph.add_node(9)
    nodes = scene_for(analyse(Network.from_networkx(graph), 2)).nodes
    assert nodes.communities[-1] == -1 and nodes.shares[[4]].nnz == 0

"""The card, the pies, the tables, the map and the headlines tell one story."""

import re
from dataclasses import replace
from html import unescape

import networkx as nx
import numpy as np
import pytest

from spaem_core import Network
from spaem_core.drawing.charts.combinations import combinations, upset_plot
from spaem_core.drawing.scenes.community_map import shared_counts
from spaem_core.evaluation.planted import overlaps
from spaem_core.export.tables import membership_table, node_table
from spaem_core.reports.bridges import bridge_frame, near_miss_frame, overlaps_headline
from spaem_core.reports.memberships import percent, pie_slices, reasons
from spaem_core.reports.node_story import node_html, verdict
from spaem_core.reports.node_table import overlap_frame
from spaem_core.reports.overlap_list import overlaps_html
from spaem_core.reports.summary import headline

NOISY = overlaps(0.3, 0.3, n=80, c=4, degree=20, seed=3).network
CASES = [
    (network, c, settings)
    for network, c in (("lesmis", 6), (NOISY, 5))
    for settings in ({"rule": "ratio"}, {"rule": "firm"}, {"rule": "firm", "certainty": 0.1})
]


@pytest.mark.parametrize(("network", "c", "settings"), CASES)
def test_every_view_names_the_same_overlaps(analyse, network, c, settings):
    analysis = analyse(network, c, **settings)
    rule, names = settings["rule"], np.array(analysis.names)
    cover = analysis.fit.cover(rule, certainty=analysis.settings.certainty)
    overlapping = np.flatnonzero(cover.sum(axis=0) > 1)
    bridges, table, exported = bridge_frame(analysis), overlap_frame(analysis), node_table(analysis)
    listed = membership_table(analysis).groupby("node", observed=True)["community_name"].agg(set)
    listing = unescape(overlaps_html(analysis, most=len(overlapping)))

    assert len(overlapping) > 2 and sorted(bridges.index) == overlapping.tolist()
    assert all(f"{len(overlapping)} nodes overlap" in say(analysis) for say in (headline, overlaps_headline))
    for node in overlapping:
        own, also = set(names[cover[:, node]]), bridges["Also in"][node].split("; ")
        assert {bridges["Community"][node], *also} == own == listed[analysis.network.nodes[node]]
        assert set(exported[f"communities_{rule}"][node].split("; ")) == own
        assert table["Second community"][node] == also[0]
        card = unescape(node_html(analysis, node))
        assert also[0] in verdict(analysis, node)
        if rule == "firm":
            sure = f"{table['Probability'][node]:.0f}%"
            assert f"probability {sure}" in card
            assert f"{sure} sure. {bridges['Why'][node]}" in listing
        assert bridges["Why"][node] in card
    for pair, count in zip(*shared_counts(analysis), strict=True):
        assert len(bridge_frame(analysis, tuple(pair))) == count
    if rule == "firm":
        slices = pie_slices(analysis, np.arange(analysis.network.n_nodes)).toarray()[overlapping]
        assert np.array_equal(slices > 0, cover.T[overlapping]) and slices.sum(axis=1) == pytest.approx(1)


def test_the_reason_counts_edges_to_members_against_stray_edges(analyse):
    analysis = analyse("karate", 2, rule="firm")
    node = analysis.network.nodes.index("3")
    other = 1 - analysis.fit.labels[node]
    # Without member 3, 5 edges cross between sides whose degrees add up to 66 and 80, of 156.
    chance = 10 * (5 / (66 * 80 / 156)) * 80 / 156
    assert reasons(analysis, np.array([node]), np.array([other])) == [
        f"5 of its 10 edges go to {analysis.names[other]}, where chance would give {chance:.1f}."
    ]
    probability = analysis.fit.membership_probability()[node, other]
    assert f"probability {int(100 * probability)}%" in node_html(analysis, node)


def test_a_probability_is_never_rounded_up_to_a_threshold():
    assert [percent(p) for p in (0.004, 0.29, 0.4999, 0.999)] == ["under 1%", "29%", "49%", "99%"]


def test_bridges_rank_by_the_edges_that_they_carry(analyse):
    frame = bridge_frame(analyse(NOISY, 5, rule="firm"))
    assert (np.diff(frame["Probability"] * frame["Ties across"]) < 0.01).all()
    assert bridge_frame(analyse("lesmis", 6, rule="firm"))["Node"].iloc[0] in ("Valjean", "Marius")


def test_where_nothing_is_sure_enough_the_nearest_overlaps_are_listed(analyse):
    analysis = analyse("karate", 2, rule="firm", certainty=0.99)
    assert bridge_frame(analysis).empty and near_miss_frame(analysis)["Node"].iloc[0] == "3"
    assert "3" not in set(near_miss_frame(analyse("karate", 2, rule="firm"))["Node"])


@pytest.mark.parametrize("rule", ["ratio", "firm"])
def test_a_network_without_overlaps_has_an_empty_table_and_a_card_for_a_lone_node(analyse, rule):
    graph = nx.disjoint_union(nx.complete_graph(4), nx.complete_graph(4))
    graph.add_node(8)
    analysis = analyse(Network.from_networkx(graph), 2, rule=rule)
    assert bridge_frame(analysis).empty and bridge_frame(analysis, (0,)).empty
    assert "It has no edges" in node_html(analysis, 8) and verdict(analysis, 0).endswith(" only")


def test_a_node_in_many_communities_is_one_column_of_the_upset_plot(analyse):
    graph = nx.relabel_nodes(nx.windmill_graph(4, 6), {0: "<b>hub</b>"})
    analysis = analyse(Network.from_networkx(graph), 4, rule="firm")
    analysis = replace(analysis, names=("<i>a</i>", "b", "c", "d"))
    hub = analysis.network.nodes.index("<b>hub</b>")
    chart = upset_plot(analysis)[0]
    assert combinations(analysis) == {(0, 1, 2, 3): [hub]}
    assert list(chart.data[0].y) == [1] and list(chart.data[1].y) == [0, 1, 2, 3]
    assert overlaps_headline(analysis) == "1 node overlaps firmly, in three or more communities"
    assert not re.search("<b>hub|<i>a", f"{chart.to_dict()} {node_html(analysis, hub)}")


@pytest.mark.parametrize(("c", "named"), [(4, 4), (5, 0)])
def test_the_list_counts_the_communities_of_a_node_that_is_in_many(analyse, c, named):
    analysis = analyse(Network.from_networkx(nx.windmill_graph(c, 6)), c, rule="firm")
    entry = overlaps_html(replace(analysis, names=tuple(f'"><i>{r}' for r in range(c))))
    assert entry.count('class="unbroken"') == named and "<i>" not in entry
    assert (f">{c} communities<" in entry) == (not named)
    assert all(f"&lt;i&gt;{r}" in entry for r in range(c))

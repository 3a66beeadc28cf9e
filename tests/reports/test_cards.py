import re
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from spaem_core import Network
from spaem_core.reports.legend import communities_html
from spaem_core.reports.make_up import enrichment_of, make_up_html
from spaem_core.reports.node_facts import attributes_html
from spaem_core.reports.node_story import node_html
from spaem_core.reports.opened_community import community_html, partners, shared_html
from spaem_core.reports.overlap_list import overlap_summary_html


def text_of(html):
    return " ".join(re.sub("<[^>]*>", " ", html).split())


@pytest.fixture(scope="module")
def club(analyse):
    return analyse("karate", 2)


def test_a_card_counts_as_the_legend_does_and_gives_the_make_up(club):
    assert "Community 1 18 nodes" in text_of(communities_html(club))
    card = text_of(community_html(club, 0, make_up_html(club, enrichment_of(club), 0)))
    assert "18 nodes, and 3 more" in card and "Community 2 6 shared" in card
    assert "Officer 18 of 18" in card and "Officer 17 of 18 Mr. Hi 1 of 18" in card


def test_a_value_that_chance_explains_is_not_called_rich(club):
    coin = replace(club, network=replace(club.network, attributes={"coin": ("heads", "tails") * 17}))
    assert "No value stands out" in make_up_html(coin, enrichment_of(coin), 0)


def test_partners_are_the_intersections_of_the_cover(analyse):
    analysis = analyse("football", 12)
    members = [set(np.flatnonzero(row)) for row in analysis.cover.toarray()]
    others, counts = partners(analysis, 3)
    expected = {r: len(members[3] & members[r]) for r in range(12) if r != 3 and members[3] & members[r]}
    assert dict(zip(others, counts, strict=True)) == expected and list(counts) == sorted(counts)[::-1]


def test_small_pieces_fold_under_one_heading(analyse):
    graph = nx.disjoint_union_all([nx.barbell_graph(10, 0), *[nx.complete_graph(3)] * 2])
    listed, folded = communities_html(analyse(Network.from_networkx(graph), 4)).split("<details>")
    assert listed.count("data-community") == folded.count("data-community") == 2
    assert text_of(folded).startswith("2 small separate pieces 6 nodes")


def test_names_and_attributes_stay_text(club):
    markup = '"><img src=x>'
    network = replace(
        club.network,
        nodes=tuple(markup + name for name in club.network.nodes),
        attributes={markup: tuple(markup + value for value in club.network.attributes["faction"])},
    )
    marked = replace(club, network=network, names=(markup, markup + "2"))
    card = community_html(marked, 0, make_up_html(marked, enrichment_of(marked), 0))
    lists = shared_html(marked, 0, 1), communities_html(marked), overlap_summary_html(marked)
    for html in card, *lists, attributes_html(marked, 0), node_html(marked, 2):
        assert "&lt;img" in html and "<img" not in html

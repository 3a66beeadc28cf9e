"""Every sentence of every node's card, against edges that are counted here one by one."""

import re
from collections import Counter
from dataclasses import replace
from html import unescape

import networkx as nx
import numpy as np
import pytest

from spaem_core import Network
from spaem_core.analysis.proposed_names import proposed_names
from spaem_core.evaluation.planted import overlaps
from spaem_core.reports.credit import credit_sentence, credits_of
from spaem_core.reports.node_story import edges_sentence, node_html, verdict
from spaem_core.reports.wording import listed, proportion

NOISY = overlaps(0.3, 0.3, n=60, c=4, degree=10, seed=3).network
CASES = [
    ("karate", 2, {}),
    ("football", 12, {"rule": "firm"}),
    ("lesmis", 7, {"rule": "firm", "certainty": 0.1}),
    (NOISY, 6, {"rule": "firm"}),
]
PLACE = r"(Group \d+ & co\.|no community)"


def text_of(html):
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


def counted_by_hand(analysis, node):
    """The node's edges and their weight, by the colour that each far end is drawn in."""
    network, edges, weights = analysis.fit.network, Counter(), Counter()
    for tail, head, weight in zip(network.sources, network.targets, network.weights, strict=True):
        if node in (tail, head):
            other = tail + head - node
            is_member = analysis.memberships[other] > 0
            name = analysis.names[analysis.fit.labels[other]] if is_member else "no community"
            edges[name] += 1
            weights[name] += weight
    return edges, weights


@pytest.mark.parametrize(("network", "c", "settings"), CASES)
def test_every_count_on_every_card_is_true_of_the_edges(analyse, network, c, settings):
    analysis, reasons_seen = analyse(network, c, **settings), 0
    analysis = replace(analysis, names=tuple(f"Group {r} & co." for r in range(c)))
    for node in range(analysis.network.n_nodes):
        edges, weights = counted_by_hand(analysis, node)
        degree, said, card = edges.total(), edges_sentence(analysis, node), text_of(node_html(analysis, node))
        assert said in card and ".." not in card
        if len(edges) == 1:
            whole = "Its one edge goes" if degree == 1 else f"All {degree} of its edges go"
            assert said == f"{whole} to {next(iter(edges)).removesuffix('.')}."
        else:
            claims = {name: int(count) for count, name in re.findall(rf"(\d+) (?:goe?s? )?to {PLACE}", said)}
            elsewhere = sum(map(int, re.findall(r"(\d+) elsewhere", said)))
            assert said.startswith(f"Of its {degree} edges") and sum(claims.values()) + elsewhere == degree
            assert claims.items() <= edges.items() and max(claims.values()) == max(edges.values())
        reason = rf"(\d+) of its (\d+) edges(?:, with (\d+)% of the weight,)? goe?s? to {PLACE}, where"
        for count, total, percent, name in re.findall(reason, card):
            reasons_seen += 1
            assert (int(count), int(total)) == (edges[name], degree)
            assert not percent or abs(int(percent) - 100 * weights[name] / weights.total()) <= 0.5
        for name in re.findall(rf"None of its edges goes to a node whose main community is {PLACE}", card):
            assert not edges[name]
    assert reasons_seen > 3


@pytest.mark.parametrize(("network", "c", "settings"), CASES)
def test_the_credits_are_the_shares_and_the_card_says_when_they_differ_from_the_count(
    analyse, network, c, settings
):
    analysis = analyse(network, c, **settings)
    for node, shares in enumerate(analysis.fit.shares.toarray()):
        found, weights = credits_of(analysis, node), counted_by_hand(analysis, node)[1]
        for credit in found:
            if credit.name in analysis.names:
                assert credit.share == pytest.approx(shares[analysis.names.index(credit.name)], abs=0.005)
        gap = np.abs(shares - [weights[name] / weights.total() for name in analysis.names]).max()
        if abs(gap - 0.1) > 1e-6:
            assert ("differs from the count" in credit_sentence(analysis, node, found)) == (gap > 0.1)


def test_a_proportion_is_0_or_100_percent_only_if_it_is_exactly_that():
    said = [proportion(edges / 200) for edges in (0, 1, 2, 198, 199, 200)]
    assert said == ["0%", "under 1%", "1%", "99%", "over 99%", "100%"]


def test_names_with_commas_are_parted_by_semicolons():
    assert listed(["A, B & co.", "C", "D"]) == "A, B & co.; C; and D"
    assert listed(list("ABCDE"), 2) == "A, B and 3 more" and listed(list("ABC"), 2) == "A, B and C"


@pytest.mark.parametrize("pattern", ["{}", "n{}", "node_{}", "{}.5", "ID-{}"])
def test_communities_of_numbered_nodes_are_not_named_after_them(analyse, pattern):
    graph = nx.relabel_nodes(nx.windmill_graph(2, 6), pattern.format)
    analysis = analyse(Network.from_networkx(graph), 2, rule="firm")
    assert proposed_names(analysis.network, analysis.fit) == ("", "")
    hub = analysis.network.nodes.index(pattern.format(0))
    assert re.fullmatch("Firm overlap: in Community [12] and Community [12]", verdict(analysis, hub))

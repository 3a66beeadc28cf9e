from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.stats import hypergeom

from spaem_core import Network, fit, load_dataset
from spaem_core.analysis.proposed_names import proposed_names
from spaem_core.evaluation.enrichment import Enrichment, log_upper_tail


@pytest.fixture(scope="module")
def caves():
    """Four cliques of ten in a ring, the nodes 0 to 9 in the first."""
    return fit(Network.from_networkx(nx.ring_of_cliques(4, 10)), 4, restarts=2)


def names_by_clique(result, **attributes):
    names = proposed_names(replace(result.network, attributes=attributes), result)
    return [names[community] for community in result.labels[5::10]]


def test_the_tail_is_scipys():
    random = np.random.default_rng(0)
    for population in 12, 300, 200_000:
        draws, marked = random.integers(1, population, (2, 40))
        hits = random.integers(draws * marked // population + 1, np.minimum(draws, marked) + 1)
        expected = hypergeom.logsf(hits - 1, population, marked, draws)
        assert log_upper_tail(hits, draws, marked, population) == pytest.approx(expected, rel=1e-6, abs=1e-8)


def test_p_is_corrected_for_every_value_and_community_and_blanks_take_no_part(caves):
    network = replace(caves.network, attributes={"team": ("a",) * 8 + ("",) * 2 + ("b",) * 29 + ("a",)})
    ((found,),) = Enrichment(network, caves.labels).findings(caves.labels[0], most=3)
    assert (found.value, found.holders.tolist(), found.everywhere) == ("a", list(range(8)), 9)
    assert np.exp(found.log_p) == pytest.approx(2 * 4 * hypergeom.sf(7, 38, 9, 8))


def test_random_attributes_seldom_give_a_finding():
    random, network = np.random.default_rng(1), load_dataset("football")
    labels, false = np.arange(115) % 12, 0
    for _ in range(100):
        columns = {name: tuple(random.choice(list("abcdef"), 115)) for name in "xyz"}
        enrichment = Enrichment(replace(network, attributes=columns), labels)
        false += any(enrichment.findings(r, 1)[0][0].is_significant for r in range(12))
    assert false <= 5


def test_karate_is_named_after_its_factions_and_lesmis_after_its_leaders():
    karate, lesmis = load_dataset("karate"), load_dataset("lesmis")
    result = fit(karate, 2, restarts=2)
    assert [proposed_names(karate, result)[r] for r in result.labels] == list(karate.attributes["faction"])
    result = fit(lesmis, 4, restarts=2)
    assert "Valjean" in proposed_names(lesmis, result)[result.labels[lesmis.nodes.index("Valjean")]]


def test_a_name_claims_no_more_than_the_values_do(caves):
    kinds = ["x"] * 5 + ["y"] * 5 + ["z"] * 4 + [f"only {i}" for i in range(6)] + ["7"] * 20
    names = names_by_clique(caves, kind=tuple(kinds))
    assert names[0] == "kind x + y"
    assert names[1] == "kind z & others"
    assert {name.partition(" (")[0] for name in names[2:]} == {"kind 7"} and names[2] != names[3]


def test_overlapping_groups_and_a_single_list_name_communities(caves):
    groups = ("red; all",) * 10 + ("all; blue",) * 10 + ("all",) * 20
    assert names_by_clique(caves, group=groups)[:2] == ["red", "blue"]
    assert names_by_clique(caves, listed=("essential",) * 10 + ("",) * 30)[0] == "essential"


def test_measurements_and_sides_name_nothing(caves):
    by_leaders = names_by_clique(caves)
    assert not any(by_leaders)  # the nodes are numbered
    assert names_by_clique(caves, score=("0.5",) * 10 + ("1.5",) * 30) == by_leaders
    sides = np.arange(40) < 10
    network = replace(caves.network, sides=sides.astype(int), attributes={"side": tuple(map(str, sides))})
    assert proposed_names(network, caves) == proposed_names(caves.network, caves)


def test_the_southern_women_are_networkxs_and_their_communities_are_named_after_women():
    network, graph = load_dataset("southern_women"), nx.davis_southern_women_graph()
    ends = zip(network.sources, network.targets, strict=True)
    assert {frozenset((network.nodes[a], network.nodes[b])) for a, b in ends} == set(
        map(frozenset, graph.edges)
    )
    assert network.sides.tolist() == [graph.nodes[name]["bipartite"] for name in network.nodes]
    names = proposed_names(network, fit(network, 2, restarts=2))
    assert all(name.removesuffix(" & co.") in graph.graph["top"] for name in names)

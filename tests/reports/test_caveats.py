"""What the app says of an analysis."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from spaem_core import Network, fit, load_dataset, select_c
from spaem_core.analysis.analyse import analyse
from spaem_core.analysis.look import first_look
from spaem_core.analysis.presets import as_in_paper, recommended
from spaem_core.analysis.result import Analysis
from spaem_core.analysis.settings import Settings
from spaem_core.drawing.charts.choice_of_c import best_c_by_precision, doubts, sensitivity_sentence
from spaem_core.model.fit import Fit
from spaem_core.model.levels.levels import Levels
from spaem_core.reports.caveats import fit_caveats, split_warning
from spaem_core.reports.summary import caveats, headline, level_labels, method_name, pieces_sentence, verdict

RECOMMENDED = recommended(Settings())


def planted(graph, labels, c=None):
    network = Network.from_networkx(graph)
    entries = network.adjacency.sum(axis=1), (np.arange(network.n_nodes), labels)
    return Fit(network, sparse.csr_array(entries, shape=(network.n_nodes, c or max(labels) + 1)), 0.0, True)


def analysed(result, settings=None, **known):
    look = first_look(result)
    return Analysis("", result.network, settings or Settings(), result, look.names, look.colours, **known)


def with_strays(labels):
    """Two joined cliques of six, and three separate pairs."""
    graph = nx.disjoint_union_all([nx.barbell_graph(6, 0), *[nx.path_graph(2)] * 3])
    return planted(graph, np.repeat(labels, [6, 6, 2, 2, 2]))


def test_small_separate_pieces_are_not_counted_as_communities():
    fine, broad = with_strays([0, 1, 2, 3, 4]), with_strays([0, 0, 1, 2, 3])
    levels = Levels((broad, fine), fine, "clear")
    analysis = analysed(fine, RECOMMENDED, levels=levels, evidence="clear")
    assert analysis.small_pieces.tolist() == [False, False, True, True, True]
    assert headline(analysis).startswith("2 communities in 18 nodes")
    assert level_labels(levels) == {"broad": "Broad 1", "fine": "Fine 2"}
    assert pieces_sentence(analysis) == "3 small separate pieces are listed apart."
    assert not caveats(analysis)


def test_pieces_of_like_size_are_communities():
    triangles = planted(nx.disjoint_union_all([nx.cycle_graph(3)] * 10), np.arange(30) // 3)
    assert analysed(triangles).n_communities == 10


@pytest.mark.parametrize("settings", [Settings(), Settings(c=3), replace(RECOMMENDED, c=3)])
def test_a_chosen_c_that_lumps_pieces_says_so(settings):
    analysis = analysed(with_strays([0, 1, 2, 2, 2]), settings)
    [said] = caveats(analysis)
    assert said.startswith("“Community 3” lumps together 3 pieces")
    assert pieces_sentence(analysis) == "The network is in 4 unconnected pieces."
    assert not analysis.small_pieces.any()


def test_an_empty_community_is_not_counted():
    analysis = analysed(planted(nx.complete_graph(5), [0] * 5, c=2), Settings(c=2))
    assert headline(analysis) == "1 community in 5 nodes and 10 edges"
    assert caveats(analysis) == ["Of the 2 communities fitted, 1 is no node's main one."]


def test_without_evidence_the_headline_says_so_under_either_method():
    network = Network.from_networkx(nx.gnm_random_graph(60, 200, seed=0))
    whole, split = fit(network, 1), fit(network, 3, restarts=1)
    known = {"levels": Levels((split,), split, "none"), "evidence": "none"}
    hidden = analysed(whole, RECOMMENDED, **known)
    assert hidden.is_withheld and hidden.level is None
    assert headline(hidden) == "No communities: a random network splits just as well"
    for settings in replace(RECOMMENDED, level="medium"), Settings(), Settings(c=3):
        shown = analysed(split, settings, **known)
        assert not shown.is_withheld
        assert headline(shown) == "3 communities, but a random network splits just as well"


def test_weak_evidence_is_a_caveat_and_clear_evidence_is_none():
    result = planted(nx.barbell_graph(3, 0), [0, 0, 0, 1, 1, 1])
    assert caveats(analysed(result, evidence="weak"))[0].startswith("Weak evidence")
    assert not caveats(analysed(result, evidence="clear"))
    assert not verdict(analysed(result))


def test_where_h_says_one_community_the_app_and_the_shell_say_what_to_try():
    analysis = analysed(select_c(Network.from_networkx(nx.barbell_graph(4, 0))).best(), evidence="clear")
    assert headline(analysis).startswith("The paper's method finds no communities")
    assert "Try Recommended" in caveats(analysis)[0]
    assert "--level default" in caveats(analysis, shell=True)[0]


def test_the_method_is_named_with_any_departure_from_it():
    fine, broad = with_strays([0, 1, 2, 3, 4]), with_strays([0, 0, 1, 2, 3])
    names = {
        RECOMMENDED: "Recommended: fine level",
        replace(RECOMMENDED, level="broad", rule="ratio"): "Recommended: broad level, with the paper's rule",
        as_in_paper(RECOMMENDED): "As in the paper",
        Settings(rule="firm"): "The paper's c, with firm overlaps",
        replace(RECOMMENDED, c=5): "Your choice: c = 5",
    }
    levels = Levels((broad, fine), fine, "clear")
    names[Settings(threshold=0.9)] = "The paper's c, with overlaps from a ratio of 0.90"
    assert {each: method_name(analysed(fine, each, levels=levels)) for each in names} == names


@pytest.mark.parametrize("settings", [Settings(), Settings(c=3)])
def test_a_group_cut_in_two_gets_a_warning_whoever_chose_c(settings):
    network = Network.from_networkx(nx.random_partition_graph([40, 20], 0.5, 0.01, seed=0))
    assert not split_warning(analysed(fit(network, 2, restarts=2), settings))
    assert "cut in two" in caveats(analysed(fit(network, 3, restarts=2), settings))[0]


def test_two_real_groups_that_mix_a_lot_get_no_warning():
    classes = nx.random_partition_graph([25, 25], 0.95, 0.35, seed=0)
    assert not split_warning(analysed(planted(classes, np.arange(50) // 25), Settings(c=2)))


def test_on_a_large_network_only_the_papers_precision_is_given_as_exact():
    network = Network.from_networkx(nx.planted_partition_graph(2, 110, 0.5, 0.01, seed=0))
    scan = select_c(network, [1, 2, 4], restarts=1)
    assert [text.startswith("≈") for text in best_c_by_precision(scan, 3).data[0].text].count(False) == 1
    assert "rough" in sensitivity_sentence(scan) and "rough" in " ".join(doubts(scan, 5))
    assert "rough" not in " ".join(doubts(scan, 3))
    assert "rough" not in sensitivity_sentence(select_c(load_dataset("karate"), [1, 2], restarts=1))


@pytest.mark.parametrize(
    ("settings", "advice"),
    [
        (RECOMMENDED, None),
        (replace(RECOMMENDED, thin=False), "Thinning it"),
        (Settings(3), "Recommended"),
        (Settings(3, use_weights=False), None),
    ],
)
def test_a_dense_network_that_is_not_thinned_gets_a_caveat(settings, advice):
    graph = nx.complete_graph(36)
    nx.set_edge_attributes(
        graph, {(a, b): 2 + a * b % 2 + 3 * (a % 3 == b % 3) for a, b in graph.edges}, "weight"
    )
    said = [each for each in fit_caveats(analyse(Network.from_networkx(graph), settings)) if "dense" in each]
    assert [each.partition("overlap. ")[2] for each in said] == (
        [f"{advice} leaves them out."] if advice else []
    )

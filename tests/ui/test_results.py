"""From the settings to the analysis on screen, without a browser."""

import networkx as nx
import pytest
import streamlit as st

from spaem_core import Network
from spaem_core.analysis.settings import Settings
from spaem_core.ui.persistence import link
from spaem_core.ui.state.editing import rename
from spaem_core.ui.state.session import Session, change_settings, session, use_level, use_preset
from spaem_core.ui.state.sources import bundled_source, use_network
from spaem_core.ui.state.work import Work


@pytest.fixture(autouse=True)
def _session():
    st.session_state["session"] = Session.on(
        Work.on(bundled_source("dolphins"), settings=Settings(2, restarts=2))
    )


def two_schools_of_four_classes():
    chances = [[0.95 if a == b else 0.15 if a // 4 == b // 4 else 0.002 for a in range(8)] for b in range(8)]
    return Network.from_networkx(nx.Graph(nx.stochastic_block_model([10] * 8, chances, seed=0).edges))


def seen_by_node(analysis):
    return [(each, analysis.names[each], analysis.colours[each]) for each in analysis.fit.labels]


def test_an_own_network_opens_on_a_level_and_the_papers_method_is_one_change_away(after):
    analysis = after(use_network, "schools", two_schools_of_four_classes())
    assert analysis.level and (analysis.settings.rule, analysis.evidence) == ("firm", "clear")
    paper = after(use_preset, "As in the paper")
    assert (paper.level, paper.settings.rule, paper.evidence) == (None, "ratio", "clear")
    assert seen_by_node(after(use_preset, "Recommended")) == seen_by_node(analysis)


def test_a_bundled_network_gets_the_verdict_without_a_search_for_levels(shown):
    assert (shown().evidence, shown().levels) == ("clear", None)


def test_a_split_that_is_chance_is_shown_only_on_request(after):
    hidden = after(use_network, "noise", Network.from_networkx(nx.gnm_random_graph(100, 400, seed=0)))
    assert hidden.is_withheld and hidden.fit.c == 1
    assert after(use_level, hidden.levels.names[-1]).n_communities > 1
    assert after(use_level, "default").is_withheld
    assert after(change_settings, c=3).n_communities == 3


def test_a_name_holds_through_another_level_and_another_seed(after):
    use_network("schools", two_schools_of_four_classes())
    fine = after(use_level, "fine")
    assert fine.n_communities == 8
    named = after(rename, fine.fit, {5: "Year 3"})
    broad = after(use_level, "broad")
    assert broad.n_communities == 2 and "Year 3" not in broad.names
    after(rename, broad.fit, {0: "North"})
    assert seen_by_node(after(use_level, "fine")) == seen_by_node(named)
    assert "North" in after(use_level, "broad").names
    assert "North" in after(change_settings, seed=1).names
    again = after(use_level, "fine")
    assert again.names[again.fit.labels[named.fit.labels == 5][0]] == "Year 3"


def test_a_link_gives_the_numbers_and_colours_that_stepping_c_led_to(shown, after):
    for c in range(2, 7):
        analysis = after(change_settings, c=c)
    assert session().work.looks.last[1].order
    link.begin_session(link.query_for(session()))
    assert seen_by_node(shown()) == seen_by_node(analysis)


@pytest.mark.parametrize("name", ["Pod", ""])
def test_a_name_that_is_changed_or_removed_does_not_come_back(name, shown, after):
    after(rename, shown().fit, {0: "School"})
    three = after(change_settings, c=3)
    after(rename, three.fit, {three.names.index("School"): name})
    for c in 2, 3:
        names = after(change_settings, c=c).names
        assert "School" not in names and (name in names) == bool(name)

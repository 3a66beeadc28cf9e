from dataclasses import replace

import numpy as np
import pytest

from spaem_core import Network, load_dataset
from spaem_core.analysis.analyse import analyse
from spaem_core.analysis.settings import Settings
from spaem_core.api.presenting import laid_out, named
from spaem_core.export.saved.document import reopen, save
from spaem_core.export.tables import community_table, edge_table
from spaem_core.reports.community_card import card_html
from spaem_core.reports.community_profile import profiles
from spaem_core.reports.evidence import chance_sentence, close_scale_sentence
from spaem_core.reports.opened_community import community_html
from spaem_core.reports.summary import caveats

RECOMMENDED = Settings(level="default", rule="firm")


@pytest.fixture(scope="module")
def network():
    sources, targets = np.triu_indices(36, 1)
    weights = np.random.default_rng(0).uniform(1, 2, len(sources)) + (sources // 12 == targets // 12)
    return Network.from_edges(list(map(str, range(36))), sources, targets, weights)


@pytest.fixture(scope="module")
def analysis(network):
    return laid_out(named(analyse(network, RECOMMENDED)))


def test_recommended_thins_and_says_so(analysis):
    assert (analysis.fit.c, analysis.is_thinned) == (3, True)
    assert f"leaves {analysis.fit.network.n_edges} of 630" in caveats(analysis)[0]
    assert analyse(analysis.network, RECOMMENDED.at_c(2)).is_thinned


@pytest.mark.parametrize("settings", [Settings(), Settings(c=3), replace(RECOMMENDED, thin=False)])
def test_the_papers_method_and_the_switch_keep_every_edge(analysis, settings):
    assert analyse(analysis.network, settings, analysis).fit.network.n_edges == 630


def test_the_export_keeps_every_edge_and_credits_those_that_were_fitted(analysis):
    table, fitted = edge_table(analysis), analysis.fit.network
    credited = table[table.probability > 0]
    assert len(table) == 630 and credited.weight.tolist() == fitted.weights.tolist()
    assert (credited.community.to_numpy() == analysis.fit.labels[fitted.sources] + 1).all()


def test_a_saved_analysis_keeps_the_thinning_the_steadiness_and_the_test(analysis):
    levels = replace(analysis.levels, close_second=analysis.level)
    opened = reopen(save(replace(analysis, levels=levels)))
    assert (opened.network.n_edges, opened.fit.network.n_edges) == (630, analysis.fit.network.n_edges)
    assert opened.fit.steadiness.tolist() == analysis.fit.steadiness.tolist()
    assert opened.chance_test == opened.levels.chance_test == analysis.chance_test
    assert opened.levels.close_second == analysis.level


def test_the_card_the_table_and_the_sentence_give_the_figures(analysis):
    steadiness, test = analysis.fit.steadiness, analysis.chance_test
    assert f"Steady: {steadiness[0]:.0%}" in card_html(profiles(analysis)[0], "#000000")
    assert f"Steady: {steadiness[1]:.0%}" in community_html(analysis, 1, "")
    assert community_table(analysis).steadiness.tolist() == pytest.approx(steadiness, abs=1e-4)
    assert f"{test.modularity:.3f}, against {test.mean:.3f} ± {test.spread:.3f}" in chance_sentence(test)


def test_a_close_second_is_named_from_either_side():
    football = analyse(load_dataset("football"), RECOMMENDED)
    close = replace(football, levels=replace(football.levels, close_second="broad"))
    assert not close_scale_sentence(football)
    assert f"the broad level, with {football.levels.fits[0].c} communities" in close_scale_sentence(close)
    assert "with 12 communities" in close_scale_sentence(
        replace(close, settings=RECOMMENDED.at_level("broad"))
    )


@pytest.mark.parametrize("c", [8, 12, 16])
def test_leading_members_are_members(c):
    analysis = named(analyse(load_dataset("lesmis"), Settings(c=c, restarts=1, rule="firm")))
    nodes = np.array(analysis.network.nodes)
    for profile, members in zip(profiles(analysis), analysis.cover.toarray(), strict=True):
        assert {name for name, _ in profile.leaders} <= set(nodes[members])
        assert len(profile.leaders) == min(5, members.sum())

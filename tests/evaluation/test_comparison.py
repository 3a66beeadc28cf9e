import io
import sys
import time

import networkx as nx
import numpy as np
import pytest

from spaem_core import Network, fit, load_dataset, read_network
from spaem_core.evaluation import planted
from spaem_core.evaluation.agreement import groups_from_attribute
from spaem_core.evaluation.comparison import divided_nodes, run_method, run_methods, summary
from spaem_core.evaluation.methods import METHODS
from spaem_core.evaluation.trial import overlap_score, run_trial


def ignore(report):
    pass


def test_the_summary_of_karate():
    network, reports = load_dataset("karate"), []
    result = fit(network, 2)
    runs = run_methods(network, 2, 0, 10, "guided", reports.append)
    table = summary(result, result.cover(), runs, groups_from_attribute(network, "faction"))
    table = table.set_index("Method")

    assert list(table.index) == ["SPAEM", *(method.title for method in METHODS.values())]
    assert table.loc["SPAEM", ["Groups", "NMI", "Overlap"]].tolist() == pytest.approx([2, 1, 6])
    assert table.Modularity["SPAEM"] == pytest.approx(0.3715, abs=1e-4)
    assert (table.Differ["Mixture model"], table.Differ["Girvan–Newman"]) == (0, 1)
    assert table["Left out"]["Clique percolation"] == 22 <= table.Differ["Clique percolation"]
    assert (table.Seconds > 0).all()
    fractions = [report.fraction for report in reports]
    assert 0 <= min(fractions) < max(fractions) <= 1
    assert set(reports[-1].partial) == set(METHODS)


def test_a_method_that_declines_or_finds_nothing_still_gets_its_row():
    ring = Network.from_edges([str(i) for i in range(1700)], *zip(*nx.cycle_graph(1700).edges, strict=True))
    result = fit(ring, 1)
    runs = {key: run_method(key, ring, 1, 0, ignore) for key in ("cliques", "girvan-newman")}
    table = summary(result, result.cover(), runs, None).set_index("Method")
    assert "NMI" not in table
    assert table.loc["Clique percolation", ["Groups", "Left out", "Differ"]].tolist() == [0, 1700, 1700]
    assert table.Note["Girvan–Newman"].startswith("Too slow")
    assert np.isnan(table.Groups["Girvan–Newman"])


@pytest.mark.parametrize("seed", range(3))
def test_shares_beside_q_are_those_of_the_papers_first_table(seed):
    network = load_dataset("karate")
    mixture = run_method("mixture", network, 2, seed, ignore).grouping
    divided = divided_nodes(fit(network, 2), mixture).set_index("node")
    assert divided.loc[["9", "31"]].to_numpy() == pytest.approx(
        np.array([[0.69, 0.96], [0.70, 0.92]]), abs=0.01
    )
    assert "34" not in divided.index


def test_a_trial_fits_the_network_that_the_sliders_describe(content):
    trial = run_trial("node-asymmetric", {"k_out": 3}, 7)
    assert content(trial.fit.network) == content(planted.node_asymmetric(3, seed=7).network)
    assert trial.fit.c == 2


def test_overlap_score_counts_flags_and_true_flags():
    truth = np.array([[1, 1, 1, 0, 1], [1, 1, 0, 1, 0]], dtype=bool)
    found = np.array([[1, 0, 1, 1, 1], [1, 1, 1, 1, 0]], dtype=bool)
    score = overlap_score(truth, found)
    assert (score.planted, score.flagged, score.rightly) == (2, 3, 1)


@pytest.mark.parametrize(("more", "is_directed"), [("", False), ("b,a\n", True)])
def test_the_mixture_model_claims_direction_only_where_a_list_shows_it(more, is_directed):
    network = read_network(io.StringIO(f"source,target\na,b\nb,c\na,c\nc,d\n{more}"))
    assert ("direction" in run_method("mixture", network, 2, 0, ignore).grouping.note) == is_directed


def test_times_on_windows_do_not_come_from_its_coarse_thread_clock(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(time, "thread_time", lambda: 0.0)
    assert run_method("louvain", load_dataset("karate"), 2, 0, ignore).seconds > 0

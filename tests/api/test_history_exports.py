import io
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from spaem_core import InputError, read_analysis, read_network, track
from spaem_core.analysis.settings import Settings
from spaem_core.cli import main
from spaem_core.evaluation.moving import moving_groups
from spaem_core.export.snippet import Opening, history_snippet
from spaem_core.network.filters import DegreeBetween
from spaem_core.network.periods.step import InPeriod
from spaem_core.reports.memberships import percent

TRUTH = moving_groups(45, 3, 3, degree=9, mixing=0.1, move=0.1, seed=0)


FILES = "wave1.csv", "wave2.csv", "wave3.csv"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A file for each period, and one of all with the dates written day first."""
    folder = tmp_path_factory.mktemp("waves")
    frames = [pd.DataFrame({"source": each.sources, "target": each.targets}) for each in TRUTH.networks]
    for name, frame in zip(FILES, frames, strict=True):
        frame.to_csv(folder / name, index=False)
    dated = pd.concat(frame.assign(date=f"01/0{t}/2020") for t, frame in enumerate(frames, 1))
    dated.to_csv(folder / "all.csv", index=False)
    return folder


@pytest.fixture(autouse=True)
def _in_folder(folder, monkeypatch):
    monkeypatch.chdir(folder)


@pytest.fixture(scope="module")
def history(folder):
    return track(read_network([folder / name for name in FILES]))


def run(capfd, *words):
    status = main(["fit", *words])
    return status, *capfd.readouterr()


def moves_in(table):
    return table[["node", "from", "to"]].astype(str).values.tolist()


def test_the_command_gives_the_librarys_moves_from_a_column(history, capfd):
    status, table, said = run(capfd, "all.csv", "--by", "date", "--day-first", "--csv", "moves")
    moves = pd.read_csv(io.StringIO(table))
    assert status == 0 and "change community over 3 periods" in said
    assert len(moves) > 5 and moves_in(moves) == moves_in(history.moves())
    assert set(moves.period) == {"Feb 2020", "Mar 2020"}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["all.csv", "--by", "date"], "--day-first"),
        (["all.csv", "--by", "when"], "no column “when”"),
        (["wave1.csv", "wave2.csv", "-c", "3"], "do not apply to periods"),
        (["wave1.csv", "wave2.csv", "-o", "out.gexf"], "Periods are written as"),
        (["wave1.csv", "wave2.csv", "-o", "wave2.csv"], "overwrite the input"),
        (["wave1.csv", "--csv", "moves"], "name a column"),
    ],
)
def test_the_command_says_what_is_wrong(capfd, words, message):
    status, _, said = run(capfd, *words)
    assert status == 2 and message in said


def test_a_saved_analysis_keeps_its_periods_and_what_their_search_took(capfd, monkeypatch, history):
    asked = []

    def recorded(periods, seed, thin, progress):
        asked.append((periods.labels, seed, thin))
        return replace(history._analysis, periods=periods)

    monkeypatch.setattr("spaem_core.cli.analyse_periods", recorded)
    run(capfd, "all.csv", "--by", "date", "--day-first", "--seed", "4", "--no-thinning", "-o", "all.json")
    run(capfd, "all.json", "--csv", "events")
    assert asked == [(("Jan 2020", "Feb 2020", "Mar 2020"), 4, False)] * 2


def test_periods_given_as_networks_are_saved_whole_and_in_order_though_their_sum_is_thinned(capfd):
    rng, groups = np.random.default_rng(0), np.kron(np.eye(2), np.ones((8, 8)))
    matrices = {name: np.triu(rng.uniform(1, 2, (16, 16)) + groups, 1) for name in "ba"}
    history = track(matrices)
    history.save("dense.json")
    assert read_analysis("dense.json").network.n_edges < 120
    table = pd.read_csv(
        io.StringIO(run(capfd, "dense.json", "--csv", "communities", "--length", "each value")[1])
    )
    history.save("expected.csv", table="communities")
    assert table.equals(pd.read_csv("expected.csv")) and list(dict.fromkeys(table.period)) == ["b", "a"]
    snippet, scope = history_snippet(Settings(), [], None), {}
    exec(snippet.replace("analysis.spaem.json", "dense.json").partition("history =")[0], scope)
    assert scope["network"].n_edges == 120


def test_the_snippet_gives_the_same_history():
    settings = Settings(seed=3, period_column="date", period_length="month", day_first=True)
    step, scope = DegreeBetween(15), {}
    exec(history_snippet(settings, [step], Opening("read_network", "'all.csv'")), scope)
    expected = track(step.apply(read_network("all.csv")), 3, by="date", day_first=True)
    assert scope["table"].equals(expected.to_frame())


def test_a_period_taken_as_a_step_is_the_network_of_its_fit(history, content):
    part = InPeriod("wave2", "period", "each value").apply(read_network(list(FILES)))
    assert content(part) == content(history.fits[1].network)


def test_the_flow_figure_names_every_period_and_community():
    history = track({"$a$": nx.caveman_graph(2, 4), "<b>": nx.caveman_graph(3, 4)})
    history.save("flow.svg", title="Three waves")
    texts = {each.text for each in ElementTree.parse("flow.svg").iterfind(".//{*}text")}
    assert {"Three waves", *history.periods, *history.names} <= texts
    with pytest.raises(InputError, match="table must be"):
        history.save("table.csv", table="edges")


def test_the_report_on_several_files_has_the_librarys_moves_with_their_reasons(history, capfd):
    assert run(capfd, *FILES, "--report", "report.md")[:2] == (0, "")
    text = Path("report.md").read_text("utf-8")
    assert "| 99% |" in text and Path("report-figure-2.png").exists()
    for move in history.moves().itertuples():
        assert f"| {move.node} | {move.period} | {percent(move.probability)} | {move.reason[:12]}" in text

import io
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest

from spaem_core import InputError, read_analysis, read_network, track
from spaem_core.analysis.settings import Settings
from spaem_core.cli import main
from spaem_core.evaluation.moving import moving_groups
from spaem_core.export.snippet import Opening, history_snippet
from spaem_core.network.filters import DegreeBetween
from spaem_core.network.periods.step import InPeriod

TRUTH = moving_groups(90, 3, 3, degree=9, move=0.08, seed=5)


@pytest.fixture
def files(tmp_path, monkeypatch):
    """One for each period, and one of all with the dates written day first."""
    monkeypatch.chdir(tmp_path)
    frames = [pd.DataFrame({"source": each.sources, "target": each.targets}) for each in TRUTH.networks]
    for t, frame in enumerate(frames, 1):
        frame.to_csv(f"wave{t}.csv", index=False)
    pd.concat(frame.assign(date=f"01/0{t}/2020") for t, frame in enumerate(frames, 1)).to_csv(
        "all.csv", index=False
    )
    return [f"wave{t}.csv" for t in (1, 2, 3)]


def run(capfd, *words):
    status = main(["fit", *words])
    return status, *capfd.readouterr()


def test_the_command_gives_the_librarys_moves_from_files_or_a_column(files, capfd):
    expected = track(read_network(files)).moves()
    assert len(expected) > 5
    for words in (files, ["all.csv", "--by", "date", "--day-first"]):
        status, table, said = run(capfd, *words, "--csv", "moves")
        moves = pd.read_csv(io.StringIO(table), dtype={"node": str})
        assert status == 0 and "change community over 3 periods" in said
        assert (
            moves[["node", "from", "to"]].values.tolist() == expected[["node", "from", "to"]].values.tolist()
        )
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
def test_the_command_says_what_is_wrong(files, capfd, words, message):
    status, _, said = run(capfd, *words)
    assert status == 2 and message in said


def test_a_saved_analysis_keeps_its_periods(files, capfd):
    first = run(capfd, "all.csv", "--by", "date", "--day-first", "--csv", "events")[:2]
    run(capfd, "all.csv", "--by", "date", "--day-first", "-o", "all.spaem.json")
    assert run(capfd, "all.spaem.json", "--csv", "events")[:2] == first
    history = track({"b": TRUTH.networks[0], "a": TRUTH.networks[1], "c": TRUTH.networks[2]})
    history.save("given.spaem.json")
    assert track(read_analysis("given.spaem.json").network).moves().equals(history.moves())


def test_the_snippet_gives_the_same_history(files):
    settings, step = (
        Settings(seed=3, period_column="date", period_length="month", day_first=True),
        DegreeBetween(15),
    )
    scope = {}
    exec(history_snippet(settings, [step], Opening("read_network", "'all.csv'")), scope)
    assert scope["table"].equals(
        track(step.apply(read_network("all.csv")), 3, by="date", day_first=True).to_frame()
    )


def test_a_period_taken_as_a_step_is_the_network_of_its_fit(files):
    network = read_network(files)
    fitted, part = track(network).fits[1].network, InPeriod("wave2", "period", "each value").apply(network)
    assert (part.nodes, part.sources.tolist(), part.weights.tolist()) == (
        fitted.nodes,
        fitted.sources.tolist(),
        fitted.weights.tolist(),
    )


def test_the_flow_figure_names_every_period_and_community(files):
    history = track(dict(zip(["$a$", "<b>", "c"], TRUTH.networks, strict=True)))
    history.save("flow.svg", title="Three waves")
    texts = {each.text for each in ElementTree.parse("flow.svg").iterfind(".//{*}text")}
    assert {"Three waves", *history.periods, *history.names} <= texts
    with pytest.raises(InputError, match="table must be"):
        history.save("table.csv", table="edges")


def test_the_report_has_the_moves_with_their_reasons(files, capfd):
    assert run(capfd, *files, "--report", "report.md")[:2] == (0, "")
    move = track(read_network(files)).moves().iloc[0]
    assert f"| {move.node} | {move.period} | 99% | {move.reason.partition(' went')[0]}" in Path(
        "report.md"
    ).read_text("utf-8")
    assert Path("report-figure-2.png").exists()

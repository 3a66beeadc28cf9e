"""Every field that version 3 adds, in files that later releases must open. Never edit them."""

import json
from pathlib import Path

import pytest

from spaem_core import read_analysis
from spaem_core.analysis.settings import DECLARED
from spaem_core.drawing.styling import Styling
from spaem_core.export.saved import reopen, save
from spaem_core.model.levels.evidence import ChanceTest
from spaem_core.network.periods.step import InPeriod
from spaem_core.network.records import ShuffledRecords

PATHS = sorted(Path(__file__).parent.glob("version_3*.json"))


def opened(suffix=""):
    return reopen(Path(__file__).with_name(f"version_3{suffix}.json").read_bytes())


def chance_test(verdict, modularity, mean, spread, p, baseline):
    modularity, mean, spread, p = (pytest.approx(each, rel=0.01) for each in (modularity, mean, spread, p))
    return ChanceTest(verdict, modularity, mean, spread, 24, p, baseline)


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_a_file_is_written_again_as_it_was(path):
    analysis = reopen(path.read_bytes())
    assert json.loads(save(analysis, analysis.provenance)) == json.loads(path.read_bytes())


def test_every_setting_is_in_some_file():
    in_files = {name for path in PATHS for name in json.loads(path.read_bytes())["settings"]}
    assert in_files == {each.saved for each in DECLARED.values()}


def test_rows_keep_their_direction_and_columns_through_the_steps():
    analysis = opened()
    network, whole = analysis.network, analysis.provenance.unfiltered
    assert whole.edge_columns == ("kind", "hours", "day", "paid")
    assert (len(whole.edge_rows), whole.n_edges, whole.edge_rows.merging) == (12, 9, "sum")
    assert [step.describe() for step in analysis.provenance.steps] == [
        "Edges' kind: call",
        "Edges' hours: 1 to 8",
        "Edges' day: 2024-01-01 to 2024-06-30",
        "Period Feb 2024",
    ]
    ends = ((network.nodes[i], network.nodes[j]) for i, j in network.arcs.T)
    arcs = dict(zip(ends, network.arc_weights, strict=True))
    assert (arcs["Ann", "Bob"], arcs["Bob", "Ann"], network.total_weight) == (2, 5, 13)
    assert analysis.provenance.styling == Styling(arrows=True)


def test_periods_and_a_fit_from_a_scan():
    analysis = opened()
    settings = analysis.settings
    assert (settings.period_column, settings.period_length, settings.day_first) == ("paid", "month", True)
    assert analysis.provenance.steps[-1] == InPeriod("Feb 2024", "paid", "month", day_first=True)
    assert (settings.from_scan, settings.thin, analysis.is_thinned) == (True, False, False)
    assert analysis.fit.steadiness is None
    assert analysis.chance_test == chance_test("weak", 0.320, 0.234, 0.0482, 0.048, "rewired")


def test_the_levels_of_a_thinned_network():
    analysis = opened("_correlations")
    levels, fitted = analysis.levels, analysis.fit.network
    assert (analysis.settings.thin, analysis.settings.from_scan) == (True, False)
    assert (analysis.network.n_edges, fitted.degrees.tolist()) == (66, [3, 5, 3, 3, 5, 3, 4, 3, 3, 3, 4, 3])
    assert [each.network.n_edges for each in levels.fits] == [21, 21]
    assert analysis.fit.steadiness.tolist() == [1, 1]
    assert levels.at("fine").steadiness == pytest.approx([0.706, 0.684, 0.691, 0.724], abs=0.001)
    assert levels.close_second == "fine"
    expected = chance_test("clear", 0.498, 0.279, 0.0478, 8.36e-5, "shuffled table")
    assert levels.chance_test == expected and analysis.chance_test == expected


def test_the_null_model_of_correlations():
    model = opened("_correlations").network.null_model
    assert (model.nodes, model.likeness, model.observations) == (tuple("abcdefghijkl"), "absolute", 19)
    assert (model.is_weighted, model.most_edges) == (True, None)


def test_the_null_model_of_measurements():
    analysis = opened("_measurements")
    model = analysis.provenance.unfiltered.null_model
    assert (model.nodes, model.likeness, model.is_weighted) == (tuple("abcdefg"), "distance", False)
    assert (model.similar, model.neighbours) == ("rows", 2)
    assert model.table.T.tolist() == [
        [-117, -117, -88, 0, 88, 117, 117],
        [-117, -117, -88, 0, 88, 117, 117],
        [-121, -121, -79, 6, 91, 91, 133],
    ]
    # Saved without its steps, the edited network keeps what the edit did to the model.
    edited = reopen(save(analysis)).network.null_model
    assert (edited.nodes, edited.most_edges) == (tuple("abcdef"), 6)


def test_the_rows_of_records_are_their_null_model():
    network = opened("_records").network
    rows = network.edge_rows
    assert (rows.edges.tolist(), rows.weights.tolist()) == (list(range(7)), network.weights.tolist())
    assert rows.records.tolist() == [0, 0, 0, 2, 1, 1, 1]
    assert isinstance(network.null_model, ShuffledRecords)


def test_the_analysis_before_the_edits_has_its_own_test_against_chance():
    analysis = opened("_measurements")
    before = analysis.provenance.before_edits.analysis
    assert analysis.chance_test == chance_test("weak", 0.5, 0.245, 0.103, 0.0117, "shuffled table")
    assert before.chance_test == chance_test("none", 0.367, 0.254, 0.0882, 0.111, "shuffled table")


def test_a_counted_test_against_chance_has_no_copies():
    document = json.loads(PATHS[0].read_bytes())
    document["chance_test"] |= {"mean": None, "spread": None, "copies": 0, "baseline": "counted"}
    test = reopen(json.dumps(document).encode()).chance_test
    assert (test.mean, test.spread, test.copies, test.baseline) == (None, None, 0, "counted")


def test_the_report_of_a_reopened_analysis_says_that_its_fit_followed_the_edits():
    text = read_analysis(Path(__file__).with_name("version_3_measurements.json")).report()
    assert "The best of 4 starts was kept" in text and "That search came before the edits" in text

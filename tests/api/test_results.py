"""What a result gives: sets, tables, graphs, pictures and files."""

import io
import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

from spaem_core import InputError, find_levels, fit, load_dataset, read_analysis, read_network, select_c
from spaem_core.api.files import TABLES
from spaem_core.evaluation import planted
from spaem_core.evaluation.measures import modularity
from spaem_core.export.saved import reopen

VERSION_1 = Path(__file__).parents[1] / "export" / "version_1.json"


@pytest.fixture(scope="module")
def graph():
    graph = nx.relabel_nodes(nx.karate_club_graph(), lambda node: 100 - node)
    graph.add_node(0)
    return graph


@pytest.fixture(scope="module")
def result(graph):
    return fit(graph, 2)


def test_networkx_measures_the_communities(graph, result):
    communities = result.communities()
    assert nx.community.is_partition(graph, communities) and communities[-1] == {0}
    assert nx.community.modularity(graph, communities) == pytest.approx(
        modularity(result.network, result.labels)
    )


def test_cdlib_measures_the_communities(graph, result):
    cdlib = pytest.importorskip("cdlib")
    for rule in None, "ratio":
        found = result.communities(rule)
        wrapped = cdlib.NodeClustering([list(each) for each in found], graph, overlap=bool(rule))
        assert cdlib.evaluation.conductance(graph, found) == cdlib.evaluation.conductance(graph, wrapped)
        assert cdlib.evaluation.omega(found, wrapped).score == pytest.approx(1)
    assert cdlib.evaluation.normalized_mutual_information(*[result.communities()] * 2).score == 1


@pytest.fixture(scope="module")
def overlapping():
    return fit(planted.uneven(n=200, c=5).network, 5, restarts=1)


@pytest.mark.parametrize(
    "rule", [{"rule": "firm"}, {"rule": "firm", "certainty": 0.95}, {"rule": "ratio", "threshold": 0.4}]
)
def test_the_table_the_sets_and_the_graph_agree_with_the_cover(overlapping, rule):
    result = overlapping
    cover, table = result.cover(**rule), result.to_frame(**rule)
    sets, graph = result.communities(**rule), result.to_networkx(**rule)
    assert table.overlapping.any()
    for row, column in zip(table.itertuples(), cover.T, strict=True):
        numbers = [r + 1 for r in range(5) if column[r]]
        assert numbers == [r + 1 for r in range(5) if row.node in sets[r]]
        assert graph.nodes[row.node]["communities"] == "; ".join(map(str, numbers))
        assert row.overlapping == (len(numbers) > 1)
        if rule["rule"] == "firm":
            named = {each for each in (row.community, row.second_community) if each is not pd.NA}
            assert list(row.communities) == numbers
            assert named <= set(numbers) and len(named) == min(len(numbers), 2)


def test_to_networkx_copies_the_graph_as_it_was_when_fitted():
    graph = nx.MultiDiGraph([(1, 2, "k", {"kind": "x"}), (1, 2, "l", {}), (2, 3, "k", {})], title="mine")
    graph.nodes[1]["community"] = "own"
    edges, result = list(graph.edges(keys=True, data=True)), fit(graph, 1)
    graph.remove_node(3)
    copy = result.to_networkx()
    assert (type(copy), copy.graph, list(copy.edges(keys=True, data=True))) == (
        nx.MultiDiGraph,
        graph.graph,
        edges,
    )
    assert (copy.nodes[1]["community"], copy.nodes[1]["community (attribute)"]) == (1, "own")
    assert graph.nodes[1] == {"community": "own"}
    nx.write_graphml(copy, io.BytesIO())


def test_plot_draws_on_the_axes_given_or_on_new_ones(result):
    ax = Figure().subplots()
    assert result.plot(ax, names=["Left", "$Right$"]) is ax
    assert ax.collections or ax.patches
    fresh = result.plot()
    fresh.figure.savefig(io.BytesIO())
    pyplot.close(fresh.figure)


def test_a_scan_tabulates_and_plots_h():
    scan = select_c(load_dataset("karate"), range(1, 5))
    lengths = [each.description_length(0.001) for each in scan.fits.values()]
    assert scan.to_frame(0.001).description_length.tolist() == pytest.approx(lengths)
    assert scan.plot(Figure().subplots(), epsilon=0.001).lines[0].get_ydata() == pytest.approx(lengths)


@pytest.mark.parametrize("extension", ["gexf", "graphml"])
def test_graph_files_hold_the_network(result, extension, tmp_path):
    result.save(path := tmp_path / f"out.{extension}")
    network = read_network(path)
    assert dict(zip(network.nodes, network.attributes["community"], strict=True)) == {
        str(node): str(label + 1) if label >= 0 else ""
        for node, label in zip(result.nodes, result.labels, strict=True)
    }


@pytest.mark.parametrize(
    ("extension", "mark"), [("PNG", b"\x89PNG"), ("svg", b"My title"), ("html", b"My title")]
)
def test_pictures_are_written(result, extension, mark, tmp_path):
    result.save(path := tmp_path / f"out.{extension}", title="My title")
    assert mark in path.read_bytes()


@pytest.mark.parametrize("table", TABLES)
def test_every_table_is_written_with_the_names_given(result, table, tmp_path):
    result.save(path := tmp_path / "out.csv", table=table, names=["Left", "Right"])
    assert (pd.read_csv(path) == "Left").any(axis=None)


def test_a_level_is_saved_with_its_settings_and_comes_back(graph, tmp_path):
    levels = find_levels(graph, seed=3, restarts=4)
    levels.default.save(path := tmp_path / "out.spaem.json", certainty=0.8)
    in_app, back = reopen(path.read_bytes()), read_analysis(path)
    settings = in_app.settings
    assert (settings.seed, settings.restarts, settings.rule, settings.certainty) == (3, 4, "firm", 0.8)
    assert [each.c for each in in_app.levels.fits] == [each.c for each in levels.fits]
    assert back.communities("firm") == [set(map(str, each)) for each in levels.default.communities("firm")]
    back.save(again := tmp_path / "again.spaem.json")
    assert again.read_bytes() == path.read_bytes()


def test_an_analysis_of_the_first_release_passes_through_whole(tmp_path):
    with VERSION_1.open("rb") as file:
        read_analysis(file).save(path := tmp_path / "out.json")
    before, after = json.loads(VERSION_1.read_bytes()), json.loads(path.read_bytes())
    for name in "settings", "communities", "network", "fit", "positions":
        assert before[name].items() <= after[name].items()


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("out.docx", {}, "graphml"),
        ("no/out.csv", {}, "Cannot write"),
        ("out.csv", {"table": "rows"}, "table must"),
        ("out.png", {"table": "edges"}, "csv"),
        ("out.png", {"labels": True}, "labels"),
        ("out.csv", {"names": ["a", "a"]}, "2 different names"),
        ("out.json", {"threshold": 1}, "threshold"),
    ],
)
def test_a_slip_in_saving_writes_nothing(result, name, options, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        result.save(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())

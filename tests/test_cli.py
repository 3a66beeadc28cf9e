import io
import re
import socket
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from spaem_core import find_levels, load_dataset, read_analysis, read_network
from spaem_core.cli import main

TWO_TRIANGLES = "from,to\na,b\nb,c\na,c\nx,y\ny,z\nx,z\nc,x\nz,z\n"


@pytest.fixture
def edges(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text(TWO_TRIANGLES)
    return path


def test_fit_writes_one_row_a_node(edges, tmp_path, capsys):
    assert main(["fit", str(edges), "-c", "2", "-o", str(tmp_path / "out.csv")]) == 0
    table = pd.read_csv(tmp_path / "out.csv")
    assert sorted(table.groupby("community")["node"].sum()) == ["abc", "xyz"]
    assert "self-loop" in capsys.readouterr().err


def test_fit_chooses_c_and_keeps_messages_out_of_the_table(capsysbinary):
    assert main(["fit", "karate"]) == 0
    printed = capsysbinary.readouterr()
    assert len(pd.read_csv(io.BytesIO(printed.out))) == 34
    assert b"2 communities in 34 nodes and 78 edges; 6 nodes overlap" in printed.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["-c", "0"], "0"),
        (["-o", "no/such/out.csv"], "no folder"),
        (["-o", "edges.csv"], "overwrite"),
        (["--certainty", "50"], "--certainty"),
        (["-o", "a.png", "--csv", "edges"], "not a CSV"),
    ],
)
def test_a_slip_gets_a_message_and_loses_nothing(edges, arguments, cause, capsys, monkeypatch):
    monkeypatch.chdir(edges.parent)
    assert main(["fit", "edges.csv", *arguments]) == 2
    assert cause in capsys.readouterr().err.splitlines()[-1]
    assert edges.read_text() == TWO_TRIANGLES


def test_a_port_in_use_gets_a_message(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["--no-browser", "--port", str(taken.getsockname()[1])]) == 2
    assert "another --port" in capsys.readouterr().err


def test_allowed_hosts_reach_the_server(monkeypatch):
    calls = []
    monkeypatch.setattr("spaem_core.server.launch.serve", lambda *arguments, **_: calls.append(arguments))
    assert main(["--allow-host", "a.example", "--allow-host", "b.example"]) == 0
    assert calls == [("localhost", None, True, ["a.example", "b.example"])]


def table_of(capsysbinary, *arguments):
    assert main(["fit", *map(str, arguments)]) == 0
    printed = capsysbinary.readouterr()
    return pd.read_csv(io.BytesIO(printed.out)), printed.err.decode()


def test_a_level_is_the_librarys_with_firm_overlaps_at_the_certainty_given(capsysbinary):
    expected = find_levels(load_dataset("lesmis")).at("fine")
    table, said = table_of(capsysbinary, "lesmis", "--level", "fine", "--certainty", 0.9)
    assert table.community.tolist() == (expected.labels + 1).tolist()
    assert table.overlaps_firm.tolist() == (expected.cover("firm", certainty=0.9).sum(axis=0) > 1).tolist()
    assert "firmly" in said and "Clear evidence" in said


def test_where_h_finds_nothing_it_says_what_to_try(tmp_path, capsysbinary):
    nx.write_edgelist(nx.gnm_random_graph(30, 150, seed=1), path := tmp_path / "random.txt", data=False)
    _, said = table_of(capsysbinary, path)
    assert "rewired" in said and "set c with -c" in said
    table, said = table_of(capsysbinary, path, "--level")
    assert table.community.nunique() == 1
    table, _ = table_of(capsysbinary, path, *re.search(r"give (--level) (\w+)", said).groups())
    assert table.community.nunique() > 1


def test_a_bundled_network_can_lose_its_weights(capsysbinary):
    assert "strength" in table_of(capsysbinary, "lesmis", "-c", 2)[0]
    assert "strength" not in table_of(capsysbinary, "lesmis", "-c", 2, "--weight", "none")[0]


def test_the_extension_chooses_the_export_and_a_saved_analysis_is_converted(edges, capsysbinary, monkeypatch):
    monkeypatch.chdir(edges.parent)
    assert main(["fit", "edges.csv", "-c", "3", "--seed", "7", "-o", "out.spaem.json"]) == 0
    assert read_analysis("out.spaem.json").c == 3
    for name in "out.gexf", "out.svg", "out.txt":
        assert main(["fit", "out.spaem.json", "-o", name]) == 0
    assert read_network("out.gexf").n_edges == 7 and "<svg" in Path("out.svg").read_text("utf-8")
    assert len(pd.read_csv("out.txt")) == 6
    assert len(table_of(capsysbinary, "out.spaem.json", "--csv", "communities")[0]) == 3
    assert len(table_of(capsysbinary, "out.spaem.json", "--csv", "communities", "-c", 2)[0]) == 2


def test_a_saved_analysis_is_fitted_again_with_the_edges_that_thinning_left_out(capsysbinary):
    saved = Path(__file__).parent / "export" / "version_3_correlations.json"
    assert set(table_of(capsysbinary, saved, "--level", "--no-thinning")[0].degree) == {11}


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_on_a_terminal_alone(is_terminal, capsysbinary, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    said = table_of(capsysbinary, "karate", "-c", 2)[1]
    assert ("100%" in said) == is_terminal
    assert said.rpartition("\r")[2].startswith("2 communities")


def test_the_package_loads_no_drawing_code_and_the_command_no_streamlit():
    code = "import sys, spaem_core; print(*sys.modules); import spaem_core.cli; print(*sys.modules)"
    package, command = map(
        str.split, subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    )
    assert not {"spaem_core.drawing", "matplotlib", "plotly", "igraph"}.intersection(package)
    assert "spaem_core.cli" in command and "streamlit" not in command

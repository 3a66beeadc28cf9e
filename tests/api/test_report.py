"""The report's figures against independent ones, and its methods against the settings used."""

import base64
import re
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from spaem_core import InputError, __version__, find_levels, fit, load_dataset, select_c
from spaem_core.analysis.analyse import analyse
from spaem_core.analysis.settings import Settings
from spaem_core.api.presenting import laid_out
from spaem_core.cli import main
from spaem_core.drawing.scenes.excerpts import scene_for
from spaem_core.export.provenance import Provenance
from spaem_core.export.report.contents import report_blocks
from spaem_core.export.report.document import as_markdown
from spaem_core.model.refitting import refitted_steadiness
from spaem_core.network.edits import RemoveNode
from spaem_core.reports.references import SPAEM


def rows_of(text, table):
    lines = text.split(f"**Table {table}.**")[1].split("\n\n")[1].splitlines()
    header, _, *rows = ([cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in lines)
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_figures_of_a_level_are_those_that_networkx_and_the_fit_give():
    graph = nx.les_miserables_graph()
    levels = find_levels(graph, seed=7)
    result, text = levels.default, levels.default.report()
    assert f"have modularity {nx.community.modularity(graph, result.communities()):.3f}" in text
    assert f"density of {nx.density(graph):.3g}" in text and "77 nodes and 254 edges" in text
    test = levels.chance_test
    assert (
        f"{test.modularity:.3f}, against {test.mean:.3f} ± {test.spread:.3f} in {test.copies} copies" in text
    )

    members, cover = dict(zip(result.names, result.communities("firm"), strict=True)), result.cover("firm")
    rows = rows_of(text, 1)
    assert {row["Community"] for row in rows} == set(result.names)
    for row in rows:
        own = members[row["Community"]]
        inside, cut = graph.subgraph(own).size("weight"), nx.cut_size(graph, own, weight="weight")
        assert row["Inside"] == f"{inside / (inside + cut):.0%}"
        assert row["Steadiness"] == f"{result.steadiness[result.names.index(row['Community'])]:.0%}"
        assert set(row["Leading members"].split("; ")) <= own
    assert {row["Node"] for row in rows_of(text, 2)} == set(np.array(result.nodes)[cover.sum(axis=0) > 1])
    assert f"SPAEM Explorer {__version__}, with random seed 7" in text


def test_the_methods_follow_the_settings_and_cite_only_what_was_used():
    karate = load_dataset("karate")
    text = fit(karate, 3, restarts=4, seed=5, search="random").report(threshold=0.25)
    for said in "set to c = 3", "seed 5", "Starts were random", "best of 4 starts", "over 0.25 times":
        assert said in text
    assert "Edges were unweighted" in text and "Leiden" not in text and "fitted afresh" in text
    assert "from a scan" in select_c(karate, range(1, 4)).best().report()
    assert "not recorded" in replace(fit(karate, 2, seed=5), converged=False).report()
    levels = find_levels(load_dataset("football"))
    other = next(each for each in levels.fits if each is not levels.default)
    text = other.report(certainty=0.9)
    assert f"(c = {other.c}) was chosen over the default (c = {levels.default.c})" in text
    assert "at least 90%" in text and "“conference” gives 12 known groups" in text
    cited = set(re.findall(r"\((\w+)(?: et al\.| and \w+)?, (\d{4})\)", text))
    assert {f"{name.lower()}{year}" for name, year in cited} == set(re.findall(r"@article\{(\w+),", text))


def test_it_says_what_reading_and_editing_did_and_how_the_fit_followed():
    whole = replace(load_dataset("lesmis"), notes=("Dropped 2 self-loops.",))
    step, settings = RemoveNode("Valjean"), Settings(c=4, restarts=2, use_weights=False)
    analysis = laid_out(analyse(step.apply(whole), settings, analyse(whole, settings)))
    text = as_markdown(report_blocks(analysis, scene_for(analysis), Provenance("Novel", whole, (step,))))
    assert (
        "- Dropped 2 self-loops.\n- Removed Valjean. That left 76 nodes and 218 edges.\n- The weights" in text
    )
    assert "Novel had 77 nodes and 254 edges" in text
    assert "came before the edits" in text and "Edges were unweighted" in text


def test_a_thinned_network_is_not_said_to_have_been_read_that_way():
    weights = np.random.default_rng(0).uniform(1, 2, (40, 40)) + np.kron(np.eye(2), np.ones((20, 20)))
    result = find_levels(np.triu(weights, 1) + np.triu(weights, 1).T).default
    data = result.report().partition("## Data")[2]
    assert f"leaves {result.network.n_edges} of 780" in data and "Before any" not in data


def test_planted_groups_are_steady_when_refitted_and_the_halves_of_noise_are_not():
    planted, noise = (
        nx.planted_partition_graph(3, 20, 0.6, 0.02, seed=0),
        nx.gnp_random_graph(60, 0.2, seed=0),
    )
    assert (
        refitted_steadiness(fit(planted, 3), 0).min()
        > 0.9
        > 0.6
        > refitted_steadiness(fit(noise, 3), 0).max()
    )


@pytest.mark.parametrize("seed", range(4))
def test_any_small_network_gets_a_report(seed):
    graph = nx.gnm_random_graph(5 + 6 * seed, 3 + 9 * seed, seed=seed)
    for result in fit(graph, 1 + seed), find_levels(graph).default:
        text = result.report()
        assert "## Methods" in text and not re.search(r"\bnan\b|\bNone\b(?! of)|\.\.", text)


def test_names_stay_text_and_the_html_needs_no_other_file(tmp_path):
    name = "<img src=x>|*{}*".format
    result = fit(nx.relabel_nodes(nx.windmill_graph(2, 5), name), 2)
    text = result.report(tmp_path / "report.html", names=["<script>", "[a](b)"])
    assert rows_of(text, 2)[0]["Node"] == r"\<img src=x\>\|\*0\*"
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed((tmp_path / "report.html").read_text("utf-8"))
    [source] = [attributes["src"] for _, attributes in tags if "src" in attributes or "href" in attributes]
    assert base64.b64decode(source.removeprefix("data:image/png;base64,")).startswith(b"\x89PNG")
    assert "script" not in dict(tags)
    with pytest.raises(InputError, match=r"\.html or \.md"):
        result.report(tmp_path / "report.docx")


def test_the_command_writes_markdown_with_its_figure(tmp_path, capsys):
    assert main(["fit", "karate", "--report", str(tmp_path / "my club.md")]) == 0
    text = (tmp_path / "my club.md").read_text("utf-8")
    assert "(my%20club-figure-1.png)" in text and (tmp_path / "my club-figure-1.png").exists()
    assert "least description length at c = 2" in text and not capsys.readouterr().out
    assert main(["fit", "karate", "--report", str(tmp_path / "club.pdf")]) == 2


def test_the_citation_file_agrees_with_the_package():
    text = (Path(__file__).parents[2] / "CITATION.cff").read_text("utf-8")
    assert f"version: {__version__}\n" in text and SPAEM.doi in text and SPAEM.title in text

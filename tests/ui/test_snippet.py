"""The app's snippet, run, gives what the app shows."""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import streamlit as st

from spaem_core import load_dataset
from spaem_core.export.saved import save
from spaem_core.formats.options import ReadOptions
from spaem_core.network.edits import AddEdge, RemoveEdge, RemoveNode
from spaem_core.network.filters import AttributeIn, DegreeBetween, LargestComponents, WeightAtLeast
from spaem_core.ui.state.editing import add_attributes, analyse_alone, make_edit, set_filter
from spaem_core.ui.state.session import Session, change_settings, session, shown_provenance
from spaem_core.ui.state.snippet import shown_snippet
from spaem_core.ui.state.sources import bundled_source, use_dataset, use_network
from spaem_core.ui.state.work import Upload, Work
from spaem_core.ui.uploads.reading import read_upload, use_source


@pytest.fixture(autouse=True)
def _karate_is_open(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    st.session_state["session"] = Session.on(Work.on(bundled_source("karate")))


def upload(graph, name="it's mine.txt", **options):
    data = "\n".join(nx.generate_edgelist(graph, delimiter=";", data=["weight"])).encode()
    Path(name).write_bytes(data)
    use_source(read_upload(Upload(((name, data),), ReadOptions(**options)), lambda report: None))


NOVEL = nx.les_miserables_graph()
JOURNEYS = {
    "firm overlaps": [lambda: change_settings(rule="firm")],
    "the paper's way, adjusted": [lambda: change_settings(precision=1, threshold=0.3, seed=5, restarts=3)],
    "renumbered": [lambda: use_dataset("dolphins"), *(lambda c=c: change_settings(c=c) for c in (2, 5, 3))],
    "filters and edits": [
        lambda: change_settings(c=2, search="random"),
        lambda: set_filter(DegreeBetween(2)),
        lambda: make_edit(RemoveNode("1")),
        lambda: make_edit(AddEdge("17", "30", 2.5)),
    ],
    "a part alone": [
        lambda: set_filter(AttributeIn("faction", ("",), True)),
        lambda: analyse_alone("A", range(16)),
    ],
    "an upload's level, edited": [
        lambda: upload(NOVEL, header=False),
        lambda: change_settings(level="broad", certainty=0.8),
        lambda: make_edit(RemoveEdge("Valjean", "Javert")),
    ],
    "filtered by weights that are off": [
        lambda: upload(NOVEL),
        lambda: (set_filter(WeightAtLeast(2.0)), set_filter(LargestComponents())),
        lambda: change_settings(use_weights=False),
        lambda: make_edit(RemoveNode("Valjean")),
    ],
    "no evidence": [lambda: upload(nx.gnm_random_graph(100, 1000, seed=1))],
}
FROM_A_SAVED_FILE = {
    "an added attribute": [
        lambda: add_attributes({"odd": [str(node % 2) for node in range(34)]}),
        lambda: set_filter(AttributeIn("odd", ("1",))),
    ],
    "no file": [lambda: use_network("Made here", load_dataset("dolphins"))],
}


@pytest.mark.parametrize("journey", JOURNEYS | FROM_A_SAVED_FILE)
def test_the_snippet_gives_the_apps_result(journey, tmp_path, shown):
    for action in (JOURNEYS | FROM_A_SAVED_FILE)[journey]:
        action()
        analysis = shown()
    assert not session().notices
    if journey in FROM_A_SAVED_FILE:
        (tmp_path / "analysis.spaem.json").write_bytes(save(analysis, shown_provenance()))
    exec(snippet := shown_snippet(analysis), ran := {})

    result, fit = ran["result"], analysis.fit
    own, apps = (np.lexsort(each.u.round(6).T) for each in (result, fit))
    assert result.network.nodes == analysis.network.nodes
    assert result.log_likelihood == pytest.approx(fit.log_likelihood)
    assert result.u[own] == pytest.approx(fit.u[apps], abs=1e-6)
    assert (ran["cover"][own] == analysis.cover.toarray()[apps]).all()
    assert (ran["table"].overlapping == (analysis.memberships > 1)).all()
    assert (own == apps).all() or "numbered from the largest" in snippet

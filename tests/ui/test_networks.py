"""The list of networks: nothing replaces anything, and nothing is lost without a word."""

import gc
import itertools
import json
import threading
import time
import weakref
from pathlib import Path

import networkx as nx
import pytest
import streamlit as st

from spaem_core import load_dataset, select_c
from spaem_core.analysis.settings import Settings
from spaem_core.export.saved import save
from spaem_core.network.edits import AddEdge, RemoveNode
from spaem_core.network.filters import DegreeBetween, OneSide, WeightAtLeast
from spaem_core.server.interrupting import interruptible
from spaem_core.ui.persistence import link, packing
from spaem_core.ui.state import editing, entries
from spaem_core.ui.state import session as session_module
from spaem_core.ui.state.session import change_settings, redo, session, shown_provenance, undo
from spaem_core.ui.state.snippet import shown_snippet
from spaem_core.ui.state.sources import add_work, put_back, remove_entry, use_dataset, use_record
from spaem_core.ui.state.work import PASTED
from spaem_core.ui.uploads.inbox import change_reading, drop


@pytest.fixture(autouse=True)
def _karate_is_open():
    link.begin_session({})


def cliques(count, name="edges.csv"):
    rows = [f"n{a},n{b},{1 + (a + b) % 3}" for a, b in nx.ring_of_cliques(count, 5).edges]
    drop(((name, "\n".join(["source,target,weight", *rows]).encode()),))


def labels():
    return list(session().networks.labels().values())


def turn_to(label):
    use_record(next(record for record, own in session().networks.labels().items() if own == label))


def test_a_second_file_of_the_same_name_is_a_second_entry_with_its_own_settings_and_history(after, shown):
    after(cliques, 3)
    after(editing.make_edit, RemoveNode("n2"))
    first = after(change_settings, use_weights=False, certainty=0.1)
    saved = save(first, shown_provenance())
    second = after(cliques, 4)
    assert (second.settings.use_weights, second.settings.certainty, session().undo_stack.past) == (
        True,
        0.5,
        [],
    )
    after(drop, (("theirs.spaem.json", saved),))
    assert labels() == ["edges.csv", "edges.csv (2)", "edges.csv (3)"]
    assert after(turn_to, "edges.csv") is first
    after(undo)
    assert after(undo).network.n_nodes == 15


def test_an_edited_example_is_an_entry_beside_the_example(after):
    after(editing.make_edit, RemoveNode("1"))
    after(use_dataset, "dolphins")
    assert after(use_dataset, "karate").network.n_nodes == 34
    assert after(turn_to, "Zachary's karate club, edited").network.n_nodes == 33
    after(undo)
    assert labels() == [] and link.query_for(session()) == {}
    after(redo)
    assert len(labels()) == 1


def test_a_removed_network_can_be_put_back(after):
    edited = after(cliques, 3)
    record = session().entry.copy.record
    assert after(remove_entry, session().entry).network.n_nodes == 34
    assert labels() == [] and session().networks.removed == [record]
    assert after(put_back) is edited and labels() == ["edges.csv"]


def test_the_one_to_be_dropped_for_room_is_named_beforehand(after, monkeypatch):
    monkeypatch.setattr(entries, "MOST_NETWORKS", 3)
    session().networks.kept = {"0000aaaa": "From last week"}
    after(cliques, 3, "a.csv")
    assert session().networks.next_to_go() == []
    after(cliques, 3, "b.csv")
    assert session().networks.next_to_go() == ["0000aaaa"]
    after(cliques, 3, "c.csv")
    assert labels() == ["a.csv", "b.csv", "c.csv"] and "From last week" in session().notices[0]
    after(turn_to, "a.csv")
    after(cliques, 3, "d.csv")
    assert labels() == ["c.csv", "a.csv", "d.csv"]


def test_reading_a_file_another_way_keeps_the_steps_that_apply_and_can_be_undone(after):
    after(cliques, 4)
    for step in WeightAtLeast(2.0), DegreeBetween(2):
        after(editing.set_filter, step)
    before = after(editing.make_edit, RemoveNode("n3"))
    assert not after(change_reading, weight=False).network.is_weighted
    assert session().work.steps == (DegreeBetween(2), RemoveNode("n3"))
    assert "Weight 2 or more" in session().notices[0] and labels() == ["edges.csv"]
    assert after(undo).fit is before.fit and session().upload.options.weight is None


def test_what_a_filter_switched_on_goes_with_it(after):
    after(use_dataset, "southern_women")
    assert after(editing.set_filter, OneSide(0)).settings.weights_are_counts
    after(change_settings, use_weights=False)
    assert after(editing.drop_steps, [0]).settings == Settings()


def test_the_verdict_is_that_of_the_edited_network(after):
    drop(((PASTED, "\n".join(f"n{a} n{b}" for a, b in nx.barbell_graph(5, 0).edges).encode()),))
    assert after(change_settings, c=3).evidence == "clear"
    for a, b in itertools.product(range(5), range(5, 10)):
        editing.make_edit(AddEdge(f"n{a}", f"n{b}"))
    assert after(change_settings, c=3).evidence == "none"


def test_a_refusal_goes_with_the_next_change(after):
    after(editing.make_edit, AddEdge("1", "10", -1))
    assert session().notices
    after(editing.make_edit, AddEdge("1", "10"))
    assert not session().notices


def test_an_adopted_fit_is_the_very_one_of_the_scan_also_from_its_link(after, shown):
    after(use_dataset, "polbooks")
    expected = select_c(load_dataset("polbooks")).fits[10].log_likelihood
    after(change_settings, c=9)
    adopted = after(editing.adopt_c, 10)
    assert (adopted.route, adopted.fit.log_likelihood) == ("adopted", expected)
    link.begin_session(link.query_for(session()))
    assert shown().fit.log_likelihood == expected
    assert after(change_settings, c=9).route == "fit"


def test_the_snippet_of_pasted_edges_holds_them(after):
    text = "\n".join(f"o'{a} n{b}" for a, b in nx.ring_of_cliques(3, 5).edges)
    analysis = after(drop, ((PASTED, text.encode()),))
    exec(shown_snippet(analysis), ran := {"print": len})
    assert ran["result"].log_likelihood == analysis.fit.log_likelihood


def test_work_that_the_first_release_kept_opens_whole(after):
    karate, rings = json.loads(Path(__file__).with_name("kept_version_1.json").read_text())
    analysis = after(add_work, packing.unpack(tuple(rings["parts"]), print))
    assert session().work.steps == (DegreeBetween(2), RemoveNode("n2")) and analysis.names[0] == "Owls"
    assert analysis.followed_from.network.n_nodes == 18 and session().work.source.reading.name == "rings.csv"
    assert "read_analysis" in shown_snippet(analysis)  # today's search need not find that fit
    assert not any("fit" in slot or "levels" in slot for slot in session().jobs)
    assert after(add_work, packing.unpack(tuple(karate["parts"]), print)).network.n_nodes == 33


def test_an_upload_leaves_the_server_with_its_visit(after):
    network = weakref.ref(after(cliques, 7, "private.csv").network)
    after(editing.make_edit, RemoveNode("n2"))
    st.session_state.clear()
    vars(session_module._run).clear()
    deadline = time.monotonic() + 30
    while network() and time.monotonic() < deadline:
        gc.collect()
        time.sleep(0.05)
    assert network() is None


def test_cancel_stops_work_that_reports_nothing():
    ended = threading.Event()

    def endless():
        try:
            while True:
                time.sleep(0.001)
        finally:
            ended.set()

    def cancel(_):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        interruptible(endless, cancel)
    assert ended.is_set()


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_file_of_an_earlier_release_says_that_its_firm_overlaps_may_differ(version, after):
    file = Path(__file__).parents[1] / "export" / f"version_{version}.json"
    after(drop, ((file.name, file.read_bytes()),))
    assert session().work.source.saved.version == version
    assert any("may differ" in notice for notice in session().notices) == (version < 3)

"""The state behind filters, edits, undo and keeping, without a browser."""

from dataclasses import replace

import numpy as np
import pytest
import streamlit as st

from spaem_core import InputError, load_dataset
from spaem_core.analysis.settings import Settings
from spaem_core.export.saved import save
from spaem_core.network.edits import AddEdge, RemoveEdge, RemoveNode
from spaem_core.network.filters import AttributeIn, DegreeBetween, WeightAtLeast
from spaem_core.ui.persistence import packing
from spaem_core.ui.sections.working.what_if import marked_nodes
from spaem_core.ui.state import editing
from spaem_core.ui.state.editing import move_node
from spaem_core.ui.state.entries import BrowserCopy
from spaem_core.ui.state.session import Session, change_settings, redo, session, shown_provenance, undo
from spaem_core.ui.state.sources import add_work, bundled_source, use_dataset
from spaem_core.ui.state.undo import MOST_UNDONE
from spaem_core.ui.state.work import Source, Upload, Work
from spaem_core.ui.uploads.reading import read_upload, use_source


@pytest.fixture(autouse=True)
def state():
    st.session_state["session"] = Session.on(
        Work.on(bundled_source("karate"), settings=Settings(c=2, restarts=2))
    )
    return session()


@pytest.fixture
def as_saved(shown):
    return lambda: save(shown(), shown_provenance())


def test_undo_and_redo_pass_through_every_state(state, after, as_saved):
    actions = [
        lambda: editing.set_filter(DegreeBetween(2)),
        lambda: change_settings(c=3, rule="firm"),
        lambda: move_node(state.view.analysis.fit, 3, 1.5, 2.5),
        lambda: editing.make_edit(RemoveNode("1")),
        lambda: editing.add_attributes({"odd": [str(node % 2) for node in range(34)]}),
        lambda: editing.restyle(shape="odd"),
        lambda: editing.make_edit(AddEdge("17", "30")),
        lambda: editing.drop_steps([1]),
        lambda: (change_settings(c=2), change_settings(seed=4)),
        lambda: editing.analyse_alone("Some", range(15)),
        editing.back_to_whole,
    ]
    states = [as_saved()]
    for action in actions:
        action()
        states.append(as_saved())
    assert len(set(states)) == len(actions) and states[-1] == states[-3]
    for expected in [*states[-2::-1], states[0]]:
        undo()
        assert as_saved() == expected
    for expected in [*states[1:], states[-1]]:
        redo()
        assert as_saved() == expected
    after(undo)
    after(change_settings, seed=9)
    assert not state.undo_stack.future


def test_the_history_is_bounded(state, monkeypatch):
    for seed in range(1, 150):
        change_settings(seed=seed)
        state.undo_stack.end_action()
    assert len(state.undo_stack.past) == MOST_UNDONE
    monkeypatch.setattr("spaem_core.ui.state.undo.MOST_EDGES", 200)
    for least in (2, 3, 4, 5):
        editing.set_filter(DegreeBetween(least))
        state.undo_stack.end_action()
    assert 1 <= len(state.undo_stack.past) <= 3
    assert state.work.steps == (DegreeBetween(5),)


def test_an_edit_holds_the_picture_and_marks_what_changed_since_the_first(state, shown, after):
    first = after(move_node, shown().fit, 3, 1.5, 2.5)
    assert marked_nodes(after(editing.make_edit, RemoveEdge("9", "34"))) == ()
    after(editing.make_edit, RemoveEdge("9", "33"))
    last = after(editing.make_edit, AddEdge("5", "6"))
    assert marked_nodes(last) == (8,)
    assert last.colours == first.colours and np.array_equal(last.positions, first.positions)
    assert marked_nodes(after(change_settings, seed=1)) == (8,)
    assert after(change_settings, seed=0).fit.labels.tolist() == last.fit.labels.tolist()
    assert after(editing.drop_steps, range(3)).fit is first.fit
    assert shown().positions[3].tolist() == [1.5, 2.5]


def test_a_refused_step_changes_nothing(state):
    before = state.work
    editing.set_filter(WeightAtLeast(2))
    assert state.work is before and not state.undo_stack.past and "no edge" in state.notices[0]


def test_attributes_need_no_new_fit_unless_a_filter_reads_them(state, after):
    before = after(editing.set_filter, DegreeBetween(3))
    assert after(editing.add_attributes, {"set": ["a"] * 20 + ["b"] * 14}).fit is before.fit
    after(editing.set_filter, AttributeIn("set", ("a",)))
    after(editing.make_edit, RemoveNode("2"))
    changed = after(editing.add_attributes, {"set": ["a"] * 10 + ["b"] * 24})
    assert changed.fit.network.nodes == changed.network.nodes == tuple("13456789")


def test_own_networks_open_as_recommended_and_bundled_ones_as_in_the_paper(state):
    use_source(Source("Mine", load_dataset("dolphins")))
    assert (state.work.settings.level, state.work.settings.rule) == ("default", "firm")
    use_dataset("football")
    assert (state.work.settings.level, state.work.settings.rule) == (None, "ratio")


def test_a_part_that_was_saved_or_kept_goes_back_to_its_whole_as_that_was_left(state, shown, after, as_saved):
    after(editing.set_filter, DegreeBetween(2))
    after(change_settings, c=3)
    after(move_node, shown().fit, 3, 1.5, 2.5)
    whole, keeping = as_saved(), state.entry.copy
    editing.analyse_alone("Some", range(15))
    before_its_fit = packing.pack(state.work, keeping)
    part = as_saved()
    after(editing.analyse_alone, "Fewer", range(8))

    use_source(read_upload(Upload((("a.json", as_saved()),)), print))
    for expected in (part, whole):
        after(editing.back_to_whole)
        assert as_saved() == expected
    add_work(packing.unpack(tuple(before_its_fit.values()), print))
    assert shown().network.n_nodes == 15
    after(editing.back_to_whole)
    assert as_saved() == whole


def test_kept_work_comes_back_with_its_file_and_with_a_change_that_was_still_being_fitted(
    state, after, as_saved
):
    rows = "\n".join(f"{a},{b},{1 + (a // 5 == b // 5)}" for a in range(10) for b in range(a))
    use_source(read_upload(Upload((("mine.csv", f"a,b,weight\n{rows}".encode()),)), print))
    after(change_settings, c=2)
    after(editing.make_edit, RemoveNode("3"))
    file, keeping = as_saved(), state.entry.copy
    parts = packing.pack(state.work, keeping)
    ahead = packing.pack(state.work.with_steps((WeightAtLeast(2),)), keeping)
    assert [name for name in parts if parts[name] != ahead[name]] == ["choices"]
    assert packing.unpack(tuple(ahead.values()), print).network.n_edges == 20

    add_work(packing.unpack(tuple(parts.values()), print))
    assert as_saved() == file and state.work.source.reading.name == "mine.csv"


def test_work_is_kept_before_its_first_fit_unless_it_is_too_large(state, monkeypatch):
    work = replace(state.work.with_steps((RemoveNode("1"),)), settings=Settings(seed=5))
    parts = tuple(packing.pack(work, BrowserCopy()).values())
    again = packing.unpack(parts, print)
    assert (again.source, again.steps, again.settings) == (work.source, work.steps, work.settings)
    for damaged in (parts[:1], (parts[0][:80], parts[1]), ("é",), ()):
        assert isinstance(packing.unpack(damaged, print), InputError)
    monkeypatch.setattr(packing, "MAX_KEPT_BYTES", 100)
    assert packing.pack(work, BrowserCopy()) is None


def test_notices_about_a_network_go_when_another_is_opened(state):
    state.notices.append("This network is too large to keep in the browser.")
    use_dataset("karate")
    assert state.notices
    use_dataset("dolphins")
    assert not state.notices

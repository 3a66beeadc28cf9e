"""What one user has chosen. Widgets show these values and change them through callbacks."""

import threading
from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import streamlit as st

from spaem_core.analysis.presets import PRESETS
from spaem_core.export.provenance import Provenance
from spaem_core.formats.reading import ReadError
from spaem_core.model.options import Level
from spaem_core.server import cache
from spaem_core.server.jobs import Job
from spaem_core.ui.navigation import navigation
from spaem_core.ui.state.entries import BrowserCopy, Entry, Networks
from spaem_core.ui.state.keeping import Keeping
from spaem_core.ui.state.undo import UndoStack
from spaem_core.ui.state.view import View
from spaem_core.ui.state.work import Upload, Work


@dataclass
class Session:
    networks: Networks
    last_removed: Entry | None = None  # until another network is opened, it can be put back
    keeping: Keeping = field(default_factory=Keeping)
    upload: Upload | None = None  # the last one tried, whether or not it could be read
    reread: Entry | None = None  # the entry for which it is being read again, if any
    is_reading: bool = False
    upload_error: ReadError | None = None
    edge_edit: Literal["add", "remove"] | None = None  # while the edge to edit is being chosen
    outlines: bool = False
    is_faded: bool = False  # whether all but the overlaps are
    page: str = ""
    page_choices: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))  # as in links
    notices: list[str] = field(default_factory=list)
    widget_versions: Counter[str] = field(default_factory=Counter)
    widget_values: dict[str, Any] = field(default_factory=dict)
    jobs: dict[str, Job] = field(default_factory=dict)  # by slot
    cancelled: dict[Hashable, tuple[str, Any]] = field(default_factory=dict)  # by key: slot, best result

    @classmethod
    def on(cls, work: Work) -> "Session":
        return cls(Networks([Entry(work)]))

    @property
    def entry(self) -> Entry:
        return self.networks.entries[-1]

    @property
    def work(self) -> Work:
        return self.entry.work

    @property
    def view(self) -> View:
        return self.entry.view

    @property
    def undo_stack(self) -> UndoStack:
        return self.entry.undo_stack

    def tell(self, notice: str) -> None:
        if notice not in self.notices:
            self.notices.append(notice)

    def enlist(self, entry: Entry, going: list[str]) -> None:
        """Make the entry one of the user's own, and drop the records that are `going` to make room."""
        labels, source = self.networks.labels(), entry.work.source
        entry.label = self.networks.free_label(f"{source.title}, edited" if source.dataset else source.title)
        for record in going:
            self.networks.remove(record)
            self.tell(f"“{labels[record]}” was dropped from your list to make room.")


_run = threading.local()  # a thread that runs the script serves one session


def begin_run(state: Session) -> None:
    """A page asks for its session a hundred times, and Streamlit's own lookup is slow."""
    _run.session = st.session_state["session"] = state


def session() -> Session:
    state = getattr(_run, "session", None) or st.session_state.get("session")
    if state is None:
        # A fresh server runs a linked page without app.py, until it has seen st.navigation once.
        navigation()
        st.rerun()
    cache.work_for(state.work.source)
    return state


def use_work(work: Work) -> None:
    """Make a change that the user asked for, and can undo."""
    session().undo_stack.record(session().work)
    _turn_to(work)


def undo() -> None:
    _turn_to(session().undo_stack.back(session().work))


def redo() -> None:
    _turn_to(session().undo_stack.forward(session().work))


def _turn_to(work: Work) -> None:
    state, entry = session(), session().entry
    if work is (before := entry.work):
        return
    state.notices.clear()  # they were about the work as it was
    entry.work, entry.copy.is_behind, state.edge_edit = work, True, None
    if work.to_fit is not before.to_fit:
        entry.view = entry.view.carried_to(work.network)
    if work.source is not before.source:
        state.upload, state.upload_error = work.source.upload, None
    # An example becomes one of the user's own at its first change, and is an example again without any.
    if not (entry.label or work.is_in_link):
        state.enlist(entry, state.networks.next_to_go())
    elif entry.label and work.is_in_link:
        state.networks.removed.append(entry.copy.record)
        entry.label, entry.copy = "", BrowserCopy()


def change_work(**changes: Any) -> None:
    use_work(replace(session().work, **changes))


def change_settings(**changes: Any) -> None:
    settings = session().work.settings
    settings = replace(settings.at_c(None) if "c" in changes else settings, **changes)
    if settings != session().work.settings:
        change_work(settings=settings)


def use_preset(name: str) -> None:
    change_work(settings=PRESETS[name](session().work.settings))


def use_level(level: Level) -> None:
    change_work(settings=session().work.settings.at_level(level))


def shown_provenance() -> Provenance:
    """How the analysis on screen came about."""
    provenance = session().view.provenance
    assert provenance
    return provenance

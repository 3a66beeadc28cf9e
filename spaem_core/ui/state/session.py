"""What one user has chosen. Widgets show these values and change them through callbacks."""

import threading
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import streamlit as st

from spaem_core.analysis.presets import PRESETS
from spaem_core.formats.reading import ReadError
from spaem_core.model.options import Level
from spaem_core.server.jobs import Job
from spaem_core.ui.navigation import navigation
from spaem_core.ui.state.history import History
from spaem_core.ui.state.keeping import Keeping
from spaem_core.ui.state.view import View
from spaem_core.ui.state.work import Upload, Work

MAX_RESTARTS = 200
MAX_SEED = 2**32 - 1
THRESHOLDS = (0.01, 0.9)
CERTAINTIES = (0.01, 0.99)


@dataclass
class Watch:
    """A user's interest in a job."""

    job: Job
    cancelled: bool = False
    kept: Any = None  # the best result at the moment of cancelling


@dataclass
class Session:
    work: Work
    view: View = field(default_factory=View)
    history: History = field(default_factory=History)
    shown_work: Work | None = None  # the one that `view.analysis` is of, which lags while a new fit is made
    edge_edit: Literal["add", "remove"] | None = None  # while the edge to edit is being chosen
    declined_cut: bool = False  # whether the cut offered for a dense network was turned down
    keeping: Keeping = field(default_factory=Keeping)
    own_work: Work | None = None  # the last on a network that is not bundled, to switch back to
    upload: Upload | None = None  # the last one tried, whether or not it could be read
    is_reading: bool = False
    upload_error: ReadError | None = None
    outlines: bool = False
    has_opened_paste: bool = False
    page: str = ""
    notices: list[str] = field(default_factory=list)
    widget_versions: Counter[str] = field(default_factory=Counter)
    widget_values: dict[str, Any] = field(default_factory=dict)
    watches: dict[str, Watch] = field(default_factory=dict)


_run = threading.local()  # each run of the script has a thread of its own


def begin_run(state: Session) -> None:
    """A page asks for its session a hundred times, and Streamlit's own lookup is slow."""
    _run.session = st.session_state["session"] = state


def session() -> Session:
    state = getattr(_run, "session", None) or st.session_state.get("session")
    if state is None:
        # A fresh server runs a linked page without app.py, until it has seen st.navigation once.
        navigation()
        st.rerun()
    return state


def use_work(work: Work) -> None:
    """Make a change that the user asked for, and can undo."""
    session().history.record(session().work)
    _turn_to(work)


def undo() -> None:
    _return_to(session().history.back(session().work))


def redo() -> None:
    _return_to(session().history.forward(session().work))


def _return_to(work: Work) -> None:
    _turn_to(work)
    session().view.looks.clear()


def _turn_to(work: Work) -> None:
    state = session()
    before, view = state.work, state.view
    state.work, state.edge_edit = work, None
    if work.to_fit is before.to_fit:
        return
    state.view = View()
    if view.selected in work.network.nodes:
        state.view.selected, state.view.pinned = view.selected, view.selected
    if view.zoom_to in work.network.nodes:
        state.view.zoom_to = view.zoom_to
    # The last picture stays until the next is ready, so that the page does not go blank in between.
    if view.analysis and view.analysis.fit.c <= (work.network.degrees > 0).sum():
        state.view.analysis = view.analysis


def change_work(**changes: Any) -> None:
    use_work(replace(session().work, **changes))


def amend_work(**changes: Any) -> None:
    """Record what follows from a change, and is no change of its own to undo."""
    session().work = replace(session().work, **changes)


def change_settings(**changes: Any) -> None:
    settings = replace(session().work.settings, **changes)
    if settings != session().work.settings:
        change_work(settings=settings)


def adopt_c(c: int) -> None:
    change_settings(c=int(c))


def use_preset(name: str) -> None:
    change_work(settings=PRESETS[name](session().work.settings))


def use_level(level: Level) -> None:
    change_settings(c=None, level=level)

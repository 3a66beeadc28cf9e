"""What one user has chosen. Widgets show these values and change them through callbacks."""

import threading
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import streamlit as st

from spaem_core.formats.reading import ReadError
from spaem_core.ui.runtime.jobs import Job
from spaem_core.ui.shell.navigation import navigation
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


def widget_key(name: str) -> str:
    return f"{name}_{session().widget_versions[name]}"


def renew_widget(name: str) -> None:
    """Replace a widget by a fresh one, which has forgotten what the user did."""
    session().widget_versions[name] += 1


def controlled(
    name: str, value: Any, on_change: Callable[[Any], None], argument: str = "value"
) -> dict[str, Any]:
    """Arguments that make a widget show `value` and hand each new value to `on_change`.

    `argument` is the widget's name for its first value: "default" for a segmented control. A selectbox or
    radio takes `controlled_choice`. A value put into session state instead would be sent only once, and
    a browser that is still loading the widget would miss it.
    """
    state = session()
    # A value changed from outside gets a new widget. Otherwise a browser that has not yet heard of the
    # change would send the old value back, and that would pass for the user's choice.
    if state.widget_values.get(name, value) != value:
        renew_widget(name)
    state.widget_values[name] = value
    key = widget_key(name)

    def changed() -> None:
        # Streamlit also calls back when a browser repeats the value of a widget that has left the page.
        new = st.session_state.get(key, state.widget_values[name])
        if key == widget_key(name) and new != state.widget_values[name]:
            state.widget_values[name] = new
            on_change(new)

    return {"key": key, argument: value, "on_change": changed}


def controlled_choice(
    name: str, options: Sequence[Any], value: Any, on_change: Callable[[Any], None]
) -> dict[str, Any]:
    """`controlled` for a selectbox or radio, options included. A value that is no option shows as none."""
    value = value if value in options else None
    index = None if value is None else options.index(value)
    return controlled(name, value, on_change, "index") | {"options": options, "index": index}


def setting(name: str, argument: str = "value") -> dict[str, Any]:
    """Arguments that tie a widget to one of the settings."""
    value = getattr(session().work.settings, name)
    return controlled(f"setting_{name}", value, lambda new: change_settings(**{name: new}), argument)

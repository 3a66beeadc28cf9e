"""Beside the headline: undo and redo, once there is something to undo, and the filters."""

import streamlit as st

from spaem_core.reports.markdown import plain
from spaem_core.ui.sections.working.filter_menu import filter_menu
from spaem_core.ui.state.session import redo, session, undo
from spaem_core.ui.state.undo import change_between
from spaem_core.ui.widgets.components import component, last_event

_KEYS = "undo_keys"


def tools() -> None:
    with st.container(
        key="tools", horizontal=True, vertical_alignment="center", width="content", gap="xsmall", wrap=False
    ):
        with st.container(key="undo_buttons", horizontal=True, width="content", gap=None, wrap=False):
            undo_buttons()
        filter_menu()


def undo_buttons() -> None:
    work, past, future = session().work, session().undo_stack.past, session().undo_stack.future
    if not (past or future):
        return
    done = past and f"Undo {plain(change_between(past[-1], work))} (Ctrl+Z or ⌘Z)"
    undone = future and f"Redo {plain(change_between(work, future[-1]))} (Ctrl+Shift+Z or ⇧⌘Z)"
    for label, tip, action in (("Undo", done, undo), ("Redo", undone, redo)):
        icon, key = f":material/{label.lower()}:", label.lower()
        st.button(label, key, tip or None, action, type="tertiary", icon=icon, disabled=not tip)


def listen_for_undo_keys() -> None:
    def pressed() -> None:
        action = last_event(_KEYS, "press")
        if action in ("undo", "redo"):
            (undo if action == "undo" else redo)()

    component(_KEYS)(key=_KEYS, on_press_change=pressed)

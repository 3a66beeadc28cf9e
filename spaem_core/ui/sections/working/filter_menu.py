"""The Filter menu. It shows what a filter would keep, and applies it on request: that means a new fit."""

import streamlit as st

from spaem_core.network import InputError
from spaem_core.network.filters import Filter
from spaem_core.network.steps import apply_steps, same_edges
from spaem_core.reports.changes import kept_sentence
from spaem_core.reports.markdown import plain
from spaem_core.server.cache import remembered
from spaem_core.ui.sections.working.filter_forms import FORMS, input_of
from spaem_core.ui.state.editing import set_filter
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.controlled import renew_widget, widget_key

_MENU = "filter_menu"
_PRESSED = "filter_is_to_be_applied"


def filter_menu() -> None:
    menu = st.popover("Filter", icon=":material/filter_alt:", key=widget_key(_MENU), on_change="rerun")
    if not menu.open:
        return
    work = session().work
    kinds = [kind for kind, form in FORMS.items() if form.suits(work)]
    with menu, st.container(width=430, gap="xsmall"):
        kind = st.pills(
            "Filter by",
            kinds,
            default=kinds[0],
            required=True,
            key=f"filter_by_{kinds}",
            persist_state="session",
        )
        with st.container(gap="xsmall"):
            chosen = FORMS[kind].ask(work)
        # Apply acts here, where the fields have just been read. A callback would get the filter that was
        # last drawn, which is behind the fields when the server is slower than the click.
        is_pressed = st.session_state.pop(_PRESSED, False)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            has_effect = _preview(chosen)
            st.button("Apply", type="primary", on_click=st.session_state.update, args=({_PRESSED: True},))
        if is_pressed and chosen and has_effect:
            set_filter(chosen)
            renew_widget(_MENU)  # closed
            st.rerun()


def _preview(chosen: Filter | None) -> bool:
    """Says what the filter would keep, and returns whether applying it would change anything."""
    if not chosen:
        st.caption("Choose what to keep.", width="stretch")
        return False
    before, active = input_of(session().work, chosen.subject)
    try:
        after = remembered(apply_steps, before, (chosen,))
    except InputError as error:
        st.warning(plain(str(error)))
        return False
    st.markdown(kept_sentence(before, after), width="stretch")
    return chosen != active if active else not same_edges(before, after)

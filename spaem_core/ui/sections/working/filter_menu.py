"""The Filter menu. It shows what a filter would keep, and applies it on request: that means a new fit."""

import streamlit as st

from spaem_core.network import InputError
from spaem_core.network.filters import Filter
from spaem_core.network.steps import apply_steps
from spaem_core.reports.changes import kept_sentence
from spaem_core.reports.markdown import plain
from spaem_core.server.cache import remembered
from spaem_core.ui.sections.working.filter_forms import FORMS, input_of
from spaem_core.ui.state.editing import set_filter
from spaem_core.ui.state.session import session

_MENU = "filter_menu"


def filter_menu() -> None:
    menu = st.popover("Filter", icon=":material/filter_alt:", key=_MENU, on_change="rerun")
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
        if chosen:
            _preview(chosen)


def _preview(chosen: Filter) -> None:
    before, active = input_of(session().work, chosen.subject)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        try:
            after = remembered(apply_steps, before, (chosen,))
        except InputError as error:
            st.warning(plain(str(error)))
            return
        st.markdown(kept_sentence(before, after), width="stretch")
        removes_nothing = (after.n_nodes, after.n_edges) == (before.n_nodes, before.n_edges)
        is_idle = chosen == active or (removes_nothing and not active)
        st.button("Apply", type="primary", disabled=is_idle, on_click=_apply, args=(chosen,))


def _apply(chosen: Filter) -> None:
    set_filter(chosen)
    st.session_state[_MENU] = False

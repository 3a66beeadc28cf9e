"""What a user can do when the search was refused, and so no page has a result to show."""

import streamlit as st

from spaem_core.network.filters import LargestComponents
from spaem_core.ui.sections.working.toolbar import tools
from spaem_core.ui.state.background import analysis_jobs, release
from spaem_core.ui.state.editing import set_filter
from spaem_core.ui.state.session import session


def ways_forward() -> None:
    state = session()
    refused = [slot for slot, job in analysis_jobs().items() if job.error]
    if state.view.analysis or not refused:
        return
    st.markdown("**The search did not finish.** Filter the network down, change the settings, or try again.")
    with st.container(horizontal=True, vertical_alignment="center"):
        tools()
        if state.work.network.components.any():
            st.button("Keep the largest component", on_click=set_filter, args=(LargestComponents(),))
        st.button("Try again", on_click=_start_again, args=(refused,))


def _start_again(slots: list[str]) -> None:
    for slot in slots:
        release(slot)

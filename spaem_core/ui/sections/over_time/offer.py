"""The way to the Over time page, which appears only when the edges have something to follow."""

import streamlit as st

from spaem_core.reports.markdown import plain
from spaem_core.ui.navigation import page
from spaem_core.ui.state.periods import all_periods, columns_of
from spaem_core.ui.state.session import session
from spaem_core.ui.state.work import Work

PATH = "over_time"
# The navigation is drawn before an upload is read, so its link is hidden and not left out.
_NO_LINK = f'<style>:has(> * > [data-testid="stTopNavLink"][href*="/{PATH}"]) {{ display: none; }}</style>'


def hide_link_if_unusable() -> None:
    state = session()
    if state.page != PATH and not columns_of(all_periods(state.work)):
        st.html(_NO_LINK)


def offer_to_follow(work: Work) -> None:
    whole = all_periods(work)
    columns = [column.name for column in columns_of(whole) if column.is_likely]
    if whole is not work:
        st.page_link(page(PATH), label="All periods", icon=":material/timeline:")
    elif columns:
        column = work.settings.period_column if work.settings.period_column in columns else columns[0]
        st.markdown(f"This adds up all the periods in “{plain(column)}”.", width="content")
        if st.button("Follow it over time", type="primary", icon=":material/timeline:"):
            st.switch_page(page(PATH))

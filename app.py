"""SPAEM Explorer: the navigation and the sidebar that all pages share."""

from time import monotonic

import streamlit as st

from spaem_core.server.internals import forget_old_widgets
from spaem_core.server.turns import taking_turns
from spaem_core.ui.navigation import navigation
from spaem_core.ui.persistence import keeper, link
from spaem_core.ui.sections.over_time.offer import hide_link_if_unusable
from spaem_core.ui.sections.working.refusal import ways_forward
from spaem_core.ui.sections.working.strip import strip_outside_explore
from spaem_core.ui.shell import sidebar, surround
from spaem_core.ui.state.results import refresh_analysis
from spaem_core.ui.state.session import session
from spaem_core.ui.uploads.inbox import refresh_inbox
from spaem_core.ui.uploads.reading import refresh_source

asked_at = monotonic()
page = navigation()
hidden = surround.begin(page.url_path)
# First the state is brought up to date with what the user has done. Drawing, below, only reads it.
with surround.status_area(), surround.errors_as_messages():
    with st.container(gap=None):  # always there, or the search's progress would move and briefly show twice
        keeper.restore()
        refresh_inbox()
        refresh_source()
    if not session().keeping.wanted:
        refresh_analysis()
    with hidden:
        keeper.talk_to_browser()
        link.listen_for_back_and_forward()
        hide_link_if_unusable()
# Only now, so that the jobs above run while the page would be waiting anyway.
with taking_turns(asked_at), surround.errors_as_messages():
    sidebar.show()
    if session().keeping.wanted:
        st.info("Bringing back your work from this browser.")
    else:
        link.write()
        strip_outside_explore(page.url_path)
        ways_forward()
        page.run()
forget_old_widgets()

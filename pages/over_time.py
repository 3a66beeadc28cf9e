"""How did the communities change, and who really moved?"""

import streamlit as st

from spaem_core.ui.navigation import EndOfPage
from spaem_core.ui.sections.over_time.choosing import chosen_periods, offer_example
from spaem_core.ui.sections.over_time.export_menu import export_menu
from spaem_core.ui.sections.over_time.following import followed, show_headline, show_player
from spaem_core.ui.state.periods import all_periods, period_choice
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.components import WEB

work = all_periods(session().work)
if not (choice := period_choice(work)):
    offer_example()
    raise EndOfPage
st.html(WEB / "over_time.css")
with st.container(gap="xsmall"):
    top = st.container(key="period_top", horizontal=True, vertical_alignment="center")
    heading = top.container(gap=None)
    periods = chosen_periods(work, choice, top)
    found = followed(work, periods) if periods else None
    with heading:
        if found:
            show_headline(found[0])
        else:
            st.title("Communities over time", anchor=False)
    if found:
        with top:
            export_menu(work, found[0])
        show_player(*found)

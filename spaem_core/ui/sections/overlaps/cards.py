"""A card for each community, where it can also be renamed and recoloured."""

from functools import partial

import numpy as np
import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.model.pieces import community_sizes, listed_communities
from spaem_core.reports.community_card import card_html
from spaem_core.reports.community_profile import profiles
from spaem_core.server.cache import remembered, token
from spaem_core.ui.sections.explore.appearance import community_editor
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.controlled import controlled_choice

_AT_ONCE = 12


def community_cards(analysis: Analysis) -> None:
    listed = np.flatnonzero(listed_communities(analysis.fit))
    listed = listed[np.argsort(-community_sizes(analysis.fit)[listed], kind="stable")].tolist()
    c = len(listed)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header("The communities", anchor=False, width="stretch")
        first = 0
        if c > _AT_ONCE:
            view, firsts = session().view, range(0, c, _AT_ONCE)
            first = next((each for each in view.picked("cards") if each in firsts), 0)
            st.selectbox(
                "Communities shown",
                format_func=lambda start: f"{start + 1} to {min(start + _AT_ONCE, c)} of {c}",
                label_visibility="collapsed",
                width=200,
                **controlled_choice(
                    f"cards_{token(analysis.fit)}", firsts, first, partial(view.pick, "cards")
                ),
            )
    st.caption(
        "The largest come first. Members include those whose main community is another. "
        "π is a community's part of all edges, and β a node's part of the community. Edit any name."
    )
    with st.container(horizontal=True):
        for community in listed[first : first + _AT_ONCE]:
            with st.container(border=True, width=244, gap="xsmall"):
                community_editor(analysis, community)
                st.html(card_html(remembered(profiles, analysis)[community], analysis.colours[community]))

"""Renaming and recolouring communities, and moving nodes."""

import streamlit as st

from spaem_core.analysis.look import MAX_NAME_LENGTH
from spaem_core.analysis.result import Analysis
from spaem_core.reports.known_groups import known_agreement, names_after
from spaem_core.reports.markdown import plain
from spaem_core.server.cache import remembered, token
from spaem_core.ui.sections.explore.selection import opened_communities
from spaem_core.ui.state.editing import recolour, rename
from spaem_core.ui.state.known_groups import known_attribute
from spaem_core.ui.widgets.controlled import controlled


def rename_menu(analysis: Analysis) -> None:
    popover = st.popover(
        "Rename", type="tertiary", key="rename", on_change="rerun", disabled=analysis.is_withheld
    )
    if popover.open:
        # The browser knows an option by its text, so new names need a new widget.
        chosen = f"edited_{token(analysis.fit)}_{opened_communities(analysis)}"
        key = f"{chosen}_{hash(analysis.names)}"
        with popover:
            community = st.selectbox(
                "Community to rename or recolour",
                range(analysis.fit.c),
                index=st.session_state.get(chosen, next(iter(opened_communities(analysis)), 0)),
                format_func=analysis.names.__getitem__,
                key=key,
                on_change=lambda: st.session_state.update({chosen: st.session_state[key]}),
                width=300,
            )
            community_editor(analysis, community)
            attribute = known_attribute(analysis.network)
            if attribute and (agreement := remembered(known_agreement, analysis, attribute)):
                st.button(
                    f"Name all after “{plain(attribute)}”",
                    on_click=lambda: rename(analysis.fit, names_after(agreement)),
                )


def community_editor(analysis: Analysis, community: int) -> None:
    """A colour picker and a name field, side by side."""
    result = analysis.fit
    key = f"{token(result)}_{community}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.color_picker(
            f"Colour of community {community + 1}",
            label_visibility="collapsed",
            **controlled(
                f"colour_{key}",
                analysis.colours[community],
                lambda colour: recolour(result, {community: colour.lower()}),
            ),
        )
        st.text_input(
            f"Name of community {community + 1}",
            label_visibility="collapsed",
            max_chars=MAX_NAME_LENGTH,
            **controlled(
                f"name_{key}", analysis.names[community], lambda name: rename(result, {community: name})
            ),
        )

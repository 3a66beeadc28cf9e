"""Beside the graph: the search field, a card or the legend, and how overlaps are shown."""

import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.reports.summary import RULE_NAMES
from spaem_core.ui.sections.explore.appearance import rename_menu
from spaem_core.ui.sections.explore.attribute_menu import attribute_menu
from spaem_core.ui.sections.explore.cards import community_card, legend, node_card
from spaem_core.ui.sections.explore.search import node_search
from spaem_core.ui.sections.explore.selection import opened_communities, selected_node
from spaem_core.ui.sections.headline import show_findings
from spaem_core.ui.sections.overlaps.certainty import certainty_choice
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.controlled import controlled, setting


def side_panel(analysis: Analysis, scene: Scene) -> None:
    node, opened = selected_node(analysis.network), opened_communities(analysis)
    shows_legend = node is None and not opened
    with st.container(key="search", gap="xsmall"):
        node_search(analysis.network)
    with st.container(key="panel", gap="xsmall"):
        if node is not None:
            node_card(analysis, node)
        elif opened:
            community_card(analysis, opened)
        else:
            legend(analysis, scene)
            show_findings(analysis)
    if not analysis.is_withheld:
        with st.container(gap="xsmall"):
            rule_choice()
            certainty_choice()
    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", gap=None
    ):
        state = session()
        st.toggle(
            "Outlines",
            disabled=scene.kind == "communities",
            **controlled("show_outlines", state.outlines, lambda on: setattr(state, "outlines", on)),
        )
        attribute_menu(analysis.network)
        rename_menu(analysis)
    if shows_legend:
        st.caption("[Table of every node ↓](#nodes)")


def rule_choice() -> None:
    st.segmented_control(
        "Overlaps shown",
        list(RULE_NAMES),
        format_func=RULE_NAMES.__getitem__,
        required=True,
        width="stretch",
        help="The rule in Ren, Yan, Liao and Xiao's paper flags a node whose second community is over a "
        "tenth as strong as its first; an overlap is firm when stray edges cannot explain it.",
        **setting("rule", "default"),
    )

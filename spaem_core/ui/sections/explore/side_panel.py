"""Beside the graph: the search field, a card or the legend, and how overlaps are shown."""

import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.drawing.scenes.styling import with_colours_of
from spaem_core.server.cache import remembered
from spaem_core.ui.sections.explore.appearance import rename_menu
from spaem_core.ui.sections.explore.cards import community_card, legend, node_card
from spaem_core.ui.sections.explore.search import node_search
from spaem_core.ui.sections.explore.selection import opened_communities, selected_node
from spaem_core.ui.sections.explore.style_menu import style_menu
from spaem_core.ui.sections.headline import show_findings
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.controlled import controlled
from spaem_core.ui.widgets.overlap_rule import rule_choice


def side_panel(analysis: Analysis, scene: Scene) -> None:
    node, opened = selected_node(analysis.network), opened_communities(analysis)
    coloured = remembered(with_colours_of, scene, analysis)
    shows_legend = node is None and not opened
    with st.container(key="search", gap="xsmall"):
        node_search(analysis.network)
    with st.container(key="panel", gap="xsmall"):
        if node is not None:
            node_card(coloured, node)
        elif opened:
            community_card(coloured, opened)
        else:
            legend(coloured, scene)
            show_findings(analysis)
    if not analysis.is_withheld:
        rule_choice()
    with st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", gap=None
    ):
        if scene.kind == "nodes" and scene.pointers and scene.nodes.pies.any():
            st.toggle(
                "Overlaps only",
                **controlled("fade", session().is_faded, lambda on: setattr(session(), "is_faded", on)),
            )
        style_menu(analysis.network, can_outline=scene.kind == "nodes")
        rename_menu(analysis)
    if shows_legend:
        st.caption("[Table of every node ↓](#nodes)")

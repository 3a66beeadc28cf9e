"""The middle of the side panel: the selected node's card, or the opened community's, or else the legend."""

import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.drawing.scenes.styling import styling_legend_html
from spaem_core.reports.legend import communities_html
from spaem_core.reports.make_up import enrichment_of, make_up_html
from spaem_core.reports.node_facts import attributes_html
from spaem_core.reports.node_story import node_html
from spaem_core.reports.opened_community import community_html, ranked_members, shared_html
from spaem_core.reports.overlap_list import overlap_summary_html
from spaem_core.server.cache import remembered, token
from spaem_core.ui.sections.explore.selection import open_communities, opened_communities, select
from spaem_core.ui.sections.working.what_if import what_if_buttons
from spaem_core.ui.state.editing import analyse_alone
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.components import component, last_event
from spaem_core.ui.widgets.downloads import members_button

_LINKS = "card_links"


def legend(analysis: Analysis, scene: Scene) -> None:
    """The strongest overlaps, or all of them while the rest is faded, and then the key to the colours."""
    overlaps = remembered(overlap_summary_html, analysis, scene.faded)
    communities, styles = remembered(communities_html, analysis), styling_legend_html(scene)
    heading = '<div class="heading">Communities</div>' * bool(overlaps or styles)
    first, last = (styles, "") if scene.fill_colours else ("", styles)
    _scrolling(analysis, first + overlaps + heading + communities + last)


def node_card(analysis: Analysis, node: int) -> None:
    story = remembered(node_html, analysis, node)
    _scrolling(analysis, f'<div class="node-card">{story}{attributes_html(analysis, node)}</div>')
    what_if_buttons(analysis)
    opened = opened_communities(analysis)
    st.button(
        ("Show all nodes", "Back to the community", "Back to the shared nodes")[len(opened)],
        icon=":material/arrow_back:" if opened else ":material/close:",
        type="tertiary",
        on_click=select,
        args=(analysis.network, None),
    )


def community_card(analysis: Analysis, communities: tuple[int, ...]) -> None:
    """Of one community, or of the nodes that two share."""
    is_one = len(communities) == 1
    st.button(
        "All communities" if is_one else "Back to the community",
        icon=":material/arrow_back:",
        type="tertiary",
        on_click=open_communities,
        args=(analysis, *communities[:-1]),
    )
    _scrolling(analysis, remembered(_community_html, analysis, communities))
    with st.container(horizontal=True, gap="xsmall", key="card_actions"):
        members_button(analysis, communities)
        if is_one:
            st.button(
                "Analyse alone",
                help="Look for communities inside this one, as if it were the whole network.",
                disabled=analysis.fit.c == 1,
                on_click=_analyse_alone,
                args=(analysis, communities),
            )


def follow_links(analysis: Analysis) -> bool:
    """Open the community, pair or node whose line is clicked. Returns whether one just was."""

    def clicked() -> None:
        line = last_event(_LINKS, "line")
        # A click on a card that has since been replaced means nothing in the new one.
        if not line or line["fit"] != str(token(analysis.fit)):
            return
        if "node" in line:
            select(analysis.network, analysis.network.nodes[int(line["node"])])
        elif "shared" in line:
            open_communities(analysis, *opened_communities(analysis)[:1], int(line["shared"]))
        elif "community" in line:
            open_communities(analysis, int(line["community"]))

    return bool(component(_LINKS)(key=_LINKS, on_line_change=clicked).get("line"))


def _scrolling(analysis: Analysis, html: str) -> None:
    with st.container(key="card"):
        st.html(f'<div class="scrolling" data-fit="{token(analysis.fit)}">{html}</div>')


def _community_html(analysis: Analysis, communities: tuple[int, ...]) -> str:
    if len(communities) == 2:
        return shared_html(analysis, *communities)
    make_up = make_up_html(analysis, remembered(enrichment_of, analysis), communities[0])
    return community_html(analysis, communities[0], make_up)


def _analyse_alone(analysis: Analysis, communities: tuple[int, ...]) -> None:
    if analysis.network is session().work.network:
        analyse_alone(analysis.names[communities[0]], ranked_members(analysis, communities))

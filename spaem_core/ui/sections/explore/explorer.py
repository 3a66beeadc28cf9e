"""The main graph, with the way down into a network that is too large to draw whole."""

from contextlib import nullcontext
from typing import Any

import streamlit as st

from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.positions import CROWD, is_drawn_whole
from spaem_core.drawing.scenes.excerpts import Excerpt, scene_for
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.network import Ints
from spaem_core.reports.markdown import plain
from spaem_core.reports.opened_community import ranked_members
from spaem_core.server.cache import remembered
from spaem_core.ui.sections.explore.selection import (
    open_communities,
    opened_communities,
    position,
    select,
    selected_node,
)
from spaem_core.ui.sections.working.what_if import editing, marked_nodes
from spaem_core.ui.state.editing import move_node
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.graph import Pick, graph_view


def current_scene(analysis: LaidOut) -> Scene:
    state = session()
    with st.spinner("Drawing") if analysis.network.n_nodes > CROWD else nullcontext():
        return remembered(
            scene_for,
            analysis,
            _excerpt(analysis),
            state.outlines,
            state.work.styling,
            marked_nodes(analysis),
            state.is_faded,
        )


def explorer(analysis: LaidOut, scene: Scene) -> None:
    network, is_map = analysis.network, scene.kind == "communities"
    excerpt = _excerpt(analysis)
    is_whole = is_drawn_whole(network) and not excerpt
    with st.container(key="trail", horizontal=True, vertical_alignment="center", wrap=False):
        if not is_map and excerpt:
            _trail(analysis, excerpt)

    def picked(pick: Pick) -> None:
        if pick.community is not None:
            open_communities(analysis, pick.community)
        elif is_map:
            open_communities(analysis, *(pick.link or ([] if pick.node is None else [pick.node])))
        elif pick.node is not None:
            select(network, network.nodes[pick.node])
        elif not is_whole:  # a stray click must not lose a part that took a while to draw
            session().view.selected = None
        elif session().view.selected:
            select(network, None)
        else:
            open_communities(analysis)

    picking: dict[str, Any] = {"on_pick": picked} | ({} if is_map else editing(analysis))
    with st.container(key="picture"):
        graph_view(
            scene,
            "explorer",
            height="calc(100cqh - 3.4rem)" if scene.left_out else "100cqh",
            selection=Pick() if is_map else _selection(analysis),
            focus=_focus(analysis) if is_whole else None,
            inline=False,
            on_move=(lambda node, x, y: move_node(analysis.fit, node, x, y)) if is_whole else None,
            **picking,
        )


def _selection(analysis: LaidOut) -> Pick:
    if (node := selected_node(analysis.network)) is not None:
        return Pick(node)
    opened = opened_communities(analysis)
    return Pick(community=opened[0]) if len(opened) == 1 else Pick()


def _focus(analysis: LaidOut) -> tuple[int] | Ints | None:
    if (node := position(analysis.network, session().view.zoom_to)) is not None:
        return (node,)
    opened = opened_communities(analysis)
    return remembered(ranked_members, analysis, opened) if opened else None


def _excerpt(analysis: LaidOut) -> Excerpt | None:
    """Two communities are drawn face to face. Otherwise only a network too large to draw whole has parts."""
    if len(opened := opened_communities(analysis)) == 2:
        return Excerpt("overlap", opened)
    if is_drawn_whole(analysis.network):
        return None
    if (node := position(analysis.network, session().view.zoom_to)) is not None:
        return Excerpt("neighbourhood", (node,))
    return Excerpt("community", opened) if opened else None


def _trail(analysis: LaidOut, excerpt: Excerpt) -> None:
    network = analysis.network
    back = "Back to the network" if is_drawn_whole(network) else "Back to the map"
    st.button(back, icon=":material/arrow_back:", on_click=open_communities, args=(analysis,))
    st.markdown(f"**{plain(excerpt.title(analysis))}**", width="stretch")
    node = selected_node(network)
    if node is not None and not is_drawn_whole(network) and excerpt != Excerpt("neighbourhood", (node,)):
        st.button("Show its neighbours", on_click=lambda: select(network, network.nodes[node], visit=True))

"""The map of communities, beside the ranked bridges: all of them, or those of the link or disc picked."""

import streamlit as st

from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.scenes.community_map import community_map, shared_counts
from spaem_core.drawing.scenes.excerpts import Excerpt
from spaem_core.drawing.scenes.network_scene import part_scene
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.network import counted
from spaem_core.reports.bridges import bridge_frame, near_misses
from spaem_core.server.cache import remembered, token
from spaem_core.ui.sections.overlaps.bridge_table import bridge_download, bridge_table
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.controlled import controlled_choice
from spaem_core.ui.widgets.graph import Pick, graph_view

_MAX_LISTED_PAIRS = 200
_HEIGHT = 520
_FEW = 4  # bridges that leave room to list the nodes that come nearest
_EVERY_BRIDGE = Excerpt("overlap", ())


def shared_nodes(analysis: LaidOut) -> None:
    view, fit = session().view, token(analysis.fit)
    part = view.mapped[1] if view.mapped and view.mapped[0] == fit else _EVERY_BRIDGE
    if part.of and not len(remembered(Excerpt.members, part, analysis)):
        part = _EVERY_BRIDGE

    def show(chosen: Excerpt) -> None:
        view.mapped = fit, chosen

    def picked(pick: Pick) -> None:
        if pick.link:
            show(Excerpt("overlap", pick.link))
        else:
            show(_EVERY_BRIDGE if pick.node is None else Excerpt("community", (pick.node,)))

    left, right = st.columns([4, 5])
    with left:
        selection = (
            Pick(link=(part.of[0], part.of[1])) if len(part.of) == 2 else Pick(min(part.of, default=None))
        )
        scene = remembered(community_map, analysis)
        graph_view(scene, "map", height=_HEIGHT, selection=selection, on_pick=picked, dims=False)
    with right.container(gap="xsmall"):
        frame = remembered(bridge_frame, analysis, part.of)
        with st.container(horizontal=True, gap="xsmall"):
            pairs = remembered(shared_counts, analysis)[0][:_MAX_LISTED_PAIRS].tolist()
            parts = [_EVERY_BRIDGE, *(Excerpt("overlap", (first, second)) for first, second in pairs)]
            options = parts if part in parts else [*parts, part]
            st.selectbox(
                "Shown",
                format_func=lambda each: remembered(_label, analysis, each),
                label_visibility="collapsed",
                **controlled_choice(f"pair_{token(analysis)}", options, part, show),
            )
            if len(frame):
                bridge_download(frame, "Download table", "-shared-nodes.csv")
        has_room = not part.of and len(frame) <= _FEW and analysis.settings.rule == "firm"
        nearest = remembered(near_misses, analysis) if has_room else frame[:0]
        pixels = _HEIGHT // 2 - 70 if len(frame) and len(nearest) else _HEIGHT - 80
        if len(frame):
            st.caption("Ranked by the ties that they carry across, times the probability.")
            bridge_table(frame, "The nodes that bridge, the strongest first", pixels)
        if len(nearest):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.caption("**Not firm:** these nodes come nearest to bridging.", width="stretch")
                bridge_download(nearest, "Download the nearest", "-nearest-bridges.csv")
            bridge_table(nearest, "The likeliest overlaps that are not firm", pixels - 20 * frame.empty)
        elif frame.empty:
            st.caption("This community shares no node." if part.of else "No node is in two communities.")
    if part.of:
        graph_view(remembered(_drawing, analysis, part), "shared", height=380)


def _label(analysis: LaidOut, part: Excerpt) -> str:
    count = (analysis.cover[list(part.of)].all(axis=0) & (analysis.memberships > 1)).sum()
    names = " and ".join(analysis.names[community] for community in part.of) or "All communities"
    return f"{names}: {counted(count, 'shared node')}"


def _drawing(analysis: LaidOut, part: Excerpt) -> Scene:
    return part_scene(analysis, part.nodes(analysis))

"""The map of communities or, once two are chosen, those two face to face; and beside it their overlaps."""

import numpy as np
import streamlit as st

from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.scenes.community_map import community_map
from spaem_core.drawing.scenes.pair import pair_scene
from spaem_core.network import counted
from spaem_core.reports.bridges import bridge_frame, near_miss_frame, ranked_bridges
from spaem_core.reports.opened_community import partners
from spaem_core.reports.overlap_list import near_misses_html, overlaps_html
from spaem_core.server.cache import remembered, token
from spaem_core.ui.sections.explore.selection import open_communities, opened_communities
from spaem_core.ui.sections.overlaps.overlap_list import overlap_list
from spaem_core.ui.widgets.controlled import controlled_choice
from spaem_core.ui.widgets.downloads import download_button
from spaem_core.ui.widgets.graph import Pick, graph_view

_MAX_CHOICES = 300
_HEIGHT = 470
_FEW = 4  # overlaps that leave room to list the nodes that come nearest
_ANY = -1


def shared_nodes(analysis: LaidOut) -> None:
    chosen = opened_communities(analysis)
    count = len(remembered(ranked_bridges, analysis, chosen))
    pair = chosen if len(chosen) == 2 else ()
    shows_near = bool(pair) or (not chosen and count <= _FEW and analysis.settings.rule == "firm")
    near = remembered(near_misses_html, analysis, pair) if shows_near else ""
    left, right = st.columns([5, 4])
    with left.container(gap="xsmall"):
        _choice(analysis, chosen)
        _picture(analysis, chosen)
    with right.container(gap="xsmall"):
        nothing = ("No node is in two communities.", "This community shares no node.", "They share no node.")
        heading = f"{counted(count, 'overlap')}, the strongest first"
        top = f'<div class="heading">{heading}</div>' if count else f"<p>{nothing[len(chosen)]}</p>"
        overlap_list(analysis, top + remembered(overlaps_html, analysis, chosen) + near, _HEIGHT + 20)
        with st.container(horizontal=True, gap="xsmall"):
            if count:
                download_button("Download table", "-shared-nodes.csv", bridge_frame, analysis, chosen)
            if near:
                download_button("Download near misses", "-near-misses.csv", near_miss_frame, analysis, pair)


def _choice(analysis: LaidOut, chosen: tuple[int, ...]) -> None:
    first, second = (*chosen, _ANY, _ANY)[:2]
    firsts, seconds = remembered(_firsts, analysis, first), remembered(_seconds, analysis, first, second)

    def choose(*communities: int) -> None:
        open_communities(analysis, *(each for each in communities if each != _ANY))

    with st.container(horizontal=True, gap="xsmall", wrap=False):
        st.selectbox(
            "First community",
            format_func=firsts.__getitem__,
            label_visibility="collapsed",
            **controlled_choice(f"first_{token(analysis)}", list(firsts), first, choose),
        )
        st.selectbox(
            "Second community",
            format_func=seconds.__getitem__,
            label_visibility="collapsed",
            disabled=not chosen,
            **controlled_choice(
                f"second_{token(analysis)}_{first}", list(seconds), second, lambda other: choose(first, other)
            ),
        )


def _firsts(analysis: LaidOut, chosen: int) -> dict[int, str]:
    """The communities with most members, and their labels."""
    sizes = np.where(analysis.small_pieces, 0, analysis.members.sum(axis=0))
    largest = np.argsort(-sizes, kind="stable")[: min(np.count_nonzero(sizes), _MAX_CHOICES)].tolist()
    return {r: "All communities" if r == _ANY else analysis.names[r] for r in (_ANY, *largest, chosen)}


def _seconds(analysis: LaidOut, first: int, chosen: int) -> dict[int, str]:
    """Those that share most with the first come first."""
    if first == _ANY:
        return {_ANY: "and any other"}
    shared = dict(zip(*(each.tolist() for each in partners(analysis, first)), strict=True))
    others = [r for r in (*shared, *_firsts(analysis, chosen)) if r not in (first, _ANY)]
    return {_ANY: "and any other"} | {
        r: f"and {analysis.names[r]}: {shared.get(r, 0):,} shared" for r in others
    }


def _picture(analysis: LaidOut, chosen: tuple[int, ...]) -> None:
    def picked(pick: Pick) -> None:
        open_communities(analysis, *(pick.link or (() if pick.node is None else (pick.node,))))

    if len(chosen) == 2:
        graph_view(remembered(pair_scene, analysis, *chosen), "shared", height=_HEIGHT)
    else:
        scene, selection = remembered(community_map, analysis), Pick(min(chosen, default=None))
        graph_view(scene, "map", height=_HEIGHT, selection=selection, on_pick=picked, dims=False)

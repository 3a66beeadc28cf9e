"""The EM player, as a widget."""

import streamlit as st

from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.scenes.film import MAX_C, MAX_EDGES, MAX_NODES, film_json
from spaem_core.formats.bundled import catalogue
from spaem_core.model.fit import Fit
from spaem_core.model.progress import OnProgress
from spaem_core.model.recording import record
from spaem_core.network import Floats
from spaem_core.ui.state.background import in_background
from spaem_core.ui.state.session import session
from spaem_core.ui.state.sources import use_dataset
from spaem_core.ui.widgets.components import component, last_event


def em_player(analysis: LaidOut, starts: range) -> None:
    picture = analysis.positions, analysis.names, analysis.colours
    film = in_background("film", "Running EM", _film, analysis.fit, *picture, starts).value
    if film:
        nodes, view = analysis.network.nodes, session().view

        def followed() -> None:
            if (name := last_event("player", "follow")) in nodes:
                view.selected = view.pinned = name

        data = {"film": film, "node": nodes.index(view.selected) if view.selected in nodes else None}
        component("player")(key="player", data=data, on_follow_change=followed)


def _film(
    best: Fit,
    positions: Floats,
    names: tuple[str, ...],
    colours: tuple[str, ...],
    starts: range,
    progress: OnProgress,
) -> str:
    c = max(best.c, 2)  # with one community there would be nothing to watch
    recordings = {start: record(best.network, c, start, progress) for start in starts}
    return film_json(best, positions, names, colours, recordings)


def offer_smaller_network() -> None:
    st.info(
        f"Beyond {MAX_NODES} nodes, {MAX_EDGES:,} edges or {MAX_C} communities there is too much to follow "
        "step by step. Watch a bundled network instead; yours stays in the sidebar's list."
    )
    with st.container(horizontal=True):
        for name, dataset in list(catalogue().items())[:3]:
            st.button(dataset.title, on_click=use_dataset, args=(name,))

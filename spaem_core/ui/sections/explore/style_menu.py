"""Outlines, arrows, and the attributes that drive the nodes' colour, shape and size."""

from functools import partial

import streamlit as st

from spaem_core.drawing.scenes.styling import styling_choices
from spaem_core.network import Network
from spaem_core.reports.direction import UNDIRECTED_FIT
from spaem_core.server.cache import remembered, token
from spaem_core.ui.state.editing import restyle
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.controlled import controlled, controlled_choice

_USUAL = {"colour": "Its community", "shape": "A disc", "size": "Its edges"}


def style_menu(network: Network, can_outline: bool) -> None:
    menu = st.popover("Style", type="tertiary", key="style", on_change="rerun")
    if not menu.open:
        return
    usual = _USUAL | ({"shape": "Its side"} if network.sides is not None else {})
    with menu:
        state = session()
        st.toggle(
            "Outlines",
            disabled=not can_outline,
            **controlled("show_outlines", state.outlines, lambda on: setattr(state, "outlines", on)),
        )
        if network.arcs is not None:
            st.toggle(
                "Arrows",
                help=f"Which way each edge runs. {UNDIRECTED_FIT}",
                **controlled("show_arrows", state.work.styling.arrows, lambda on: restyle(arrows=on)),
            )
        if not network.attributes:
            return
        for aspect, names in remembered(styling_choices, network).items():
            chosen = getattr(session().work.styling, aspect)
            st.selectbox(
                f"{aspect.capitalize()} by",
                format_func={"": usual[aspect], **{name: f"“{name}”" for name in names}}.__getitem__,
                disabled=not names,
                help=None if names else f"No attribute of these nodes can be shown as {aspect}.",
                width=260,
                **controlled_choice(
                    f"{aspect}_by_{token(network)}",
                    ["", *names],
                    chosen if chosen in names else "",
                    partial(_choose, aspect),
                ),
            )


def _choose(aspect: str, attribute: str) -> None:
    restyle(**{aspect: attribute or None})

"""The table under the graph."""

import numpy as np
import pyarrow as pa
import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.analysis.settings import bounds
from spaem_core.export.tables import node_table
from spaem_core.network import Ints
from spaem_core.reports.markdown import plain
from spaem_core.reports.node_table import overlap_frame
from spaem_core.reports.opened_community import ranked_members
from spaem_core.server.cache import remembered, token
from spaem_core.ui.sections.explore.selection import opened_communities, position, select, selected_node
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.controlled import setting
from spaem_core.ui.widgets.downloads import download_button, members_button
from spaem_core.ui.widgets.overlap_rule import certainty_choice

_MAX_SELECTABLE_ROWS = 5_000  # beyond this, rows are sent as they scroll into view and cannot be clicked
_COLUMNS = {
    **dict.fromkeys(("Community", "Second community"), st.column_config.TextColumn(width=170)),
    "u": st.column_config.NumberColumn(
        format="%.3g", help="π × β: how much the node matters to the community."
    ),
    "Share": st.column_config.NumberColumn(
        format="%.2f", help="The part of its edges that the fit credits to the community."
    ),
    "Second u": st.column_config.NumberColumn(format="%.3g"),
    "Second share": st.column_config.NumberColumn(format="%.2f"),
    "Probability": st.column_config.NumberColumn(format="%d%%", help="That it is in the second community."),
    "Why": st.column_config.TextColumn(
        help="Its edges to nodes whose main community is the second one, and what stray edges would give."
    ),
    "Firmly with": st.column_config.TextColumn(help="The other communities of a firm overlap."),
    "Ratio": st.column_config.ProgressColumn(
        format="%.2f", min_value=0, max_value=1, help="Second u over first u."
    ),
}


def overlap_table(analysis: Analysis) -> None:
    """Of every node, or of those that are opened."""
    opened = opened_communities(analysis)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.header(_heading(analysis, opened), anchor="nodes", width="stretch")
        if analysis.settings.rule == "ratio":
            st.slider(
                "Overlap threshold",
                *bounds("threshold"),
                step=0.01,
                width=260,
                help="The paper's rule flags a node whose ratio is above this; the paper uses 0.10.",
                **setting("threshold"),
            )
        certainty_choice(width=250)
        if opened:
            members_button(analysis, opened, "Download CSV")
        else:
            download_button("Download CSV", "-nodes.csv", node_table, analysis)
    network, description = analysis.network, "Each node's communities and attributes"
    table, nodes = remembered(_arrow_table, analysis, opened)
    if len(nodes) > _MAX_SELECTABLE_ROWS:
        st.dataframe(
            table, hide_index=True, column_config=_COLUMNS, placeholder="", lazy=True, alt=description
        )
        return

    # The table cannot scroll to a row, so a node chosen elsewhere is brought to its top.
    order = np.argsort(nodes != position(network, session().view.pinned), kind="stable")
    table, nodes = table.take(order), nodes[order]
    key = f"table_{token(network)}"
    rows = np.flatnonzero(nodes == selected_node(network)).tolist()
    if st.session_state.get(key, {}).get("selection", {}).get("rows", []) != rows:
        st.session_state[key] = {"selection": {"rows": rows, "columns": [], "cells": []}}

    def clicked() -> None:
        selection = st.session_state[key]["selection"]
        chosen = [row for row, _ in selection["cells"]] or selection["rows"]
        name = network.nodes[nodes[chosen[0]]] if chosen and chosen[0] < len(nodes) else None
        select(network, name, pin=False, visit=not opened)

    st.dataframe(
        table,
        hide_index=True,
        column_config=_COLUMNS,
        placeholder="",
        key=key,
        on_select=clicked,
        selection_mode=["single-row", "single-cell"],
        alt=description,
    )


def _heading(analysis: Analysis, opened: tuple[int, ...]) -> str:
    names = " and ".join(plain(analysis.names[community]) for community in opened)
    return ("Who sits between communities", f"The members of {names}", f"Shared by {names}")[len(opened)]


def _arrow_table(analysis: Analysis, opened: tuple[int, ...]) -> tuple[pa.Table, Ints]:
    """The table and the node of each row. Streamlit would convert a DataFrame again on every run."""
    frame = remembered(overlap_frame, analysis)
    if opened:
        frame = frame.loc[ranked_members(analysis, opened)]
    return pa.Table.from_pandas(frame, preserve_index=False), frame.index.to_numpy()

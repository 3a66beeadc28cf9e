"""Graphs side by side."""

from collections.abc import Sequence

import streamlit as st

from spaem_core.drawing.scenes.panels import Panel
from spaem_core.reports.markdown import plain
from spaem_core.ui.widgets.graph import graph_view


def show_panels(panels: Sequence[Panel], key: str, height: int | str, across: int = 2) -> None:
    for start in range(0, len(panels), across):
        columns = st.columns(min(across, len(panels)))
        for index, (column, panel) in enumerate(zip(columns, panels[start:], strict=False), start):
            with column.container(gap="xxsmall"):
                if panel.scene:
                    st.markdown(f"**{plain(panel.title)}**: {plain(panel.note)}")
                    graph_view(panel.scene, f"{key}_{index}", height=height)
                else:
                    st.markdown(f"**{plain(panel.title)}**")
                    st.caption(plain(panel.note))

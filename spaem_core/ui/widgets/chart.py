"""Plotly charts, as widgets."""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from spaem_core.ui.widgets.controlled import renew_widget, widget_key

_CONFIG = {"displayModeBar": False}


def show_chart(
    chart: go.Figure, name: str, description: str, on_click: Callable[[Any], None] | None = None
) -> None:
    """Show a chart, best got from `remembered`. `on_click` is given the clicked point's `customdata`."""
    if on_click is None:
        st.plotly_chart(chart, key=name, config=_CONFIG, alt=description)
        return
    key = widget_key(name)

    def clicked() -> None:
        if key != widget_key(name):
            return
        renew_widget(name)  # so that the same point can be clicked again
        for point in st.session_state[key].selection.points[:1]:
            if "customdata" in point:
                on_click(point["customdata"])

    st.plotly_chart(
        chart, key=key, config=_CONFIG, alt=description, on_select=clicked, selection_mode="points"
    )

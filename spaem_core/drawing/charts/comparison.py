"""Charts of the Compare page."""

import pandas as pd
import plotly.graph_objects as go

from spaem_core.drawing.charts.style import MUTED, chart_text, figure, named_axis, room_for_ticks


def shares_beside_q(divided: pd.DataFrame) -> go.Figure:
    """Two bars for each node of `divided_nodes`."""
    names = list(divided.node)
    chart = figure(
        230 + room_for_ticks(names),
        xaxis=named_axis(names, "Node"),
        yaxis={"range": [0, 1.2], "tickvals": [0, 0.5, 1]},
    )
    chart.update_layout(yaxis_title="In its main community", bargap=0.15)
    for column, label, colour in ("share", "SPAEM's share", "#7444bc"), ("q", "Mixture model's q", MUTED):
        chart.add_bar(
            y=divided[column],
            name=label,
            marker_color=colour,
            texttemplate="%{y:.2f}",
            textposition="outside",
            textfont_size=16,
            constraintext="none",
            hovertext=[chart_text(name) for name in names],
            hovertemplate="%{hovertext}: %{y:.3f}",
        )
    return chart

"""What each community sends to each other, as a matrix."""

import numpy as np
import plotly.graph_objects as go

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.charts.style import chart_text, figure, named_axis, room_for_ticks
from spaem_core.reports.direction import flows
from spaem_core.reports.wording import amount

MAX_COMMUNITIES = 20


def flow_matrix(analysis: Analysis) -> go.Figure:
    """The busiest communities. The diagonal is grey, or it would outshine all that runs between them."""
    matrix = flows(analysis)
    traffic = matrix.sum(axis=0) + matrix.sum(axis=1)
    shown = np.sort(np.argsort(-traffic, stable=True)[:MAX_COMMUNITIES])
    amounts, names = matrix[shown][:, shown].toarray(), [analysis.names[r] for r in shown]
    chart = figure(
        90 + 30 * len(shown) + room_for_ticks(names),
        xaxis=named_axis(names, "Receives") | {"side": "top"},
        yaxis=named_axis(names, "Sends") | {"autorange": "reversed"},
    )
    is_within = np.eye(len(shown), dtype=bool)
    for cells, colours in (is_within, ["#d5dae1"] * 2), (~is_within, ["#eaf3fc", "#4a9be0"]):
        is_drawn = cells & (amounts > 0)
        chart.add_heatmap(
            z=np.where(is_drawn, amounts, np.nan),
            text=np.where(is_drawn, np.vectorize(amount)(amounts), ""),
            texttemplate="%{text}",
            textfont={"size": 14, "color": "#10161f"},
            hovertext=[
                [chart_text(f"From {sender} to {receiver}") for receiver in names] for sender in names
            ],
            hovertemplate="%{hovertext}: %{text}<extra></extra>",
            hoverongaps=False,
            colorscale=colours,
            zmin=0,
            showscale=False,
            xgap=2,
            ygap=2,
        )
    return chart

"""What each community sends to each other, as a matrix."""

import numpy as np
import plotly.graph_objects as go

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.charts.style import chart_text, figure, matrix_cells, named_axis, room_for_ticks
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
    hover = [[chart_text(f"From {sender} to {receiver}") for receiver in names] for sender in names]
    for part, colours in (is_within, ["#d5dae1"] * 2), (~is_within, ["#eaf3fc", "#4a9be0"]):
        is_drawn = part & (amounts > 0)
        cells = matrix_cells(
            colours,
            z=np.where(is_drawn, amounts, np.nan),
            text=np.where(is_drawn, np.vectorize(amount)(amounts), ""),
            texttemplate="%{text}",
            hovertext=hover,
            hovertemplate="%{hovertext}: %{text}<extra></extra>",
        )
        chart.add_trace(cells)
    return chart

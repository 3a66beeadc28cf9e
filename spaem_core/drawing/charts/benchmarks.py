"""A recomputed table of the paper as a chart."""

import pandas as pd
import plotly.graph_objects as go

from spaem_core.analysis.palette import colour
from spaem_core.drawing.charts.style import MUTED, figure

_GAP = 0.03  # between the tests, as a fraction of the width
_SPREAD = 0.55  # of the columns around one value, as a fraction of the step between values


def recomputed_beside_printed(cells: pd.DataFrame, quantity: str) -> go.Figure:
    """One plot a test. Dots with error bars are recomputed, and open diamonds are the paper's."""
    tests, columns = list(cells.test.unique()), list(cells.column.unique())
    chart = figure(290 if len(tests) == 1 else 310, yaxis_title=quantity)
    for position, test in enumerate(tests):
        own, axis = cells[cells.test == test], str(position + 1)
        values = own.value.unique()
        heading = f"{test}: " if len(tests) == 1 else test.replace(" ", "<br>") + "<br>"  # to fit a phone
        chart.layout[f"xaxis{axis}"] = {
            "domain": [position / len(tests) + _GAP * (position > 0), (position + 1) / len(tests)],
            "title": f"{heading}{own.parameter.iloc[0].replace('_out', '<sub>out</sub>')}",
            "tickvals": values,
            "showgrid": False,
            "automargin": True,
        }
        step = _SPREAD * (values[-1] - values[0]) / max(len(values) - 1, 1) / max(len(columns), 4)
        for index, column in enumerate(columns):
            line = own[own.column == column]
            shared = {
                "x": line.value + step * (index - (len(columns) - 1) / 2),
                "xaxis": f"x{axis}",
                "name": column,
                "legendgroup": column,
            }
            is_pending = line["mean"].isna().all()
            chart.add_scatter(
                y=line["mean"],
                error_y={"array": line.error, "thickness": 1.5, "width": 3},
                mode="lines+markers",
                line={"color": colour(index), "width": 1.5},
                marker_size=8,
                showlegend=position == 0 and not is_pending,
                hovertemplate="Recomputed: %{y:.3f} ± %{error_y.array:.3f}",
                **shared,
            )
            chart.add_scatter(
                y=line.printed,
                mode="markers",
                marker=_diamond(colour(index)),
                showlegend=position == 0 and bool(is_pending),
                hovertemplate="The paper: %{y:.2f}",
                **shared,
            )
    if cells.printed.notna().any():
        chart.add_scatter(
            x=[None], y=[None], mode="markers", marker=_diamond(MUTED), name="The paper's figure"
        )
    return chart


def _diamond(outline: str) -> dict[str, object]:
    return {"symbol": "diamond-open", "size": 11, "color": outline, "line": {"width": 2}}

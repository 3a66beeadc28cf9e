"""What resampling says about each node, as a table and a chart."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.charts.style import chart_text, figure, named_axis
from spaem_core.model.resampling import Resampling

_SMALLEST_SHARE = 0.005
_CHARTED = 20


def stability_frame(analysis: Analysis, resampling: Resampling) -> pd.DataFrame:
    """One row for each share of each node, the least stable nodes first. The index is the community."""
    shares = analysis.fit.shares.tocoo()
    stability = resampling.stability[shares.row]
    order = np.lexsort((-shares.data, shares.row, stability))
    order = order[shares.data[order] >= _SMALLEST_SHARE]
    columns = {
        "Node": np.array(analysis.network.nodes, dtype=object)[shares.row],
        "Stability": stability,
        "Community": np.array(analysis.names, dtype=object)[shares.col],
        "Share": shares.data.round(4),
        "Low": resampling.low.data.astype(float).round(4),
        "High": resampling.high.data.astype(float).round(4),
    }
    return pd.DataFrame(columns, index=shares.col).iloc[order]


def least_stable(frame: pd.DataFrame, colours: tuple[str, ...]) -> go.Figure:
    """The main share of the least stable nodes, with its interval."""
    main = frame.drop_duplicates("Node").head(_CHARTED)
    chart = figure(
        385,
        xaxis={"title": "Share in its main community", "range": [-0.02, 1.02], "tickformat": ".0%"},
        yaxis=named_axis(list(main["Node"]), "") | {"autorange": "reversed"},
        showlegend=False,
    )
    tints = [colours[community] for community in main.index]
    chart.add_bar(
        x=main["High"] - main["Low"],
        base=main["Low"],
        orientation="h",
        width=0.4,
        marker={"color": tints, "opacity": 0.45},
        hoverinfo="skip",
    )
    return chart.add_scatter(
        x=main["Share"],
        mode="markers",
        marker={"color": tints, "size": 11},
        hovertext=[chart_text(f"{row.Node} in {row.Community}") for row in main.itertuples()],
        hovertemplate="%{hovertext}: %{x:.0%}<extra></extra>",
    )

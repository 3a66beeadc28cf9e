"""The look that all Plotly charts share. Text and grid colours come from the page's theme."""

from collections.abc import Sequence
from html import escape
from typing import Any

import plotly.graph_objects as go

ACCENT = "#2f86d4"
WARM = "#e69f00"
MUTED = "#8895a7"
_LONGEST_LABEL = 24


def figure(height: int, **layout: Any) -> go.Figure:
    chart = go.Figure(
        layout={
            "template": "none",
            "height": height,
            "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
            "legend": {
                "orientation": "h",
                "x": 1,
                "xanchor": "right",
                "y": 1,
                "yanchor": "bottom",
                "font": {"size": 14},
            },
            "dragmode": False,
            "xaxis": {"automargin": True, "tickfont": {"size": 13}},
            "yaxis": {"automargin": True, "tickfont": {"size": 13}},
        }
    )
    return chart.update_layout(**layout)


def matrix_cells(colours: Sequence[str], **data: Any) -> go.Heatmap:
    """A heat map whose cells show their values and run through `colours`. One that is NaN stays empty."""
    text = {"size": 14, "color": "#10161f"}
    return go.Heatmap(
        colorscale=colours, zmin=0, showscale=False, xgap=2, ygap=2, textfont=text, hoverongaps=False, **data
    )


def chart_text(text: str) -> str:
    """Users' text for a chart, where Plotly would otherwise act on tags."""
    return escape(text, quote=False)


def named_axis(names: Sequence[str], title: str) -> dict[str, object]:
    """Names go in as tick text, since as values they could be read as numbers or dates."""
    short = [name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…" for name in names]
    ticks = {"tickvals": list(range(len(names))), "ticktext": [chart_text(name) for name in short]}
    return {"title": title, "showgrid": False, "zeroline": False, "ticklabeloverflow": "allow", **ticks}


def room_for_ticks(names: Sequence[str]) -> int:
    """The extra pixels that names need along the bottom, where they are slanted if they would touch."""
    longest = min(max(map(len, names), default=0), _LONGEST_LABEL)
    return 4 * longest if longest * len(names) > 110 else 0

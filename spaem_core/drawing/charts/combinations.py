"""An UpSet plot of the combinations of three or more communities that have members."""

from collections import defaultdict

import numpy as np
import plotly.graph_objects as go

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.charts.style import MUTED, chart_text, figure, named_axis
from spaem_core.model.sparse_rows import row_columns
from spaem_core.network import counted

MAX_COMBINATIONS = 20
MAX_ROWS = 16
_MAX_NAMED = 6
_BAR_PIXELS, _ROW_PIXELS = 110, 24


def combinations(analysis: Analysis) -> dict[tuple[int, ...], list[int]]:
    """The nodes that are in exactly each set of three or more communities, from the most nodes."""
    nodes = np.flatnonzero(analysis.memberships > 2)
    nodes = nodes[np.argsort(-analysis.network.degrees[nodes], kind="stable")]
    found = defaultdict(list)
    for node, communities in zip(nodes.tolist(), row_columns(analysis.members[nodes]), strict=True):
        found[tuple(communities)].append(node)
    return dict(sorted(found.items(), key=lambda item: -len(item[1])))


def upset_plot(analysis: Analysis) -> tuple[go.Figure, str]:
    """The chart, and a sentence on how to read it. Some node must be in three communities."""
    found = combinations(analysis)
    shown, rows = _those_that_fit(list(found))
    dots = _ROW_PIXELS * len(rows)
    border = dots / (dots + _BAR_PIXELS)
    counts = [len(found[each]) for each in shown]
    chart = figure(
        dots + _BAR_PIXELS + 20,
        showlegend=False,
        xaxis={"visible": False, "range": [-0.6, max(len(shown), 6) - 0.4]},
        yaxis=named_axis([analysis.names[r] for r in rows], "")
        | {"domain": [0, border], "range": [len(rows) - 0.5, -0.7], "showgrid": True},
        yaxis2={"domain": [border, 1], "visible": False, "range": [0, 1.3 * max(counts)]},
    )
    members = [_members(analysis, found[each]) for each in shown]
    hover = {"hovertemplate": "%{hovertext}<extra></extra>"}
    bars = {"text": counts, "textposition": "outside", "marker_color": MUTED, "width": 0.6}
    chart.add_bar(y=counts, yaxis="y2", hovertext=members, **bars, **hover)
    for column, each in enumerate(shown):
        chart.add_scatter(
            x=[column] * len(each),
            y=[rows.index(r) for r in each],
            mode="lines+markers",
            line={"color": MUTED, "width": 2},
            marker={"color": [analysis.colours[r] for r in each], "size": 14},
            hovertext=members[column],
            **hover,
        )
    sentence = (
        "A column joins the communities of one combination, and its bar counts the nodes in just those."
    )
    if len(shown) < len(found):
        sentence += f" It shows {len(shown)} of {len(found):,} combinations; the table has every node."
    return chart, sentence


def _those_that_fit(sets: list[tuple[int, ...]]) -> tuple[list[tuple[int, ...]], list[int]]:
    """The first combinations, as far as there are rows for their communities, and those communities."""
    shown, rows = sets[:1], set(sets[0])
    for each in sets[1:]:
        if len(shown) < MAX_COMBINATIONS and len(rows.union(each)) <= MAX_ROWS:
            shown.append(each)
            rows.update(each)
    return shown, sorted(rows)


def _members(analysis: Analysis, nodes: list[int]) -> str:
    names = ", ".join(analysis.network.nodes[node] for node in nodes[:_MAX_NAMED])
    return chart_text(f"{counted(len(nodes), 'node')}: {names}{'…' if len(nodes) > _MAX_NAMED else ''}")

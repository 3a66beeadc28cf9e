"""Every node's shares as a heat map, ordered by community."""

import numpy as np
import plotly.graph_objects as go
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.charts.style import chart_text, figure, named_axis
from spaem_core.model.pieces import community_sizes, listed_communities

MAX_ROWS = 30
MAX_COLUMNS = 400
_MAX_NAMED = 80


def heat_map(analysis: Analysis) -> tuple[go.Figure, str]:
    """The chart, and a sentence on how to read it."""
    result = analysis.fit
    listed = np.flatnonzero(listed_communities(result))
    rows = np.sort(listed[np.argsort(-community_sizes(result)[listed], kind="stable")][:MAX_ROWS])
    nodes = np.flatnonzero(np.isin(result.labels, rows))
    nodes = nodes[np.lexsort((-result.main_share[nodes].round(3), result.labels[nodes]))]
    column = np.arange(len(nodes)) * min(len(nodes), MAX_COLUMNS) // len(nodes)
    sizes = np.bincount(column)
    averaging = sparse.csr_array((1 / sizes[column], (column, nodes)), (len(sizes), len(result.labels)))
    shares = (averaging @ result.shares[:, rows]).toarray().T
    names = [
        result.network.nodes[first] + (f" and {size - 1:,} more" if size > 1 else "")
        for first, size in zip(nodes[sizes.cumsum() - sizes], sizes, strict=True)
    ]
    is_named = len(names) <= _MAX_NAMED
    chart = figure(
        max(24 * len(rows), 150) + (30 + 6 * min(max(map(len, names)), 16) if is_named else 24),
        xaxis=named_axis(names if is_named else [], "") | {"tickfont": {"size": 12}},
        yaxis=named_axis([analysis.names[r] for r in rows], "") | {"autorange": "reversed"},
    )
    for row, community in enumerate(rows):
        name, colour = analysis.names[community], analysis.colours[community]
        shown = np.flatnonzero(shares[row] >= 0.005)
        chart.add_bar(
            x=shown,
            y=np.full(len(shown), 0.92),
            base=row - 0.46,
            width=0.94 if is_named else 1,
            marker={"color": colour, "opacity": shares[row, shown].clip(0.08, 1).round(2), "line_width": 0},
            customdata=shares[row, shown].round(3),
            hovertext=[chart_text(f"{names[at]} in {name}") for at in shown],
            hovertemplate="%{hovertext}: %{customdata:.0%}<extra></extra>",
        )
    chart.update_layout(barmode="overlay", showlegend=False)
    sentence = "A column is a node" if sizes.max() == 1 else f"A column averages up to {sizes.max():,} nodes"
    sentence += ", and the stronger the colour the larger its share. Look for colour off the staircase."
    if len(rows) < len(listed):
        sentence += f" Only the {len(rows)} largest of {len(listed):,} communities and their nodes are shown."
    return chart, sentence

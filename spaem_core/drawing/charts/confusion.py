"""Communities against known groups, as a matrix."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from spaem_core.drawing.charts.style import chart_text, figure, matrix_cells, named_axis, room_for_ticks
from spaem_core.evaluation.agreement import Agreement

MAX_MATRIX_SIDE = 30


def confusion_matrix(agreement: Agreement, communities: Sequence[str]) -> go.Figure:
    """The largest communities and groups, ordered so that those which nest lie along the diagonal."""
    sizes = agreement.confusion.sum(axis=1)
    rows = np.argsort(-sizes, kind="stable")[: min(np.count_nonzero(sizes), MAX_MATRIX_SIDE)]
    shown = agreement.confusion[rows].toarray()
    columns = np.argsort(-shown.sum(axis=0), kind="stable")[:MAX_MATRIX_SIDE]
    # Groups follow the community that holds most of them, and then communities follow their group.
    columns = columns[np.argsort(shown[:, columns].argmax(axis=0), kind="stable")]
    rows = rows[np.argsort(shown[:, columns].argmax(axis=1), kind="stable")]
    counts = agreement.confusion[rows][:, columns].toarray()
    row_names = [communities[row] for row in rows]
    column_names = [agreement.groups.names[column] for column in columns]
    chart = figure(
        110 + max(24 * len(rows), 90) + room_for_ticks(column_names),
        xaxis=named_axis(column_names, "Known group"),
        yaxis=named_axis(row_names, "") | {"autorange": "reversed"},
    )
    cells = matrix_cells(
        ["#dcebf9", "#5aa5e6"],
        z=np.where(counts > 0, counts, np.nan),
        texttemplate="%{z}",
        hovertext=[[chart_text(f"{row} and {column}") for column in column_names] for row in row_names],
        hovertemplate="%{hovertext}: %{z}<extra></extra>",
    )
    return chart.add_trace(cells)

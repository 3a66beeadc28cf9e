"""A history as files: its tables, and its flow diagram at the width of a journal's page."""

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch, PathPatch, Rectangle
from matplotlib.path import Path

from spaem_core.analysis.history import HistoryAnalysis
from spaem_core.drawing.history.flow import Flow, flow_of
from spaem_core.export.pictures import figure_with_key
from spaem_core.export.sheet import Sheet, one_line, width_of
from spaem_core.export.tables import to_csv
from spaem_core.network import Floats
from spaem_core.reports.history.frames import FRAMES
from spaem_core.reports.history.sentences import headline

_HEIGHT = 250  # points
_LABEL_SIZE = 7
FLOW_NOTE = "Each bar is a community in one period, as tall as it has nodes. Bands are the nodes that go on."


def table_csv(analysis: HistoryAnalysis, table: str) -> bytes:
    frame = FRAMES[table](analysis)
    for column in {"also_in", "from", "to"}.intersection(frame):
        frame[column] = ["; ".join(map(str, np.atleast_1d(cell))) for cell in frame[column]]
    return to_csv(frame.round(4))


def flow_figure(analysis: HistoryAnalysis, extension: str, title: str | None = None) -> bytes:
    """`extension` is ".png" or ".svg"."""
    flow = flow_of(analysis.history)
    keys = [(analysis.names[each], analysis.colours[each]) for each in dict.fromkeys(flow.community.tolist())]

    def draw(sheet: Sheet, top: float) -> float:
        labels = [one_line(label, 24) for label in analysis.labels]
        widest = max(width_of(label, _LABEL_SIZE) for label in labels)
        x = np.linspace(12 + widest / 2, sheet.width - 12 - widest / 2, len(labels))
        sheet.shapes(_shapes(flow, analysis.colours, x, top + 6))
        for t in range(0, len(labels), int((widest + 5) // (x[1] - x[0])) + 1):
            sheet.text(x[t], top + _HEIGHT + 14, labels[t], _LABEL_SIZE)
        return top + _HEIGHT + 26

    return figure_with_key(draw, title or headline(analysis), keys, f"{FLOW_NOTE} {flow.left_out}", extension)


def _shapes(flow: Flow, colours: tuple[str, ...], x: Floats, top: float) -> list[Patch]:
    half, unit = min(5, (x[1] - x[0]) / 6), flow.unit * _HEIGHT
    shapes: list[Patch] = []
    for source, target, count, *tops in zip(
        flow.source, flow.target, flow.count, flow.source_top, flow.target_top, strict=True
    ):
        left, right = x[flow.period[source]] + half, x[flow.period[target]] - half
        start, end = (top + _HEIGHT * each for each in tops)
        middle, height = (left + right) / 2, count * unit
        upper = [(left, start), (middle, start), (middle, end), (right, end)]
        lower = [(each, y + height) for each, y in reversed(upper)]
        codes = [Path.MOVETO, *[Path.CURVE4] * 3, Path.LINETO, *[Path.CURVE4] * 3]
        stays = flow.community[source] == flow.community[target]
        colour = to_rgba(colours[flow.community[source]], 0.4 if stays else 0.75)
        shapes.append(PathPatch(Path(upper + lower, codes), facecolor=colour, linewidth=0))
    for period, community, size, y in zip(flow.period, flow.community, flow.size, flow.top, strict=True):
        corner = x[period] - half, top + _HEIGHT * y
        shapes.append(Rectangle(corner, 2 * half, size * unit, facecolor=colours[community], linewidth=0))
    return shapes

"""A scene as SVG or PNG, with a title and a legend, at the width of a journal's page; or on an Axes."""

import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spaem_core.analysis.palette import NO_COMMUNITY, SMALL_PIECE
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.drawing.scenes.styling import natural_order
from spaem_core.export.fonts import missing_fonts_sentence
from spaem_core.export.printed_graph import Labels, PrintedGraph, node_shapes
from spaem_core.export.printed_labels import PrintedLabels
from spaem_core.export.sheet import DPI, PAPER, POINTS_PER_INCH, Sheet, one_line, width_of, wrapped
from spaem_core.network import counted

_WIDTH = 510  # points: 180 mm
_MAX_GRAPH_HEIGHT = 510
_MARGIN = 10
_LEGEND_SIZE = 7.5
_LEGEND_ROW = 12.5
_MAX_LEGEND_COMMUNITIES = 30
_MAX_ON_AXES = 12
_EXAMPLE_PIE = (("#6b7482", 0.65), ("#cfd4dc", 0.35))
_POINTERS = "Overlapping nodes are enlarged, and the strongest point at the communities that they join."
_STYLE = {"svg.fonttype": "none", "svg.hashsalt": "spaem"}  # text stays text, and ids stay the same
# Matplotlib's settings belong to the whole process, so one picture is drawn at a time.
_drawing = threading.Lock()
_METADATA: dict[str, Any] = {
    ".svg": {"Date": None, "Creator": "SPAEM Explorer"},
    ".png": {"Software": "SPAEM Explorer"},
}

Drawer = Callable[[Sheet, float], float]  # draws from a given top down, and returns where it ends


@dataclass(frozen=True)
class _Key:
    text: str
    slices: tuple[tuple[str, float], ...]
    shape: int = 0
    scale: float = 1
    firm: bool = False
    marked: bool = False


@dataclass(frozen=True)
class _LegendBlock:
    """Keys under a heading, set down as many columns as fit."""

    heading: str
    keys: list[_Key]

    def grid(self, width: float) -> tuple[int, float]:
        """The number of rows, and the width of a column."""
        column_width = 26 + max(width_of(key.text, _LEGEND_SIZE) for key in self.keys)
        columns = max(1, int((width - 2 * _MARGIN + 12) // column_width))
        return -(-len(self.keys) // columns), column_width

    def height(self, width: float) -> float:
        return (self.grid(width)[0] + bool(self.heading)) * _LEGEND_ROW + 4


def svg(scene: Scene, title: str, labels: Labels = "many") -> bytes:
    return _picture(scene, title, labels, ".svg")


def png(scene: Scene, title: str, labels: Labels = "many") -> bytes:
    return _picture(scene, title, labels, ".png")


def draw_on(ax: Axes, scene: Scene, labels: Labels = "many", legend: bool = True) -> None:
    """Fill an Axes with the picture. Labels are fitted to the size that the Axes has now."""
    box = ax.get_window_extent()
    width, height = np.array([box.width, box.height]) * POINTS_PER_INCH / ax.figure.dpi
    with _without_font_warnings():
        sheet = Sheet(ax, width)
        blocks, note = _legend(scene, _MAX_ON_AXES) if legend else ([], scene.left_out)
        below = sum(block.height(width) for block in blocks)
        below += 1.4 * _LEGEND_SIZE * len(wrapped(note, width - 2 * _MARGIN, _LEGEND_SIZE))
        bottom = _draw(sheet, scene, labels, 0, max(height - below, height / 2), blocks, note)
        sheet.cut(min(0, (bottom - height) / 2), max(bottom, (bottom + height) / 2))
    if missing := missing_fonts_sentence(sheet.written):
        warnings.warn(missing, stacklevel=2)


@contextmanager
def _without_font_warnings() -> Iterator[None]:
    """Matplotlib warns once for each letter. `missing_fonts_sentence` says it once, and names the font."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font|Matplotlib currently does not support")
        yield


def figure_with_key(
    draw: Drawer, title: str, keys: list[tuple[str, str]], note: str, extension: str
) -> bytes:
    """Any drawing as ".png" or ".svg", over a legend of names with their colours."""
    block = _LegendBlock("", [_Key(one_line(name, 60), ((colour, 1),)) for name, colour in keys])

    def with_key(sheet: Sheet, top: float) -> float:
        _draw_block(sheet, top := draw(sheet, top), block)
        return _paragraph(sheet, top + block.height(sheet.width), note, _LEGEND_SIZE, color="#4b5563")

    return _figure(with_key, title, extension)


def _picture(scene: Scene, title: str, labels: Labels, extension: str) -> bytes:
    def draw(sheet: Sheet, top: float) -> float:
        return _draw(sheet, scene, labels, top, _MAX_GRAPH_HEIGHT, *_legend(scene, _MAX_LEGEND_COMMUNITIES))

    return _figure(draw, title, extension)


def _figure(draw: Drawer, title: str, extension: str) -> bytes:
    file = BytesIO()
    with _drawing, style.context(["default", _STYLE]), _without_font_warnings():
        figure = Figure(facecolor=PAPER)
        sheet = Sheet(figure.add_axes((0, 0, 1, 1)), _WIDTH)
        height = draw(sheet, _paragraph(sheet, _MARGIN, one_line(title, 200), 11, bold=True))
        if extension == ".png":
            height = _paragraph(sheet, height, missing_fonts_sentence(sheet.written), _LEGEND_SIZE)
        sheet.cut(0, height := height + _MARGIN / 2)
        figure.set_size_inches(_WIDTH / POINTS_PER_INCH, height / POINTS_PER_INCH)
        figure.savefig(file, dpi=DPI, format=extension[1:], metadata=_METADATA[extension])
    return file.getvalue()


def _draw(
    sheet: Sheet,
    scene: Scene,
    labels: Labels,
    top: float,
    height: float,
    blocks: list[_LegendBlock],
    note: str,
) -> float:
    """The graph, at most `height` high, over its legend. Returns where they end."""
    graph = PrintedGraph(scene, sheet, top, height)
    graph.draw()
    PrintedLabels(graph).write(labels)
    top = graph.bottom
    for block in blocks:
        _draw_block(sheet, top, block)
        top += block.height(sheet.width)
    note = f"{_POINTERS} {note}" if graph.has_pointers else note
    return _paragraph(sheet, top, note, _LEGEND_SIZE, color="#4b5563")


def _paragraph(sheet: Sheet, top: float, text: str, size: float, bold: bool = False, **style: Any) -> float:
    """Write from `top` down, and return where the text ends."""
    for line in wrapped(text, sheet.width - 2 * _MARGIN, size, bold):
        sheet.text(_MARGIN, top + 0.7 * size, line, size, bold, ha="left", **style)
        top += 1.4 * size
    return top


def _draw_block(sheet: Sheet, top: float, block: _LegendBlock) -> None:
    if block.heading:
        sheet.text(_MARGIN, top + _LEGEND_ROW / 2, one_line(block.heading, 80), _LEGEND_SIZE, True, ha="left")
        top += _LEGEND_ROW
    rows, column_width = block.grid(sheet.width)
    for index, key in enumerate(block.keys):
        column, row = divmod(index, rows)
        x, y = _MARGIN + 5 + column * column_width, top + (row + 0.5) * _LEGEND_ROW
        sheet.shapes(list(node_shapes(x, y, 3.8 * key.scale, key.slices, key.shape, key.firm, key.marked)))
        sheet.text(x + 9, y, key.text, _LEGEND_SIZE, ha="left")


def _legend(scene: Scene, most: int) -> tuple[list[_LegendBlock], str]:
    """Its blocks and the note beneath. The largest communities are listed, in the order of their names."""
    communities = _communities_shown(scene)
    listed = [r for r in communities if scene.colours[r] != SMALL_PIECE]
    named = sorted(listed[:most], key=lambda r: natural_order(scene.community_names[r]))
    keys = [_Key(one_line(scene.community_names[r], 60), ((scene.colours[r], 1),)) for r in named]
    if pieces := len(communities) - len(listed):
        keys.append(_Key(counted(pieces, "small separate piece"), ((SMALL_PIECE, 1),)))
    if scene.fill_colours:  # the communities have no colours then, and their tags name them
        keys, listed = [], []
    blocks = [_LegendBlock("Communities" if scene.legends else "", keys)]
    for legend in scene.legends:
        swatches = [
            _Key(one_line(each.text, 60), ((each.colour, 1),), each.shape, each.scale)
            for each in legend.swatches
        ]
        blocks.append(_LegendBlock(legend.title, swatches))
    blocks.insert(1, _LegendBlock("", _symbols(scene)))
    cut = (
        f" The legend names the {most} largest of {len(listed):,} communities." if len(listed) > most else ""
    )
    return [block for block in blocks if block.keys], scene.left_out + cut


def _communities_shown(scene: Scene) -> list[int]:
    """From the largest."""
    nodes = scene.nodes
    slices = nodes.shares if nodes.slices is None else nodes.slices
    in_pies, has_one = slices[np.flatnonzero(nodes.pies)], nodes.communities >= 0
    weights = nodes.radii[has_one] if scene.kind == "communities" else None
    sizes = np.bincount(nodes.communities[has_one], weights, len(scene.colours))
    shown = np.union1d(nodes.communities[has_one], in_pies.indices[in_pies.data > 0.05])
    return shown[np.argsort(-sizes[shown], kind="stable")].tolist()


def _symbols(scene: Scene) -> list[_Key]:
    nodes, by_community = scene.nodes, scene.nodes.fills is None
    symbols = (
        (nodes.pies & ~nodes.firm & by_community, _Key("Overlap by the paper's rule", _EXAMPLE_PIE)),
        (nodes.firm, _Key("Firm overlap", _EXAMPLE_PIE if by_community else _EXAMPLE_PIE[1:], firm=True)),
        ((nodes.communities < 0) & by_community, _Key("In no community", ((NO_COMMUNITY, 1),))),
        (nodes.marked, _Key(scene.marked_as, _EXAMPLE_PIE[1:], marked=True)),
    )
    return [key for applies, key in symbols if applies.any()]

"""A sheet to draw on, measured in points from its top left corner."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection, PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import IdentityTransform

from spaem_core.export.fonts import families_for
from spaem_core.export.xml_text import legal
from spaem_core.network import Bools, Floats

INK = "#14181f"
PAPER = "#ffffff"
POINTS_PER_INCH = 72
DPI = 300

Box = tuple[float, float, float, float]  # left, top, right, bottom


class Sheet:
    """Whatever is drawn later lies on top, and text above all."""

    def __init__(self, axes: Axes, width: float) -> None:
        self.width, self._axes = width, axes
        self.written: list[str] = []
        axes.set_axis_off()
        axes.set(autoscale_on=False, aspect="equal")

    def shapes(self, patches: Sequence[Patch]) -> None:
        if patches:
            collection = PatchCollection(patches, match_original=True, zorder=1)
            self._axes.add_collection(collection, autolim=False)

    def lines_as_image(self, segments: Floats, widths: Floats, colours: Floats) -> None:
        """`segments` (lines, 2 ends, xy) and `widths` are in points, and `colours` are RGBA."""
        from spaem_core.export.inking import inked  # numba is slow to import

        scale = DPI / POINTS_PER_INCH
        low = np.floor(scale * (segments.min(axis=(0, 1)) - widths.max()))
        high = np.ceil(scale * (segments.max(axis=(0, 1)) + widths.max()))
        columns, rows = (high - low).astype(int)
        image = inked(scale * segments - low, scale * widths, colours, (rows, columns))
        extent = low[0] / scale, high[0] / scale, high[1] / scale, low[1] / scale
        self._axes.imshow(image, extent=extent, origin="upper", zorder=1)

    def stamps(self, outline: Path, radius: float, centres: Floats, colours: Floats) -> None:
        """Many copies of one shape, which an SVG defines once."""
        upright = Path(np.asarray(outline.vertices) * (1, -1), outline.codes)
        where: dict[str, Any] = {
            "offsets": centres,
            "offset_transform": self._axes.transData,
            "transform": IdentityTransform(),
            "clip_on": False,  # or an SVG would put each copy in a group of its own
        }
        copies = PathCollection([upright], [radius**2], facecolors=colours, linewidths=0, zorder=1, **where)
        self._axes.add_collection(copies, autolim=False)

    def text(self, x: float, y: float, text: str, size: float, bold: bool = False, **style: Any) -> None:
        style = {"color": INK, "ha": "center", "va": "center_baseline", **style}
        self.written.append(text)
        self._axes.text(
            x, y, text, fontproperties=_font(text, size, bold), parse_math=False, zorder=2, **style
        )

    def cut(self, top: float, bottom: float) -> None:
        self._axes.set(xlim=(0, self.width), ylim=(bottom, top))


class Room:
    """Keeps labels from touching what is there already, and from leaving their bounds."""

    def __init__(self, bounds: Box) -> None:
        self._bounds = bounds
        self._taken = np.empty((0, 4))

    def take(self, boxes: Floats) -> None:
        self._taken = np.vstack([self._taken, boxes])

    def claim(self, centres: Floats, size: Floats) -> int | None:
        """Take the first free box of this width and height, and say which of `centres` it has."""
        lows, highs = centres - size / 2, centres + size / 2
        near = self._taken[_touch(self._taken, lows.min(axis=0), highs.max(axis=0))]
        is_inside = ((lows >= self._bounds[:2]) & (highs <= self._bounds[2:])).all(axis=1)
        for index in np.flatnonzero(is_inside).tolist():
            if not _touch(near, lows[index], highs[index]).any():
                self.take(np.hstack([lows[index], highs[index]]))
                return index
        return None


def _touch(boxes: Floats, low: Floats, high: Floats) -> Bools:
    return (boxes[:, 0] < high[0]) & (boxes[:, 1] < high[1]) & (boxes[:, 2] > low[0]) & (boxes[:, 3] > low[1])


def one_line(text: str, most: int) -> str:
    line = legal(" ".join(text.split()))
    return line if len(line) <= most else f"{line[: most - 1]}…"


def width_of(text: str, size: float, bold: bool = False) -> float:
    return text_to_path.get_text_width_height_descent(text, _font(text, size, bold), ismath=False)[0]


def wrapped(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and width_of(f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _font(text: str, size: float, bold: bool) -> FontProperties:
    return FontProperties(family=families_for(text), size=size, weight="bold" if bold else "normal")

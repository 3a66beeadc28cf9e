"""Names on a printed graph. None covers a node or another name: a hemmed-in one moves out, on a line."""

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from spaem_core.analysis.palette import ink_on
from spaem_core.export.printed_graph import Labels, PrintedGraph
from spaem_core.export.sheet import INK, PAPER, Room, one_line, width_of, wrapped
from spaem_core.network import Floats

_LABEL_SIZE = 6.5
_LABEL_LENGTH = 28
_TAG_LENGTH = 40
_MAX_TAGS = 24
_ALL_NAMED = 120  # with more nodes than this, only the leaders are named
_LEADERS_NAMED = 30
_SMALLEST_NAMED = 1.0  # the radius of a node, in points
_MAX_TRIED = 300
# Below is tried first, then the sides and above, then all between.
_ANGLES = np.radians([90, 0, 180, 270, 45, 135, 225, 315, 20, 160, 200, 340, 70, 110, 250, 290])
_WAYS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_BESIDE, _ON_A_LINE = np.zeros(1), np.array([0, 6, 11, 17, 24, 32])


class PrintedLabels:
    def __init__(self, graph: PrintedGraph) -> None:
        self._graph, self._sheet, self._nodes = graph, graph.sheet, graph.scene.nodes
        nodes = self._nodes
        self._reach = (
            graph.radii * (1 if nodes.shapes is None else 1.25)
            + 1.5 * nodes.firm * (graph.radii > 1.2)
            + 2.5 * nodes.marked
        )
        self._room = Room((2, graph.top, graph.sheet.width - 2, graph.bottom))
        self._room.take(
            np.hstack([graph.centres - self._reach[:, None], graph.centres + self._reach[:, None]])
        )

    def write(self, labels: Labels) -> None:
        self._tags()
        nodes = self._nodes
        ranked = np.lexsort((-nodes.radii * np.where(nodes.firm, 1.3, 1), ~nodes.marked))
        if self._graph.scene.kind == "communities":
            self._names(ranked[:_MAX_TRIED], _ALL_NAMED, hemmed_in=_LEADERS_NAMED)
        elif labels == "firm":
            self._names(ranked[nodes.firm[ranked]][:_MAX_TRIED], _MAX_TRIED, hemmed_in=_MAX_TRIED)
        elif labels == "many" and len(ranked) <= _ALL_NAMED:
            self._names(ranked, _ALL_NAMED, hemmed_in=_LEADERS_NAMED // 2)
        elif labels == "many" and np.median(self._graph.radii) >= _SMALLEST_NAMED:
            self._names(ranked[: 2 * _LEADERS_NAMED], _LEADERS_NAMED, hemmed_in=_LEADERS_NAMED // 2)

    def _tags(self) -> None:
        graph, scene = self._graph, self._graph.scene
        size = 8 if len(scene.captions) + len(scene.regions) <= 12 else 6.5
        for caption in scene.captions:
            members = graph.centres[self._nodes.communities == caption.community]
            wanted = graph.on_sheet(np.array([caption.x, caption.y]))
            self._tag(caption.text, caption.community, size, members, wanted)
        named = [
            each
            for each in scene.regions
            if each.level == 0 or (scene.kind == "communities" and not each.depth)
        ]
        for region in sorted(named, key=lambda each: -each.size)[:_MAX_TAGS]:
            circles = np.array(region.circles)
            rim = graph.on_sheet(circles[:, None, :2] + 0.85 * circles[:, None, 2:] * _WAYS).reshape(-1, 2)
            self._tag(region.text, region.tint, size, rim, rim[rim[:, 1].argmin()])

    def _tag(self, name: str, community: int, size: float, members: Floats, wanted: Floats) -> None:
        """Beside one of the outermost `members`, on the side of `wanted` if there is room."""
        text, colour = one_line(name, _TAG_LENGTH), self._graph.colours[community]
        box = np.array([width_of(text, size, bold=True) + size, 1.75 * size])
        ends = members[(members @ _WAYS.T).argmax(axis=0)]
        order = np.argsort(np.hypot(*(ends + 10 * _WAYS - wanted).T), kind="stable")
        gaps = 1.5 * _ON_A_LINE + min(np.median(self._reach), 8) + 3
        if (spot := self._place(ends[order], _WAYS[order], gaps, box, 0, colour)) is not None:
            frame = {"boxstyle": "round,pad=0.28", "facecolor": to_rgba(PAPER, 0.9), "edgecolor": colour}
            self._sheet.text(spot[0], spot[1], text, size, bold=True, bbox=frame)

    def _names(self, ranked: np.ndarray, allowance: int, hemmed_in: int) -> None:
        """The first `hemmed_in` may move out on a line."""
        for rank, node in enumerate(ranked.tolist()):
            if not self._name_inside(node) and allowance:
                allowance -= self._name_beside(node, _ON_A_LINE if rank < hemmed_in else _BESIDE)

    def _name_inside(self, node: int) -> bool:
        nodes, radius = self._nodes, self._graph.radii[node]
        name = one_line(nodes.names[node], _LABEL_LENGTH)
        if self._graph.scene.kind == "communities":
            size, room = _LABEL_SIZE, 1.75 * radius
            lines = wrapped(name, room, size)
            fits = len(lines) <= room / (1.4 * size) and all(width_of(line, size) < room for line in lines)
        else:
            size, lines = min(9, 2.3 * radius / max(len(name), 2)), [name]
            fits = len(name) <= 3 and radius >= 2.2 + 1.4 * len(name) and not nodes.pies[node]
        if fits:
            (x, y), ink = self._graph.centres[node], ink_on(self._graph.fill_of(node))
            for at, line in enumerate(lines):
                self._sheet.text(x, y + 1.15 * size * (at - (len(lines) - 1) / 2), line, size, color=ink)
        return bool(fits)

    def _name_beside(self, node: int, distances: Floats) -> bool:
        text, bold = one_line(self._nodes.names[node], _LABEL_LENGTH), bool(self._nodes.firm[node])
        box = np.array([width_of(text, _LABEL_SIZE, bold) + 3, _LABEL_SIZE + 2.5])
        starts, reach = np.tile(self._graph.centres[node], (len(_WAYS), 1)), self._reach[node]
        if (spot := self._place(starts, _WAYS, reach + 0.5 + distances, box, reach, INK)) is None:
            return False
        # A halo would turn the SVG's text into curves.
        backing = {"boxstyle": "round,pad=0.05", "facecolor": to_rgba(PAPER, 0.6), "linewidth": 0}
        self._sheet.text(spot[0], spot[1], text, _LABEL_SIZE, bold, bbox=backing)
        return True

    def _place(
        self, starts: Floats, ways: Floats, gaps: Floats, box: Floats, reach: float, colour: str
    ) -> Floats | None:
        """The middle of the nearest free box. Beyond the first gap, a line leads to it from `reach`."""
        # Out along each way to the edge of a square, so that a box there clears a node's own.
        outwards = ways / np.abs(ways).max(axis=1, keepdims=True)
        touches = (starts + gaps[:, None, None] * outwards).reshape(-1, 2)
        spots = touches + np.tile(outwards * box / 2, (len(gaps), 1))
        if (found := self._room.claim(spots, box)) is None:
            return None
        if found >= len(ways):
            way = found % len(ways)
            line = Path([starts[way] + reach * ways[way], touches[found]])
            self._sheet.shapes(
                [PathPatch(line, fill=False, edgecolor=colour, linewidth=0.35 if reach else 0.7)]
            )
        return spots[found]

"""Names on a printed graph: those of the overlaps first, then the communities' tags, then the other nodes.

A name with no room moves out, on a line. None covers another, or a node, except that in a crowd an
overlap's name may cover plain nodes.
"""

from typing import Any

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from spaem_core.analysis.palette import ink_on
from spaem_core.export.printed_graph import Labels, PrintedGraph
from spaem_core.export.sheet import INK, PAPER, Room, one_line, width_of, wrapped
from spaem_core.network import Floats

_LABEL_SIZE = 6.5
_OVERLAP_SIZE = 7.5
_OVERLAPS_NAMED = 14  # in a crowd
_LABEL_LENGTH = 28
_TAG_LENGTH = 40
_MAX_TAGS = 24
_ALL_NAMED = 120  # with more nodes than this, only the leaders are named
_LEADERS_NAMED = 30
_SMALLEST_NAMED = 1.0  # the radius of a node, in points
_MAX_TRIED = 300
# Below is tried first, then the sides and above, then all between.
_ANGLES = np.radians([90, 0, 180, 270, 45, 135, 225, 315, 20, 160, 200, 340, 70, 110, 250, 290])
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_BESIDE, _ON_A_LINE = np.zeros(1), np.array([0, 6, 11, 17, 24, 32])
_TAG_GAPS = np.array([4, 10, 18, 30, 45, 65])


class PrintedLabels:
    def __init__(self, graph: PrintedGraph) -> None:
        self._graph, self._sheet, self._nodes = graph, graph.sheet, graph.scene.nodes
        nodes = self._nodes
        self._reach = (
            graph.radii * (1 if nodes.shapes is None else 1.25)
            + 1.5 * nodes.firm * (graph.radii > 1.2)
            + 2.5 * nodes.marked
        )
        bounds = 2, graph.top, graph.sheet.width - 2, graph.bottom
        boxes = np.hstack([graph.centres - self._reach[:, None], graph.centres + self._reach[:, None]])
        self._room, self._clear_of_overlaps = Room(bounds), Room(bounds)
        self._room.take(boxes)
        self._clear_of_overlaps.take(boxes[graph.prominent])

    def write(self, labels: Labels) -> None:
        graph, nodes = self._graph, self._nodes
        overlaps = graph.prominent[nodes.firm[graph.prominent] | (labels == "many")]
        if labels == "none":
            overlaps = overlaps[:0]
        overlaps = overlaps[: _OVERLAPS_NAMED if graph.has_pointers and labels == "many" else _MAX_TRIED]
        for node in overlaps.tolist():
            self._name_overlap(node)
        self._tags()
        ranked = np.lexsort((-nodes.radii, ~nodes.marked))
        ranked = ranked[~np.isin(ranked, overlaps)]
        if graph.scene.kind == "communities":
            self._names(ranked[:_MAX_TRIED], _ALL_NAMED, with_lines=_LEADERS_NAMED)
        elif labels != "many" or graph.scene.faded:
            return
        elif len(nodes.ids) <= _ALL_NAMED:
            self._names(ranked, _ALL_NAMED, with_lines=_LEADERS_NAMED // 2)
        elif graph.has_pointers:  # other names would be taken for those of overlaps
            self._names(ranked[nodes.marked[ranked]], _LEADERS_NAMED, with_lines=_LEADERS_NAMED)
        elif np.median(graph.radii) >= _SMALLEST_NAMED:
            self._names(ranked[: 2 * _LEADERS_NAMED], _LEADERS_NAMED, with_lines=_LEADERS_NAMED // 2)

    def _tags(self) -> None:
        graph, scene = self._graph, self._graph.scene
        size = 8 if len(scene.captions) + len(scene.regions) <= 12 else 6.5
        for caption in scene.captions:
            is_member = self._nodes.communities == caption.community
            is_plain = is_member & ~self._nodes.pies
            members = np.flatnonzero(is_plain if is_plain.any() else is_member)
            rim = graph.centres[members, None] + graph.radii[members, None, None] * _DIRECTIONS
            wanted = graph.on_sheet(np.array([caption.x, caption.y]))
            self._tag(caption.text, caption.community, size, rim.reshape(-1, 2), wanted)
        named = [
            each
            for each in scene.regions
            if each.level == 0 or (scene.kind == "communities" and not each.depth)
        ]
        for region in sorted(named, key=lambda each: -each.size)[:_MAX_TAGS]:
            circles = np.array(region.circles)
            rim = graph.on_sheet(circles[:, None, :2] + 0.85 * circles[:, None, 2:] * _DIRECTIONS)
            rim = rim.reshape(-1, 2)
            self._tag(region.text, region.tint, size, rim, rim[rim[:, 1].argmin()])

    def _tag(self, name: str, community: int, size: float, members: Floats, wanted: Floats) -> None:
        """On a line from one of the outermost `members`, on the side of `wanted` if there is room."""
        if self._graph.scene.faded and community not in self._nodes.overlaps[:, 1]:
            return
        text, colour = one_line(name, _TAG_LENGTH), self._graph.colours[community]
        box = np.array([width_of(text, size, bold=True) + size, 1.75 * size])
        ends = members[(members @ _DIRECTIONS.T).argmax(axis=0)]
        order = np.argsort(np.hypot(*(ends + 10 * _DIRECTIONS - wanted).T), kind="stable")
        if place := _place(self._room, ends[order], _DIRECTIONS[order], _TAG_GAPS, box):
            spot, line = place
            self._draw_line(line, colour, 0.8, (0, (1, 1)))  # dotted, or it would pass for an edge
            frame = {"boxstyle": "round,pad=0.28", "facecolor": to_rgba(PAPER, 0.9), "edgecolor": colour}
            self._sheet.text(spot[0], spot[1], text, size, bold=True, bbox=frame)

    def _names(self, ranked: np.ndarray, allowance: int, with_lines: int) -> None:
        """Up to `allowance` names beside their nodes. Only the first `with_lines` may move out on a line."""
        for rank, node in enumerate(ranked.tolist()):
            if not self._name_inside(node) and allowance:
                allowance -= self._name_beside(node, self._room, _ON_A_LINE if rank < with_lines else _BESIDE)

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

    def _name_overlap(self, node: int) -> None:
        """Among other overlaps, only a line says whose name it is."""
        graph = self._graph
        distances = np.hypot(*(graph.centres[graph.prominent] - graph.centres[node]).T)
        is_alone = (distances < 3 * self._reach[node] + 4).sum() == 1
        room = self._clear_of_overlaps if len(self._nodes.ids) > _ALL_NAMED else self._room
        if not (is_alone and self._name_beside(node, room, _BESIDE, _OVERLAP_SIZE, _DIRECTIONS[:4])):
            self._name_beside(node, room, _ON_A_LINE[1:], _OVERLAP_SIZE)

    def _name_beside(
        self,
        node: int,
        room: Room,
        distances: Floats,
        size: float = _LABEL_SIZE,
        directions: Floats = _DIRECTIONS,
    ) -> bool:
        text, bold = one_line(self._nodes.names[node], _LABEL_LENGTH), size == _OVERLAP_SIZE
        box, reach = np.array([width_of(text, size, bold) + 3, size + 2.5]), self._reach[node]
        centre = self._graph.centres[node]
        starts = centre + reach * _to_square(directions)  # so that a box there clears the node's own
        if not (place := _place(room, starts, directions, 0.5 + distances, box)):
            return False
        spot, (start, touch) = place
        for each in self._room, self._clear_of_overlaps:
            each.take(np.hstack([spot - box / 2, spot + box / 2]))
        if np.hypot(*(touch - start)) > 1:
            direction = (start - centre) / np.hypot(*(start - centre))
            self._draw_line(np.array([centre + reach * direction, touch]), INK, 0.6)
        # A halo would turn the SVG's text into curves.
        backing = {
            "boxstyle": "round,pad=0.1",
            "facecolor": to_rgba(PAPER, 0.85 if bold else 0.6),
            "linewidth": 0,
        }
        self._sheet.text(spot[0], spot[1], text, size, bold, bbox=backing)
        return True

    def _draw_line(self, line: Floats, colour: str, width: float, style: Any = "solid") -> None:
        self._sheet.shapes(
            [PathPatch(Path(line), fill=False, edgecolor=colour, linewidth=width, linestyle=style)]
        )


def _to_square(directions: Floats) -> Floats:
    """Unit vectors, stretched to the edge of the square around the unit circle."""
    return directions / np.abs(directions).max(axis=1, keepdims=True)


def _place(
    room: Room, starts: Floats, directions: Floats, gaps: Floats, box: Floats
) -> tuple[Floats, Floats] | None:
    """The middle of the nearest free box out from one of `starts`, and the line that leads to it."""
    outwards = _to_square(directions)
    touches = (starts + gaps[:, None, None] * outwards).reshape(-1, 2)
    spots = touches + np.tile(outwards * box / 2, (len(gaps), 1))
    if (found := room.claim(spots, box)) is None:
        return None
    return spots[found], np.array([starts[found % len(directions)], touches[found]])

"""A scene's regions, outlines, edges and nodes on a sheet, as the browser paints them on screen."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.patches import Patch, PathPatch, Rectangle, Wedge
from matplotlib.path import Path

from spaem_core.analysis.palette import NO_COMMUNITY
from spaem_core.drawing.layout.nesting import divided
from spaem_core.drawing.layout.positions import CROWD
from spaem_core.drawing.scenes.scene import SHAPES, SMALLEST_SLICE, Scene
from spaem_core.export.printed_arrows import arrowheads
from spaem_core.export.printed_overlaps import POINTING_UNIT, edges_across, enlarged, pointers
from spaem_core.export.sheet import INK, PAPER, Sheet
from spaem_core.network import Floats, Ints

Labels = Literal["many", "firm", "none"]  # which nodes are named, as far as there is room

_MAX_UNIT = 34  # points for one unit of the layout, so that a tiny network is not blown up
_BORDER = 20  # room for the labels of the outermost nodes
_SMALLEST_PIE = 1.2  # points; a smaller node is a plain dot
_FULL_INK_LENGTH = 35  # points; a longer edge of a crowd is fainter, or it would bury the short ones
_MANY_EDGES = 2_500
_FADED = 0.2  # the ink that is left to all but the overlaps
_MOST_IN_A_PATH = 100  # Agg sorts all the pixels of a path, and fails beyond a limit
_MAX_VECTOR_EDGES = 25_000  # more are an image within an SVG, which no editor could open otherwise
_OUTLINES = [Path([*each, each[0]], closed=True) if each else Path.unit_circle() for each in SHAPES.values()]


class PrintedGraph:
    def __init__(self, scene: Scene, sheet: Sheet, top: float, max_height: float) -> None:
        self.scene, self.sheet, self.top = scene, sheet, top
        self.colours = (*scene.colours, NO_COMMUNITY)
        nodes = scene.nodes
        patches = [circle for region in scene.regions for circle in region.circles]
        discs = np.vstack([np.column_stack([nodes.positions, nodes.radii]), np.reshape(patches, (-1, 3))])
        rings = [ring for outline in scene.outlines for ring in outline.rings]
        reach = np.vstack([discs[:, :2] - discs[:, 2:], discs[:, :2] + discs[:, 2:], *rings])
        low, extent = reach.min(axis=0), np.ptp(reach, axis=0)
        room = np.maximum(np.array([sheet.width, max_height]) - 2 * _BORDER, _BORDER)
        self.unit = min((room / extent).min(), _MAX_UNIT * (1 if scene.kind == "nodes" else 2))
        self._origin = np.array([(sheet.width - extent[0] * self.unit) / 2, top + _BORDER]) - low * self.unit
        self.centres = self.on_sheet(nodes.positions)
        # From afar, plain nodes are dots that just touch, and hubs still stand out.
        dots = min(0.8, 0.42 * self.unit) + 2 * (nodes.radii - nodes.radii.min()) * (scene.kind == "nodes")
        radii = np.maximum(nodes.radii * self.unit, dots)
        self.radii, self.prominent = enlarged(nodes.strongest, self.centres, radii, *room)
        self.has_pointers = scene.pointers and self.unit < POINTING_UNIT and len(self.prominent) > 0
        self.bottom = top + 2 * _BORDER + extent[1] * self.unit

    def draw(self) -> None:
        scene = self.scene
        self.sheet.shapes([*self._regions(), *self._outlines()])
        self._edges(np.arange(len(scene.edges.splits)))
        self._nodes(np.setdiff1d(np.arange(len(self.radii)), self.prominent))
        if scene.faded:
            veil = to_rgba(PAPER, 1 - _FADED)
            size = self.sheet.width, self.bottom - self.top
            self.sheet.shapes([Rectangle((0, self.top), *size, facecolor=veil, linewidth=0)])
            self._edges(edges_across(scene))
            self._nodes(np.setdiff1d(scene.nodes.strongest, self.prominent))
        if self.has_pointers:
            self.sheet.shapes(list(pointers(scene, self.prominent, self.centres, self.radii, self.colours)))
        self._nodes(self.prominent[::-1])

    def on_sheet(self, points: Floats) -> Floats:
        return self._origin + points * self.unit

    def fill_of(self, node: int) -> str:
        nodes = self.scene.nodes
        return (
            self.colours[nodes.communities[node]]
            if nodes.fills is None
            else self.scene.fill_colours[nodes.fills[node]]
        )

    def _regions(self) -> Iterator[Patch]:
        for region in self.scene.regions:
            circles = (
                Path.circle(tuple(self.on_sheet(np.array([x, y]))), r * self.unit)
                for x, y, r in region.circles
            )
            tint = to_rgba(self.colours[region.tint], 0.06 if region.depth else 0.11)
            yield PathPatch(Path.make_compound_path(*circles), facecolor=tint, linewidth=0)

    def _outlines(self) -> Iterator[Patch]:
        # A hole's ring runs against the outer one, so the non-zero rule fills as even-odd does.
        for outline in self.scene.outlines:
            path = Path.make_compound_path(
                *(Path(self.on_sheet(ring), closed=True) for ring in outline.rings)
            )
            colour = self.colours[outline.community]
            yield PathPatch(
                path, facecolor=to_rgba(colour, 0.13), edgecolor=to_rgba(colour, 0.5), linewidth=0.7
            )

    def _edges(self, drawn: Ints) -> None:
        edges, splits = self.scene.edges, self.scene.edges.splits[drawn]
        starts, ends = self.centres[edges.ends[drawn, 0]], self.centres[edges.ends[drawn, 1]]
        middles = starts + splits[:, None] * (ends - starts)
        widths = np.round(4 * edges.widths[drawn]) / 4 * np.clip(self.unit / 26, 0.4, 1)
        if len(widths) > _MANY_EDGES:
            ink = _FULL_INK_LENGTH / np.maximum(np.hypot(*(ends - starts).T), _FULL_INK_LENGTH)
            widths = 2 ** np.round(np.log2(widths * ink * (_MANY_EDGES / len(widths)) ** 0.5))
        has_length = np.concatenate([splits > 0, splits < 1])
        segments = np.concatenate([np.stack([starts, middles], 1), np.stack([middles, ends], 1)])[has_length]
        communities, widths = edges.communities[drawn].T.ravel()[has_length], np.tile(widths, 2)[has_length]
        opacity = np.clip(3.6 / max(len(starts), 1) ** 0.36, 0.22, 0.6)
        colours = to_rgba_array(self.colours, opacity)[communities]
        if len(starts) > _MAX_VECTOR_EDGES:
            self.sheet.lines_as_image(segments, widths, colours)
            return
        # Edges of one colour and width share paths, which keeps an SVG small and easy to edit.
        patches = []
        for alike in _alike(communities, widths):
            colour, width = tuple(colours[alike[0]]), widths[alike[0]]
            for some in np.array_split(segments[alike], -(-len(alike) // _MOST_IN_A_PATH)):
                path = Path(some.reshape(-1, 2), np.tile([Path.MOVETO, Path.LINETO], len(some)))
                patches.append(PathPatch(path, fill=False, edgecolor=colour, linewidth=width))
        self.sheet.shapes(
            [*patches, *arrowheads(edges, drawn, self.centres, self.radii, self.unit, self.colours)]
        )

    def _nodes(self, drawn: Ints) -> None:
        nodes = self.scene.nodes
        shapes = np.zeros(len(nodes.ids), dtype=int) if nodes.shapes is None else nodes.shapes
        is_plain = ~(nodes.pies | nodes.firm) & (len(shapes) > CROWD)
        is_dot = ((self.radii < _SMALLEST_PIE) | is_plain) & ~nodes.marked
        dots, sizes = drawn[is_dot[drawn]], 2 ** (np.round(4 * np.log2(self.radii)) / 4)
        palette, fills = (
            (self.colours, nodes.communities)
            if nodes.fills is None
            else (self.scene.fill_colours, nodes.fills)
        )
        colours = to_rgba_array(palette)[fills]
        for alike in (dots[each] for each in _alike(shapes[dots], sizes[dots])):
            self.sheet.stamps(
                _OUTLINES[shapes[alike[0]]], sizes[alike[0]], self.centres[alike], colours[alike]
            )
        patches: list[Patch] = []
        for node in drawn[~is_dot[drawn]].tolist():
            x, y = self.centres[node]
            firm, marked = nodes.firm[node], nodes.marked[node]
            patches += node_shapes(x, y, self.radii[node], self._slices(node), shapes[node], firm, marked)
        self.sheet.shapes(patches)

    def _slices(self, node: int) -> list[tuple[str, float]]:
        nodes = self.scene.nodes
        if not nodes.pies[node] or nodes.fills is not None:
            return [(self.fill_of(node), 1.0)]
        slices = nodes.shares if nodes.slices is None else nodes.slices
        own = slice(*slices.indptr[node : node + 2])
        ranked = sorted(zip(slices.data[own], slices.indices[own], strict=True), reverse=True)
        return [
            (self.colours[index], share)
            for share, index in ranked[:1] + [each for each in ranked[1:] if each[0] >= SMALLEST_SLICE]
        ]


def _alike(kinds: np.ndarray, sizes: Floats) -> list[np.ndarray]:
    """The items that have the same kind and size, group by group."""
    if not len(kinds):
        return []
    distinct, ranks = np.unique(sizes, return_inverse=True)
    return divided(np.unique(kinds * len(distinct) + ranks, return_inverse=True)[1])


def node_shapes(
    x: float,
    y: float,
    radius: float,
    slices: Sequence[tuple[str, float]],
    shape: int = 0,
    firm: bool = False,
    marked: bool = False,
) -> Iterator[Patch]:
    """A shape of one colour, or a pie of (colour, share) that runs clockwise from the top."""
    line, outline = min(1.2, 0.2 * radius), _OUTLINES[shape]

    def path(reach: float) -> Path:
        return Path(np.asarray(outline.vertices) * reach + (x, y), outline.codes)

    yield PathPatch(path(radius + line / 4), facecolor=slices[0][0], edgecolor=PAPER, linewidth=line / 2)
    angle = -90 + 360 * slices[0][1]
    for colour, share in slices[1:]:
        start, angle = angle, angle + 360 * share
        if shape:
            corners = (x, y) + radius * _sector(np.asarray(outline.vertices), start, angle)
            yield PathPatch(Path(corners, closed=True), facecolor=colour, linewidth=0)
        else:
            yield Wedge((x, y), radius, start, angle, facecolor=colour, edgecolor=PAPER, linewidth=0.5 * firm)
    if firm:
        yield PathPatch(path(radius + line), fill=False, edgecolor=INK, linewidth=line)
    if marked:
        half = radius + 2
        yield Rectangle((x - half, y - half), 2 * half, 2 * half, fill=False, edgecolor=INK, linewidth=0.8)


def _sector(ring: Floats, start: float, end: float) -> Floats:
    """The closed outline of the part of a convex polygon between two angles, in degrees."""
    at_corners = start + (np.degrees(np.arctan2(ring[:, 1], ring[:, 0])) - start) % 360
    angles = np.radians(np.sort([start, end, *at_corners[at_corners < end]]))
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    normals = np.diff(ring, axis=0)[:, ::-1] * (1, -1)
    normals /= (normals * ring[:-1]).sum(axis=1, keepdims=True)
    return np.vstack([(0, 0), directions / (directions @ normals.T).max(axis=1, keepdims=True), (0, 0)])

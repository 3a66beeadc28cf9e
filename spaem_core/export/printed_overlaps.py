"""The overlaps of a printed graph, brought to the front as drawing/web/overlaps.js does on screen."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch, Polygon

from spaem_core.drawing.scenes.scene import Scene
from spaem_core.network import Floats, Ints

POINTING_UNIT = 12  # points; in a larger drawing the edges themselves show what a node joins
_RADII = 6.0, 4.5, 3.3  # points; a node gets the first that leaves the stronger overlaps uncovered
_LEADING = 24  # only so many get the first of those
_MAX_POINTERS = 48
_AREA = 0.03  # the part of the drawing that enlarged nodes may take
_MAX_TRIED = 1_500


def enlarged(
    strongest: Ints, centres: Floats, radii: Floats, width: float, height: float
) -> tuple[Floats, Ints]:
    """The radii with the overlaps enlarged while there is room, and the overlaps that then stand out."""
    radii, area = radii.copy(), _AREA * width * height
    sizes = np.array(_RADII) * min(1, min(width, height) / 300)
    prominent: list[int] = []
    for node in strongest[:_MAX_TRIED].tolist():
        room = (np.hypot(*(centres[prominent] - centres[node]).T) - radii[prominent]).min(initial=np.inf)
        radius = next((size for size in sizes[int(len(prominent) >= _LEADING) :] if size <= room), 0)
        if radius or radii[node] >= sizes[-1]:
            radii[node] = max(radii[node], radius)
            prominent.append(node)
            if (area := area - np.pi * radius**2) < 0:
                break
    return radii, np.array(prominent, dtype=int)


def pointers(
    scene: Scene, prominent: Ints, centres: Floats, radii: Floats, colours: Sequence[str]
) -> Iterator[Patch]:
    """A wedge from each of the strongest overlaps to the middle of each of its communities."""
    nodes = scene.nodes
    counts = np.bincount(nodes.overlaps[:, 0], minlength=len(centres))[prominent]
    for rank, node in reversed(list(enumerate(prominent[np.cumsum(counts) <= _MAX_POINTERS].tolist()))):
        for community in nodes.overlaps[nodes.overlaps[:, 0] == node, 1].tolist():
            if len(members := centres[(nodes.communities == community) & ~nodes.pies]):
                tip = np.median(members, axis=0)
                direction = (tip - centres[node]) / (np.hypot(*(tip - centres[node])) or 1)
                across = 0.55 * radii[node] * np.array([-direction[1], direction[0]])
                colour = to_rgba(colours[community], 0.75 - rank / 60)
                yield Polygon(
                    [centres[node] + across, tip, centres[node] - across], facecolor=colour, linewidth=0
                )


def edges_across(scene: Scene) -> Ints:
    """The edges from an overlap into the other communities that it is in."""
    nodes, ends, c = scene.nodes, scene.edges.ends, len(scene.colours) + 1
    communities = nodes.communities[ends]
    is_joined = np.isin(ends * c + communities[:, ::-1] + 1, nodes.overlaps @ [c, 1] + 1)
    return np.flatnonzero(is_joined.any(axis=1) & (communities[:, 0] != communities[:, 1]))

"""Arrowheads on a sheet, as web/arrows.js paints them on screen."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from spaem_core.drawing.scenes.scene import Edges
from spaem_core.network import Floats, Ints

_MAX_ARROWS = 6_000  # edges
_CODES = [Path.MOVETO, Path.LINETO, Path.LINETO, Path.CLOSEPOLY]


def arrowheads(
    edges: Edges, drawn: Ints, centres: Floats, radii: Floats, unit: float, colours: Sequence[str]
) -> Iterator[Patch]:
    if edges.heads is None or len(drawn) > _MAX_ARROWS:
        return
    base_length = np.clip(unit / 4, 2.5 if len(drawn) > 300 else 4, 6)
    at, end = np.nonzero(edges.heads[drawn, None] & np.array([1, 2]))
    length = base_length * np.sqrt(np.maximum(edges.widths[drawn[at]], 1))
    to, origin = edges.ends[drawn[at], end], edges.ends[drawn[at], 1 - end]
    distances = np.hypot(*(centres[origin] - centres[to]).T)
    has_room = distances > radii[to] + radii[origin] + length
    back = (centres[origin] - centres[to]) / np.maximum(distances, 1e-9)[:, None]
    tips = centres[to] + back * (radii[to] + 0.5)[:, None]
    bases, across = tips + back * length[:, None], back[:, ::-1] * np.outer(length, (0.42, -0.42))
    corners = np.stack([tips, bases + across, bases - across, tips], 1)
    communities = edges.communities[drawn[at], end]
    for community in np.unique(communities[has_room]):
        own = corners[has_room & (communities == community)]
        path = Path(own.reshape(-1, 2), np.tile(_CODES, len(own)))
        yield PathPatch(path, facecolor=to_rgba(colours[community], 0.8), linewidth=0)

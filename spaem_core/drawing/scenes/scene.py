"""All that a picture needs. The browser, the HTML file, SVG and PNG each draw the same Scene."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from scipy import sparse

from spaem_core.network import Bools, Floats, Ints

SMALLEST_SLICE = 0.005  # of a pie
# The corners of each shape, with the area of a disc of radius 1. The first is that disc.
SHAPES: dict[str, tuple[tuple[float, float], ...]] = {
    "disc": (),
    "square": ((-0.89, -0.89), (0.89, -0.89), (0.89, 0.89), (-0.89, 0.89)),
    "triangle": ((0, -1.5), (1.35, 0.82), (-1.35, 0.82)),
    "diamond": ((0, -1.35), (1.16, 0), (0, 1.35), (-1.16, 0)),
    "wedge": ((0, 1.5), (-1.35, -0.82), (1.35, -0.82)),
    "hexagon": ((1.1, 0), (0.55, 0.95), (-0.55, 0.95), (-1.1, 0), (-0.55, -0.95), (0.55, -0.95)),
}


@dataclass(frozen=True, eq=False)
class Nodes:
    ids: Ints  # positions in the network; on a map of communities, their numbers
    names: tuple[str, ...]
    positions: Floats  # (k, 2), with y growing downwards
    radii: Floats  # in the unit of the positions
    communities: Ints  # the colour of a plain node; −1 is grey
    shares: sparse.csr_array  # (k, c)
    pies: Bools  # drawn as a pie of its shares
    firm: Bools  # ringed, as a firm overlap
    marked: Bools  # boxed, as a node that an edit changed or on which two results disagree
    details: tuple[str, ...] = ()  # a line for each tooltip, or none at all
    slices: sparse.csr_array | None = None  # (k, c): what the pies show, if that is not their shares
    shapes: Ints | None = None  # positions in SHAPES; without them, all are discs
    fills: Ints | None = None  # positions in Scene.fill_colours, which replace the communities' colours
    # (pairs, 2): each node that overlaps, with each community that it is in
    overlaps: Ints = field(default_factory=lambda: np.empty((0, 2), dtype=int))
    # The nodes that overlap, from the strongest overlap. They are drawn in front, enlarged and named.
    strongest: Ints = field(default_factory=lambda: np.empty(0, dtype=int))


@dataclass(frozen=True, eq=False)
class Edges:
    ends: Ints  # (m, 2): positions among the scene's nodes
    communities: Ints  # (m, 2): the colour at each end; −1 is grey
    splits: Floats  # the fraction of the length that has the first end's colour
    widths: Floats  # 1 is an ordinary edge
    details: tuple[str, ...] = ()  # with a tooltip each, edges can be clicked
    heads: Ints | None = None  # arrowheads: 1 for one at the first end, plus 2 for one at the second


@dataclass(frozen=True)
class Caption:
    """A community's name, centred above the point (x, y)."""

    community: int
    text: str
    x: float
    y: float


@dataclass(frozen=True)
class Region:
    """The patch that holds a community of some level, in a scene too crowded for captions."""

    community: int  # −1 if it is of a broader or a finer level than the analysis
    tint: int  # the community whose colour it has
    text: str
    bounds: list[float]  # x, y and radius of a circle around it
    circles: list[list[float]]  # those that it is made of
    level: int  # 0 is that of the analysis, and a broader one is negative
    depth: int  # how many regions it lies within
    size: int  # nodes


@dataclass(frozen=True, eq=False)
class Outline:
    community: int
    rings: list[Floats]  # closed, and filled by the even-odd rule


@dataclass(frozen=True)
class Swatch:
    """A line of a legend."""

    text: str
    colour: str
    shape: int = 0
    scale: float = 1


@dataclass(frozen=True)
class Legend:
    """What the nodes' colour, shape or size stands for."""

    title: str
    swatches: tuple[Swatch, ...]


@dataclass(frozen=True, eq=False)
class Scene:
    nodes: Nodes
    edges: Edges
    community_names: tuple[str, ...]
    colours: tuple[str, ...]
    captions: tuple[Caption, ...] = ()
    outlines: tuple[Outline, ...] = ()
    left_out: str = ""  # a sentence, whenever the scene is not the whole network
    kind: Literal["nodes", "communities"] = "nodes"
    marked_as: str = "Disagreement"  # what a box means
    regions: tuple[Region, ...] = ()  # by depth, and then from the largest
    fill_colours: tuple[str, ...] = ()
    legends: tuple[Legend, ...] = ()
    pointers: bool = True  # whether, from afar, a wedge leads from an overlap to each of its communities
    faded: bool = False  # whether all but the overlaps is faint


def edge_widths(weights: Floats) -> Floats:
    return np.clip(np.sqrt(weights / np.median(weights)), 0.5, 4) if len(weights) else weights


def heaviest_edges(weights: Floats, most: int) -> Ints:
    """In their own order. A fixed shuffle spreads the cut evenly over edges of equal weight."""
    shuffled = np.random.default_rng(0).permutation(len(weights))
    return np.sort(shuffled[np.argsort(-weights[shuffled], kind="stable")[:most]])


def plain_edges(ends: Ints, labels: Ints, widths: Floats) -> Edges:
    """Each has the colour of its ends if they are in one community, and is grey otherwise."""
    communities = labels[ends]
    is_inside = communities[:, :1] == communities[:, 1:]
    return Edges(ends, np.where(is_inside, communities, -1), np.ones(len(ends)), widths)


def edge_colours(q: sparse.csr_array, end_communities: Ints) -> tuple[Ints, Floats]:
    """Split each edge between its two likeliest communities, each at the end where it is at home."""
    rows = np.repeat(np.arange(q.shape[0]), np.diff(q.indptr))
    order = np.lexsort((-q.data, rows))
    first = order[q.indptr[:-1]]
    second = order[np.minimum(q.indptr[:-1] + 1, q.indptr[1:] - 1)]
    splits = q.data[first] / (q.data[first] + q.data[second])
    plain = (first == second) | (splits > 0.95)
    communities = np.column_stack([q.indices[first], q.indices[np.where(plain, first, second)]])
    splits = np.where(plain, 1.0, splits)
    at_home, at_home_if_turned = (
        (each == end_communities).sum(axis=1) for each in (communities, communities[:, ::-1])
    )
    gain = at_home_if_turned - at_home
    turned = (gain > 0) | ((gain == 0) & (communities[:, 0] > communities[:, 1]))
    communities[turned] = communities[turned, ::-1]
    return communities, np.where(turned, 1 - splits, splits)

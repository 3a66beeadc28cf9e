"""Where nodes go: unconnected pieces apart, communities within their parents, overlapping nodes between.

Neighbouring nodes end up about one unit apart. Nothing is random, and every layout starts from the
same embedding of the network, so that fits which resemble each other get pictures which do.
"""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from spaem_core.drawing.layout.bridging import bridges_of, with_bridges_between
from spaem_core.drawing.layout.embedding import embed
from spaem_core.drawing.layout.forces import MOST_PLAIN_POINTS, relax, sunflower
from spaem_core.drawing.layout.groups import centroids, of_groups, ranks_within
from spaem_core.drawing.layout.nesting import Nesting, nested, other_levels
from spaem_core.drawing.layout.packing import evenly_spaced, nested_discs, side_by_side
from spaem_core.model.fit import Fit
from spaem_core.model.preview import Sketch
from spaem_core.model.progress import OnProgress
from spaem_core.model.sparse_rows import row_largest
from spaem_core.network import Floats, Ints, Network

MAX_DRAWN_NODES = 50_000
MAX_DRAWN_EDGES = 250_000
CROWD = 1_000  # with more nodes than this, each group keeps strictly within its circle
_DISC_RADIUS = 0.66  # times the square root of a community's size
_BRIDGE_LEASH = 0.4
_LARGEST_BODY = 1.1  # the forces do not reach far enough to keep larger ones apart
_ASPECT = 1.35

_embeddings: WeakKeyDictionary[Network, Floats] = WeakKeyDictionary()


def is_drawn_whole(network: Network) -> bool:
    return network.n_nodes <= MAX_DRAWN_NODES and network.n_edges <= MAX_DRAWN_EDGES


def node_radii(importance: Floats) -> Floats:
    """Radii that grow with the square root of importance, from a size that can still be clicked."""
    relative = np.sqrt(importance / (importance.max() or 1))
    # Where all nodes are alike, none should have the size that marks a hub.
    return 0.16 + min(0.4, 0.22 / (relative.mean() or 1)) * relative


def largest_ties(result: Fit) -> Floats:
    """Each node's largest k, which is proportional to its largest u."""
    return row_largest(result.ties)[1]


def layout(result: Fit, levels: Sequence[Fit] = (), progress: OnProgress | None = None) -> Floats:
    """Positions of shape (n, 2) for a fitted network. It is too brief to report any `progress`.

    With the network's `levels`, from broad to fine, places hold from one level to the next.
    """
    network = result.network
    if network not in _embeddings:
        _embeddings[network] = embed(network.adjacency, network.components)
    nesting = nested(network.components, result.labels, *other_levels(result, levels))
    edges, radii = np.column_stack([network.sources, network.targets]), node_radii(largest_ties(result))
    bridges = bridges_of(result) if is_drawn_whole(network) else None
    is_hurried = isinstance(result, Sketch) and network.n_nodes > MOST_PLAIN_POINTS  # not to wait for numba
    return _refined(_embeddings[network], edges, result.shares, radii, nesting, bridges, is_hurried)


def place_nodes(
    adjacency: sparse.csr_array,
    shares: sparse.csr_array,
    radii: Floats,
    nesting: Nesting | None = None,
    bridges: sparse.csr_array | None = None,
) -> Floats:
    """Lay out any graph whose nodes have shares (n, c) in groups. Nodes with none form one more group."""
    nesting = nesting or nested(pieces_of(adjacency), row_largest(shares)[0])
    edges = np.column_stack(sparse.triu(adjacency).nonzero())
    return _refined(embed(adjacency, nesting.tiers[0]), edges, shares, radii, nesting, bridges)


def pieces_of(adjacency: sparse.csr_array) -> Ints:
    """Each node's connected component, numbered by falling size."""
    labels = connected_components(adjacency, directed=False)[1]
    return np.argsort(np.argsort(-np.bincount(labels), kind="stable"))[labels]


def _refined(
    rough: Floats,
    edges: Ints,
    shares: sparse.csr_array,
    radii: Floats,
    nesting: Nesting,
    bridges: sparse.csr_array | None,
    is_hurried: bool = False,
) -> Floats:
    """Give each of the finest groups a disc, and let its nodes settle in it from their `rough` places.

    In a hurry, or if the network is only ever drawn in parts, they just fill the disc from the largest.
    """
    n, pieces, groups = len(rough), nesting.tiers[0], nesting.tiers[-1]
    is_crowd, sizes, middles = n > CROWD, np.bincount(groups), centroids(rough, groups)
    discs = _DISC_RADIUS * np.sqrt(sizes) * 1.1
    links = sparse.csr_array((np.ones(len(edges)), groups[edges].T), shape=(len(sizes),) * 2).tocoo()
    parents = [of_groups(tier, groups) for tier in nesting.tiers[:-1]]
    gaps = [(0.5 if is_crowd else 0.75) if tier < nesting.own else 0.25 for tier in range(len(parents))]
    centres = nested_discs(middles, discs, links, parents, gaps, enclosed=False)
    if is_hurried or n > MAX_DRAWN_NODES or len(edges) > MAX_DRAWN_EDGES:
        ranks = ranks_within(groups, -radii)
        return side_by_side(centres[groups] + sunflower(ranks, _DISC_RADIUS * np.sqrt(ranks)), radii, pieces)
    if nesting.own > 1 and not is_crowd:  # a crowd draws the broader levels, and so needs their gaps
        largest, communities = parents[0] == 0, of_groups(nesting.tiers[nesting.own], groups)
        centres[largest] = evenly_spaced(centres[largest], discs[largest], communities[largest])
    # Until they are packed, the pieces lie on a grid, too far apart to feel each other.
    centres += np.column_stack(np.divmod(parents[0], 97)) * 3 * (np.abs(centres).max() + discs.max() + 5)
    bridges = sparse.csr_array(shares.shape) if bridges is None else bridges
    centres, between, spots, rooms = with_bridges_between(centres, discs, radii, bridges, nesting)

    # Each node is drawn to its anchor, stays within a leash of its home, and keeps others off its body.
    homes, leashes, bodies = centres[groups], discs[groups] + (0.1 if is_crowd else 1.0), radii + 0.1
    anchors = homes + _leanings(shares, homes, leashes, nesting)
    homes[between] = anchors[between] = spots
    leashes[between], bodies[between] = _BRIDGE_LEASH, np.minimum(rooms, _LARGEST_BODY)

    # They start spread evenly over their disc, each in the direction that it had in the rough layout.
    offsets = rough - middles[groups]
    distances = np.hypot(*offsets.T) + 1e-9
    spread = _DISC_RADIUS * np.sqrt(ranks_within(groups, distances) + 0.5)
    points = homes + _shortened(anchors - homes + offsets * (spread / distances)[:, None], leashes)
    points += np.random.default_rng(0).normal(scale=0.01, size=(n, 2))
    points = relax(points, anchors, homes, leashes, groups, edges, bodies, 0.02 if is_crowd else 0.12)
    if pieces.any():
        return side_by_side(points, radii + 0.3 * is_crowd, pieces)
    return points if is_crowd else _stretched(points)


def _leanings(shares: sparse.csr_array, centres: Floats, leashes: Floats, nesting: Nesting) -> Floats:
    """How far each node is drawn towards its other communities: to its rim, if it is evenly divided."""
    groups, main = nesting.tiers[nesting.own], row_largest(shares)[1]
    middles, entries = centroids(centres, groups), shares.tocoo()
    others = nesting.groups_of(entries.row, entries.col)
    # Rounding hides the last digits, in which two fits of the same optimum differ.
    # The power keeps a node with a small second share in its own cluster.
    pulls = np.round(entries.data / main[entries.row], 2) ** 1.5 * (others >= 0)
    directions = pulls[:, None] * (middles[others] - middles[groups[entries.row]])
    totals = np.maximum(np.bincount(entries.row, pulls, len(groups)), 1)
    leanings = np.column_stack(
        [np.bincount(entries.row, axis, len(groups)) / totals for axis in directions.T]
    )
    return _shortened(leanings, leashes * np.clip(2 - 2 / totals, 1e-9, 1))


def _shortened(vectors: Floats, most: Floats) -> Floats:
    return vectors * (most / np.maximum(np.hypot(*vectors.T), most))[:, None]


def _stretched(points: Floats) -> Floats:
    """Spread along the shorter axis, towards the shape of a screen."""
    width, height = np.ptp(points, axis=0) + 1
    return points * np.clip([_ASPECT * height / width, width / height / _ASPECT], 1, 1.35)

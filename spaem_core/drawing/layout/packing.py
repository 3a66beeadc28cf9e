"""Room for groups: discs within discs, and unconnected pieces in rows."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from spaem_core.drawing.layout.forces import arrange_discs, separate
from spaem_core.drawing.layout.groups import centroids, extremes, of_groups
from spaem_core.drawing.layout.nesting import divided
from spaem_core.network import Floats, Ints

SCREEN_ASPECT = 1.3
_MARGIN = 0.08  # of a group's radius, left free around it
_EVEN_GAP = 0.4  # around each group, as a part of the groups' mean radius
_SQUEEZES = 8
_SNUG = 1.12  # the radius that discs need when they may spill out a little, over that of their total area


def nested_discs(
    start: Floats,
    radii: Floats,
    links: sparse.coo_array,
    parents: Sequence[Ints],
    gaps: Sequence[float],
    *,
    enclosed: bool,
) -> Floats:
    """The centres of discs, each packed with the others of its group, and that group within its own.

    `parents` gives each disc's group in each tier, from the outermost, whose groups are all centred on the
    origin. `gaps` is the room left around the members of each tier's groups. Unless they are `enclosed` in
    circles, groups interlock.
    """
    centres, reach, areas = np.zeros_like(start), radii, radii**2
    members: Ints = np.arange(len(radii))
    for tier in reversed(range(len(parents))):
        groups = of_groups(parents[tier], members)
        has_siblings = np.bincount(groups)[groups] > 1
        reach = reach + (gaps[tier] + _MARGIN * reach * (tier < len(parents) - 1)) * has_siblings
        sizes = np.bincount(members, areas).astype(float)
        means = centroids(start, members, areas)
        offsets = _arranged(means, reach, groups, *_pulls(links, members, groups, sizes), is_wide=tier == 0)
        centres += offsets[members]
        if enclosed:
            reach = extremes(np.maximum, np.hypot(*offsets.T) + reach, groups)
        else:
            reach = np.sqrt(np.bincount(groups, reach**2)) * np.where(np.bincount(groups) > 1, _SNUG, 1)
        members = parents[tier]
    if not enclosed and len(parents) > 1:
        for discs in divided(parents[0]):
            centres[discs] = separate(centres[discs], radii[discs] + gaps[-1])
    return centres


def evenly_spaced(centres: Floats, radii: Floats, groups: Ints) -> Floats:
    """Move each group of discs as a whole, until the gaps between the groups are alike.

    Nesting leaves narrow gaps within a parent and wide ones between parents, which wastes the picture.
    """
    groups, areas = np.unique(groups, return_inverse=True)[1], radii**2
    middles = centroids(centres, groups, areas)
    reach = extremes(np.maximum, np.hypot(*(centres - middles[groups]).T) + radii, groups)
    reach = np.minimum(reach, _SNUG * np.sqrt(np.bincount(groups, areas)))
    reach += _EVEN_GAP * reach.mean()
    moved = separate(middles, reach)
    for _ in range(_SQUEEZES):
        moved = separate(moved * [0.95, 0.92], reach)  # harder from above and below, since screens are wide
    return centres + (moved - middles)[groups]


def side_by_side(points: Floats, reach: Floats, pieces: Ints) -> Floats:
    """Move pieces, which are numbered by falling size, apart: the largest first, and the rest in rows."""
    low, high = _boxes_around(points, reach, pieces)
    sizes = np.bincount(pieces)
    boxes = high - low + np.where(sizes**2 < sizes[0], 1.2, 2.4)[:, None]
    narrowest = boxes[:, 0].max()
    widths = np.linspace(
        narrowest, narrowest + 1.2 * np.sqrt(SCREEN_ASPECT * boxes[1:].prod(axis=1).sum()), 25
    )
    middles = min(
        (_in_rows(boxes, width) for width in widths),
        key=lambda each: ((each + boxes / 2).max(axis=0) / [SCREEN_ASPECT, 1]).max(),
    )
    return points + (middles - (low + high) / 2)[pieces]


def _in_rows(boxes: Floats, width: float) -> Floats:
    """The middles of boxes set like lines of text that flow around the first."""
    middles, ends = boxes / 2, np.cumsum(boxes[:, 0])
    first, top = 1, 0.0
    while first < len(boxes):
        left = boxes[0, 0] if top < boxes[0, 1] else 0
        last = int(np.searchsorted(ends, ends[first - 1] + width - left + 1e-6))
        if last == first:
            top = boxes[0, 1]
            continue
        height = boxes[first:last, 1].max()
        middles[first:last, 0] = left + ends[first:last] - ends[first - 1] - boxes[first:last, 0] / 2
        middles[first:last, 1] = top + height / 2
        first, top = last, top + height
    middles[0, 1] = max(boxes[0, 1], top * (middles[1:, 0] > boxes[0, 0]).all()) / 2
    return middles


def _pulls(links: sparse.coo_array, members: Ints, groups: Ints, sizes: Floats) -> tuple[Ints, Floats]:
    """The pairs of members that are in one group, and how densely each is linked."""
    a, b = members[links.row], members[links.col]
    kept = (a != b) & (groups[a] == groups[b])
    ends = np.minimum(a, b)[kept], np.maximum(a, b)[kept]
    summed = sparse.csr_array((links.data[kept].astype(float), ends), shape=(len(groups),) * 2).tocoo()
    pairs = np.column_stack(summed.coords)
    return pairs, summed.data**2 / sizes[pairs].prod(axis=1)


def _arranged(
    start: Floats, radii: Floats, groups: Ints, pairs: Ints, strengths: Floats, is_wide: bool
) -> Floats:
    """Each disc's offset from the middle of its group."""
    offsets, place = np.zeros_like(start), np.zeros(len(groups), dtype=int)
    inner = divided(groups[pairs[:, 0]], groups.max() + 1)
    for discs, own in zip(divided(groups), inner, strict=True):
        if len(discs) > 1:
            place[discs] = np.arange(len(discs))
            centres = arrange_discs(start[discs], radii[discs], place[pairs[own]], strengths[own], is_wide)
            offsets[discs] = centres - _middle_of(centres, radii[discs])
    return offsets


def _middle_of(centres: Floats, radii: Floats) -> Floats:
    return ((centres - radii[:, None]).min(axis=0) + (centres + radii[:, None]).max(axis=0)) / 2


def circles_around(points: Floats, reach: Floats, groups: Ints) -> tuple[Floats, Floats]:
    """For each group of discs, the centre and radius of a circle that holds them."""
    low, high = _boxes_around(points, reach, groups)
    centres = (low + high) / 2
    return centres, extremes(np.maximum, np.hypot(*(points - centres[groups]).T) + reach, groups)


def _boxes_around(points: Floats, reach: Floats, groups: Ints) -> tuple[Floats, Floats]:
    """For each group of discs, the least and the greatest corner of the box that holds them."""
    low = np.column_stack([extremes(np.minimum, axis - reach, groups) for axis in points.T])
    high = np.column_stack([extremes(np.maximum, axis + reach, groups) for axis in points.T])
    return low, high

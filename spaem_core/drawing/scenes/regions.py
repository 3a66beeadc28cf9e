"""Named patches around the communities of every level: what a crowded scene shows from afar."""

from collections.abc import Sequence

import numpy as np

from spaem_core.drawing.layout.groups import commonest, of_groups
from spaem_core.drawing.layout.nesting import Nesting, divided
from spaem_core.drawing.layout.packing import circles_around
from spaem_core.drawing.scenes.scene import Nodes, Region
from spaem_core.network import Bools, Floats, Ints

_RIM = 0.25  # around the nodes of the finest groups
_HALO = 1.0  # and more for each tier above them, so that the circles of one region run together


def regions(nodes: Nodes, nesting: Nesting, names: Sequence[str], between: Bools) -> tuple[Region, ...]:
    """A group that fills its parent has no region of its own, and neither has a small separate piece.

    The nodes that are placed `between` communities do not stretch a region.
    """
    pieces, own, finest = nesting.tiers[0], nesting.tiers[nesting.own], nesting.tiers[-1]
    labels, piece_sizes = nesting.labels, np.bincount(pieces)
    is_listed = (piece_sizes[pieces] ** 2 >= piece_sizes[0]) & (labels >= 0)
    by_importance = np.argsort(nodes.radii, kind="stable")
    points, reach = circles_around(
        _without_strays(nodes.positions, finest, between), nodes.radii + _RIM, finest
    )
    # Going from the broadest tier to the finest, `depths` counts the regions so far around each node.
    depths, found = np.zeros(len(labels), dtype=int), []
    for tier, groups in enumerate(nesting.tiers[1:], 1):
        sizes, parents = np.bincount(groups), of_groups(groups, finest)
        # A group with the same nodes as one in the next tier towards the analysis's own is drawn there.
        twin = nesting.tiers[tier + 1 if tier < nesting.own else tier - 1]
        is_drawn = is_listed & ((sizes[groups] != np.bincount(twin)[twin]) | (tier == nesting.own))
        halos = reach + _HALO * (len(nesting.tiers) - 1 - tier) * (np.bincount(parents)[parents] > 1)
        circles, inside = np.column_stack([points, halos]).round(2), divided(parents)
        bounds = np.column_stack(circles_around(points, halos, parents)).round(2).tolist()
        leaders, tints = of_groups(by_importance, groups[by_importance]), commonest(labels, groups)
        parts = np.bincount(of_groups(groups, own), minlength=len(sizes))
        for group in np.flatnonzero(of_groups(is_drawn, groups)).tolist():
            leader, tint = nodes.names[leaders[group]], int(tints[group])
            name = names[tint]
            if tier != nesting.own:
                name = broad_name(name, parts[group]) if tier < nesting.own else f"Around {leader}"
            found.append(
                Region(
                    community=tint if tier == nesting.own else -1,
                    tint=tint,
                    text=name,
                    bounds=bounds[group],
                    circles=circles[inside[group]].tolist(),
                    level=tier - nesting.own,
                    depth=int(depths[leaders[group]]),
                    size=int(sizes[group]),
                )
            )
        depths += is_drawn
    return in_order(found)


def broad_name(largest_part: str, parts: int) -> str:
    name = largest_part.removesuffix(" & co.")
    return f"{name if len(name) < 18 else name[:16] + '…'} + {parts - 1:,} more"


def in_order(found: Sequence[Region]) -> tuple[Region, ...]:
    return tuple(sorted(found, key=lambda region: (region.depth, -region.size)))


def _without_strays(points: Floats, groups: Ints, between: Bools) -> Floats:
    """A node that was dragged away, or kept its place through an edit, counts as lying in the middle."""
    middles = np.column_stack([_medians(axis, groups) for axis in points.T])[groups]
    distances = np.hypot(*(points - middles).T)
    is_stray = between | (distances > 2 * _medians(distances, groups)[groups] + 2)
    return np.where(is_stray[:, None], middles, points)


def _medians(values: Floats, groups: Ints) -> Floats:
    sizes = np.bincount(groups)
    return values[np.lexsort((values, groups))][np.cumsum(sizes) - (sizes + 1) // 2]

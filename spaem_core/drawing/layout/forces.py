"""The pushes and pulls that layouts are made of. None looks at all pairs.

They run compiled, without the GIL. A tiny graph runs the same code as plain Python, with the same result,
for as long as the compiled code is not loaded, so the first picture never waits for it.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numba.extending import register_jitable

from spaem_core.model.kernels.jit import exact_kernel
from spaem_core.network import Floats, Ints

_REACH = 2.2  # of the repulsion between nodes
MOST_PLAIN_POINTS = 70  # more would be too slow without the compiler
_SOFT_GROUP = 150  # nodes; in a larger group the pulls fade, or together they would crush its middle
_MANY_DISCS = 500
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
_compiled = cache(exact_kernel)


def arrange_discs(
    start: Floats, radii: Floats, links: Ints, strengths: Floats, is_wide: bool = True
) -> Floats:
    """Pack discs without overlap into a wide or a round patch, with strongly linked ones side by side."""
    n, areas = len(radii), radii**2
    if n > _MANY_DISCS and not len(links):  # such as small separate pieces, which forces would take long over
        return separate(_largest_in_the_middle(radii), radii)
    start = start - np.average(start, axis=0, weights=areas)
    spread = np.sqrt(np.average(start**2, axis=0, weights=areas))
    points = start / (spread + 1e-9 + 0.2 * spread.mean())
    extent, gravity = ([0.82, 0.6], [0.028, 0.052]) if is_wide else ([0.7, 0.7], [0.05, 0.05])
    # An outlier would never be drawn in, and would shrink the picture of all the rest.
    points *= np.sqrt(areas.sum()) * np.array(extent) / np.maximum(np.hypot(*points.T) / 1.7, 1)[:, None]
    points += np.random.default_rng(0).normal(scale=0.01, size=(n, 2))
    load = np.bincount(links.ravel(), np.repeat(strengths, 2), n) + 1e-12
    # Attraction fades in a crowd, where it would press harder than `_separate` can undo.
    grip = min(0.25, 0.75 / np.sqrt(n)) / load
    return _run(
        _arrange, points, links, strengths, radii, grip, np.array(gravity) * min(1, 6 / np.sqrt(n)), 80
    )


def sunflower(ranks: Floats | Ints, distances: Floats) -> Floats:
    """Points around the origin that turn like a sunflower's seeds. They are even if distances go as √rank."""
    angles = ranks * _GOLDEN_ANGLE
    return distances[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def _largest_in_the_middle(radii: Floats) -> Floats:
    order = np.argsort(-radii, kind="stable")
    ranks = np.argsort(order)
    return sunflower(ranks, 1.25 * np.sqrt(np.cumsum(radii[order] ** 2))[ranks])  # equal discs just touch


def separate(points: Floats, radii: Floats) -> Floats:
    """Push overlapping discs apart."""
    return _run(_arrange, points, np.empty((0, 2), int), np.empty(0), radii, radii, np.zeros(2), 0)


def relax(
    points: Floats,
    anchors: Floats,
    homes: Floats,
    leashes: Floats,
    groups: Ints,
    edges: Ints,
    radii: Floats,
    crossing: float,
) -> Floats:
    """Draw neighbours together and each node to its anchor, until all are evenly spaced and none overlap.

    No node strays farther from its home than its leash. An edge between groups has stiffness `crossing`.
    """
    sizes = np.bincount(groups)[groups]
    stiffness = np.where(groups[edges[:, 0]] == groups[edges[:, 1]], 1.0, crossing)
    grip = 0.7 / (np.bincount(edges.ravel(), np.repeat(np.maximum(stiffness, 0.12), 2), len(points)) + 0.5)
    grip *= np.minimum(1, _SOFT_GROUP / sizes) ** 0.75
    steps = int(np.clip(1.5e6 / len(points), 50, 150))
    return _run(
        _relax, points, edges, stiffness, radii, grip, 0.9 / sizes**0.75, anchors, homes, leashes, steps
    )


def load() -> None:
    """Compile the forces, or load them from the cache."""
    n = MOST_PLAIN_POINTS + 1
    points, ones = np.random.default_rng(0).random((n, 2)), np.ones(n)
    relax(separate(points, ones), points, points, ones, np.arange(n), np.array([[0, 1]]), ones, 1)


def _run(forces: Callable[..., None], points: Floats, pairs: Ints, *others: Floats | int) -> Floats:
    """Run `_arrange` or `_relax` on a copy of the points, with the two work arrays that each takes."""
    compiled: Any = _compiled(forces)
    points = np.array(points, float, order="C")
    values = (each if isinstance(each, int) else np.array(each, float, order="C") for each in others)
    arguments = points, np.argsort(points[:, 0]), np.zeros_like(points), np.array(pairs, np.int64, order="C")
    (compiled if compiled.signatures or len(points) > MOST_PLAIN_POINTS else forces)(*arguments, *values)
    return points


def _arrange(
    points: Floats,
    order: Ints,
    moves: Floats,
    links: Ints,
    strengths: Floats,
    radii: Floats,
    grip: Floats,
    gravity: Floats,
    steps: int,
) -> None:
    """`grip` is how far a unit of force moves each disc, and `gravity` draws all to the origin."""
    for step in range(steps):
        for link in range(len(links)):
            i, j = links[link, 0], links[link, 1]
            distance = _distance(points, i, j)
            force = strengths[link] * max(distance - radii[i] - radii[j], 0.0) / distance
            _pull(points, moves, i, j, force * grip[i], force * grip[j])
        for i in range(len(points)):
            for axis in range(2):
                points[i, axis] += (1 - step / steps) * (moves[i, axis] - gravity[axis] * points[i, axis])
                moves[i, axis] = 0
        _separate(points, order, radii, 3)
    _separate(points, order, radii, 300)


def _relax(
    points: Floats,
    chain: Ints,
    moves: Floats,
    edges: Ints,
    stiffness: Floats,
    radii: Floats,
    grip: Floats,
    gravity: Floats,
    anchors: Floats,
    homes: Floats,
    leashes: Floats,
    steps: int,
) -> None:
    side = int(math.sqrt(len(points))) + 3
    cells = np.empty((side, side), np.int64)
    for step in range(steps):
        for edge in range(len(edges)):
            i, j = edges[edge, 0], edges[edge, 1]
            distance = _distance(points, i, j)
            force = stiffness[edge] * math.log(max(distance, 1.0)) / distance
            _pull(points, moves, i, j, force * grip[i], force * grip[j])
        _repel(points, moves, cells, chain, radii, 1.7)
        for i in range(len(points)):
            x = moves[i, 0] + gravity[i] * (anchors[i, 0] - points[i, 0])
            y = moves[i, 1] + gravity[i] * (anchors[i, 1] - points[i, 1])
            heat = (0.5 - 0.47 * step / steps) / max(math.sqrt(x * x + y * y), 1.0)
            x, y = points[i, 0] + heat * x - homes[i, 0], points[i, 1] + heat * y - homes[i, 1]
            held = leashes[i] / max(math.sqrt(x * x + y * y), leashes[i])
            points[i, 0], points[i, 1] = homes[i, 0] + held * x, homes[i, 1] + held * y
            moves[i, 0] = moves[i, 1] = 0
    for _ in range(steps // 4):
        deepest = _repel(points, moves, cells, chain, radii, 0.0)
        for i in range(len(points)):
            for axis in range(2):
                points[i, axis] += moves[i, axis]
                moves[i, axis] = 0
        if deepest < 0.01:
            break


@register_jitable
def _repel(points: Floats, moves: Floats, cells: Ints, chain: Ints, radii: Floats, strength: float) -> float:
    """Push near nodes apart or, with no strength, only those that overlap. Returns the deepest overlap.

    Each node meets those before it in the nine cells around its own, of a grid that wraps round.
    `cells` holds the last node that was put in each, and `chain` the one before each node.
    """
    side, deepest = len(cells), 0.0
    cells.fill(-1)
    for i in range(len(points)):
        column, row = math.floor(points[i, 0] / _REACH) % side, math.floor(points[i, 1] / _REACH) % side
        for across in (column - 1, column, column + 1 - side):
            for down in (row - 1, row, row + 1 - side):
                j = cells[across, down]
                while j >= 0:
                    distance = _distance(points, i, j)
                    if distance < _REACH:
                        overlap = max(radii[i] + radii[j] - distance, 0.0)
                        push = strength * (1 - distance / _REACH) ** 2 if strength else 0.55 * overlap
                        _pull(points, moves, i, j, -push / distance, -push / distance)
                        deepest = max(deepest, overlap)
                    j = chain[j]
        chain[i], cells[column, row] = cells[column, row], i
    return deepest


@register_jitable
def _separate(points: Floats, order: Ints, radii: Floats, rounds: int) -> None:
    """Each disc looks left and right for smaller ones that overlap it, which give way the more."""
    for _ in range(rounds):
        _sort_by_x(points, order)
        deepest = 0.0
        for place in range(len(points)):
            i = order[place]
            for way in (-1, 1):
                other = place + way
                while (
                    0 <= other < len(points) and way * (points[order[other], 0] - points[i, 0]) < 2 * radii[i]
                ):
                    j, other = order[other], other + way
                    if radii[j] > radii[i] or abs(points[j, 1] - points[i, 1]) > 2 * radii[i]:
                        continue
                    distance = _distance(points, i, j)
                    depth = radii[i] + radii[j] - distance
                    if depth > 0:
                        push = -1.2 * depth / distance / (radii[i] + radii[j])
                        _pull(points, points, i, j, push * radii[j], push * radii[i])
                        deepest = max(deepest, depth)
        if deepest < 0.02:
            break


@register_jitable
def _distance(points: Floats, i: int, j: int) -> float:
    x, y = points[j, 0] - points[i, 0], points[j, 1] - points[i, 1]
    return math.sqrt(x * x + y * y) + 1e-9


@register_jitable
def _pull(points: Floats, moves: Floats, i: int, j: int, on_i: float, on_j: float) -> None:
    """Move each of two points towards the other, by a fraction of the way."""
    for axis in range(2):
        offset = points[j, axis] - points[i, axis]
        moves[i, axis] += on_i * offset
        moves[j, axis] -= on_j * offset


@register_jitable
def _sort_by_x(points: Floats, order: Ints) -> None:
    """By insertion, since few points overtake each other in one round."""
    for place in range(1, len(order)):
        i = order[place]
        while place and points[order[place - 1], 0] > points[i, 0]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = i

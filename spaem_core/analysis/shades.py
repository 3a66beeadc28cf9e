"""Colours that take after a community's parent, and still differ from those of its neighbours."""

import colorsys
from collections.abc import Sequence
from itertools import compress, islice, product

import numpy as np
from scipy import sparse

from spaem_core.analysis.palette import NO_COMMUNITY, PALETTE, SMALL_PIECE, default_colours, unused_colours
from spaem_core.network import Floats, Ints

# Distances are in OKLab, where 0.02 is just noticeable.
SIDE_BY_SIDE = 0.14  # asked of a new colour, against its neighbours
DISTINCT = 0.08  # asked against all others, and of a kept colour against its neighbours
ONE_FAMILY = 1 / 3  # hues closer than this, in half turns, read as light and dark of one colour
_COLOUR_BLIND_SAFE = PALETTE[:8]
# Ottosson (2020), "A perceptual color space for image processing".
_TO_CONES = np.array([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]])
_TO_OKLAB = np.array([[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]])


def _oklab(colours: Sequence[str]) -> Floats:
    rgb = np.array([list(bytes.fromhex(colour[1:])) for colour in colours]).reshape(-1, 3) / 255
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    return np.cbrt(linear @ _TO_CONES.T) @ _TO_OKLAB.T


def _shades() -> tuple[str, ...]:
    """Six of every hue, less those that would glare or be lost on a light or a dark page."""
    tones = (0.32, 0.6), (0.42, 0.7), (0.5, 0.4), (0.6, 0.65), (0.7, 0.45), (0.76, 0.75)
    rgbs = (colorsys.hls_to_rgb(hue / 24, *tone) for hue, tone in product(range(24), tones))
    colours = ["#" + bytes(round(255 * channel) for channel in rgb).hex() for rgb in rgbs]
    lightness, *opponents = _oklab(colours).T
    return tuple(compress(colours, (lightness > 0.46) & (lightness < 0.88) & (np.hypot(*opponents) < 0.21)))


_SHADES = _shades()
_HANDED_OUT = {*_SHADES, *default_colours(1000), SMALL_PIECE, NO_COMMUNITY}


def family_colours(
    kept: Sequence[str | None], parents: Sequence[str | None], neighbours: sparse.csr_array, sizes: Ints
) -> list[str]:
    """A colour for each community: the one in `kept` where that will do, or else a shade of its parent's.

    `neighbours` (c, c) marks those that are drawn side by side. Larger communities choose first.
    A colour that a person picked is always kept.
    """
    c = len(kept)
    is_few = c <= len(_COLOUR_BLIND_SAFE)
    stock = _COLOUR_BLIND_SAFE if is_few else PALETTE + _SHADES
    picked = {colour for colour in kept if colour and is_picked(colour)}
    points, placed = _oklab(stock), np.full((c, 3), np.inf)
    to_any = np.full(len(stock), np.inf)
    chosen = [""] * c

    def to_neighbours(community: int, candidates: Floats) -> Floats:
        beside = neighbours.indices[neighbours.indptr[community] : neighbours.indptr[community + 1]]
        return np.linalg.norm(candidates[:, None] - placed[beside], axis=2).min(axis=1, initial=np.inf)

    def will_do(community: int, colour: str) -> bool:
        if is_few:
            return colour in stock and colour not in chosen
        return bool(to_neighbours(community, _oklab([colour]))[0] >= DISTINCT)

    def place(community: int, colour: str) -> None:
        chosen[community], placed[community] = colour, _oklab([colour])[0]
        np.minimum(to_any, np.linalg.norm(points - placed[community], axis=1), out=to_any)

    by_size = np.argsort(-sizes, kind="stable").tolist()
    for community in by_size:
        if (colour := kept[community]) and (colour in picked or will_do(community, colour)):
            place(community, colour)
    for community in by_size:
        if not chosen[community]:
            parent = parents[community]
            cost = _hue_gap(points, _oklab([parent])) if parent else np.zeros(len(stock))
            cost += 0.1 * np.arange(len(stock)) / len(stock)  # the palette's own come first
            cost += 0 if is_few else 10 * _shortfall(to_neighbours(community, points), SIDE_BY_SIDE)
            # A short legend needs colours well apart; among hundreds, far ones may look alike.
            cost += 16 / c * _shortfall(to_any, SIDE_BY_SIDE if not is_few and c <= 16 else DISTINCT)
            place(community, stock[cost.argmin()])
    return list(default_colours(c)) if is_one_family(chosen) and not picked else chosen


def contrasting_colours(taken: Sequence[str], count: int) -> list[str]:
    """Further colours of the palette, each as far as it can be from all before it."""
    chosen, spare = list(taken), list(islice(unused_colours(taken), max(count, len(PALETTE) - len(taken))))
    for _ in range(min(count, len(PALETTE)) if taken else 0):
        distances = np.linalg.norm(_oklab(spare[: len(PALETTE)])[:, None] - _oklab(chosen), axis=2)
        chosen.append(spare.pop(int(distances.min(axis=1).argmax())))
    return (chosen[len(taken) :] + spare)[:count]


def is_picked(colour: str) -> bool:
    """Whether a person chose this colour, since the app hands out no such one."""
    return colour not in _HANDED_OUT


def is_one_family(colours: Sequence[str]) -> bool:
    """Whether several colours are all shades of one hue, which would hide the main split."""
    points = _oklab(sorted(set(colours))[:100])
    return len(colours) > 1 and bool(_hue_gap(points[:, None], points).max() < ONE_FAMILY)


def _shortfall(distances: Floats, wanted: float) -> Floats:
    return np.maximum(1 - distances / wanted, 0)


def _hue_gap(first: Floats, second: Floats) -> Floats:
    """From 0 for the same hue to 1 for the opposite one."""
    hues = [points[..., 1] + 1j * points[..., 2] for points in (first, second)]
    return np.abs(np.angle(hues[0] * hues[1].conj())) / np.pi

"""Node colours, shapes and sizes that show attributes, or the sides of a two-mode network."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from html import escape

import numpy as np
import pandas as pd

from spaem_core.analysis.palette import NO_COMMUNITY, matched_colours
from spaem_core.analysis.result import Analysis
from spaem_core.drawing.scenes.scene import SHAPES, Legend, Scene, Swatch
from spaem_core.drawing.styling import Styling
from spaem_core.network import Floats, Ints, Network
from spaem_core.network.arrays import pair_keys

_MAX_COLOURS = 20
_NEUTRAL = "#7d8794"
# Nine steps of viridis (van der Walt and Smith), without the ends that vanish on one theme or the other.
_RAMP = ("#46327e", "#3b528b", "#2f6c8e", "#25848e", "#1e9c89", "#2fb47c", "#5ec962", "#9bd93c", "#dfe318")
_MAX_NUMBERED_CLASSES = 12  # with more distinct numbers than this, an attribute is a quantity
_SMALLEST_RADIUS, _LARGEST_RADIUS = 0.14, 0.56


def styling_choices(network: Network) -> dict[str, list[str]]:
    """For each field of `Styling`, the attributes that it can show."""
    choices: dict[str, list[str]] = {"colour": [], "shape": [], "size": []}
    for name, values in network.attributes.items():
        distinct = len(set(values) - {""})
        is_number = _numbers(values) is not None
        repeats = distinct < sum(map(bool, values))
        if distinct and (is_number or repeats or distinct <= _MAX_COLOURS):
            choices["colour"].append(name)
        if distinct and (distinct <= len(SHAPES) or (repeats and not _is_quantity(values))):
            choices["shape"].append(name)
        if is_number:
            choices["size"].append(name)
    return choices


def styled(scene: Scene, network: Network, styling: Styling) -> Scene:
    """An attribute that the network does not have is ignored."""
    attributes = network.attributes
    if styling.colour and styling.colour in attributes:
        scene = _coloured(scene, styling.colour, attributes[styling.colour])
    if styling.shape and styling.shape in attributes:
        scene = _shaped(scene, styling.shape, attributes[styling.shape])
    elif network.sides is not None:
        scene = _sided(scene, network, network.sides)
    if styling.size and (numbers := _numbers(attributes.get(styling.size, ()))) is not None:
        scene = _sized(scene, styling.size, numbers)
    if styling.arrows and network.arcs is not None and scene.kind == "nodes":
        scene = _with_arrows(scene, network, network.arcs)
    return scene


def with_colours_of(scene: Scene, analysis: Analysis) -> Analysis:
    """For the legend and cards beside a scene, in which an attribute may have taken the colours over."""
    return replace(analysis, colours=scene.colours) if scene.fill_colours else analysis


def styling_legend_html(scene: Scene) -> str:
    return "".join(
        f'<div class="key"><b>{escape(legend.title)}</b>{"".join(map(_line, legend.swatches))}</div>'
        for legend in scene.legends
    )


def _line(swatch: Swatch) -> str:
    corners = tuple(SHAPES.values())[swatch.shape]
    polygon = ",".join(f"{50 + 33 * x:.0f}% {50 + 33 * y:.0f}%" for x, y in corners)
    cut = f"border-radius:0;clip-path:polygon({polygon});" if corners else ""
    style = f"background:{swatch.colour};{cut}scale:{swatch.scale * (1.4 if corners else 1):.2f}"
    return (
        f'<div class="entry"><span class="swatch" style="{style}"></span>'
        f'<span class="name">{escape(swatch.text)}</span></div>'
    )


def _coloured(scene: Scene, title: str, values: Sequence[str]) -> Scene:
    """The communities turn grey, because a colour can have only one meaning."""
    numbers = _numbers(values)
    colours: tuple[str, ...]
    if numbers is not None and _is_quantity(values):
        steps = np.rint(np.nan_to_num(_fractions(numbers)) * (len(_RAMP) - 1)).astype(int)
        fills, colours = np.where(np.isnan(numbers), len(_RAMP), steps), (*_RAMP, NO_COMMUNITY)
        ticks = np.linspace(np.nanmin(numbers), np.nanmax(numbers), len(_RAMP))
        swatches = [
            Swatch(_figure(tick), colour) for tick, colour in zip(ticks[::2], _RAMP[::2], strict=True)
        ]
        if np.isnan(numbers).any():
            swatches.append(Swatch("No value", NO_COMMUNITY))
    else:
        fills, names, rest = _classes(values, _MAX_COLOURS)
        # A value takes the colour of the community that it matches, so only the nodes that differ change.
        classes = np.where(fills < len(names), fills, -1)[scene.nodes.ids]
        colours = (
            *matched_colours(classes, len(names), scene.nodes.communities, scene.colours),
            NO_COMMUNITY,
        )
        swatches = list(map(Swatch, names + rest, colours))
    nodes = replace(scene.nodes, fills=fills[scene.nodes.ids])
    scene = replace(scene, nodes=nodes, fill_colours=colours, colours=(_NEUTRAL,) * len(scene.colours))
    return _with_legend(scene, f"Colour: {title}", swatches)


def _shaped(scene: Scene, title: str, values: Sequence[str]) -> Scene:
    is_overflowing = len(set(values)) > len(SHAPES)  # then the last shape is kept for the rest
    shapes, names, rest = _classes(values, len(SHAPES) - is_overflowing)
    swatches = [Swatch(name, _NEUTRAL, shape) for shape, name in enumerate(names + rest)]
    nodes = replace(scene.nodes, shapes=shapes[scene.nodes.ids])
    return _with_legend(replace(scene, nodes=nodes), f"Shape: {title}", swatches)


def _sided(scene: Scene, network: Network, sides: Ints) -> Scene:
    swatches = []
    for side in np.unique(sides).tolist():
        members = np.flatnonzero(sides == side)
        leader = members[network.degrees[members].argmax()]
        name = network.attributes["side"][leader] if "side" in network.attributes else ""
        is_telling = name not in ("", "first", "second")
        swatches.append(
            Swatch(name if is_telling else f"{network.nodes[leader]} and its side", _NEUTRAL, side)
        )
    nodes = replace(scene.nodes, shapes=sides[scene.nodes.ids])
    return _with_legend(replace(scene, nodes=nodes), "Shape: side", swatches)


def _sized(scene: Scene, title: str, numbers: Floats) -> Scene:
    def radius(fraction: Floats) -> Floats:
        return np.sqrt(_SMALLEST_RADIUS**2 + fraction * (_LARGEST_RADIUS**2 - _SMALLEST_RADIUS**2))

    ticks = np.unique(np.linspace(np.nanmin(numbers), np.nanmax(numbers), 3))
    scales = 1.25 * radius(_fractions(ticks)) / _LARGEST_RADIUS
    swatches = [Swatch(_figure(tick), _NEUTRAL, 0, scale) for tick, scale in zip(ticks, scales, strict=True)]
    nodes = replace(scene.nodes, radii=radius(np.nan_to_num(_fractions(numbers)))[scene.nodes.ids])
    return _with_legend(replace(scene, nodes=nodes), f"Size: {title}", swatches)


def _with_arrows(scene: Scene, network: Network, arcs: Ints) -> Scene:
    first, second = scene.nodes.ids[scene.edges.ends].T
    listed = pair_keys(arcs[0], arcs[1], network.n_nodes)
    to_first, to_second = (
        np.isin(pair_keys(tail, head, network.n_nodes), listed)
        for tail, head in ((second, first), (first, second))
    )
    return replace(scene, edges=replace(scene.edges, heads=to_first + 2 * to_second))


def _with_legend(scene: Scene, title: str, swatches: list[Swatch]) -> Scene:
    return replace(scene, legends=(*scene.legends, Legend(title, tuple(swatches))))


def _classes(values: Sequence[str], most: int) -> tuple[Ints, list[str], list[str]]:
    """Each value's class, the commonest values in order, and the name of a last class if any are left."""
    counts = Counter(values)
    blanks = counts.pop("", 0)
    names = sorted((name for name, _ in counts.most_common(most)), key=natural_order)
    position = {name: index for index, name in enumerate(names)}
    rest = " or ".join(["other"] * (len(counts) > most) + ["no value"] * bool(blanks)).capitalize()
    return np.array([position.get(value, len(names)) for value in values]), names, [rest] * bool(rest)


def natural_order(text: str) -> list[tuple[int, int, str]]:
    """A key that sorts "Class 2" before "Class 10"."""
    runs = re.findall(r"[0-9]+|[^0-9]+", text.casefold())
    return [(0, len(run), run) if run[0] in "0123456789" else (1, 0, run) for run in runs]


def _numbers(values: Sequence[str]) -> Floats | None:
    """NaN where a node has no value, or None unless every value is a finite number."""
    numbers = np.asarray(pd.to_numeric(np.array(values, dtype=object), errors="coerce"), dtype=float)
    given = sum(map(bool, values))
    return numbers if given and np.isfinite(numbers).sum() == given else None


def _is_quantity(values: Sequence[str]) -> bool:
    return len(set(values) - {""}) > _MAX_NUMBERED_CLASSES and _numbers(values) is not None


def _fractions(numbers: Floats) -> Floats:
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    return (numbers - low) / (high - low) if high > low else np.where(np.isnan(numbers), np.nan, 0.25)


def _figure(number: float) -> str:
    return (f"{number:.0f}" if 100 <= abs(number) < 1e9 else f"{number:.3g}").replace("-", "−")

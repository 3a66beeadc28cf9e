"""Overlapping nodes as a list, each with what it joins and the reason. It wraps, so nothing is cut off."""

from html import escape

import numpy as np

from spaem_core.analysis.result import Analysis
from spaem_core.network import Ints
from spaem_core.reports.bridges import judged, near_misses, ranked_bridges
from spaem_core.reports.legend import overlap_key_html, swatch
from spaem_core.reports.memberships import entries, other_communities, percent, pie_swatches, reasons
from spaem_core.reports.wording import listed

MAX_LISTED = 100
_STRONGEST = 3
_MAX_JOINED = 3
_UNBROKEN = 24  # characters of a name that stay on the line of its dot


def overlaps_html(
    analysis: Analysis, within: tuple[int, ...] = (), least: int = 2, most: int = MAX_LISTED
) -> str:
    """The first `most` of the `ranked_bridges`."""
    ranked = ranked_bridges(analysis, within, least)
    nodes = ranked[:most]
    at, others = other_communities(analysis, nodes)
    communities = ([analysis.fit.labels[node], *others[at == row]] for row, node in enumerate(nodes))
    joined = (_named(analysis, sorted(each, key=lambda r: r not in within)) for each in communities)
    items = _items(analysis, nodes, judged(analysis, nodes, within), [f"joins {names}" for names in joined])
    rest = len(ranked) - len(nodes)
    return items + f'<div class="key">And {rest:,} more, in the download.</div>' * (
        most == MAX_LISTED and rest > 0
    )


def overlap_summary_html(analysis: Analysis, is_complete: bool = False) -> str:
    """The key to the overlaps with their counts, over the strongest few or over the whole list."""
    return overlap_key_html(analysis) + overlaps_html(
        analysis, most=MAX_LISTED if is_complete else _STRONGEST
    )


def near_misses_html(analysis: Analysis, pair: tuple[int, ...] = ()) -> str:
    nodes, communities = near_misses(analysis, pair)
    if not len(nodes):
        return ""
    heading = '<div class="heading">Near misses</div>'
    return heading + _items(
        analysis, nodes, communities, [f"is nearly in {_named(analysis, [r])}" for r in communities]
    )


def _items(analysis: Analysis, nodes: Ints, communities: Ints, claims: list[str]) -> str:
    """`claims` are HTML."""
    sureness = entries(analysis.fit.membership_probability(), nodes, communities)
    rows = (
        nodes.tolist(),
        pie_swatches(analysis, nodes),
        claims,
        sureness,
        reasons(analysis, nodes, communities),
    )
    return "".join(
        f'<button type="button" class="entry overlap" data-node="{node}">{pie}'
        f'<span class="claim"><b>{escape(analysis.network.nodes[node])}</b> {claim}</span>'
        f'<span class="reason">{percent(probability).capitalize()} sure. {escape(reason)}</span></button>'
        for node, pie, claim, probability, reason in zip(*rows, strict=True)
    )


def _named(analysis: Analysis, communities: list[np.integer]) -> str:
    """Each name follows a dot of its colour."""
    names = []
    for r in communities:
        start, rest = escape(analysis.names[r][:_UNBROKEN]), escape(analysis.names[r][_UNBROKEN:])
        names.append(f'<span class="unbroken">{swatch(analysis.colours[r])} {start}</span>{rest}')
    return listed(names, _MAX_JOINED)

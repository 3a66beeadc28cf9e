"""Overlapping nodes as a list, each with what it joins and the reason. It wraps, so nothing is cut off."""

from html import escape

from spaem_core.analysis.result import Analysis
from spaem_core.network import Ints
from spaem_core.reports.bridges import judged, near_misses, ranked_bridges
from spaem_core.reports.legend import overlap_key_html, swatch
from spaem_core.reports.memberships import entries, other_communities, percent, pie_swatches, reasons
from spaem_core.reports.wording import listed

MAX_LISTED = 100
_STRONGEST = 3
_MAX_NAMED = 4  # communities in one entry
_UNBROKEN = 24  # characters of a name that stay on the line of its dot


def overlaps_html(
    analysis: Analysis, within: tuple[int, ...] = (), least: int = 2, most: int = MAX_LISTED
) -> str:
    """The first `most` of the `ranked_bridges`."""
    ranked = ranked_bridges(analysis, within, least)
    nodes = ranked[:most]
    at, others = other_communities(analysis, nodes)
    communities = (
        [int(analysis.fit.labels[node]), *others[at == row].tolist()] for row, node in enumerate(nodes)
    )
    claims = [_joins(analysis, sorted(each, key=lambda r: r not in within)) for each in communities]
    items = _items(analysis, nodes, judged(analysis, nodes, within), claims)
    if most == MAX_LISTED and len(ranked) > most:
        items += f'<div class="key">And {len(ranked) - most:,} more, in the download.</div>'
    return items


def overlap_summary_html(analysis: Analysis, is_complete: bool = False) -> str:
    """The key to the overlaps with their counts, over the strongest few or over the whole list."""
    most = MAX_LISTED if is_complete else _STRONGEST
    return overlap_key_html(analysis) + overlaps_html(analysis, most=most)


def near_misses_html(analysis: Analysis, pair: tuple[int, ...] = ()) -> str:
    nodes, communities = near_misses(analysis, pair)
    if not len(nodes):
        return ""
    claims = [f"is nearly in {_dotted_name(analysis, r)}" for r in communities.tolist()]
    return '<div class="heading">Near misses</div>' + _items(analysis, nodes, communities, claims)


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


def _joins(analysis: Analysis, communities: list[int]) -> str:
    """Many names would fill a narrow list, so they are counted, and shown on hovering."""
    if len(communities) <= _MAX_NAMED:
        return f"joins {listed([_dotted_name(analysis, r) for r in communities])}"
    names = escape(listed([analysis.names[r] for r in communities]))
    return f'joins <span title="{names}">{len(communities):,} communities</span>'


def _dotted_name(analysis: Analysis, community: int) -> str:
    name, dot = analysis.names[community], swatch(analysis.colours[community])
    return f'<span class="unbroken">{dot} {escape(name[:_UNBROKEN])}</span>{escape(name[_UNBROKEN:])}'

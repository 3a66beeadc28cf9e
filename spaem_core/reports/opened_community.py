"""The cards of an opened community, and of the nodes that it shares with another."""

from html import escape

import numpy as np

from spaem_core.analysis.result import Analysis, default_name
from spaem_core.network import Ints, counted
from spaem_core.reports.evidence import steadiness_words
from spaem_core.reports.legend import community_entry, entry, shown_labels, swatch
from spaem_core.reports.memberships import pie_swatches
from spaem_core.reports.overlap_list import near_misses_html, overlaps_html

_MAX_MEMBERS = 100
_MAX_PARTNERS = 30
_UNFOLDED_PARTNERS = 4


def ranked_members(analysis: Analysis, communities: tuple[int, ...]) -> Ints:
    """The nodes that are in all of `communities`, by falling u; with several, by the least of their u."""
    members = np.flatnonzero(analysis.members[:, list(communities)].sum(axis=1) == len(communities))
    weakest = analysis.fit.ties[members][:, list(communities)].toarray().min(axis=1)
    return members[np.argsort(-weakest.round(6), kind="stable")]


def partners(analysis: Analysis, community: int) -> tuple[Ints, Ints]:
    """The communities that share nodes with one, and how many, from the most."""
    shared = analysis.members[analysis.members[:, [community]].nonzero()[0]].sum(axis=0)
    shared[community] = 0
    order = np.argsort(-shared, kind="stable")[: np.count_nonzero(shared)]
    return order, shared[order]


def community_html(analysis: Analysis, community: int, make_up: str) -> str:
    """`make_up` is HTML."""
    members, name = ranked_members(analysis, (community,)), analysis.names[community]
    own = int((shown_labels(analysis) == community).sum())
    size = counted(own, "node")
    if guests := len(members) - own:
        size += f", and {guests:,} more from other communities"
    number = "" if name == default_name(community) else f"{default_name(community)}: "
    steadiness = analysis.fit.steadiness
    steady = "" if steadiness is None else f" {steadiness_words(steadiness[community])}."
    return (
        f'<div class="community-panel">{_title(analysis, community)}<p>{number}{size}.{steady}</p>{make_up}'
        f"{_partner_lines(analysis, community)}"
        f'<div class="heading">Members, the most central first<span>share</span></div>'
        f"{_member_lines(analysis, members, community)}</div>"
    )


def shared_html(analysis: Analysis, first: int, second: int) -> str:
    pair = first, second
    count = len(ranked_members(analysis, pair))
    both = "".join(community_entry(analysis, r, "", community=r) for r in pair)
    heading = '<div class="heading">The strongest overlaps first</div>' * bool(count)
    return (
        f'<div class="community-panel"><div class="title"><strong>{counted(count, "node")} shared by</strong>'
        f"</div>{both}{heading}{overlaps_html(analysis, pair)}{near_misses_html(analysis, pair)}</div>"
    )


def _title(analysis: Analysis, community: int) -> str:
    name = escape(analysis.names[community])
    return f'<div class="title">{swatch(analysis.colours[community])}<strong>{name}</strong></div>'


def _partner_lines(analysis: Analysis, community: int) -> str:
    others, counts = partners(analysis, community)
    if not len(others):
        return '<div class="key">It shares no node with another community.</div>'
    lines = [
        community_entry(analysis, other, f"{count:,} shared", shared=other)
        for other, count in zip(others[:_MAX_PARTNERS].tolist(), counts.tolist(), strict=False)
    ]
    if len(others) > _MAX_PARTNERS:
        lines.append(f'<div class="key">And {len(others) - _MAX_PARTNERS:,} that share fewer.</div>')
    if len(others) > _UNFOLDED_PARTNERS + 1:
        more = entry(swatch("none"), f"{len(others) - _UNFOLDED_PARTNERS:,} more", "")
        folded = "".join(lines[_UNFOLDED_PARTNERS:])
        lines[_UNFOLDED_PARTNERS:] = [f"<details><summary>{more}</summary>{folded}</details>"]
    return f'<div class="heading">Shares nodes with</div><div class="partners">{"".join(lines)}</div>'


def _member_lines(analysis: Analysis, members: Ints, community: int) -> str:
    listed = members[:_MAX_MEMBERS]
    shares = analysis.fit.shares[listed][:, [community]].toarray().ravel()
    lines = [
        entry(pie, analysis.network.nodes[node], f"{share:.0%}", node=node)
        for node, pie, share in zip(listed.tolist(), pie_swatches(analysis, listed), shares, strict=True)
    ]
    if len(members) > len(listed):
        lines.append(f'<div class="key">And {len(members) - len(listed):,} more, in the table below.</div>')
    return f'<div class="members">{"".join(lines)}</div>'

"""A node's card: where its edges go, as a reader would count them, and then how the fit credits them."""

from dataclasses import dataclass
from html import escape

import numpy as np

from spaem_core.analysis.palette import NO_COMMUNITY
from spaem_core.analysis.result import Analysis
from spaem_core.network import counted
from spaem_core.reports.credit import credit_html
from spaem_core.reports.direction import direction_html
from spaem_core.reports.legend import community_entry, shown_labels
from spaem_core.reports.memberships import NEAR_MISS, other_communities, percent, pie_swatches, reasons
from spaem_core.reports.wording import amount, listed, sentence

_MAX_IN_A_SENTENCE = 2
_MAX_UNCLAIMED_ROWS = 4  # of communities that its edges go to, and that it is not even nearly in
_MAX_EXPLAINED = 12


@dataclass(frozen=True)
class Destination:
    """A node's edges to the nodes that have one main community; −1 stands for those in none."""

    community: int
    edges: int
    weight: float


def destinations(analysis: Analysis, node: int) -> list[Destination]:
    """From the most edges to the fewest. Every edge of the node is in one of them."""
    row = analysis.fit.network.adjacency[[node]]
    communities, at, counts = np.unique(
        shown_labels(analysis)[row.indices], return_inverse=True, return_counts=True
    )
    found = map(Destination, communities.tolist(), counts.tolist(), np.bincount(at, row.data).tolist())
    return sorted(found, key=lambda each: (-each.edges, -each.weight))


def edges_sentence(analysis: Analysis, node: int) -> str:
    if not (found := destinations(analysis, node)):
        return "It has no edges, so it is in no community."
    degree = sum(each.edges for each in found)
    if len(found) == 1:
        edges = "Its one edge goes" if degree == 1 else f"All {degree:,} of its edges go"
        return sentence(f"{edges} to {_place(analysis, found[0].community)}")
    named = found if len(found) <= _MAX_IN_A_SENTENCE + 1 else found[:_MAX_IN_A_SENTENCE]
    verbs = ["goes " if found[0].edges == 1 else "go ", "", ""]
    parts = [
        f"{each.edges:,} {verb}to {_place(analysis, each.community)}"
        for each, verb in zip(named, verbs, strict=False)
    ]
    if rest := degree - sum(each.edges for each in named):
        parts.append(f"{rest:,} elsewhere")
    return sentence(f"Of its {degree:,} edges, {listed(parts)}")


def verdict(analysis: Analysis, node: int) -> str:
    """What the chosen rule says, and under the paper's rule whether the firm one agrees."""
    others, firm = _others(analysis, node), _others(analysis, node, firm=True)
    if (main := analysis.fit.labels[node]) < 0:
        return "In no community"
    if not analysis.memberships[node]:
        return "Too loosely linked to be a firm member of any community"
    if not others and not firm:
        return f"In {analysis.names[main]} only"
    if analysis.settings.rule == "firm" or set(others) == set(firm):
        return f"Firm overlap: in {_named(analysis, [main, *others])}"
    by_paper = f"In {_named(analysis, [main, *others])}{'' if others else ' only'} by the paper's rule"
    if firm:
        return f"{by_paper}; firmly in {_named(analysis, [main, *firm])}"
    return f"{by_paper}, but stray edges could explain it"


def node_html(analysis: Analysis, node: int) -> str:
    [pie] = pie_swatches(analysis, np.array([node]))
    return (
        f'<div class="node-panel"><div class="summary">{pie}<div>'
        f"<strong>{escape(analysis.network.nodes[node])}</strong><br>{escape(verdict(analysis, node))}"
        f"</div></div>{_edges_html(analysis, node)}{direction_html(analysis, node)}"
        f"{credit_html(analysis, node)}</div>"
    )


def _edges_html(analysis: Analysis, node: int) -> str:
    """A line for each community that it is in or nearly in, with the reason, and for other busy ones."""
    told = f"<p>{escape(edges_sentence(analysis, node))}</p>"
    if not (found := {each.community: each for each in destinations(analysis, node)}):
        return told
    main, notes = int(analysis.fit.labels[node]), _membership_notes(analysis, node)
    unclaimed = [r for r in found if r not in notes][:_MAX_UNCLAIMED_ROWS]
    rows = [found.get(r, Destination(r, 0, 0)) for r in (*notes, *unclaimed)]
    rows.sort(key=lambda each: (-each.edges, each.community != main))
    degree, is_weighted = sum(each.edges for each in found.values()), analysis.fit.network.is_weighted
    lines = []
    for row in rows:
        r, figure = row.community, f"{row.edges:,}" + f" · {amount(row.weight)}" * is_weighted
        colour = analysis.colours[r] if r >= 0 else NO_COMMUNITY
        fill = f"--fill:{row.edges / degree:.1%};--colour:{colour}"
        lines.append(
            f'<div class="part" style="{fill}">{community_entry(analysis, r, figure, community=r)}</div>'
        )
        if r in notes:
            lines.append(f'<p class="reason">{notes[r]}</p>')
    if rest := degree - sum(row.edges for row in rows):
        lines.append(f'<div class="key">And {counted(rest, "edge")} to other communities.</div>')
    heading = f'<div class="heading">Where its edges go<span>edges{" · weight" * is_weighted}</span></div>'
    return f"{heading}{told}{''.join(lines)}"


def _membership_notes(analysis: Analysis, node: int) -> dict[int, str]:
    """HTML for its main community, for those that either rule adds, and for any near miss."""
    likely, ruled = (
        _likely_others(analysis, node),
        _others(analysis, node) + _others(analysis, node, firm=True),
    )
    others = list(dict.fromkeys(ruled + [r for r, p in likely.items() if p >= NEAR_MISS]))[:_MAX_EXPLAINED]
    role = "main" if analysis.memberships[node] else "nearest"
    notes = {int(analysis.fit.labels[node]): f"<b>Its {role} community.</b>"}
    why = reasons(analysis, np.full(len(others), node), np.array(others, dtype=int))
    for r, reason in zip(others, why, strict=True):
        status = "A firm member" if analysis.firm_members[node, r] else "Not a firm member"
        notes[r] = f"<b>{status}: probability {percent(likely.get(r, 0))}.</b> {escape(reason)}"
    return notes


def _place(analysis: Analysis, community: int) -> str:
    return analysis.names[community] if community >= 0 else "no community"


def _others(analysis: Analysis, node: int, *, firm: bool = False) -> list[int]:
    return other_communities(analysis, np.array([node]), firm=firm)[1].tolist()


def _likely_others(analysis: Analysis, node: int) -> dict[int, float]:
    """The probability of each community besides the main one, from the likeliest."""
    row = analysis.fit.membership_probability()[[node]]
    found = zip(row.indices.tolist(), row.data.tolist(), strict=True)
    return {r: p for r, p in sorted(found, key=lambda each: -each[1]) if r != analysis.fit.labels[node]}


def _named(analysis: Analysis, communities: list[int]) -> str:
    return listed([analysis.names[r] for r in communities], 3)

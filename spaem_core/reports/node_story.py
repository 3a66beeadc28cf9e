"""A node's card: how sure each of its memberships is, and which community explains each of its edges."""

from dataclasses import dataclass
from html import escape

import numpy as np

from spaem_core.analysis.palette import NO_COMMUNITY, ink_on
from spaem_core.analysis.result import Analysis
from spaem_core.network import counted
from spaem_core.reports.legend import entry, swatch
from spaem_core.reports.memberships import NEAR_MISS, other_communities, percent, pie_slices, reasons
from spaem_core.reports.wording import amount

_MAX_GROUPS = 6
_MAX_EXPLAINED = 12
_MAX_PIECES = 40
_SMALLEST_SHARE = 0.005


@dataclass(frozen=True)
class TieGroup:
    name: str
    colour: str
    pieces: list[tuple[str, float]]  # a neighbour, and w × q of the edge to it

    @property
    def total(self) -> float:
        return sum(weight for _, weight in self.pieces)


def tie_groups(analysis: Analysis, node: int) -> list[TieGroup]:
    """From the largest to the smallest. Their totals add up to the node's weighted degree."""
    network = analysis.fit.network
    edges = np.flatnonzero((network.sources == node) | (network.targets == node))
    if not len(edges):
        return []
    neighbours = network.sources[edges] + network.targets[edges] - node
    explained = analysis.fit.q(edges).multiply(network.weights[edges, None]).tocsc()
    totals = explained.sum(axis=0)
    order = np.argsort(-totals, kind="stable")
    named = [int(r) for r in order[:_MAX_GROUPS] if totals[r] >= _SMALLEST_SHARE * totals.sum()]

    def group(name: str, colour: str, communities: list[int]) -> TieGroup:
        weights = explained[:, communities].sum(axis=1)
        ranked = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]
        pieces = [(network.nodes[neighbours[at]], float(weights[at])) for at in ranked[:_MAX_PIECES]]
        if len(rest := ranked[_MAX_PIECES:]):
            pieces.append((f"{len(rest):,} more", float(weights[rest].sum())))
        return TieGroup(name, colour, pieces)

    groups = [group(analysis.names[r], analysis.colours[r], [r]) for r in named]
    others = order[len(named) :].tolist()
    if totals[others].sum() >= _SMALLEST_SHARE * totals.sum():
        groups.append(group("other communities", NO_COMMUNITY, others))
    return groups


def sentence(analysis: Analysis, node: int, groups: list[TieGroup]) -> str:
    if not groups:
        return "It has no ties, so it is in no community."
    network = analysis.fit.network
    degree = network.degrees[node]
    if len(groups) == 1:
        ties = "Its one tie leads" if degree == 1 else f"All {degree:,} ties lead"
        return f"{ties} into {groups[0].name}."
    ties = counted(degree, "tie")
    verb = "leads" if network.is_weighted else "lead"
    first, second = (f"{amount(group.total)} {verb} into {group.name}" for group in groups[:2])
    if network.is_weighted:
        return f"Its {ties} weigh {amount(network.adjacency[[node]].sum())}. Of that, {first} and {second}."
    return f"Of {ties}, {first} and {second}."


def verdict(analysis: Analysis, node: int) -> str:
    """What the chosen rule says, and under the paper's rule whether the firm one agrees."""
    others, firm = _others(analysis, node), _firm_others(analysis, node)
    if analysis.settings.rule == "firm" or (others and set(others) == set(firm)):
        if others:
            return f"Firm overlap: also in {_named(analysis, others)}"
        is_loose = analysis.fit.labels[node] >= 0 and not analysis.memberships[node]
        return "Too loosely tied to be a firm member" if is_loose else "No overlap"
    by_paper = f"Also in {_named(analysis, others)}" if others else "No overlap"
    if firm:
        return f"{by_paper} by the paper's rule; firmly in {_named(analysis, firm)}"
    return f"{by_paper} by the paper's rule, but stray ties could explain it" if others else by_paper


def node_html(analysis: Analysis, node: int) -> str:
    groups = tie_groups(analysis, node)
    parts = [_probabilities_html(analysis, node), _shares_html(analysis, node, groups)]
    if analysis.settings.rule == "ratio":  # which is about the shares
        parts.reverse()
    return (
        f'<div class="node-panel"><div class="summary">{_pie(analysis, node, groups)}<div>'
        f"<strong>{escape(analysis.network.nodes[node])}</strong><br>"
        f"{escape(verdict(analysis, node))}</div></div>{''.join(parts)}</div>"
    )


def _others(analysis: Analysis, node: int) -> list[int]:
    return other_communities(analysis, np.array([node]))[1].tolist()


def _likely_others(analysis: Analysis, node: int) -> dict[int, float]:
    """The probability of each community besides the main one, from the likeliest."""
    row = analysis.fit.membership_probability()[[node]]
    found = zip(row.indices.tolist(), row.data.tolist(), strict=True)
    return {r: p for r, p in sorted(found, key=lambda each: -each[1]) if r != analysis.fit.labels[node]}


def _firm_others(analysis: Analysis, node: int) -> list[int]:
    return [r for r in _likely_others(analysis, node) if analysis.firm_members[node, r]]


def _named(analysis: Analysis, communities: list[int]) -> str:
    names = [analysis.names[r] for r in communities[:2]]
    return f"{', '.join(names)} and {len(communities) - 2} more" if communities[2:] else " and ".join(names)


def _pie(analysis: Analysis, node: int, groups: list[TieGroup]) -> str:
    if analysis.settings.rule == "ratio" or not groups:
        slices = [(group.total, group.colour) for group in groups]
    elif analysis.memberships[node] > 1:
        row = pie_slices(analysis, np.array([node]))
        slices = sorted(zip(row.data, (analysis.colours[r] for r in row.indices), strict=True), reverse=True)
    else:
        slices = [(1, analysis.colours[analysis.fit.labels[node]])] if analysis.memberships[node] else []
    ends = np.cumsum([size for size, _ in slices])
    stops = [f"{colour} 0 {end / ends[-1]:.2%}" for (_, colour), end in zip(slices, ends, strict=True)]
    return swatch(f"conic-gradient({', '.join(stops)})" if stops else NO_COMMUNITY)


def _probabilities_html(analysis: Analysis, node: int) -> str:
    """Its main community, those that either rule adds, and any near miss, each with its reason."""
    if (main := int(analysis.fit.labels[node])) < 0:
        return ""
    likely, ruled = _likely_others(analysis, node), _others(analysis, node) + _firm_others(analysis, node)
    others = list(dict.fromkeys(ruled + [r for r, p in likely.items() if p >= NEAR_MISS][:_MAX_GROUPS]))
    listed = others[:_MAX_EXPLAINED]
    role = "main" if analysis.memberships[node] else "nearest"
    lines = [entry(swatch(analysis.colours[main]), analysis.names[main], role, community=main)]
    why = reasons(analysis, np.full(len(listed), node), np.array(listed, dtype=int))
    for r, reason in zip(listed, why, strict=True):
        figure = percent(likely.get(r, 0))
        lines.append(entry(swatch(analysis.colours[r]), analysis.names[r], figure, community=r))
        lines.append(f'<p class="reason">{escape(reason)}</p>')
    if len(others) > len(listed):
        lines.append(f'<div class="key">And {len(others) - len(listed):,} more, in the table.</div>')
    heading = f'<div class="heading">Is it a member?<span>{"probability" if listed else ""}</span></div>'
    return f'{heading}<div class="memberships">{"".join(lines)}</div>'


def _shares_html(analysis: Analysis, node: int, groups: list[TieGroup]) -> str:
    told = f"<p>{escape(sentence(analysis, node, groups))}</p>"
    if not groups:
        return told
    whole, bars = sum(group.total for group in groups), []
    for group in groups:
        figure = f"{amount(group.total)} · {group.total / whole:.0%}"
        pieces = "".join(_piece(name, weight, whole, group.colour) for name, weight in group.pieces)
        bars.append(f'{entry(swatch(group.colour), group.name, figure)}<div class="bar">{pieces}</div>')
    if analysis.settings.rule == "firm":
        told = f'<div class="heading">How the fit shares out its ties</div>{told}'
    return (
        f'{told}<div class="groups">{"".join(bars)}</div>'
        '<div class="key">Each block is the part of one tie that a community explains.</div>'
    )


def _piece(neighbour: str, weight: float, whole: float, colour: str) -> str:
    fits = weight / whole > 0.026 * len(neighbour) + 0.01
    return (
        f'<span style="width:{weight / whole:.2%};background:{colour};color:{ink_on(colour)}" '
        f'title="{escape(neighbour)}: {amount(weight)}">{escape(neighbour) if fits else ""}</span>'
    )

"""How the fit credits a node's edges to the communities: the second half of the node's card."""

from dataclasses import dataclass
from html import escape

import numpy as np

from spaem_core.analysis.palette import NO_COMMUNITY, ink_on
from spaem_core.analysis.result import Analysis
from spaem_core.reports.legend import entry, shown_labels, swatch
from spaem_core.reports.wording import amount, listed, proportion, sentence

_MAX_CREDITS = 6
_MAX_PIECES = 40
_SMALLEST_SHARE = 0.005
_LETTER_WIDTH = 0.026  # as a part of the bar's width
_NOTABLE_GAP = 0.1  # between a share and the part of the edges that go there


@dataclass(frozen=True)
class Credit:
    name: str
    colour: str
    share: float
    pieces: list[tuple[str, float]]  # a neighbour, and w × q of the edge to it


def credits_of(analysis: Analysis, node: int) -> list[Credit]:
    """From the largest to the smallest."""
    network = analysis.fit.network
    edges = np.flatnonzero((network.sources == node) | (network.targets == node))
    if not len(edges):
        return []
    neighbours = network.sources[edges] + network.targets[edges] - node
    explained = analysis.fit.q(edges).multiply(network.weights[edges, None]).tocsc()
    shares = explained.sum(axis=0) / explained.sum()
    order = np.argsort(-shares, kind="stable")
    named = [int(r) for r in order[:_MAX_CREDITS] if shares[r] >= _SMALLEST_SHARE]

    def credit(name: str, colour: str, communities: list[int]) -> Credit:
        weights = explained[:, communities].sum(axis=1)
        ranked = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]
        pieces = [(network.nodes[neighbours[at]], float(weights[at])) for at in ranked[:_MAX_PIECES]]
        if len(rest := ranked[_MAX_PIECES:]):
            pieces.append((f"{len(rest):,} more", float(weights[rest].sum())))
        return Credit(name, colour, round(float(shares[communities].sum()), 4), pieces)

    found = [credit(analysis.names[r], analysis.colours[r], [r]) for r in named]
    others = order[len(named) :].tolist()
    if shares[others].sum() >= _SMALLEST_SHARE:
        found.append(credit("other communities", NO_COMMUNITY, others))
    return found


def credit_sentence(analysis: Analysis, node: int, found: list[Credit]) -> str:
    """It says why, wherever the shares differ from what counting the edges gives."""
    network = analysis.fit.network
    whole = "their weight" if network.is_weighted else "them"
    first, *rest = found
    parts = [f"{proportion(first.share)} of {whole} to {first.name}"]
    if rest:
        parts.append(f"{proportion(rest[0].share)} to {rest[0].name}")
    if rest[1:]:
        parts.append("the rest to others")
    said = sentence(f"The fit credits {listed(parts)}")
    row = network.adjacency[[node]]
    by_count = (
        np.bincount(shown_labels(analysis)[row.indices] + 1, row.data, analysis.fit.c + 1)[1:] / row.sum()
    )
    if np.abs(by_count - analysis.fit.shares[[node]].toarray()).max() < _NOTABLE_GAP:
        return said
    return (
        f"{said} This differs from the count, because an edge can be credited to a community of either end."
    )


def credit_html(analysis: Analysis, node: int) -> str:
    if not (found := credits_of(analysis, node)):
        return ""
    whole, bars = analysis.fit.network.adjacency[[node]].sum(), []
    for each in found:
        pieces = "".join(_piece(name, weight, whole, each.colour) for name, weight in each.pieces)
        bars.append(
            f'{entry(swatch(each.colour), each.name, proportion(each.share))}<div class="bar">{pieces}</div>'
        )
    return (
        '<div class="heading">How the fit credits them<span>share</span></div>'
        f'<p>{escape(credit_sentence(analysis, node, found))}</p><div class="groups">{"".join(bars)}</div>'
        '<div class="key">Each block is the part of one edge that a community is credited with.</div>'
    )


def _piece(neighbour: str, weight: float, whole: float, colour: str) -> str:
    fits = weight / whole > _LETTER_WIDTH * len(neighbour) + 0.01
    return (
        f'<span style="width:{weight / whole:.2%};background:{colour};color:{ink_on(colour)}" '
        f'title="{escape(neighbour)}: {amount(weight)}">{escape(neighbour) if fits else ""}</span>'
    )

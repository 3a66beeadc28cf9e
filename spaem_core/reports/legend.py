"""The legend of an analysis, and the lines that legends and cards are made of."""

from html import escape

import numpy as np

from spaem_core.analysis.palette import NO_COMMUNITY, SMALL_PIECE
from spaem_core.analysis.result import Analysis
from spaem_core.network import Ints, counted

_MAX_LINES = 300  # the browser takes a third of a millisecond for each, whenever a count changes
_FEWEST_PIECE_LINES = 30
_ALWAYS_FITS = 16  # characters; a longer name may be cut, so it has a tooltip


def swatch(colour: str) -> str:
    return f'<span class="swatch" style="background:{colour}"></span>'


def entry(mark: str, name: str, figure: str, **opens: int) -> str:
    """A line of a legend. `mark` is HTML; the rest is text.

    With `community=`, `node=` or `shared=` the line is a button, and a page may open that on a click.
    """
    tip = f' title="{escape(name)}"' if len(name) > _ALWAYS_FITS else ""
    content = (
        f'{mark}<span class="name"{tip}>{escape(name)}</span><span class="figure">{escape(figure)}</span>'
    )
    if not opens:
        return f'<div class="entry">{content}</div>'
    target = " ".join(f'data-{kind}="{int(index)}"' for kind, index in opens.items())
    return f'<button type="button" class="entry" {target}>{content}</button>'


def community_entry(analysis: Analysis, community: int, figure: str, /, **opens: int) -> str:
    """An `entry` with a community's colour and name. −1 stands for the nodes that are in none."""
    if community < 0:
        return entry(swatch(NO_COMMUNITY), "In no community", figure)
    return entry(swatch(analysis.colours[community]), analysis.names[community], figure, **opens)


def shown_labels(analysis: Analysis) -> Ints:
    """Each node's main community, or −1 if the overlap rule leaves it in none."""
    return np.where(analysis.memberships > 0, analysis.fit.labels, -1)


def communities_html(analysis: Analysis) -> str:
    """A line for each community, the largest first. Small separate pieces fold away under one heading."""
    labels, pieces = shown_labels(analysis), analysis.small_pieces
    sizes = np.bincount(labels[labels >= 0], minlength=analysis.fit.c)
    order = np.argsort(-sizes, kind="stable")
    is_listed = np.isin(order, analysis.fit.labels) & ~pieces[order]
    lines = _lines(analysis, order[is_listed], sizes, _MAX_LINES)
    if pieces.any():
        heading = entry(
            swatch(SMALL_PIECE),
            counted(pieces.sum(), "small separate piece"),
            counted(sizes[pieces].sum(), "node"),
        )
        room = max(_MAX_LINES - int(is_listed.sum()), _FEWEST_PIECE_LINES)
        folded = _lines(analysis, order[pieces[order]], sizes, room)
        lines += f"<details><summary>{heading}</summary>{folded}</details>"
    if outside := int((labels < 0).sum()):
        lines += community_entry(analysis, -1, counted(outside, "node"))
    return f'<div class="legend">{lines}</div>'


def overlap_key_html(analysis: Analysis) -> str:
    if analysis.fit.c == 1:
        return ""
    key = []
    if analysis.settings.rule == "ratio":
        pie = '<span class="swatch pie"></span>'
        key.append(entry(pie, "Overlaps by the paper's rule", f"{(analysis.memberships > 1).sum():,}"))
    firm = analysis.firm_memberships > 1
    key.append(entry('<span class="swatch pie firm"></span>', "Firm overlaps", f"{firm.sum():,}"))
    return f'<div class="overlap-key">{"".join(key)}</div>'


def _lines(analysis: Analysis, communities: Ints, sizes: Ints, most: int) -> str:
    lines = [
        community_entry(analysis, r, counted(sizes[r], "node"), community=r)
        for r in communities[:most].tolist()
    ]
    if len(rest := communities[most:]):
        lines.append(entry(swatch("none"), f"{len(rest):,} smaller ones", counted(sizes[rest].sum(), "node")))
    return "".join(lines)

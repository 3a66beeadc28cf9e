"""How the description length chooses c, in charts and in words."""

import numpy as np
import plotly.graph_objects as go

from spaem_core.drawing.charts.style import ACCENT, MUTED, WARM, figure
from spaem_core.model.effort import SMALL_EDGES
from spaem_core.model.levels.levels import Evidence
from spaem_core.model.options import PAPER_PRECISION, PRECISIONS, epsilon_for
from spaem_core.model.scan import Scan
from spaem_core.network import Network

# H is a negative log-probability, so a gap of 3 is odds of 20 to 1. On a large network the search's
# own noise exceeds that, and a thousandth of H takes its place.
_CLOSE, _CLOSE_FRACTION = 3.0, 1e-3
_ROUGH = f"Above {SMALL_EDGES:,} edges the search closes in only on ε = 1/({PAPER_PRECISION}n)"


def precision_label(precision: int) -> str:
    return f"1/({precision}n)" if precision > 1 else "1/n"


def _network(scan: Scan) -> Network:
    return scan.fits[min(scan.fits)].network


def _parts(scan: Scan, precision: int) -> tuple[list[int], np.ndarray]:
    """Each c that was tried, and the two parts of its H: the data and the parameters."""
    counts = sorted(scan.fits)
    epsilon = epsilon_for(_network(scan), precision)
    return counts, np.array([scan.fits[c].description_parts(epsilon) for c in counts])


def _best(scan: Scan, precision: int) -> int:
    return scan.best(epsilon_for(_network(scan), precision)).c


def _is_refined(scan: Scan, precision: int) -> bool:
    """On a large network, the scan closes in on the least H for the paper's ε alone."""
    return precision == PAPER_PRECISION or _network(scan).n_edges <= SMALL_EDGES


def _c_axis(counts: list[int]) -> dict[str, object]:
    if counts[-1] > 3 * len(counts):
        ticks = [first * 10**power for power in range(7) for first in (1, 2, 5)]
        return {"title": "Communities (c)", "type": "log", "tickvals": ticks, "tickformat": "d"}
    return {"title": "Communities (c)", "dtick": 1 + counts[-1] // 22}


def description_length(scan: Scan, precision: int, current: int | None) -> go.Figure:
    counts, parts = _parts(scan, precision)
    lengths, best = parts.sum(axis=1), _best(scan, precision)
    chart = figure(height=260, xaxis=_c_axis(counts), yaxis={"title": "Description length H"})
    chart.add_scatter(
        x=counts,
        y=lengths,
        customdata=counts,
        name="H",
        showlegend=False,
        mode="lines+markers",
        line={"color": ACCENT, "width": 2.5},
        marker={"size": 10},
        unselected={"marker": {"opacity": 1}},
        hovertemplate="c = %{x}<br>H = %{y:,.1f}<br>Click to use this c<extra></extra>",
    )
    marks = [(best, f"Least H: c = {best}", {"symbol": "star", "size": 20, "color": WARM})]
    if current in counts:
        ring = {"symbol": "circle-open", "size": 27, "color": MUTED, "line": {"width": 2}}
        marks.append((current, f"In use: c = {current}", ring))
    for c, name, marker in marks:
        chart.add_scatter(
            x=[c],
            y=[lengths[counts.index(c)]],
            name=name,
            mode="markers",
            marker=marker,
            unselected={"marker": {"opacity": 1}},
            hoverinfo="skip",
        )
    return chart


def description_parts(scan: Scan, precision: int) -> go.Figure:
    counts, parts = _parts(scan, precision)
    chart = figure(height=225, xaxis=_c_axis(counts), yaxis={"title": "Change from the first c"})
    for values, name, colour in zip(
        parts.T, ("Data (−LL/2)", "Parameters"), ("#009e73", "#cc79a7"), strict=True
    ):
        chart.add_scatter(
            x=counts,
            y=values - values[0],
            text=[f"{value:,.1f}" for value in values],
            name=name,
            mode="lines+markers",
            line={"color": colour, "width": 2.5},
            hovertemplate=f"c = %{{x}}<br>{name}: %{{text}}<extra></extra>",
        )
    return chart


def best_c_by_precision(scan: Scan, precision: int) -> go.Figure:
    best = [_best(scan, each) for each in PRECISIONS]
    is_refined = [_is_refined(scan, each) for each in PRECISIONS]
    chart = figure(
        height=225,
        xaxis={"title": "Precision (ε)", "type": "category"},
        yaxis={
            "title": "Best c",
            "range": [0, 1.25 * max(best) + 0.3],
            "dtick": 1 if max(best) < 6 else None,
        },
    )
    chart.add_scatter(
        x=[precision_label(each) for each in PRECISIONS],
        y=best,
        customdata=best,
        text=[str(c) if refined else f"≈{c}" for c, refined in zip(best, is_refined, strict=True)],
        textposition="top center",
        mode="lines+markers+text",
        line={"color": MUTED, "shape": "hvh"},
        marker={
            "size": 12,
            "color": [WARM if each == precision else ACCENT for each in PRECISIONS],
            "symbol": ["circle" if refined else "circle-open" for refined in is_refined],
        },
        unselected={"marker": {"opacity": 1}},
        hovertemplate="ε = %{x}: c = %{text}<br>Click to use this c<extra></extra>",
    )
    return chart


def choice_sentence(scan: Scan, precision: int) -> str:
    best = _best(scan, precision)
    found = "c = 1: no community structure found" if best == 1 else f"c = {best}"
    return f"At ε = {precision_label(precision)}, the description is shortest with {found}"


def doubts(scan: Scan, precision: int, evidence: Evidence | None = None) -> list[str]:
    """Reasons not to take the chosen c too literally."""
    counts, parts = _parts(scan, precision)
    lengths, best = parts.sum(axis=1), _best(scan, precision)
    at, sentences = counts.index(best), []
    if best == 1 and evidence != "none":
        sentences.append("H often misses small or sparse groups. Try Recommended, or click another c.")
    if best > 1 and evidence == "none":
        sentences.append("A random network splits just as well as this one, so no c means much.")
    if at == len(counts) - 1 and best < (_network(scan).degrees > 0).sum():
        sentences.append(
            f"The minimum lies at the edge of the range tried, so a c above {best} may be better."
        )
    elif at == 0 and best > 1:
        sentences.append(
            f"The minimum lies at the edge of the range tried, so a c below {best} may be better."
        )
    gaps = lengths - lengths[at]
    close = [
        index
        for index in np.argsort(gaps)
        if index != at and gaps[index] < max(_CLOSE, _CLOSE_FRACTION * lengths[at])
    ]
    if close:
        sentences.append(
            f"c = {counts[close[0]]} is nearly as good: its H is only {gaps[close[0]]:,.1f} higher."
        )
    if 0 < at < len(counts) - 1 and counts[at + 1] - counts[at - 1] > 2:
        sentences.append(f"Not every c between {counts[at - 1]} and {counts[at + 1]} was tried.")
    if not _is_refined(scan, precision):
        sentences.append(f"{_ROUGH}, so this c is rough.")
    if scan.fits[best].starts > scan.fits[best].starts_agreeing == 1:
        sentences.append("Only one start reached this fit, so another seed may choose another c.")
    return sentences


def sensitivity_sentence(scan: Scan) -> str:
    best = [_best(scan, each) for each in PRECISIONS]
    rough = "" if all(_is_refined(scan, each) for each in PRECISIONS) else f" {_ROUGH}; the others are rough."
    if min(best) == max(best):
        return f"Every ε from 1/n to 1/(7n) gives c = {best[0]}.{rough}"
    return f"The best c ranges from {min(best)} to {max(best)} as ε goes from 1/n to 1/(7n).{rough}"

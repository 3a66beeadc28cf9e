"""Who sends to whom. The fit ignores direction, so these only describe the communities that it found."""

import numpy as np
import pandas as pd
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.network import Floats, Ints, counted
from spaem_core.reports.legend import community_entry, shown_labels
from spaem_core.reports.wording import amount, proportion, sentence

UNDIRECTED_FIT = "The communities were found without regard to direction."

_MAX_ROWS = 6


def is_directed(analysis: Analysis) -> bool:
    return analysis.network.arcs is not None


def unit_of_flow(analysis: Analysis) -> str:
    """A pair that runs both ways has weight 2 even in an unweighted file, so the arcs settle this."""
    return "weight" if (_arcs(analysis)[2] != 1).any() else "edges"


def _arcs(analysis: Analysis) -> tuple[Ints, Ints, Floats]:
    """With weights, unless the analysis does without them."""
    network = analysis.network
    assert network.arcs is not None and network.arc_weights is not None
    weights = network.arc_weights if analysis.settings.use_weights else np.ones(network.arcs.shape[1])
    return network.arcs[0], network.arcs[1], weights


def sent_and_received(analysis: Analysis, node: int) -> dict[int, tuple[float, float]]:
    """By the main community of the node at the other end, or −1, from the busiest."""
    (tails, heads, weights), labels = _arcs(analysis), shown_labels(analysis) + 1
    sent, received = (
        np.bincount(labels[other[own == node]], weights[own == node], analysis.fit.c + 1)
        for own, other in ((tails, heads), (heads, tails))
    )
    busiest = np.argsort(-(sent + received), stable=True)[: np.count_nonzero(sent + received)]
    return {int(r) - 1: (float(sent[r]), float(received[r])) for r in busiest}


def direction_html(analysis: Analysis, node: int) -> str:
    """A part of the node's card, which is empty where edges have no direction."""
    if not is_directed(analysis) or not (found := sent_and_received(analysis, node)):
        return ""
    sent, received = np.sum(list(found.values()), axis=0)
    unit = unit_of_flow(analysis)
    total = f"a weight of {amount(sent)}" if unit == "weight" else counted(int(sent), "edge")
    rows, rest = list(found.items())[:_MAX_ROWS], len(found) - _MAX_ROWS
    lines = [community_entry(analysis, r, " · ".join(map(amount, amounts))) for r, amounts in rows]
    more = f"And {counted(rest, 'more community', 'more communities')}. " if rest > 0 else ""
    return (
        '<div class="heading">Direction<span>sends · receives</span></div>'
        f"<p>It sends {total}, and receives {amount(received)}.</p>{''.join(lines)}"
        f'<div class="key">{more}{UNDIRECTED_FIT}</div>'
    )


def flows(analysis: Analysis) -> sparse.csr_array:
    """What runs from each community to each, of shape (c, c). A node counts for its main community."""
    (tails, heads, weights), labels = _arcs(analysis), shown_labels(analysis)
    placed = (labels[tails] >= 0) & (labels[heads] >= 0)
    ends = labels[tails[placed]], labels[heads[placed]]
    return sparse.csr_array((weights[placed], ends), shape=(analysis.fit.c,) * 2)


def flow_frame(analysis: Analysis) -> pd.DataFrame:
    """One row for each flow, from the largest, beside the flow that runs against it."""
    matrix, names = flows(analysis), np.array(analysis.names, dtype=object)
    found = matrix.tocoo()
    order = np.lexsort((found.col, found.row, -found.data))
    senders, receivers = found.row[order], found.col[order]
    back = matrix[receivers, senders] if len(order) else np.empty(0)
    unit = unit_of_flow(analysis)
    return pd.DataFrame(
        {"from": names[senders], "to": names[receivers], unit: found.data[order], f"{unit} back": back}
    )


def flows_sentence(analysis: Analysis) -> str:
    frame, unit = flow_frame(analysis), unit_of_flow(analysis)
    between = frame[frame["from"] != frame["to"]]
    if between.empty:
        return "Nothing runs from one community to another."
    sender, receiver, forth, back = between.iloc[0]
    share = proportion(between[unit].sum() / frame[unit].sum())
    part = f"{share} of the weight runs" if unit == "weight" else f"{share} of the edges run"
    largest = (
        f"The largest flow is {amount(forth)} from {sender} to {receiver}, with {amount(back)} coming back"
    )
    return f"{part[0].upper()}{part[1:]} between communities. {sentence(largest)}"

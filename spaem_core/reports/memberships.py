"""Who overlaps with what, and why: the one source for the node card, the pies and the Overlaps page."""

import math

import numpy as np
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.network import Floats, Ints, counted
from spaem_core.reports.wording import amount

NEAR_MISS = 0.05  # the least probability that is worth a mention
_THINNEST_SLICE = 0.12  # before the pie is scaled to a whole


def other_communities(analysis: Analysis, nodes: Ints) -> tuple[Ints, Ints]:
    """Pairs of a position in `nodes` and a community that the node is in besides its main one.

    They follow the chosen rule, and a node's surest comes first: by probability if firm, else by share.
    """
    result, overlapping = analysis.fit, np.flatnonzero(analysis.memberships[nodes] > 1)
    at, communities = analysis.members[nodes[overlapping]].nonzero()
    at = overlapping[at]
    is_other = communities != result.labels[nodes[at]]
    at, communities = at[is_other], communities[is_other]
    merit = entries(result.shares, nodes[at], communities)
    if analysis.settings.rule == "firm":
        merit = entries(result.membership_probability(), nodes[at], communities) + 1e-6 * merit
    order = np.lexsort((-merit, at))
    return at[order], communities[order]


def pie_slices(analysis: Analysis, nodes: Ints) -> sparse.csr_array:
    """(nodes, c): their shares, except that a firm pie shows its node's firm communities and no other.

    The fit may explain a tie through the node at its far end, so a firm community can have no share.
    It gets a thin slice all the same.
    """
    shares = analysis.fit.shares[nodes]
    if analysis.settings.rule != "firm":
        return shares
    is_pie = analysis.memberships[nodes] > 1
    at, communities = analysis.members[nodes[is_pie]].nonzero()
    at = np.flatnonzero(is_pie)[at]
    slices = np.maximum(entries(shares, at, communities), _THINNEST_SLICE)
    pies = sparse.csr_array((slices / np.bincount(at, slices)[at], (at, communities)), shares.shape)
    return sparse.csr_array(pies + shares.multiply(~is_pie[:, None]))


def reasons(analysis: Analysis, nodes: Ints, communities: Ints) -> list[str]:
    """For each node and community, its ties to the members, against what stray ties would give.

    The members are those whose main community it is. Others are mentioned where they hold more of the ties.
    """
    network, labels = analysis.fit.network, analysis.fit.labels
    ties, strengths = network.adjacency[nodes].tocoo(), network.adjacency.sum(axis=1)
    to_member = labels[ties.col] == communities[ties.row]
    to_guest = (entries(analysis.firm_members, ties.col, communities[ties.row]) > 0) & ~to_member
    counts, guests = (np.bincount(ties.row[each], minlength=len(nodes)) for each in (to_member, to_guest))
    parts = np.bincount(ties.row, ties.data * to_member, len(nodes)) / strengths[nodes]
    volumes = np.bincount(labels[labels >= 0], strengths[labels >= 0], analysis.fit.c)
    chances = _stray_rate(analysis, strengths) * volumes[communities] / strengths.sum()
    facts = counts, network.degrees[nodes], parts, chances, communities, guests
    is_weighted = network.is_weighted
    return [
        _reason(count, degree, part if is_weighted else None, chance, analysis.names[r])
        + (f" {counted(more, 'tie goes', 'ties go')} to others that overlap with it." if more > count else "")
        for count, degree, part, chance, r, more in zip(*(each.tolist() for each in facts), strict=True)
    ]


def percent(probability: float) -> str:
    """Rounded down, so that no figure claims a certainty that the probability falls short of."""
    if probability < 0.01:
        return "under 1%"
    return "over 99%" if probability > 0.99 else f"{math.floor(100 * probability + 1e-9)}%"


def entries(matrix: sparse.csr_array, rows: Ints, columns: Ints) -> Floats:
    return matrix[rows, columns] if len(rows) else np.empty(0)


def _reason(count: int, degree: int, part: float | None, chance: float, name: str) -> str:
    if not count:
        return f"None of its ties goes to a node whose main community is {name}."
    if count == degree:
        ties = "Its one tie" if degree == 1 else f"All {degree:,} of its ties"
    else:
        ties = f"{count:,} of its {degree:,} ties"
    goes = f"goes to a member of {name}" if count == 1 else f"go to members of {name}"
    if part is not None:
        return (
            f"{ties}, with {percent(part)} of the weight, {goes}, where chance would give {percent(chance)}."
        )
    expected = amount(round(chance * degree, 1)) if chance * degree >= 0.05 else "almost none"
    return f"{ties} {goes}, where chance would give {expected}."


def _stray_rate(analysis: Analysis, strengths: Floats) -> float:
    """The part of all ties that fall at random, judged by those between nodes that do not overlap firmly."""
    network, labels, single = analysis.fit.network, analysis.fit.labels, analysis.firm_memberships == 1
    crosses = labels[network.sources] != labels[network.targets]
    crossing = 2 * network.weights[crosses & single[network.sources] & single[network.targets]].sum()
    volumes = np.bincount(labels[single], strengths[single])
    at_random = (volumes.sum() ** 2 - volumes @ volumes) / strengths.sum()
    return float(crossing / max(at_random, crossing, 1e-300))

"""The nodes that join communities, in a sentence and ranked in a table.

The columns "Ties" and "Ties across" count edges, and keep the names that they were released with.
Everywhere else, `ties` are the weights k_ri of a fit.
"""

import numpy as np
import pandas as pd
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.evaluation.agreement import SEPARATOR
from spaem_core.network import Floats, Ints, counted, distinct_names
from spaem_core.reports.legend import shown_labels
from spaem_core.reports.memberships import NEAR_MISS, edges_into, entries, other_communities, reasons

_MAX_NEAR_MISSES = 20


def overlaps_headline(analysis: Analysis) -> str:
    flagged, firm = (int((each > 1).sum()) for each in (analysis.memberships, analysis.firm_memberships))
    overlap = counted(flagged, "node overlaps", "nodes overlap") if flagged else "No node overlaps"
    if analysis.settings.rule == "ratio":
        return f"{overlap} by the paper's rule, and {f'{firm:,}' if firm else 'none'} firmly"
    many = int((analysis.memberships > 2).sum())
    if not many:
        return f"{overlap} firmly"
    return f"{overlap} firmly, {'' if flagged == 1 else f'{many:,} of them '}in three or more communities"


def overlaps_caption(analysis: Analysis) -> str:
    firm = f"An overlap is firm when its probability is at least {analysis.settings.certainty:.0%}"
    missed = int(((analysis.firm_memberships > 1) & (analysis.memberships < 2)).sum())
    aside = f"; the paper's rule misses {missed:,} of those" if missed else ""
    hint = " Choose two communities, or click a link, to see them side by side." * (analysis.fit.c > 1)
    return f"{firm}{aside}.{hint}"


def ranked_bridges(analysis: Analysis, within: tuple[int, ...] = (), least: int = 2) -> Ints:
    """The nodes in `least` or more communities that are in all of `within`, from the strongest overlap.

    They rank by the weight of their edges into their other communities, times the probability.
    """
    is_within = analysis.members[:, list(within)].sum(axis=1) == len(within) if within else True
    nodes = np.flatnonzero((analysis.memberships >= least) & is_within)
    probability = entries(analysis.fit.membership_probability(), nodes, judged(analysis, nodes, within))
    weight = _edges_across(analysis, nodes)[1]
    return nodes[np.lexsort((-analysis.fit.network.degrees[nodes], -weight, -probability * weight))]


def judged(analysis: Analysis, nodes: Ints, within: tuple[int, ...] = ()) -> Ints:
    """The membership that an overlap is judged by: its second or, with `within`, the least sure of those."""
    if len(within) < 2:
        at, others = other_communities(analysis, nodes)
        second = others[np.unique(at, return_index=True)[1]]
        return np.where(analysis.fit.labels[nodes] == within[0], second, within[0]) if within else second
    probability = analysis.fit.membership_probability()[nodes][:, list(within)].toarray()
    is_main = analysis.fit.labels[nodes, None] == np.array(within)
    return np.array(within)[(probability + is_main).argmin(axis=1)]


def bridge_frame(analysis: Analysis, within: tuple[int, ...] = (), least: int = 2) -> pd.DataFrame:
    """The `ranked_bridges`, indexed by their position, with the probability and reason that are `judged`."""
    result, nodes = analysis.fit, ranked_bridges(analysis, within, least)
    communities = judged(analysis, nodes, within)
    also_in: list[list[str]] = [[] for _ in nodes]
    for row, community in zip(*(each.tolist() for each in other_communities(analysis, nodes)), strict=True):
        also_in[row].append(analysis.names[community])
    titles, _ = distinct_names(
        [f"Share in {analysis.names[r]}" for r in within], [str(r + 1) for r in within]
    )
    columns = {
        "Node": [analysis.network.nodes[node] for node in nodes],
        "Community": np.array(analysis.names, dtype=object)[shown_labels(analysis)[nodes]],
        "Also in": [f"{SEPARATOR} ".join(names) for names in also_in],
        "Probability": entries(result.membership_probability(), nodes, communities).round(4),
        "Ties across": _edges_across(analysis, nodes)[0],
        "Ties": result.network.degrees[nodes],
        **dict(zip(titles, result.shares[nodes][:, list(within)].toarray().T.round(4), strict=True)),
        "Why": reasons(analysis, nodes, communities),
    }
    return pd.DataFrame(columns, index=nodes)


def near_misses(analysis: Analysis, pair: tuple[int, ...] = ()) -> tuple[Ints, Ints]:
    """The nodes that come nearest to one more community, the likeliest first, and that community for each.

    With a `pair`, they are members of one of the two that come near to the other. Without, they are in one
    community only.
    """
    likely = analysis.fit.membership_probability().tocoo()
    nodes, communities = likely.row, likely.col
    is_near = (likely.data >= NEAR_MISS) & (entries(analysis.members, nodes, communities) == 0)
    if pair:
        is_near &= np.isin(communities, pair) & (analysis.members[:, list(pair)].sum(axis=1) == 1)[nodes]
    else:
        is_near &= analysis.memberships[nodes] == 1
    order = np.flatnonzero(is_near)[np.argsort(-likely.data[is_near], kind="stable")]
    order = order[np.sort(np.unique(nodes[order], return_index=True)[1])][:_MAX_NEAR_MISSES]
    return nodes[order], communities[order]


def near_miss_frame(analysis: Analysis, pair: tuple[int, ...] = ()) -> pd.DataFrame:
    nodes, communities = near_misses(analysis, pair)
    names = np.array(analysis.names, dtype=object)
    columns = {
        "Node": [analysis.network.nodes[node] for node in nodes],
        "Community": names[analysis.fit.labels[nodes]],
        "Nearly in": names[communities],
        "Probability": entries(analysis.fit.membership_probability(), nodes, communities).round(4),
        "Ties across": edges_into(analysis, nodes, communities),
        "Ties": analysis.fit.network.degrees[nodes],
        "Why": reasons(analysis, nodes, communities),
    }
    return pd.DataFrame(columns, index=nodes)


def _edges_across(analysis: Analysis, nodes: Ints) -> tuple[Ints, Floats]:
    """The number and weight of each node's edges to nodes whose main community is one of its other ones."""
    at, others = other_communities(analysis, nodes)
    # Column 0 stands for no community.
    also_in = sparse.csr_array((np.ones(len(at)), (at, others + 1)), (len(nodes), analysis.fit.c + 1))
    edges = analysis.fit.network.adjacency[nodes].tocoo()
    is_across = entries(also_in, edges.row, shown_labels(analysis)[edges.col] + 1) > 0
    rows = edges.row[is_across]
    weights = np.bincount(rows, edges.data[is_across], len(nodes)).astype(float)
    return np.bincount(rows, minlength=len(nodes)), weights

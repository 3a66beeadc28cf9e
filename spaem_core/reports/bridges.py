"""The nodes that join communities, in a sentence and ranked in a table."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.evaluation.agreement import SEPARATOR
from spaem_core.network import Floats, Ints, counted, distinct_names
from spaem_core.reports.legend import shown_labels
from spaem_core.reports.memberships import NEAR_MISS, entries, other_communities, reasons

_MAX_NEAR_MISSES = 50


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
    hint = " Click a link on the map to see who is shared." if (analysis.memberships > 1).any() else ""
    return f"{firm}{aside}.{hint}"


def bridge_frame(analysis: Analysis, within: tuple[int, ...] = (), least: int = 2) -> pd.DataFrame:
    """The nodes in `least` or more communities that are in all of `within`, indexed by their position.

    They rank by their ties across, times the probability. That and the reason are of the node's second
    community or, with `within`, of the least sure of those.
    """
    result = analysis.fit
    nodes = np.flatnonzero((analysis.memberships >= least) & analysis.cover[list(within)].all(axis=0))
    at, others = other_communities(analysis, nodes)
    judged = _judged(analysis, nodes, within) if within else others[np.unique(at, return_index=True)[1]]
    probability = entries(result.membership_probability(), nodes, judged)
    across, weight_across = _ties_across(analysis, nodes, at, others)
    also_in: list[list[str]] = [[] for _ in nodes]
    for row, community in zip(at.tolist(), others.tolist(), strict=True):
        also_in[row].append(analysis.names[community])
    titles = distinct_names([f"Share in {analysis.names[r]}" for r in within], [str(r + 1) for r in within])[
        0
    ]
    columns = {
        "Node": [analysis.network.nodes[node] for node in nodes],
        "Community": np.array(analysis.names, dtype=object)[shown_labels(analysis)[nodes]],
        "Also in": [f"{SEPARATOR} ".join(names) for names in also_in],
        "Probability": probability.round(4),
        "Ties across": across,
        "Ties": analysis.network.degrees[nodes],
        **dict(zip(titles, result.shares[nodes][:, list(within)].toarray().T.round(4), strict=True)),
        "Why": reasons(analysis, nodes, judged),
    }
    order = np.lexsort((-analysis.network.degrees[nodes], -weight_across, -probability * weight_across))
    return pd.DataFrame(columns, index=nodes).iloc[order]


def near_misses(analysis: Analysis) -> pd.DataFrame:
    """The nodes that do not overlap firmly but come nearest to it, the likeliest first."""
    lenient = replace(analysis, settings=replace(analysis.settings, rule="firm", certainty=NEAR_MISS))
    frame = bridge_frame(lenient).sort_values("Probability", ascending=False, kind="stable")
    frame = frame[analysis.firm_memberships[frame.index] < 2]
    return frame.head(_MAX_NEAR_MISSES).rename(columns={"Also in": "Nearly in"})


def _judged(analysis: Analysis, nodes: Ints, within: tuple[int, ...]) -> Ints:
    probability = analysis.fit.membership_probability()[nodes][:, list(within)].toarray()
    is_main = analysis.fit.labels[nodes, None] == np.array(within)
    return np.array(within)[(probability + is_main).argmin(axis=1)]


def _ties_across(analysis: Analysis, nodes: Ints, at: Ints, others: Ints) -> tuple[Ints, Floats]:
    """The number and weight of each node's ties to nodes whose main community is one of its other ones."""
    also_in = sparse.csr_array((np.ones(len(at)), (at, others)), (len(nodes), analysis.fit.c))
    ties = analysis.fit.network.adjacency[nodes].tocoo()
    is_across = entries(also_in, ties.row, analysis.fit.labels[ties.col]) > 0
    rows = ties.row[is_across]
    weights = np.bincount(rows, ties.data[is_across], len(nodes)).astype(float)
    return np.bincount(rows, minlength=len(nodes)), weights

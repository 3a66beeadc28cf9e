"""Each node's communities side by side, with its attributes."""

import re

import numpy as np
import pandas as pd
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.evaluation.agreement import SEPARATOR
from spaem_core.model.fit import Fit
from spaem_core.network import Floats, Ints
from spaem_core.reports.legend import shown_labels
from spaem_core.reports.memberships import other_communities, reasons_for, whole_percent

_RESIDUE = 0.0005  # a share that EM has not quite driven to zero
_NUMBER_START = re.compile(r"\s*[-+]?(\.?\d|inf)", re.IGNORECASE)


def overlap_frame(analysis: Analysis) -> pd.DataFrame:
    """One row a node, indexed by its position in the network, with the clearest overlaps first.

    The second and further communities are those of the chosen overlap rule. Under the paper's, a node that
    does not overlap shows its runner-up, since the rule is about that ratio.
    """
    result, is_firm = analysis.fit, analysis.settings.rule == "firm"
    names = np.array([*analysis.names, ""], dtype=object)
    everyone = np.arange(analysis.network.n_nodes)
    nodes, others = other_communities(analysis, everyone)
    is_surest = np.diff(nodes, prepend=-1) > 0
    second = np.full(analysis.network.n_nodes, -1) if is_firm else _runners_up(result)
    second[nodes[is_surest]] = others[is_surest]
    share, second_share = result.main_share, _in_columns(result.shares, second)
    strength = result.ties.sum(axis=1) / result.ties.sum()
    overlap = np.where(analysis.firm_memberships > 1, 2, analysis.memberships > 1)
    overlapping, why = nodes[is_surest], np.full(len(second), "", dtype=object)
    why[overlapping] = [each.brief for each in reasons_for(analysis, overlapping, others[is_surest])]
    probability = whole_percent(_in_columns(result.membership_probability(), second))
    columns = {
        "Node": analysis.network.nodes,
        "Community": names[shown_labels(analysis)],
        "Second community": names[second],
        "Why": why,
        **({"Probability": np.where(second < 0, np.nan, probability)} if is_firm else {}),
        "Overlap": np.array(["", "Paper's rule", "Firm"], dtype=object)[overlap],
        "Ratio": second_share / np.where(share > 0, share, 1),
        "Share": share,
        "Second share": second_share,
    }
    if analysis.memberships.max() > 2:
        columns["Also in"] = names_by_node(analysis, nodes[~is_surest], others[~is_surest])
    if not is_firm and analysis.firm_memberships.max() > 1:
        columns["Firmly with"] = names_by_node(analysis, *other_communities(analysis, everyone, firm=True))
    figures = {"Edges": result.network.degrees, "u": share * strength, "Second u": second_share * strength}
    for name, values in analysis.network.attributes.items():
        while name in columns or name in figures:
            name += " (attribute)"
        columns[name] = _typed(values)
    frame = pd.DataFrame(columns | figures)
    sureness = frame["Probability"].fillna(0) if is_firm else np.zeros(len(frame))
    return frame.iloc[np.lexsort((-frame["u"].round(9), -frame["Ratio"].round(3), -sureness))]


def names_by_node(analysis: Analysis, nodes: Ints, communities: Ints) -> np.ndarray:
    """(n,): for each node, the names of the communities that are paired with it, in their order."""
    listed = np.full(analysis.network.n_nodes, "", dtype=object)
    for node, community in zip(nodes.tolist(), communities.tolist(), strict=True):
        listed[node] += f"{SEPARATOR} " * bool(listed[node]) + analysis.names[community]
    return listed


def _runners_up(result: Fit) -> Ints:
    communities, shares = result.runner_up()
    return np.where(shares >= _RESIDUE, communities, -1)


def _in_columns(matrix: sparse.csr_array, columns: Ints) -> Floats:
    """Each row's entry in the given column, or 0 for column −1."""
    return np.where(columns < 0, 0, matrix[np.arange(len(columns)), np.maximum(columns, 0)])


def _typed(values: tuple[str, ...]) -> pd.Series:
    """Numbers as numbers, so that their column sorts by size. Codes such as "007" stay text."""
    text = pd.Series(values, dtype="string")
    if not _NUMBER_START.match(next(filter(None, values), "")):
        return text
    numbers = pd.to_numeric(text.replace("", None), errors="coerce")
    is_numeric = (numbers.notna() == (text != "")).all() and not text.str.match(r"0\d|\d{16}").any()
    return numbers if is_numeric and numbers.notna().any() else text

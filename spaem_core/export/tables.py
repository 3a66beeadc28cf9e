"""Node, edge and community tables, and the CSV that a spreadsheet opens safely."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.evaluation.agreement import SEPARATOR
from spaem_core.model.sparse_rows import row_largest
from spaem_core.network import Floats, Ints
from spaem_core.network.listed_edges import listed_edges
from spaem_core.reports.community_profile import profiles, shared_members
from spaem_core.reports.memberships import entries, other_communities
from spaem_core.reports.node_table import names_by_node
from spaem_core.reports.opened_community import ranked_members

MAX_SHARE_COLUMNS = 30
_DECIMALS = 6
_SMALLEST_LISTED_SHARE = 0.0005
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")


def node_table(analysis: Analysis, reserved: Collection[str] = ()) -> pd.DataFrame:
    """One row a node. An attribute whose name is taken, or `reserved`, gets " (attribute)" after it."""
    result, network = analysis.fit, analysis.network
    columns = {
        "node": network.nodes,
        **_community_columns("community", result.labels, analysis.names),
        "share": result.main_share.round(_DECIMALS),
        "u": result.main_share * result.ties.sum(axis=1) / result.ties.sum(),
        "degree": network.degrees,
    }
    if network.is_weighted:
        columns["strength"] = network.adjacency.sum(axis=1)
    for rule, members in _members_by_rule(analysis).items():
        columns[f"overlaps_{rule}"] = members.sum(axis=1) > 1
        columns[f"communities_{rule}"] = _memberships(members, analysis.names)
    columns |= _share_columns(result.shares, analysis.names)
    columns["also_in"] = names_by_node(analysis, *other_communities(analysis, np.arange(network.n_nodes)))
    columns["second_probability_firm"] = _second_probabilities(analysis)
    return _with_own_columns(columns, network.attributes, reserved)


def edge_table(analysis: Analysis, reserved: Collection[str] = ()) -> pd.DataFrame:
    """Each edge with the two communities likeliest to explain it, and then its own columns.

    An edge has a row for each of its directions, and for each set of values in its columns.
    """
    listed, nodes = listed_edges(analysis.network), pd.Index(analysis.network.nodes)
    q = _q_of_every_edge(analysis)
    columns = {
        "source": pd.Categorical.from_codes(listed.sources, nodes),
        "target": pd.Categorical.from_codes(listed.targets, nodes),
        "weight": listed.weights,
    }
    for prefix in ("", "second_"):
        communities, probabilities = _take_likeliest(q)
        columns |= _community_columns(f"{prefix}community", communities[listed.edges], analysis.names)
        columns[f"{prefix}probability"] = probabilities[listed.edges]
    return _with_own_columns(columns, listed.columns, reserved)


def _q_of_every_edge(analysis: Analysis) -> sparse.csr_array:
    """An edge that thinning left out of the fit has an empty row."""
    q, network, fitted = analysis.fit.q(), analysis.network, analysis.fit.network
    if not analysis.is_thinned:
        return q
    entries, edges = q.tocoo(), network.edges_between(fitted.sources, fitted.targets)
    return sparse.csr_array((entries.data, (edges[entries.row], entries.col)), (network.n_edges, q.shape[1]))


def _with_own_columns(
    columns: dict[str, Any], own: Mapping[str, Any], reserved: Collection[str]
) -> pd.DataFrame:
    # Gephi and Cytoscape ignore the case of a column's name.
    taken = {name.lower() for name in (*columns, *reserved)}
    for name, values in own.items():
        while name.lower() in taken:
            name += " (attribute)"
        columns[name] = values
        taken.add(name.lower())
    return pd.DataFrame(columns)


def community_table(analysis: Analysis) -> pd.DataFrame:
    """One row a community."""
    result, described = analysis.fit, profiles(analysis)
    columns = {
        "community": np.arange(1, result.c + 1),
        "community_name": analysis.names,
        "colour": analysis.colours,
        "pi": result.pi,
        "nodes": np.bincount(result.labels[result.labels >= 0], minlength=result.c),
    }
    for rule, members in _members_by_rule(analysis).items():
        columns[f"members_{rule}"] = members.sum(axis=0)
        columns[f"overlapping_{rule}"] = shared_members(members)
    columns["internal_share"] = [profile.internal_share for profile in described]
    columns["leading_members"] = [_listed([name for name, _ in profile.leaders]) for profile in described]
    if result.steadiness is not None:
        columns["steadiness"] = result.steadiness.round(_DECIMALS)
    return pd.DataFrame(columns)


def member_table(analysis: Analysis, communities: tuple[int, ...]) -> pd.DataFrame:
    """The node table's rows for the nodes that are in all of `communities`, the most tied first."""
    members, result = ranked_members(analysis, communities), analysis.fit
    columns: dict[str, object] = {"rank": np.arange(1, len(members) + 1)}
    for prefix, matrix in ("share", result.shares), ("probability", result.membership_probability()):
        values = matrix[members][:, list(communities)].toarray().round(_DECIMALS)
        columns |= {
            f"{prefix}_in_{r + 1}: {analysis.names[r]}": values[:, at] for at, r in enumerate(communities)
        }
    rows = node_table(analysis, reserved=columns).iloc[members].reset_index(drop=True)
    rows = rows.drop(columns=list(_share_columns(result.shares[:0], analysis.names)))
    return pd.concat([rows[["node"]], pd.DataFrame(columns), rows.drop(columns="node")], axis=1)


def membership_table(analysis: Analysis) -> pd.DataFrame:
    """One row for each member of each community under the chosen rule, the most tied first."""
    result = analysis.fit
    communities, nodes = analysis.cover.nonzero()
    order = np.lexsort((-entries(result.ties, nodes, communities).round(_DECIMALS), communities))
    communities, nodes = communities[order], nodes[order]
    return pd.DataFrame(
        {
            "node": pd.Categorical.from_codes(nodes, pd.Index(analysis.network.nodes)),
            **_community_columns("community", communities, analysis.names),
            "is_main": result.labels[nodes] == communities,
            "share": entries(result.shares, nodes, communities).round(_DECIMALS),
            "probability": entries(result.membership_probability(), nodes, communities).round(_DECIMALS),
        }
    )


def to_csv(frame: pd.DataFrame) -> bytes:
    """CSV for Excel, which needs the byte order mark to read UTF-8. No cell can run as a formula."""
    guarded = pd.concat([_guarded_column(column) for _, column in frame.items()], axis=1)
    header = [_guarded(str(name)) for name in frame.columns]
    return guarded.to_csv(index=False, header=header, lineterminator="\r\n").encode("utf-8-sig", "replace")


def _guarded_column(column: pd.Series) -> pd.Series:
    if pd.api.types.is_numeric_dtype(column):
        return column
    codes, values = pd.factorize(column)
    # A missing value has the code −1, and so takes the last entry.
    return pd.Series(
        np.array([*(_guarded(str(value)) for value in values), ""], dtype=object)[codes], column.index
    )


def _guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def _second_probabilities(analysis: Analysis) -> Floats:
    """Each node's largest probability of being in a community besides its main one."""
    others = analysis.fit.membership_probability().copy()
    others.data[others.indices == np.repeat(analysis.fit.labels, np.diff(others.indptr))] = 0
    return row_largest(others)[1].round(_DECIMALS)


def _members_by_rule(analysis: Analysis) -> dict[str, sparse.csr_array]:
    return {"ratio": analysis.ratio_members, "firm": analysis.firm_members}


def _community_columns(name: str, communities: Ints, names: Sequence[str]) -> dict[str, object]:
    """The number that a person sees, and the name; both are empty for community −1."""
    return {
        name: pd.arrays.IntegerArray(communities.astype(np.int64) + 1, communities < 0),
        f"{name}_name": np.array([*names, ""], dtype=object)[communities],
    }


def _memberships(members: sparse.csr_array, names: Sequence[str]) -> list[str]:
    return _listed_by_row(members, [names[community] for community in members.indices.tolist()])


def _share_columns(shares: sparse.csr_array, names: Sequence[str]) -> dict[str, object]:
    if len(names) <= MAX_SHARE_COLUMNS:
        dense = shares.toarray().round(_DECIMALS)
        return {f"share_{index + 1}: {name}": dense[:, index] for index, name in enumerate(names)}
    listed = sparse.csr_array(shares.multiply(shares >= _SMALLEST_LISTED_SHARE))
    pairs = zip(listed.indices.tolist(), listed.data.tolist(), strict=True)
    return {"shares": _listed_by_row(listed, [f"{names[index]}: {share:.3f}" for index, share in pairs])}


def _listed_by_row(matrix: sparse.csr_array, texts: list[str]) -> list[str]:
    return [_listed(texts[start:end]) for start, end in pairwise(matrix.indptr.tolist())]


def _listed(items: Sequence[str]) -> str:
    return f"{SEPARATOR} ".join(items)


def _take_likeliest(q: sparse.csr_array) -> tuple[Ints, Floats]:
    """Each row's largest entry and its column, or −1 if none is left. Sets those entries to zero."""
    communities, largest = row_largest(q)
    q.data[q.indices == np.repeat(communities, np.diff(q.indptr))] = 0
    probabilities = largest.round(_DECIMALS)
    return np.where(probabilities > 0, communities, -1), probabilities

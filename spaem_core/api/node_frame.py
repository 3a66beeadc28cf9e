"""The table of `Fit.to_frame`."""

import numpy as np
import pandas as pd
from scipy import sparse

from spaem_core.api.node_sets import numbers_by_node
from spaem_core.model.fit import Fit
from spaem_core.model.options import Rule
from spaem_core.network import Floats, Ints

MOST_COMMUNITY_COLUMNS = 50


def node_frame(result: Fit, members: sparse.csr_array, rule: Rule) -> pd.DataFrame:
    first, second = _firm_pair(result, members) if rule == "firm" else (result.labels, result.runner_up()[0])
    share, second_share = _entries(result.shares, first), _entries(result.shares, second)
    total_u = result.ties.sum(axis=1) / result.ties.sum()
    columns = {
        "node": pd.Series(result.nodes, dtype=None if len(set(map(type, result.nodes))) == 1 else object),
        "community": _numbered(first),
        "u": share * total_u,
        "share": share,
        "second_community": _numbered(second),
        "second_u": second_share * total_u,
        "second_share": second_share,
        "ratio": second_share / np.where(share > 0, share, 1),
        "overlapping": members.sum(axis=1) > 1,
        "degree": result.network.degrees,
    }
    if rule == "firm":
        probability = result.membership_probability()
        columns["probability"] = _entries(probability, first)
        columns["second_probability"] = _entries(probability, second)
        columns["communities"] = numbers_by_node(members)
    if result.c <= MOST_COMMUNITY_COLUMNS:
        columns |= {f"u_{r}": row for r, row in enumerate(result.u, 1)}
        columns |= {f"share_{r}": row for r, row in enumerate(result.shares.T.toarray(), 1)}
    return pd.DataFrame(columns)


def _firm_pair(result: Fit, members: sparse.csr_array) -> tuple[Ints, Ints]:
    """Two communities that each node is firmly in, or −1: its main one first, then the likeliest."""
    nodes, communities = members.nonzero()
    probability, share = (
        each[nodes, communities] for each in (result.membership_probability(), result.shares)
    )
    order = np.lexsort((-share, -probability, communities != result.labels[nodes], nodes))
    communities, nodes = communities[order], nodes[order]
    rank = np.arange(len(nodes)) - np.searchsorted(nodes, nodes)
    pair = np.full((2, members.shape[0]), -1)
    pair[rank[rank < 2], nodes[rank < 2]] = communities[rank < 2]
    return pair[0], pair[1]


def _entries(matrix: sparse.csr_array, communities: Ints) -> Floats:
    """Each node's entry in its own one of `communities`, or 0 where that is −1."""
    return np.where(communities >= 0, matrix[np.arange(len(communities)), communities], 0)


def _numbered(communities: Ints) -> pd.arrays.IntegerArray:
    return pd.arrays.IntegerArray(communities + 1, communities < 0)

"""How the communities of a fit lie over the unconnected pieces of its network."""

import numpy as np
from scipy import sparse

from spaem_core.model.fit import Fit
from spaem_core.network import Bools, Floats, Ints


def community_sizes(result: Fit) -> Ints:
    """(c,): how many nodes have each community as their main one."""
    return np.bincount(result.labels[result.labels >= 0], minlength=result.c)


def pieces_spanned(result: Fit) -> Ints:
    """(c,): how many connected components hold the members of each community."""
    return np.diff(_members_by_piece(result).indptr)


def is_small(piece_sizes: Ints | Floats) -> Bools:
    """Small is under the square root of the largest component's nodes, so equal pieces are never small."""
    return piece_sizes**2 < piece_sizes.max()


def small_pieces(result: Fit) -> Bools:
    """(c,): the communities that are one whole component, and small beside the largest."""
    piece_sizes = np.bincount(result.network.components)
    members = _members_by_piece(result).tocoo()
    is_small_whole = (members.data == piece_sizes[members.col]) & is_small(piece_sizes)[members.col]
    return np.isin(np.arange(result.c), members.row[is_small_whole]) & (pieces_spanned(result) == 1)


def listed_communities(result: Fit) -> Bools:
    """(c,): those that count as communities on a page, being neither empty nor a small separate piece."""
    return (community_sizes(result) > 0) & ~small_pieces(result)


def _members_by_piece(result: Fit) -> sparse.csr_array:
    nodes, components = np.flatnonzero(result.labels >= 0), result.network.components
    shape = result.c, components.max() + 1
    return sparse.csr_array((np.ones(len(nodes), np.int64), (result.labels[nodes], components[nodes])), shape)

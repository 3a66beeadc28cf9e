"""Adjacency matrices, dense or sparse."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from scipy import sparse

from spaem_core.formats.objects.converted import Converted
from spaem_core.network import InputError, Network, counted
from spaem_core.network.edge_weights import DEFAULT_WEIGHT


def from_matrix(matrix: Any, weight: Hashable | None) -> Converted:
    """Node i is row i. As in a file, a missing value is no edge and the diagonal holds only self-loops."""
    refuse_named_weight(weight, "matrix")
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"An adjacency matrix must be square, not of shape {matrix.shape}. Give a list of edges as a "
            "DataFrame, and a two-mode matrix as a DataFrame with names for its rows and its columns."
        )
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"An adjacency matrix must hold real numbers, not values of type {matrix.dtype}.")
    cells = sparse.coo_array(matrix if sparse.issparse(matrix) else np.ma.filled(matrix, 0).astype(float))
    missing = np.isnan(cells.data)
    gaps = counted(missing.sum(), "missing value")
    notes = [f"Took {gaps} in the matrix for no edge."] if missing.any() else []
    kept = ~missing & (cells.data != 0)
    tails, heads = cells.row[kept], cells.col[kept]
    weights = None if weight is None else np.where(tails == heads, 1, cells.data[kept])
    names = [str(node) for node in range(matrix.shape[0])]
    network = Network.from_edges(names, tails, heads, weights, notes=notes)
    return Converted(network, tuple(range(len(names))), np.arange(len(names)))


def refuse_named_weight(weight: Hashable | None, kind: str) -> None:
    if weight not in (DEFAULT_WEIGHT, None):
        raise InputError(f"A {kind} has one set of weights, so weight can only be None, not {weight!r}.")

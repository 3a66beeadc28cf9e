"""Rules that turn a fit into membership: sparse booleans of shape (n, c)."""

import numpy as np
from scipy import sparse

from spaem_core.model.options import EVEN_ODDS
from spaem_core.model.sparse_rows import row_largest
from spaem_core.network import Bools, Ints


def ratio_members(ties: sparse.csr_array, threshold: float) -> sparse.csr_array:
    """The paper's rule: a node is in each community whose u exceeds `threshold` times its largest."""
    entries = ties.tocoo()
    largest = row_largest(ties)[1][entries.row]
    return _only(entries, (entries.data > threshold * largest) | ((entries.data == largest) & (largest > 0)))


def firm_members(probability: sparse.csr_array, labels: Ints, certainty: float) -> sparse.csr_array:
    """A cut of the probabilities: at `certainty` for overlaps, and at even odds for a main community."""
    entries = probability.tocoo()
    is_main = entries.col == labels[entries.row]
    is_attached = np.zeros(len(labels), dtype=bool)
    is_attached[entries.row[is_main]] = entries.data[is_main] >= EVEN_ODDS
    return _only(entries, is_attached[entries.row] & (is_main | (entries.data >= certainty)))


def _only(entries: sparse.coo_array, kept: Bools) -> sparse.csr_array:
    return sparse.csr_array((kept[kept], (entries.row[kept], entries.col[kept])), shape=entries.shape)

"""Row by row work on sparse matrices."""

from itertools import pairwise

import numpy as np
from scipy import sparse

from spaem_core.network import Floats, Ints

ROUNDING = 1e-7  # relative differences below this vary with the processor


def one_hot(labels: Ints, count: int) -> sparse.csr_array:
    """(n, count): a 1 in the column of each label. The row of a label of −1 is empty."""
    rows = np.flatnonzero(labels >= 0)
    return sparse.csr_array((np.ones(len(rows)), (rows, labels[rows])), (len(labels), count))


def row_fractions(matrix: sparse.csr_array) -> Floats:
    return matrix.data / np.repeat(matrix.sum(axis=1), np.diff(matrix.indptr))


def row_largest(matrix: sparse.csr_array) -> tuple[Ints, Floats]:
    """The column and value of each row's largest entry: −1 and 0 if none is positive.

    SciPy's own argmax loops over the rows in Python.
    """
    n, counts = matrix.shape[0], np.diff(matrix.indptr)
    columns, values = np.full(n, -1), np.zeros(n)
    starts = matrix.indptr[:-1][counts > 0]
    values[counts > 0] = np.maximum.reduceat(matrix.data, starts)
    tied = np.where(matrix.data == np.repeat(values, counts), matrix.indices, matrix.shape[1])
    columns[counts > 0] = np.minimum.reduceat(tied, starts)
    return np.where(values > 0, columns, -1), values


def row_columns(matrix: sparse.csr_array) -> list[list[int]]:
    """The columns of each row's entries, in rising order."""
    columns = matrix.sorted_indices().indices.tolist()
    return [columns[start:end] for start, end in pairwise(matrix.indptr.tolist())]


def levelled_at_the_top(matrix: sparse.csr_array) -> sparse.csr_array:
    """Entries that only rounding keeps below their row's largest are made equal to it."""
    largest = np.repeat(row_largest(matrix)[1], np.diff(matrix.indptr))
    data = np.where(matrix.data >= largest * (1 - ROUNDING), largest, matrix.data)
    return sparse.csr_array((data, matrix.indices, matrix.indptr), matrix.shape)

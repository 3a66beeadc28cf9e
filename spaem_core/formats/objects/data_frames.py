"""A pandas DataFrame of edges, or an adjacency matrix, read as a file with the same cells would be."""

from collections.abc import Hashable
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.builder import build
from spaem_core.formats.columns.vocabulary import named_ends, named_weights
from spaem_core.formats.draft import Draft
from spaem_core.formats.findings import Findings, NotANetwork
from spaem_core.formats.limits import check_cells
from spaem_core.formats.objects.converted import Converted
from spaem_core.formats.objects.matrices import refuse_named_weight
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.edge_list.reader import read_edge_list
from spaem_core.formats.tables.listing import Listing
from spaem_core.formats.tables.matrix import matrix_draft
from spaem_core.formats.text.table import Texts, TextTable, texts
from spaem_core.network import InputError
from spaem_core.network.edge_weights import DEFAULT_WEIGHT, warn_of_missing_weight

_WIDEST_PLAIN_LIST = 3  # two ends and a weight
_FEWEST_ZEROS = 0.2  # of a matrix as narrow as that


def from_data_frame(frame: pd.DataFrame, weight: Hashable | None) -> Converted:
    """Nodes come in the order in which the rows first name them, or a matrix's rows and then its columns."""
    if frame.empty:
        raise NotANetwork("The DataFrame is empty.")
    check_cells(frame.size)
    findings = Findings()
    if (matrix := _as_matrix(frame)) is not None:
        refuse_named_weight(weight, "matrix")
        options = ReadOptions(weight=False if weight is None else None)
        draft, holders = _matrix(matrix, findings), [matrix.columns, matrix.index]
        mentions = pa.concat_arrays([as_texts(matrix.index), as_texts(matrix.columns)])
    else:
        if frame.index.nlevels > 1 or named_ends([str(frame.index.name), *map(str, frame)]) == (0, 1):
            frame = frame.reset_index(allow_duplicates=True)  # the ends, as groupby and stack leave them
        options = ReadOptions(weight=_weight_column(frame, weight, findings))
        columns = [as_texts(column) for _, column in frame.items()]
        draft = _edges(frame.columns, columns, options, findings)
        holders = [_holder(frame, columns, ends) for ends in (draft.targets, draft.sources)]
        in_turn = np.arange(2 * len(draft.sources)).reshape(2, -1).T.ravel()
        mentions = draft.ends.take(in_turn)
    try:
        network = build(draft, None, options, findings)
    except InputError as error:
        if not findings.has_negative_weights:
            raise
        advice = "In Python, drop those rows, clip a matrix with .clip(lower=0), or pass weight=None."
        raise InputError(f"{error} {advice}") from None

    # A name that stands on both sides of a two-mode network has had its side added, and keeps it.
    present = set(network.nodes)
    names = [
        name for name in dict.fromkeys([*pc.unique(mentions).to_pylist(), *network.nodes]) if name in present
    ]
    own = {
        name: node for each in holders for name, node in zip(as_texts(each).to_pylist(), each, strict=True)
    }
    return Converted.of(network, [own.get(name, name) for name in names], names)


def as_texts(values: pd.Series | pd.Index) -> Texts:
    """A missing value is blank, and 7.0 is 7: a gap turns a column of whole numbers into floats."""
    if isinstance(values.dtype, pd.SparseDtype):
        values = pd.Series(np.asarray(values))
    if values.dtype.kind in "iuf" or isinstance(values.dtype, pd.StringDtype):
        cells = pa.chunked_array([pa.array(values, from_pandas=True)]).combine_chunks()
        if values.dtype.kind == "f":
            numbers = cells.cast(pa.float64()).to_numpy(zero_copy_only=False)
            cells = pc.if_else(np.isnan(numbers), None, cells)
            numbers = numbers[~np.isnan(numbers)]
            if (np.abs(numbers) < 2**53).all() and (numbers % 1 == 0).all():
                cells = cells.cast(pa.int64())
        return pc.utf8_trim_whitespace(cells.cast(pa.large_string()).fill_null(""))
    return texts(["" if pd.isna(value) is True else str(value).strip() for value in values])


def _as_matrix(frame: pd.DataFrame) -> pd.DataFrame | None:
    """The frame with its rows named, if its columns stand for nodes; None if it lists edges."""
    if frame.index.nlevels > 1 or frame.columns.nlevels > 1:
        return None
    if frame.shape[1] == len(frame) + 1 and _names(frame.iloc[:, 0]) == _names(frame.columns[1:]):
        frame = frame.set_index(frame.columns[0])  # it was read without index_col
    if any(kind.kind not in "biuf" for kind in frame.dtypes):
        return None
    height, width = frame.shape
    if height == width and _names(frame.index) == _names(frame.columns):
        if height > _WIDEST_PLAIN_LIST or not isinstance(frame.columns, pd.RangeIndex):
            return frame
        values = frame.to_numpy(float, na_value=0)  # or else two or three edges, in unnamed columns
        return frame if not values.diagonal().any() or np.array_equal(values, values.T) else None
    if named_ends([*map(str, frame)]):
        return None
    if frame.columns.name is not None:
        return frame  # as crosstab and pivot make them
    if frame.index.dtype.kind == "O":  # people by events, say, or else edges that have names
        is_sparse = (frame.to_numpy(float, na_value=0) == 0).mean() > _FEWEST_ZEROS
        return frame if width > _WIDEST_PLAIN_LIST or is_sparse else None
    return frame.set_axis(frame.columns) if height == width > _WIDEST_PLAIN_LIST else None


def _names(values: pd.Series | pd.Index) -> set[str]:
    return set(pc.unique(as_texts(values)).to_pylist())


def _holder(frame: pd.DataFrame, columns: list[Texts], ends: Texts) -> pd.Series:
    """The distinct values of the column that `ends` were read from, perhaps without some rows."""
    places = range(len(columns))
    at = next((i for i in places if columns[i].equals(ends)), None)
    if at is None:
        at = max(places, key=lambda i: pc.is_in(ends, columns[i]).true_count)
    return frame.iloc[pc.index_in(pc.unique(columns[at]), columns[at]).to_numpy(), at]


def _weight_column(
    frame: pd.DataFrame, weight: Hashable | None, findings: Findings
) -> int | Literal[False] | None:
    """For `ReadOptions`. Unless another is named, the column is guessed, as a file's is."""
    names = frame.columns.tolist()
    if weight is None:
        return False
    if weight in names:
        return names.index(weight) + 1
    if weight == DEFAULT_WEIGHT:
        return None
    usual = [names[i] for i in named_weights([*map(str, names)])]
    findings.notes.append(warn_of_missing_weight(weight, usual))
    return False


def _matrix(frame: pd.DataFrame, findings: Findings) -> Draft:
    rows, columns = (as_texts(axis).to_pylist() for axis in (frame.index, frame.columns))
    values = frame.to_numpy(float, na_value=0)
    at_row, at_column = np.nonzero(values)
    weights = as_texts(pd.Series(values[at_row, at_column]))
    two_mode = 2 * len(set(rows) & set(columns)) <= min(len(set(rows)), len(set(columns)))
    return matrix_draft(weights, at_row, at_column, at_row + 1, rows, columns, two_mode, findings, "row")


def _edges(names: pd.Index, columns: list[Texts], options: ReadOptions, findings: Findings) -> Draft:
    height, width = len(columns[0]), len(columns)
    cells = pa.concat_arrays(columns).take(np.arange(height * width).reshape(width, height).T.ravel())
    body = TextTable.of(cells, np.full(height, width), np.arange(1, height + 1))
    header = None if pd.api.types.is_integer_dtype(names) else [str(name) for name in names]
    return read_edge_list(Listing(header, body), options, findings)

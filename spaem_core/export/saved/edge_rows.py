"""The rows behind a network's edges, in a saved analysis."""

from typing import Any, get_args

import numpy as np
import pyarrow as pa

from spaem_core.export.saved.fields import LARGEST, Fields, is_text
from spaem_core.network import Floats, Network
from spaem_core.network.edge_rows import EdgeRows, Merging

_MOST_RECORDS = 2**31 - 1


def row_fields(network: Network) -> dict[str, Any] | None:
    """Where each edge has one row, the rows follow the edges' order and repeat nothing of them."""
    if (rows := network.edge_rows) is None:
        return None
    is_plain = len(rows) == network.n_edges and np.array_equal(rows.weights, network.weights[rows.edges])
    rows = rows.take(np.argsort(rows.edges)) if is_plain else rows
    return {
        "edges": None if is_plain else rows.edges,
        "weights": None if is_plain else rows.weights,
        "backward": rows.backward.astype(np.int8),
        "merging": rows.merging,
        "records": rows.records,
        "columns": {
            name: dict(zip(("values", "codes"), rows.column(name), strict=True)) for name in rows.columns
        },
    }


def read_rows(network: Fields, edge_weights: Floats) -> EdgeRows | None:
    if network.values.get("rows") is None:
        return None
    fields, count = network.section("rows"), len(edge_weights)
    edges = fields.positions("edges", count) if fields.has("edges") else np.arange(count, dtype=np.int32)
    n = len(edges)
    fields.require(len(np.unique(edges)) == count, "edges", "name every edge")
    weights = fields.numbers("weights", n, 0, LARGEST) if fields.has("weights") else edge_weights[edges]
    table = fields.section("columns")
    fields.require(all(map(is_text, table.values)), "columns", "have text for names")
    rows = EdgeRows(
        edges,
        fields.positions("backward", 2, n).astype(bool),
        weights,
        {name: _column(table.section(name), n) for name in table.values},
        fields.choice("merging", get_args(Merging)),
        fields.positions("records", _MOST_RECORDS, n) if fields.has("records") else None,
    )
    with np.errstate(over="ignore"):
        adds_up = weights.all() and np.allclose(rows.edge_weights(), edge_weights, rtol=1e-6, atol=0)
    fields.require(adds_up, "weights", "be positive, and add up to those of the edges")
    return rows


def _column(fields: Fields, n: int) -> pa.DictionaryArray:
    values = fields.texts("values")
    fields.require(len(set(values)) == len(values), "values", "all differ")
    codes = fields.positions("codes", len(values), n)
    return pa.DictionaryArray.from_arrays(codes, pa.array(values, pa.large_string()))

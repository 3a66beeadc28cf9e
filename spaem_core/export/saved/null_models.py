"""What the test against chance shuffles, in a saved analysis. Records need no field: the rows hold them."""

from dataclasses import replace
from typing import Any, get_args

import numpy as np

from spaem_core.export.saved.fields import Fields
from spaem_core.formats.limits import MAX_CELLS, MAX_ITEMS, are_comparisons_few
from spaem_core.network import Network
from spaem_core.network.records import with_records
from spaem_core.network.similarity import Likeness, NoiseCorrelations, ShuffledMeasurements

_LOWEST = -(2**15)


def null_model_fields(network: Network) -> dict[str, Any] | None:
    model = network.null_model
    if not isinstance(model, ShuffledMeasurements | NoiseCorrelations):
        return None
    position = {name: i for i, name in enumerate(network.nodes)}
    fields = {
        "nodes": [position[name] for name in model.nodes],
        "likeness": model.likeness,
        "is_weighted": model.is_weighted,
        "most_edges": model.most_edges,
    }
    if isinstance(model, NoiseCorrelations):
        return {"kind": "correlations", **fields, "observations": model.observations}
    # The columns one after another, each in rising order, as runs of one value.
    cells = model.table.T.ravel().astype(np.int32) - _LOWEST
    starts = np.flatnonzero(np.diff(cells, prepend=-1))
    return {
        "kind": "measurements",
        **fields,
        "similar": model.similar,
        "neighbours": model.neighbours,
        "rows": len(model.table),
        "values": cells[starts],
        "counts": np.diff(starts, append=len(cells)),
    }


def with_null_model(network: Network, file: Fields) -> Network:
    if network.edge_rows is not None and network.edge_rows.records is not None:
        return with_records(network, network.edge_rows.records)
    if file.values.get("null_model") is None:
        return network
    fields = file.section("null_model")
    nodes = tuple(network.nodes[i] for i in fields.positions("nodes", network.n_nodes))
    fields.require(len(set(nodes)) == len(nodes) > 1, "nodes", "be two or more different nodes")
    shared: dict[str, Any] = {
        "nodes": nodes,
        "likeness": fields.choice("likeness", get_args(Likeness)),
        "is_weighted": fields.flag("is_weighted"),
        "most_edges": fields.integer("most_edges", 0, MAX_ITEMS) if fields.has("most_edges") else None,
    }
    if fields.choice("kind", ("correlations", "measurements")) == "measurements":
        return replace(network, null_model=_measurements(fields, shared))
    fields.require(len(nodes) * (len(nodes) - 1) // 2 <= 2 * MAX_ITEMS, "nodes", "be fewer")
    observations = fields.integer("observations", 3, 2**31 - 1)
    return replace(network, null_model=NoiseCorrelations(**shared, observations=observations))


def _measurements(fields: Fields, shared: dict[str, Any]) -> ShuffledMeasurements:
    values, n = fields.positions("values", 2**16), len(shared["nodes"])
    counts = fields.positions("counts", MAX_CELLS, len(values))
    height, cells = fields.integer("rows", 3, MAX_CELLS), int(counts.sum(dtype=np.int64))
    similar, width = fields.choice("similar", ("columns", "rows")), cells // height
    fits = (width == n if similar == "columns" else height >= n) and 0 < cells == width * height <= MAX_CELLS
    is_few = are_comparisons_few(n, height if similar == "columns" else width)
    fields.require(fits and is_few, "counts", "fill a table of the nodes' measurements")
    table = np.repeat((values + _LOWEST).astype(np.int16), counts).reshape(width, height).T
    neighbours = fields.integer("neighbours", 1, MAX_ITEMS // n)
    return ShuffledMeasurements(
        **shared, table=np.ascontiguousarray(table), similar=similar, neighbours=neighbours
    )

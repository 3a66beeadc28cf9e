"""A network in a saved analysis."""

from typing import Any

import numpy as np

from spaem_core.export.saved.edge_rows import read_rows, row_fields
from spaem_core.export.saved.fields import LARGEST, Fields, is_text
from spaem_core.export.saved.null_models import null_model_fields, with_null_model
from spaem_core.network import Ints, Network
from spaem_core.network.arrays import pair_keys


def network_fields(network: Network) -> dict[str, Any]:
    arcs = network.arcs
    return {
        "nodes": network.nodes,
        "sources": network.sources,
        "targets": network.targets,
        "weights": network.weights,
        "arcs": None if arcs is None else {"sources": arcs[0], "targets": arcs[1]},
        "sides": network.sides,
        "attributes": dict(network.attributes),
        "notes": network.notes,
        "rows": row_fields(network),
        "null_model": null_model_fields(network),
    }


def read_network(fields: Fields) -> Network:
    nodes = fields.texts("nodes")
    n = len(nodes)
    fields.require(len(set(nodes)) == n, "nodes", "all have different names")
    sources = fields.positions("sources", n)
    fields.require(len(sources) > 0, "sources", "hold at least one edge")
    targets = fields.positions("targets", n, len(sources))
    pairs = pair_keys(sources, targets, n)
    in_order = (sources < targets).all() and (np.diff(pairs) > 0).all()
    fields.require(in_order, "sources", "list each edge once, in order, from its lower node to its higher")
    weights = fields.numbers("weights", len(sources), 0, LARGEST)
    with np.errstate(over="ignore"):
        fields.require(
            weights.all() and np.isfinite(2 * weights.sum()), "weights", "be positive, with a finite sum"
        )
    table = fields.section("attributes")
    fields.require(all(map(is_text, table.values)), "attributes", "have text for names")
    attributes = {name: table.texts(name, n) for name in table.values}
    sides = None if fields.values.get("sides") is None else fields.positions("sides", 2, n).astype(np.int8)
    notes = fields.texts("notes")
    arcs, rows = _arcs(fields, pairs, n), read_rows(fields, weights)
    return with_null_model(
        Network(nodes, sources, targets, weights, attributes, notes, arcs, sides, rows), fields
    )


def _arcs(network: Fields, pairs: Ints, n: int) -> Ints | None:
    if network.value("arcs") is None:
        return None
    fields = network.section("arcs")
    sources = fields.positions("sources", n)
    arcs = np.array([sources, fields.positions("targets", n, len(sources))])
    undirected = np.unique(pair_keys(arcs.min(axis=0), arcs.max(axis=0), n))
    network.require(np.array_equal(undirected, pairs), "arcs", "join the same pairs of nodes as the edges")
    return arcs

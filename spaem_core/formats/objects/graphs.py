"""networkx and igraph graphs. Neither library is imported."""

import math
from collections.abc import Hashable
from typing import Any

from spaem_core.formats.objects.converted import Converted, GraphContents
from spaem_core.network import Network, from_records, names_of


def from_networkx(graph: Any, weight: Hashable | None) -> Converted:
    keys = {"keys": True} if graph.is_multigraph() else {}
    contents = GraphContents(
        graph.is_directed(),
        graph.is_multigraph(),
        dict(graph.graph),
        [(node, dict(data)) for node, data in graph.nodes(data=True)],
        [(*edge[:-1], dict(edge[-1])) for edge in graph.edges(data=True, **keys)],
    )
    nodes = list(graph)
    return Converted.of(Network.from_networkx(graph, weight), nodes, names_of(nodes)[0], contents)


def from_igraph(graph: Any, weight: Hashable | None) -> Converted:
    """A vertex is its `name` if all have one of their own, and otherwise its index."""
    records = [vertex.attributes() for vertex in graph.vs]
    nodes = [record.get("name") for record in records]
    if None in nodes or len(set(nodes)) < len(nodes):
        nodes = list(range(len(records)))
    else:
        records = [{key: value for key, value in record.items() if key != "name"} for record in records]
    network = from_records(
        dict(zip(nodes, records, strict=True)),
        graph.get_edgelist(),
        [_known(edge.attributes()) for edge in graph.es],
        weight,
        directed=graph.is_directed(),
        side_key="type",
    )
    return Converted.of(network, nodes, names_of(nodes)[0])


def _known(attributes: dict[str, Any]) -> dict[str, Any]:
    """igraph fills in NaN for a number that a file did not give."""
    return {
        name: value
        for name, value in attributes.items()
        if not (isinstance(value, float) and math.isnan(value))
    }

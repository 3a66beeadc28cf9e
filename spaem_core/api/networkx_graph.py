"""A result as a networkx graph."""

import networkx as nx
import pandas as pd
from scipy import sparse

from spaem_core.api.node_sets import numbers_by_node
from spaem_core.evaluation.agreement import SEPARATOR
from spaem_core.formats.objects.converted import Converted, GraphContents
from spaem_core.model.fit import Fit
from spaem_core.network.listed_edges import listed_edges

_KINDS = {
    (False, False): nx.Graph,
    (True, False): nx.DiGraph,
    (False, True): nx.MultiGraph,
    (True, True): nx.MultiDiGraph,
}


def networkx_graph(
    result: Fit, members: sparse.csr_array, converted: Converted | None, directed: bool
) -> nx.Graph:
    contents = (converted and converted.graph) or _contents(result, directed)
    graph = _KINDS[contents.is_directed, contents.is_multigraph]()
    graph.graph.update(contents.attributes)
    graph.add_nodes_from(contents.nodes)
    graph.add_edges_from(contents.edges)
    rows = zip(result.labels.tolist(), result.main_share.tolist(), numbers_by_node(members), strict=True)
    for node, (label, share, numbers) in zip(result.nodes, rows, strict=True):
        listed = f"{SEPARATOR} ".join(map(str, numbers))
        found = {
            "community": label + 1,
            "share": share,
            "communities": listed,
            "overlapping": len(numbers) > 1,
        }
        data = graph.nodes[node]
        # An attribute of the caller's is kept, under the name that the app's tables give it.
        data.update({f"{name} (attribute)": data[name] for name in found if name in data} | found)
    return graph


def _contents(result: Fit, directed: bool) -> GraphContents:
    network, nodes = result.network, result.nodes
    records = [
        (node, {name: values[i] for name, values in network.attributes.items() if values[i]})
        for i, node in enumerate(nodes)
    ]
    if directed:
        listed = listed_edges(network)
        ends = [
            (nodes[i], nodes[j])
            for i, j in zip(listed.sources.tolist(), listed.targets.tolist(), strict=True)
        ]
        data = pd.DataFrame({**listed.columns, "weight": listed.weights}).to_dict("records")
        rows = [(*pair, values) for pair, values in zip(ends, data, strict=True)]
        return GraphContents(True, len(set(ends)) < len(ends), {}, records, rows)
    edges = zip(network.sources.tolist(), network.targets.tolist(), network.weights.tolist(), strict=True)
    return GraphContents(
        False, False, {}, records, [(nodes[i], nodes[j], {"weight": w}) for i, j, w in edges]
    )

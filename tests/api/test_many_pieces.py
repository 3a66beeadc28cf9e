"""A large component with thousands of small ones beside it, as in co-authorship."""

import tracemalloc

import networkx as nx

from spaem_core import Network, find_levels
from spaem_core.analysis.look import first_look, following_look
from spaem_core.api.fit import analysis_of
from spaem_core.evaluation.agreement import compare, groups_from_lists
from spaem_core.reports.known_groups import names_after

PAIRS = 6_000


def test_nothing_from_the_network_to_its_exports_is_as_large_as_a_dense_cover(tmp_path):
    graph = nx.les_miserables_graph()
    graph.add_edges_from((f"a{pair}", f"b{pair}") for pair in range(PAIRS))
    network = Network.from_networkx(graph)
    groups = groups_from_lists(network, {str(k): network.nodes[k::2000] for k in range(2000)})
    find_levels(nx.les_miserables_graph()).default.save(tmp_path / "loads the code.gexf")

    tracemalloc.start()
    try:
        result = find_levels(network).default
        result.to_frame(rule="firm"), result.communities(rule="firm")
        result.save(tmp_path / "communities.csv", table="communities")
        result.save(tmp_path / "memberships.csv", table="memberships")
        result.save(tmp_path / "nodes.csv")
        following_look(result, result, first_look(result))
        agreement = compare(result.labels, analysis_of(result).cover, groups)
        names_after(agreement), agreement.disagreeing, agreement.astray
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.c > PAIRS and peak < result.c * network.n_nodes

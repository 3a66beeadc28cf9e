"""One component with thousands of small ones beside it, as in co-authorship, must not cost c × n bytes."""

import tracemalloc
from contextlib import contextmanager

import networkx as nx

from spaem_core import Network, find_levels
from spaem_core.analysis.look import first_look, following_look
from spaem_core.api.fit import analysis_of
from spaem_core.evaluation.agreement import compare, groups_from_lists
from spaem_core.reports.known_groups import names_after


def with_pairs(count):
    graph = nx.barbell_graph(5, 0)
    graph.add_edges_from((f"a{pair}", f"b{pair}") for pair in range(count))
    return Network.from_networkx(graph)


@contextmanager
def allocating_under(limit):
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < limit
    finally:
        tracemalloc.stop()


def test_the_search_holds_nothing_as_large_as_a_dense_cover():
    find_levels(with_pairs(5_000))  # so that compiling is not counted
    network = with_pairs(5_000)
    with allocating_under(5_000 * network.n_nodes):
        assert find_levels(network).default.c > 5_000


def test_no_table_or_comparison_is_as_large_as_a_dense_cover(tmp_path):
    def use(result):
        result.to_frame(rule="firm"), result.communities(rule="firm")
        for table in "communities", "memberships", "nodes":
            result.save(tmp_path / "table.csv", table=table)
        following_look(result, result, first_look(result))
        nodes, c = result.network.nodes, result.c
        groups = groups_from_lists(result.network, {str(k): nodes[k::c] for k in range(c)})
        agreement = compare(result.labels, analysis_of(result).cover, groups)
        names_after(agreement), agreement.disagreeing, agreement.astray

    use(find_levels(with_pairs(2_000)).default)  # so that compiling is not counted
    result = find_levels(with_pairs(2_000)).default
    with allocating_under(result.c * result.network.n_nodes):
        use(result)

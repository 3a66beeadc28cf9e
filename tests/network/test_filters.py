"""Each filter and edit, against the same thing done with networkx."""

import networkx as nx
import numpy as np
import pytest

from spaem_core import InputError, Network, load_dataset
from spaem_core.network import edits, filters
from spaem_core.network.steps import apply_steps, same_edges
from spaem_core.network.weight_cut import natural_cut, offered_cut


@pytest.fixture(params=range(5))
def graph(request):
    rng = np.random.default_rng(request.param)
    graph = nx.relabel_nodes(nx.gnm_random_graph(30, 45, seed=request.param), str)
    for _, _, data in graph.edges(data=True):
        data["weight"] = int(rng.integers(1, 6))
    for _, data in graph.nodes(data=True):
        data.update(club=rng.choice(["", "a", "b", "a; c"]), age=rng.choice(["", "x", "7", "12.5", "40"]))
    return graph


def assert_gives(step, graph, expected):
    found, wanted = step.apply(Network.from_networkx(graph)), Network.from_networkx(expected)
    assert same_edges(found, wanted)
    assert found.attributes == wanted.attributes


def with_edges(graph, keep):
    dropped = [(a, b) for a, b, weight in graph.edges(data="weight") if not keep(a, b, weight)]
    return nx.restricted_view(graph, [], dropped)


def test_weight(graph):
    assert_gives(filters.WeightAtLeast(3), graph, with_edges(graph, lambda a, b, weight: weight >= 3))


@pytest.mark.parametrize("k", [1, 2, 50])
def test_strongest_ties(graph, k):
    def is_top(node, weight):
        return sum(data["weight"] > weight for data in graph[node].values()) < k

    expected = with_edges(graph, lambda a, b, weight: is_top(a, weight) or is_top(b, weight))
    assert_gives(filters.StrongestTies(k), graph, expected)


def test_degree(graph):
    assert_gives(
        filters.DegreeBetween(2, 4), graph, graph.subgraph(n for n, d in graph.degree if 2 <= d <= 4)
    )
    assert_gives(filters.DegreeBetween(3), graph, graph.subgraph(n for n, d in graph.degree if d >= 3))


@pytest.mark.parametrize(
    ("step", "cells"),
    [
        (filters.AttributeIn("club", ("a",)), {"a", "a; c"}),
        (filters.AttributeIn("club", ("c", "")), {"a; c", ""}),
        (filters.AttributeIn("club", ("a",), exclude=True), {"b", ""}),
        (filters.AttributeBetween("age", 7, 12.5), {"7", "12.5"}),
    ],
)
def test_attribute(graph, step, cells):
    assert_gives(
        step, graph, graph.subgraph(n for n, cell in graph.nodes(data=step.attribute) if cell in cells)
    )


def test_component_and_neighbourhood(graph):
    largest = graph.subgraph(max(nx.connected_components(graph), key=len))
    assert_gives(filters.LargestComponents(), graph, largest)
    assert_gives(filters.Neighbourhood("3", 2), graph, nx.ego_graph(graph, "3", 2))
    assert_gives(
        filters.Neighbourhood("3", None), graph, graph.subgraph(nx.node_connected_component(graph, "3"))
    )


@pytest.mark.parametrize("side", [0, 1])
def test_one_side_is_the_weighted_projection(side):
    graph = nx.davis_southern_women_graph()
    names, sides = list(graph), [side for _, side in graph.nodes(data="bipartite")]
    ends = np.array([[names.index(end) for end in edge] for edge in graph.edges]).T
    found = filters.OneSide(side).apply(Network.from_edges(names, *ends, sides=sides))
    own = [name for name, each in zip(names, sides, strict=True) if each == side]
    assert same_edges(found, Network.from_networkx(nx.bipartite.weighted_projected_graph(graph, own)))
    assert found.sides is None


def test_one_side_obeys_the_limit_on_edges_and_names_the_hub(monkeypatch):
    def users_of(items, users):
        names = [*(f"item {i}" for i in range(items)), *map(str, range(users))]
        ends = np.indices((items, users)).reshape(2, -1) + np.array([[0], [items]])
        return Network.from_edges(names, *ends, sides=[0] * items + [1] * users)

    with pytest.raises(InputError, match=r"limit of 5,000,000 edges.*“item 0” alone joins 6,000 nodes"):
        filters.OneSide(1).apply(users_of(1, 6_000))
    monkeypatch.setattr(filters, "MAX_EDGES", 45)
    monkeypatch.setattr(filters, "_ROWS_AT_ONCE", 3)
    assert filters.OneSide(1).apply(users_of(3, 10)).n_edges == 45  # though each pair comes three times


def test_edits(graph):
    first, second = next(iter(graph.edges))
    assert_gives(edits.RemoveNode("3"), graph, nx.restricted_view(graph, ["3"], []))
    assert_gives(edits.RemoveEdge(second, first), graph, nx.restricted_view(graph, [], [(first, second)]))
    for pair in list(nx.non_edges(graph))[::40]:
        joined = graph.copy()
        joined.add_edge(*pair, weight=2.5)
        assert_gives(edits.AddEdge(*pair, 2.5), graph, joined)
    for idle in edits.AddEdge(first, second, 9), edits.AddEdge("3", "gone"), edits.RemoveNode("gone"):
        assert_gives(idle, graph, graph)


def test_an_added_edge_joins_the_arcs():
    network = edits.AddEdge("c", "a").apply(Network.from_edges("abc", [0, 1], [1, 2], directed=True))
    assert sorted(network.arcs.T.tolist()) == [[0, 1], [1, 2], [2, 0]]


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([filters.WeightAtLeast(2)], "would leave no edge"),
        ([edits.RemoveNode("9"), filters.Neighbourhood("9")], "an earlier step removes"),
        ([filters.AttributeIn("age", ("1",))], "no attribute “age”"),
        ([filters.OneSide(0)], "two-mode"),
        ([edits.AddEdge("1", "1")], "two different nodes"),
        ([edits.AddEdge("1", "34", 0)], "above 0"),
    ],
)
def test_a_step_that_cannot_be_taken_says_why(steps, message):
    with pytest.raises(InputError, match=message):
        apply_steps(load_dataset("karate"), steps)


@pytest.mark.parametrize(("groups", "loading"), [(2, 1.5), (4, 1.0), (8, 1.2)])
def test_the_offered_cut_parts_a_correlation_matrix_into_its_groups(groups, loading):
    rng, group = np.random.default_rng(groups), np.repeat(np.arange(groups), 10)
    data = loading * rng.normal(size=(groups, 300))[group] + 0.5 * rng.normal(size=300)
    correlations = np.corrcoef(data + rng.normal(size=data.shape))
    pairs = np.nonzero(np.triu(correlations, 1) > 0)
    network = Network.from_edges([str(node) for node in range(len(group))], *pairs, correlations[pairs])
    kept = filters.WeightAtLeast(offered_cut(network)).apply(network)
    assert kept.n_edges == groups * 45
    assert (group[kept.sources] == group[kept.targets]).all()


def test_no_cut_is_offered_for_a_sparse_or_an_unweighted_network():
    assert offered_cut(load_dataset("lesmis")) is None and natural_cut(load_dataset("lesmis"))
    assert offered_cut(Network.from_networkx(nx.complete_graph(20))) is None

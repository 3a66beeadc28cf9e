"""Any kind of network goes in, and the result comes back in the caller's terms."""

import pickle
import random
import warnings
from functools import cache

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from spaem_core import InputError, Network, find_levels, fit, select_c


def shuffled(graph, seed=0):
    nodes = random.Random(seed).sample(list(graph), len(graph))
    result = type(graph)()
    result.add_nodes_from((node, graph.nodes[node]) for node in nodes)
    result.add_edges_from(graph.edges(data=True))
    return result


NOVEL = shuffled(nx.les_miserables_graph())
NUMBERED = nx.convert_node_labels_to_integers(NOVEL)
CLIQUES = shuffled(nx.ring_of_cliques(3, 5))
BY_CLIQUE = {frozenset(range(start, start + 5)) for start in (0, 5, 10)}


def as_igraph(graph):
    igraph = pytest.importorskip("igraph")
    return igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")


@cache
def sorted_fit(graph):
    return fit(Network.from_networkx(graph), 4, restarts=2)


def sets(result, **rule):
    return set(map(frozenset, result.communities(**rule)))


@pytest.mark.parametrize(
    ("graph", "convert"),
    [
        (NOVEL, lambda graph: graph),
        (NOVEL, nx.MultiDiGraph),
        (NOVEL, as_igraph),
        (NOVEL, nx.to_pandas_adjacency),
        (NOVEL, lambda graph: nx.to_pandas_adjacency(graph).reset_index()),
        (NOVEL, lambda graph: nx.to_pandas_adjacency(graph).reset_index(drop=True)),
        (NUMBERED, nx.to_numpy_array),
        (NUMBERED, nx.to_scipy_sparse_array),
        (NUMBERED, lambda graph: sparse.triu(nx.to_scipy_sparse_array(graph), format="lil")),
        (NUMBERED, lambda graph: pd.DataFrame(nx.to_numpy_array(graph))),
    ],
)
def test_every_array_is_that_of_the_sorted_fit_in_the_callers_order(graph, convert):
    result, expected = fit(convert(graph), 4, restarts=2), sorted_fit(graph)
    at = [expected.network.nodes.index(str(node)) for node in graph]
    assert result.nodes == tuple(graph) == tuple(result.to_frame().node)
    assert result.log_likelihood == expected.log_likelihood
    assert (result.labels == expected.labels[at]).all()
    assert result.beta == pytest.approx(expected.beta[:, at])
    assert (result.cover("firm") == expected.cover("firm")[:, at]).all()
    assert (result.membership_probability() != expected.membership_probability()[at]).nnz == 0
    assert (result.network.adjacency != nx.to_scipy_sparse_array(graph)).nnz == 0
    assert result.q().T @ result.network.weights == pytest.approx(expected.q().T @ expected.network.weights)


@pytest.mark.parametrize(
    "relabel",
    [int, str, lambda n: (n // 5, n), lambda n: frozenset([n]), lambda n: n // 2 if n % 2 else str(n // 2)],
)
def test_nodes_of_any_kind_come_back_as_they_are(relabel):
    result = fit(nx.relabel_nodes(CLIQUES, relabel), 3)
    assert sets(result) == {frozenset(map(relabel, clique)) for clique in BY_CLIQUE}
    assert result.to_frame().node.tolist() == [relabel(node) for node in CLIQUES]


@pytest.mark.parametrize("kind", [int, str, float])
@pytest.mark.parametrize("columns", [["source", "target", "weight"], ["a", "b", "n"], [0, 1, 2]])
def test_a_frame_of_edges_gives_its_values_in_the_order_that_networkx_meets_them(kind, columns):
    frame = nx.to_pandas_edgelist(nx.relabel_nodes(CLIQUES, kind)).assign(weight=2).set_axis(columns, axis=1)
    result = fit(frame, 3)
    assert result.nodes == tuple(nx.from_pandas_edgelist(frame, *columns[:2]))
    assert {type(node) for node in result.nodes} == {kind}
    assert sets(result) == {frozenset(map(kind, clique)) for clique in BY_CLIQUE}
    assert result.network.total_weight == 2 * len(frame)


def test_edges_that_have_names_are_no_matrix():
    assert fit(pd.DataFrame({"x": [3, 1, 2], "y": [1, 2, 3]}, index=["e1", "e2", "e3"]), 1).nodes == (3, 1, 2)


def test_two_kinds_of_node_are_kept_apart():
    graph = nx.davis_southern_women_graph()
    listed = pd.DataFrame(graph.edges, columns=["person", "event"])
    for given in graph, listed, pd.crosstab(listed.person, listed.event):
        result = fit(given, 2)
        women = {node for node, side in zip(result.nodes, result.network.sides, strict=True) if side == 0}
        assert women == set(graph.graph["top"])


def test_scans_levels_and_partial_results_are_in_the_callers_order():
    partials = []
    scan = select_c(CLIQUES, range(1, 5), progress=lambda report: partials.append(report.partial))
    levels = find_levels(CLIQUES)
    assert sets(scan.fits[3]) == sets(levels.default) == BY_CLIQUE
    assert levels.default in levels.fits
    assert partials[-1].fits[3].nodes == levels.default.nodes == tuple(CLIQUES)


def test_a_pickle_keeps_the_callers_nodes():
    result = find_levels(CLIQUES).default
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.nodes, copy.communities("firm"), copy.names) == (
        result.nodes,
        result.communities("firm"),
        result.names,
    )


def test_from_networkx_still_sorts():
    assert Network.from_networkx(CLIQUES).nodes == tuple(map(str, range(15)))


@pytest.mark.parametrize("convert", [lambda graph: graph, as_igraph])
@pytest.mark.parametrize(("held", "asked"), [("Weight", "weight"), ("value", "weight"), ("km", "kms")])
def test_a_weight_that_goes_unused_gives_a_warning_and_a_note(convert, held, asked):
    graph = convert(nx.Graph([(0, 1, {held: 2}), (1, 2, {held: 3})]))
    with pytest.warns(UserWarning, match=f"pass weight='{held}'") as caught:
        network = fit(graph, 1, weight=asked).network
    assert caught[0].filename == __file__
    assert (str(caught[0].message) in network.notes, network.is_weighted) == (True, False)
    assert fit(graph, 1, weight=held).network.total_weight == 5


def test_a_missing_column_of_weights_gives_a_warning():
    frame = pd.DataFrame({"from": [0, 1], "to": [1, 2], "count": [2, 3]})
    with pytest.warns(UserWarning, match="“cuont”.*weight='count'"):
        assert not fit(frame, 1, weight="cuont").network.is_weighted


def test_weights_are_dropped_or_absent_without_a_warning():
    with warnings.catch_warnings(action="error"):
        fit(nx.Graph([(0, 1, {"year": 1999})]), 1)
        kinds = (
            nx.to_numpy_array,
            nx.to_pandas_edgelist,
            nx.to_pandas_adjacency,
            Network.from_networkx,
            nx.Graph,
        )
        assert not any(fit(kind(NOVEL), 1, weight=None).network.is_weighted for kind in kinds)


def test_a_matrix_meets_the_policies_of_files():
    network = fit(np.array([[-7, 2, np.nan], [3, 0, 1], [0, 1, 0]]), 1).network
    assert network.weights.tolist() == [5, 2]
    assert [note.split()[0] for note in network.notes] == ["Took", "Dropped", "Found"]


@pytest.mark.parametrize(
    ("given", "options", "cause"),
    [
        (np.ones((5, 2)), {}, "square"),
        (np.array([["a", "b"], ["b", "c"]]), {}, "real numbers"),
        (-np.ones((2, 2)), {}, "negative"),
        (np.eye(3), {}, "no edge"),
        (np.ones((2, 2)), {"weight": "w"}, "one set of weights"),
        (nx.Graph(), {}, "no edge"),
        (nx.Graph([(0, 1, {"weight": "far"})]), {}, "number"),
        (nx.path_graph(3), {"weight": [1, 2]}, "weight must"),
        (nx.path_graph(3), {"seed": 1.5}, "seed"),
        (nx.path_graph(3), {"workers": -2}, "workers"),
        (pd.DataFrame([[1, -0.5], [-0.5, 1]]), {}, "clip"),
        (pd.DataFrame(), {}, "empty"),
        (pd.DataFrame({"only": ["a", "b"]}), {}, "one column"),
        ([(0, 1)], {}, "not a list"),
    ],
)
def test_what_cannot_be_used_is_refused_with_the_cause(given, options, cause):
    with pytest.raises(InputError, match=cause):
        fit(given, 1, **options)


@pytest.mark.parametrize(
    "call", [lambda **k: fit(NOVEL, 6, **k), lambda **k: find_levels(NOVEL, **k).default]
)
def test_seeds_of_every_kind(call):
    def result(seed):
        return call(seed=seed, restarts=1, search="random", workers=-1)

    rng = np.random.default_rng(5)
    first, second, again = map(result, (rng, rng, np.random.default_rng(5)))
    assert first.log_likelihood == again.log_likelihood != second.log_likelihood
    # Two new seeds may well reach the same optimum, so the seeds themselves are compared.
    assert result(None).origin.settings.seed != result(None).origin.settings.seed

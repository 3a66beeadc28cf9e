import pickle
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from spaem_core import InputError, Network, find_levels, load_dataset
from spaem_core.evaluation.measures import cover_of, nmi, onmi
from spaem_core.model.equations import e_step, m_step
from spaem_core.model.levels import budget, candidates
from spaem_core.model.levels.search import default_split


def groups_of(result):
    nodes = np.array(result.network.nodes)
    return {frozenset(nodes[result.labels == r]) for r in range(result.c)}


def blocks(count, size):
    return {frozenset(map(str, range(r * size, (r + 1) * size))) for r in range(count)}


def planted(sizes, chances, seed=0):
    graph = nx.stochastic_block_model(sizes, chances, seed=seed)
    return Network.from_networkx(graph), np.repeat(np.arange(len(sizes)), sizes)


@pytest.fixture(scope="module")
def nested():
    """Three camps of four classes."""
    camp = np.arange(12) // 4
    return planted([20] * 12, np.where(np.eye(12), 0.7, np.where(camp[:, None] == camp, 0.06, 0.003)))


@pytest.mark.parametrize(
    ("graph", "count", "size"),
    [
        (nx.disjoint_union_all([nx.complete_graph(3)] * 10), 10, 3),
        (nx.barbell_graph(3, 0), 2, 3),
        (nx.barbell_graph(4, 0), 2, 4),
        (nx.ring_of_cliques(12, 3), 12, 3),
        (nx.ring_of_cliques(60, 5), 60, 5),  # where modularity joins them in pairs
    ],
)
def test_cliques_are_the_groups(graph, count, size):
    levels = find_levels(Network.from_networkx(graph))
    assert groups_of(levels.default) == blocks(count, size)
    assert levels.evidence != "none"


@pytest.mark.parametrize("size", [3, 5, 8])
def test_two_cliques_share_their_node(size):
    graph = nx.compose(nx.complete_graph(size), nx.complete_graph(range(size - 1, 2 * size - 1)))
    cover = find_levels(Network.from_networkx(graph)).default.cover()
    assert sorted(np.flatnonzero(row).tolist() for row in cover) == [
        list(range(size)),
        list(range(size - 1, 2 * size - 1)),
    ]


def test_three_joined_stars_are_shown_with_a_caveat():
    graph = nx.disjoint_union_all([nx.star_graph(9)] * 3)
    graph.add_edges_from([(0, 10), (10, 20)])
    levels = find_levels(Network.from_networkx(graph))
    assert (groups_of(levels.default), levels.evidence) == (blocks(3, 10), "weak")


@pytest.mark.parametrize("graph", [nx.path_graph(2), nx.complete_graph(7), nx.star_graph(6)])
def test_what_cannot_be_split_is_one_community(graph):
    levels = find_levels(Network.from_networkx(graph))
    assert ([each.c for each in levels.fits], levels.evidence) == ([1], "none")


def test_a_hierarchy_gives_both_its_levels(nested):
    network, classes = nested
    levels = find_levels(network)
    assert levels.names == ("broad", "fine")
    assert nmi(levels.at("broad").labels, classes // 4) == pytest.approx(1)
    assert nmi(levels.at("fine").labels, classes) == pytest.approx(1)
    assert levels.at("medium") is levels.at("default") is levels.default is levels.fits[1]
    assert levels.to_frame()[["level", "c", "default"]].to_numpy().tolist() == [
        ["broad", 3, False],
        ["fine", 12, True],
    ]


def test_flat_groups_give_one_level():
    network, truth = planted([30] * 8, np.where(np.eye(8), 0.5, 0.02))
    (level,) = find_levels(network).fits
    assert nmi(level.labels, truth) == pytest.approx(1)


@pytest.mark.parametrize(("inside", "outside", "size"), [(0.022, 0.001, 250), (0.3, 0.06, 40)])
def test_groups_that_the_map_equation_shreds_or_lumps_are_still_the_default(inside, outside, size):
    network, truth = planted([size] * 4, np.where(np.eye(4), inside, outside))
    assert onmi(cover_of(find_levels(network).default.labels), cover_of(truth)) > 0.8


def test_groups_that_overlap_too_much_for_any_split_are_found():
    rng = np.random.default_rng(0)
    truth = np.zeros((12, 300), bool)
    for node in range(300):
        truth[rng.choice(12, 1 + 2 * (node % 2), replace=False), node] = True
    tied = np.triu(rng.random((300, 300)) < 1 - 0.4 ** (truth.T.astype(int) @ truth), 1)
    result = find_levels(Network.from_edges(list(map(str, range(300))), *tied.nonzero())).default
    assert result.c == 12 and onmi(result.cover(), truth) > 0.9


@pytest.mark.parametrize("seed", range(4))
def test_every_level_is_a_connected_fixed_point_of_em(seed):
    rng = np.random.default_rng(seed)
    graph = nx.random_geometric_graph(150, 0.09, seed=seed)  # many pieces, and nodes with no edge
    nx.set_edge_attributes(graph, {edge: rng.lognormal() for edge in graph.edges}, "weight")
    network = Network.from_networkx(graph)
    levels = find_levels(network, seed)
    assert [each.c for each in levels.fits] == sorted({each.c for each in levels.fits})
    for result in levels.fits:
        assert ((result.labels < 0) == (network.degrees == 0)).all()
        for r in range(result.c):
            assert len(set(network.components[result.u[r] > 0])) == 1
            assert nx.is_connected(graph.subgraph(np.flatnonzero(result.labels == r).tolist()))
        q, log_likelihood = e_step(network, result.pi, result.beta)
        assert log_likelihood == pytest.approx(result.log_likelihood)
        assert e_step(network, *m_step(network, q))[1] - log_likelihood < 0.01


def test_neither_the_unit_of_the_weights_nor_the_workers_matter(nested):
    weights = np.random.default_rng(0).lognormal(size=nested[0].n_edges)
    one, other = (
        find_levels(replace(nested[0], weights=weights * unit), workers=workers)
        for unit, workers in ((1, 1), (1e-7, 2))
    )
    assert [each.labels.tolist() for each in one.fits] == [each.labels.tolist() for each in other.fits]


def test_a_network_too_large_for_a_full_ladder_gets_the_same_levels(nested, monkeypatch):
    monkeypatch.setattr(budget, "WORK", 100)
    assert [each.c for each in find_levels(nested[0]).fits][-2:] == [3, 12]


def test_the_papers_search_fits_the_same_scales():
    levels = find_levels(load_dataset("karate"), search="random")
    assert levels.fits[0].log_likelihood == pytest.approx(-945.99, abs=0.01)


def test_progress_gives_the_default_first_and_can_cancel(nested):
    seen = []
    levels = find_levels(nested[0], progress=seen.append)
    partial = next(report.partial for report in seen if report.partial)
    assert (partial.default.c, partial.evidence) == (levels.default.c, levels.evidence)

    def cancel(report):
        if report.fraction > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        find_levels(nested[0], progress=cancel)


def test_levels_survive_pickling_and_refuse_an_unknown_name():
    levels = pickle.loads(pickle.dumps(find_levels(load_dataset("karate"))))
    assert levels.default in levels.fits
    with pytest.raises(InputError, match=r"level must be.*'coarse'"):
        levels.at("coarse")


def test_separate_random_pieces_are_the_communities():
    graph = nx.disjoint_union_all([nx.random_regular_graph(6, 80, seed) for seed in range(3)])
    assert groups_of(find_levels(Network.from_networkx(graph)).default) == blocks(3, 80)


def test_small_pieces_do_not_keep_a_large_one_from_being_split():
    large = nx.planted_partition_graph(4, 40, 0.25, 0.03, seed=0)
    network = Network.from_networkx(nx.disjoint_union_all([large, *[nx.complete_graph(5)] * 60]))
    assert find_levels(network).default.c == 4 + 60


def test_clouds_of_nearest_neighbours_are_not_cut_into_patches():
    rng, cloud = np.random.default_rng(0), np.arange(360) // 120
    points = 4 * np.eye(8)[cloud] + rng.normal(size=(360, 8))
    nearest = np.linalg.norm(points[:, None] - points, axis=2).argsort()[:, 1:11]
    graph = nx.Graph((i, j) for i in range(360) for j in nearest[i].tolist())
    assert nx.is_connected(graph)
    result = find_levels(graph).default
    assert result.c == 3 and nmi(result.labels, cloud[list(graph)]) > 0.9


def test_many_small_groups_also_get_a_level_that_can_be_taken_in():
    levels = find_levels(Network.from_networkx(nx.ring_of_cliques(120, 5)))
    assert levels.default.c == 120 and 1 < levels.fits[0].c <= 20


def test_a_level_that_scores_nearly_as_well_is_named(nested, monkeypatch):
    monkeypatch.setattr(candidates, "NEARLY_TIED", 0.5)
    assert find_levels(nested[0]).close_second == "broad"
    monkeypatch.setattr(candidates, "NEARLY_TIED", 1)
    assert find_levels(nested[0]).close_second is None


def test_the_default_split_is_the_default_level_without_a_fit(nested):
    network, classes = nested
    assert nmi(default_split(network), classes) == pytest.approx(1)


def test_groups_that_only_the_faintest_edges_join_are_found():
    graph = nx.ring_of_cliques(3, 8)
    nx.set_edge_attributes(
        graph, {(i, j): 1 if i // 8 == j // 8 else 1e-30 for i, j in graph.edges}, "weight"
    )
    assert groups_of(find_levels(Network.from_networkx(graph)).default) == blocks(3, 8)

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from sklearn.metrics import normalized_mutual_info_score

from spaem_core import Network
from spaem_core.evaluation.moving import labels_by_node, moves_in, moving_groups
from spaem_core.model.equations import e_step, m_step
from spaem_core.model.tracking import search
from spaem_core.model.tracking.chain import Rates, sweep
from spaem_core.model.tracking.events import events_of
from spaem_core.model.tracking.history import track
from spaem_core.model.tracking.lineage import Lineage
from spaem_core.model.tracking.reference import plain_sweep
from spaem_core.model.tracking.timeline import Timeline


def cliques(*groups):
    return Network.from_networkx(nx.compose_all([nx.complete_graph(group) for group in groups]))


def kinds(history):
    return [(event.period, event.kind, event.before, event.after) for event in events_of(history.lineage)]


@pytest.mark.parametrize("seed", range(4))
def test_a_sweep_is_the_plain_one_when_every_group_is_a_candidate(seed):
    truth = moving_groups(40, 3, 6, degree=5, move=0.1, events=True, absent=0.2, seed=seed)
    timeline, rng = Timeline.of(truth.networks), np.random.default_rng(seed)
    lineage = Lineage.of(timeline, truth.labels[truth.labels >= 0])
    beliefs = (timeline.period[:, None] == lineage.period) * rng.random((len(timeline.node), lineage.count))
    beliefs /= beliefs.sum(axis=1, keepdims=True)
    rates = Rates(rng.uniform(0.1, 0.5, 6), rng.uniform(0.02, 0.3, 6), 0.1)
    counts = timeline.counts * rng.uniform(0.5, 1.5)

    posterior, moved = plain_sweep(lineage, counts.toarray(), beliefs, rates)
    result = sweep(lineage, counts, sparse.csr_array(beliefs), rates)
    assert np.allclose(result.beliefs(lineage.count).toarray(), posterior, atol=1e-3)
    assert np.allclose(result.moved, moved, atol=1e-9)


def test_a_few_candidates_do_as_well_as_all_groups():
    truth = moving_groups(240, 12, 4, degree=6, seed=1)
    timeline = Timeline.of(truth.networks)
    lineage, counts = Lineage.of(timeline, truth.labels[truth.labels >= 0]), timeline.counts
    beliefs, rates = np.eye(lineage.count)[lineage.labels], Rates(np.full(4, 0.25), np.full(4, 0.04), 0.01)
    posterior, moved = plain_sweep(lineage, counts.toarray(), beliefs, rates)
    result = sweep(lineage, counts, sparse.csr_array(beliefs), rates)
    assert np.abs(result.beliefs(lineage.count).toarray() - posterior).sum(axis=1).mean() < 0.02
    assert np.abs(result.moved - moved).mean() < 0.005


@pytest.mark.parametrize(
    "options", [{}, {"events": True}, {"absent": 0.2, "degree": 9}, {"move": 0.2, "degree": 9}]
)
def test_planted_moves_are_found_and_sure_ones_are_real(options):
    truth = moving_groups(**{"n": 240, "c": 6, "periods": 7, "degree": 7, "seed": 11, **options})
    history, known = track(truth.networks), truth.labels >= 0
    labels = labels_by_node(history, truth)
    scores = [
        normalized_mutual_info_score(a[k], b[k]) for a, b, k in zip(truth.labels, labels, known, strict=True)
    ]
    found, real = moves_in(labels, known), moves_in(truth.labels, known)
    sure = found & (labels_by_node(history, truth, history.moved)[1:] >= 0.9)
    assert np.mean(scores) > 0.96
    assert 2 * (found & real).sum() / (found.sum() + real.sum()) > 0.85
    assert sure.sum() > real.sum() / 3 and real[sure].mean() > 0.9


def test_hardly_anyone_is_said_to_move_when_nobody_does():
    history = track(moving_groups(240, 6, move=0, seed=12).networks)
    assert len(history.movers) <= 0.002 * len(history.timeline.later)
    assert history.c == 6 and not kinds(history)


def test_a_planted_merge_and_split_are_events_in_their_periods():
    history = track(moving_groups(200, 5, degree=8, move=0.01, events=True, seed=13).networks)
    assert [event[:2] for event in kinds(history)] == [(3, "merge"), (6, "split")]


def test_a_community_gets_its_number_back_after_a_merge_or_an_absence():
    a, b, c, d = "abcdefgh", "ijklmn", "opqrs", "tuvw"
    history = track(
        [cliques(a, b, c), cliques(a + b, c), cliques(a, b), cliques(a, b, c, d), cliques(a, c, d)]
    )
    assert kinds(history) == [
        (1, "merge", (0, 1), (0,)),
        (2, "split", (0,), (0, 1)),
        (2, "pause", (2,), ()),
        (3, "return", (), (2,)),
        (3, "birth", (), (3,)),
        (4, "death", (1,), ()),
    ]
    assert not len(history.movers)


def test_a_node_that_divides_its_edges_overlaps_and_does_not_move():
    networks = []
    for t in range(6):
        graph = nx.Graph(nx.caveman_graph(4, 12))
        left = 9 if t % 2 else 6
        graph.add_edges_from(("both", other) for other in [*range(left), *range(12, 27 - left)])
        networks.append(Network.from_networkx(graph))
    history = track(networks)
    both = history.timeline.node == history.timeline.nodes.index("both")
    assert not len(history.movers)
    assert np.array_equal(np.diff(history.also_in.indptr) > 0, both)


def test_each_period_is_a_fixed_point_of_the_papers_em():
    history = track(moving_groups(60, 3, 3, degree=8, seed=2).networks)
    for result in history.group_fits:
        q, log_likelihood = e_step(result.network, result.pi, result.beta)
        pi, beta = m_step(result.network, q)
        assert log_likelihood == pytest.approx(result.log_likelihood)
        assert np.allclose(pi, result.pi, atol=1e-3) and np.allclose(beta, result.beta, atol=1e-3)


def test_two_conditions_give_one_answer_in_either_order():
    truth = moving_groups(200, 5, periods=2, move=0.15, seed=3)
    one, other = track(truth.networks), track(truth.networks[::-1])
    sure = [
        {each.timeline.nodes[each.timeline.node[at]]: each.moved[at] for at in each.movers}
        for each in (one, other)
    ]
    assert len(sure[0]) > 20 and sure[0] == sure[1]


def test_the_unit_of_the_weights_does_not_matter():
    networks, rng = moving_groups(60, 3, 3, seed=4).networks, np.random.default_rng(0)
    weights = [rng.integers(1, 9, each.n_edges) for each in networks]
    one, other = (
        track(
            [
                Network.from_edges(n.nodes, n.sources, n.targets, unit * w)
                for n, w in zip(networks, weights, strict=True)
            ]
        )
        for unit in (1, 1024)
    )
    assert np.array_equal(one.community, other.community) and np.allclose(one.moved, other.moved)


@pytest.mark.parametrize("seed", range(25))
def test_any_tiny_periods_give_a_consistent_history(seed):
    rng = np.random.default_rng(seed)
    networks = []
    for _ in range(rng.integers(2, 6)):
        n, offset = rng.integers(2, 12), rng.choice([0, 0, 5, 100])
        graph = nx.gnp_random_graph(n, rng.random(), seed=int(rng.integers(1000)))
        graph.add_edge(0, 1)
        networks.append(Network.from_networkx(nx.relabel_nodes(graph, {i: i + offset for i in graph})))
    history = track(networks, seed)
    assert set(history.community) == set(range(history.c))
    for values in (history.certainty, history.moved):
        assert ((values >= 0) & (values <= 1 + 1e-9)).all()
    before = history.timeline.before[history.movers]
    assert (history.community[before] != history.community[history.movers]).all()
    assert history.also_in.shape == (len(history.community), history.c)
    assert all(0 < event.period < len(networks) for event in events_of(history.lineage))


def test_moves_that_a_last_change_of_majority_makes_get_their_probability(monkeypatch):
    """A group of seven from one clique and eight from another is first taken to have only four of those."""
    periods = [cliques(range(21), range(21, 42)), cliques(range(14), range(14, 29), range(29, 42))]
    timeline = Timeline.of(periods)
    nearly = Lineage.of(timeline, np.repeat([0, 1, 0, 1, 2], [21, 21, 14, 11, 17]))
    monkeypatch.setattr(search, "joined", lambda *_: nearly)
    paths = search.find_paths(timeline, 0, lambda _: None)
    movers = paths.lineage.movers
    assert timeline.node[movers].tolist() == list(range(14, 21)) and (paths.moved[movers] > 0.9).all()

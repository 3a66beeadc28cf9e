import subprocess
import sys
import threading
import time
from dataclasses import replace
from functools import cache
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from spaem_core import InputError, Network, fit, load_dataset, select_c
from spaem_core.evaluation.measures import accuracy
from spaem_core.evaluation.planted import overlaps, symmetric
from spaem_core.model import memory, starts
from spaem_core.model import scan as scan_module

KARATE = load_dataset("karate")


@pytest.mark.parametrize("seed", range(30))
def test_results_are_sound_on_any_network_and_any_c(seed, random_network):
    network = random_network(seed)
    linked = network.degrees > 0
    result = fit(network, [1, 2, 5, network.n_nodes][seed % 4] if network.n_nodes > 5 else 2, restarts=2)
    assert np.allclose([result.pi.sum(), *result.beta.sum(axis=1)], 1)
    assert (np.diff(result.pi) <= 1e-9).all() and np.isfinite(result.description_length())
    assert np.array_equal(result.labels, np.where(linked, result.u.argmax(axis=0), -1))
    assert np.array_equal(result.cover(), result.u > 0.1 * result.u.max(axis=0))
    assert not result.cover("firm")[:, ~linked].any()
    assert not result.to_frame().select_dtypes(float).isna().any().any()


def test_description_length_follows_its_definition_and_leaves_isolated_nodes_out_of_n():
    graph = nx.les_miserables_graph()
    graph.add_nodes_from(range(20))
    network = Network.from_networkx(graph)
    result, epsilon = fit(network, 4), 1 / (3 * 77)
    coded = sum(np.log(p / epsilon) for p in [*result.pi, *result.beta.ravel()] if p >= epsilon)
    assert result.description_length() == pytest.approx(coded - result.log_likelihood / 2 / (820 / 254))


@cache
def best_of_lesmis(unit):
    network = load_dataset("lesmis")
    return select_c(replace(network, weights=network.weights * unit), restarts=2).best()


@pytest.mark.parametrize("unit", [1e-12, 1 / 31, 100, 1e15])
def test_the_unit_of_the_weights_changes_neither_the_communities_nor_c(unit):
    given, scaled = best_of_lesmis(1), best_of_lesmis(unit)
    assert np.array_equal(given.labels, scaled.labels)
    assert np.array_equal(given.cover("firm"), scaled.cover("firm"))
    assert scaled.log_likelihood == pytest.approx(unit * given.log_likelihood)


def test_neither_the_order_of_the_edges_nor_the_workers_change_the_result():
    edges = list(nx.gnm_random_graph(30, 90, seed=0).edges)
    one, other = (Network.from_networkx(nx.Graph(each)) for each in (edges, [e[::-1] for e in edges[::-1]]))
    assert np.array_equal(fit(one, 5, workers=1).u, fit(other, 5, workers=3).u)
    scans = select_c(one, workers=1), select_c(other, workers=3)
    assert list(scans[0].fits) == list(scans[1].fits)
    assert all(np.array_equal(result.u, scans[1].fits[c].u) for c, result in scans[0].fits.items())


def test_components_become_communities():
    network = Network.from_networkx(nx.disjoint_union_all([nx.complete_graph(8)] * 3))
    assert select_c(network).best().labels.tolist() == [0] * 8 + [1] * 8 + [2] * 8


def test_a_random_graph_has_one_community():
    assert select_c(Network.from_networkx(nx.gnm_random_graph(50, 500, seed=1))).best().c == 1


@pytest.mark.parametrize(
    "planted", [symmetric(4), overlaps(overlapping=0, n=600, c=11)], ids=["small", "large"]
)
def test_the_scan_finds_its_own_range_and_the_planted_groups(planted):
    best = select_c(planted.network, restarts=3).best()
    assert best.c == planted.c and accuracy(best.labels, planted.labels) > 0.98


@pytest.mark.parametrize("search", ["guided", "random"])
@pytest.mark.parametrize("seed", range(6))
def test_the_likelihood_never_falls_as_c_grows(seed, search, random_network):
    network = random_network(seed)
    scan = select_c(network, range(1, min(network.n_nodes, 12)), restarts=1, search=search)
    assert all(a.log_likelihood <= b.log_likelihood for a, b in pairwise(scan.fits.values()))


def test_starts_are_counted_and_converged_describes_the_winner(monkeypatch):
    assert (fit(KARATE, 2).starts_agreeing, fit(KARATE, 2, restarts=1).starts) == (10, 1)
    plain = fit(load_dataset("football"), 12, search="random")
    assert plain.starts == 10 and plain.starts_agreeing < 5
    monkeypatch.setattr(starts, "MOST_PLAIN_ITERATIONS", 3)
    assert not fit(KARATE, 2, search="random").converged


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: fit(KARATE, 0), "c must"),
        (lambda: fit(KARATE, 35), "34"),
        (lambda: fit(KARATE, 2.5), "2.5"),
        (lambda: fit(KARATE, 2, restarts=0), "restarts"),
        (lambda: fit(KARATE, 2, seed=-1), "seed"),
        (lambda: fit(KARATE, 2, search="best"), "search"),
        (lambda: fit(KARATE, 2, workers=0), "workers"),
        (lambda: fit("karate", 2), "load_dataset"),
        (lambda: fit(Network.from_edges("ab", [], []), 1), "no edge"),
        (lambda: select_c(KARATE, []), "candidates"),
        (lambda: select_c(KARATE, 5), "candidates"),
        (lambda: fit(KARATE, 2).description_length(0), "epsilon"),
        (lambda: fit(KARATE, 2).cover("loose"), "rule"),
    ],
)
def test_an_impossible_argument_is_named(call, named):
    with pytest.raises(InputError, match=named):
        call()


def test_a_fit_too_large_for_memory_is_refused_with_what_to_lower(monkeypatch):
    monkeypatch.setattr(memory, "available_bytes", lambda: 50_000_000)
    with pytest.raises(InputError, match="lower c from 3000"):
        fit(overlaps(n=5000).network, 3000, search="random")


@pytest.mark.parametrize(
    "work", [lambda n, **k: fit(n, 3, **k), lambda n, **k: select_c(n, [2, 3], **k).best()]
)
def test_more_cores_than_memory_can_serve_give_the_same_fit(work, monkeypatch):
    network = overlaps(n=60, c=3, degree=10).network
    expected = work(network, workers=1)
    monkeypatch.setattr(memory, "ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "available_bytes", lambda: memory.bytes_needed(network, [2, 3], "guided", 2))
    assert memory.affordable_workers(network, [2, 3], "guided", 64) == 2
    assert work(network, workers=64).log_likelihood == expected.log_likelihood


@pytest.mark.parametrize("work", [lambda n, **k: fit(n, 10, restarts=5000, **k), select_c])
def test_raising_from_progress_stops_the_work(work):
    class Enough(Exception):
        pass

    def impatient(report):
        if report.partial is not None:
            raise Enough

    before = set(threading.enumerate())
    with pytest.raises(Enough):
        work(overlaps(n=400).network, progress=impatient, workers=2)
    deadline = time.monotonic() + 30
    while set(threading.enumerate()) - before and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not set(threading.enumerate()) - before


def test_the_preview_needs_neither_the_compiler_nor_streamlit():
    script = """
import sys
from spaem_core import load_dataset
from spaem_core.model.preview import preview
print(round(preview(load_dataset("karate")).log_likelihood), {"numba", "streamlit"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "-946 set()"


def test_a_scan_by_plain_em_never_borrows_the_guided_search(monkeypatch):
    monkeypatch.setattr(scan_module, "warm_start", lambda *_, **__: pytest.fail("The guided search ran."))
    fits = select_c(KARATE, range(8, 20), restarts=1, search="random").fits.values()
    scores = [each.log_likelihood for each in fits]
    assert scores == sorted(scores) and len(set(scores)) < len(scores)  # some fell, and repeat the one below


def test_renumbering_moves_no_node_that_is_evenly_divided():
    graph = nx.disjoint_union(nx.complete_graph(7), nx.complete_graph(5))
    graph.add_edges_from([(12, 0), (12, 7)])
    result = fit(Network.from_networkx(graph), 2)
    ties = result.ties.toarray()
    ties[12] = 1
    even, swapped = replace(result, ties=ties), replace(result, ties=ties[:, ::-1])
    assert (even.labels[12], swapped.labels[12]) == (0, 1)
    assert (even.membership_probability() != swapped.membership_probability()[:, ::-1]).nnz == 0

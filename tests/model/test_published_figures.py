"""Figures from the paper, and from an independent implementation of its equations."""

from functools import cache

import numpy as np
import pytest
from sklearn.metrics import normalized_mutual_info_score

from benchmarks.baselines import BEST_KNOWN
from spaem_core import fit, load_dataset, select_c
from spaem_core.evaluation.measures import accuracy


@cache
def scan_of(name):
    return select_c(load_dataset(name))


def misplaced(result, attribute):
    known = np.array(result.network.attributes[attribute])
    wrong = (known == known[0]) != (result.labels == result.labels[0])
    return [result.network.nodes[i] for i in np.flatnonzero(wrong if wrong.mean() < 0.5 else ~wrong)]


def test_karate():
    result = scan_of("karate").best()
    assert result.c == 2 and misplaced(result, "faction") == []
    assert result.log_likelihood == pytest.approx(-945.985, abs=1e-3)
    assert result.description_length() == pytest.approx(535.2, abs=0.05)
    u = result.u.max(axis=0)[[0, 1, 12, 32, 33]]
    assert u == pytest.approx([0.1026, 0.0577, 0.0128, 0.0769, 0.1090], abs=6e-5)
    shares = result.shares.toarray()[:, result.labels[33]]
    assert shares[[8, 30]] == pytest.approx([0.696, 0.707], abs=6e-4)
    assert (np.flatnonzero(result.cover().sum(axis=0) > 1) + 1).tolist() == [3, 9, 14, 20, 31, 32]
    assert shares[9] == pytest.approx(1)


def test_dolphins():
    result = scan_of("dolphins").best()
    assert result.c == 2 and misplaced(result, "group") == ["SN89"]


def test_football():
    network, scan = load_dataset("football"), scan_of("football")
    assert (scan.best().c, scan.best(1 / 115).c) == (10, 11)
    assert [scan.fits[c].description_length() for c in (10, 11)] == pytest.approx([5467.9, 5474.0], abs=0.2)
    nmi = normalized_mutual_info_score(network.attributes["conference"], scan.fits[12].labels)
    assert nmi == pytest.approx(0.93, abs=0.01)


def test_lesmis_is_scored_at_mean_weight_one_unless_its_weights_are_counts():
    assert scan_of("lesmis").best().c == 5
    assert select_c(load_dataset("lesmis"), range(5, 10), weights_are_counts=True).best().c == 8


def test_the_default_search_finds_the_best_known_optimum():
    gaps = [
        best - fit(load_dataset(name), c, seed=seed).log_likelihood
        for name, known in BEST_KNOWN.items()
        for c, best in known.items()
        for seed in range(5)
    ]
    assert np.mean(np.array(gaps) < 0.5) >= 0.95


@pytest.mark.parametrize("name", ["karate", "dolphins", "football", "polbooks", "lesmis"])
def test_every_seed_gives_the_same_communities(name):
    first = scan_of(name).best()
    for seed in (1, 2):
        other = select_c(first.network, range(first.c - 1, first.c + 2), seed).best()
        # A node that is divided evenly may go either way.
        assert other.c == first.c and accuracy(other.labels, first.labels) > 0.99

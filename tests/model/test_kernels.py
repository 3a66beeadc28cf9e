"""The compiled code against the plain equations."""

import shutil
from importlib import import_module
from itertools import islice, pairwise
from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pytest
from scipy import sparse

from spaem_core import Network, find_levels, fit, load_dataset, select_c
from spaem_core.model import starts
from spaem_core.model.arrays import Graph, Stakes
from spaem_core.model.compilation import run_every_kernel
from spaem_core.model.equations import e_step, em_steps, m_step, random_start, ties_from
from spaem_core.model.kernels import ascent, rewiring, stamps
from spaem_core.model.kernels.likelihood import em_step
from spaem_core.model.kernels.newton import newton_step
from spaem_core.model.kernels.plain import iterate
from spaem_core.model.levels import budget
from spaem_core.model.membership import dividing
from spaem_core.model.membership.probability import membership_probability
from spaem_core.model.search import Problem


def test_the_equations_agree_with_loops(random_network):
    network = random_network(1)
    pi, beta = random_start(network, 3, np.random.default_rng(0))
    ties, log_likelihood = np.zeros_like(beta), 0
    for i, j, weight in zip(network.sources, network.targets, network.weights, strict=True):
        for a, b in (i, j), (j, i):
            joint = [pi[r] * beta[r, a] * beta[r, b] for r in range(3)]
            log_likelihood += weight * np.log(sum(joint))
            ties[:, a] += weight * np.array(joint) / sum(joint)
    q, value = e_step(network, pi, beta)
    new_pi, new_beta = m_step(network, q)
    assert value == pytest.approx(log_likelihood)
    assert np.allclose(new_pi[:, None] * new_beta, ties / ties.sum())


@pytest.mark.parametrize("seed", range(10))
def test_plain_em_never_lowers_the_likelihood(seed, random_network):
    network = random_network(seed)
    steps = list(islice(em_steps(network, *random_start(network, 3, np.random.default_rng(seed))), 80))
    assert all(b.log_likelihood >= a.log_likelihood - 1e-9 for a, b in pairwise(steps))
    assert all(np.allclose([step.pi.sum(), *step.beta.sum(axis=1)], 1) for step in steps)


def test_the_fused_steps_are_the_equations_steps():
    network = load_dataset("dolphins")
    graph, (pi, beta) = Graph.of(network), random_start(network, 4, np.random.default_rng(0))
    steps = list(islice(em_steps(network, pi, beta), 6))
    theta = np.ascontiguousarray((np.sqrt(pi)[:, None] * beta).T)
    ties = np.zeros_like(theta)
    iterate(graph, theta, ties, 0.0, 4, np.zeros(1, bool))
    assert np.allclose(ties.T, ties_from(network, steps[3].q))

    stakes = Stakes.of(graph, sparse.csr_array(ties), 4)
    after = Stakes.copy_of(*stakes)
    assert em_step(graph, stakes, after) == pytest.approx(steps[5].log_likelihood)
    assert np.allclose(after.ties().toarray().T, ties_from(network, steps[4].q))


@pytest.mark.parametrize("search", ["guided", "random"])
@pytest.mark.parametrize("seed", range(20))
def test_a_fit_is_a_fixed_point_of_the_equations(seed, search, random_network):
    network = random_network(seed)
    result = fit(network, 1 + seed % 4, restarts=3, search=search)
    q, log_likelihood = e_step(network, result.pi, result.beta)
    pi, beta = m_step(network, q)
    assert result.converged and result.log_likelihood == pytest.approx(log_likelihood)
    assert np.allclose(pi[:, None] * beta, result.u, atol=1e-4)
    assert np.allclose(result.q().toarray().T, q)


@pytest.mark.parametrize("name", ["football", "lesmis"])
def test_no_skipped_community_was_worth_returning_to(name):
    network = load_dataset(name)
    result = fit(network, 8, restarts=1)
    lifted = result.beta + 1e-4 / network.n_nodes
    *_, last = em_steps(network, result.pi, lifted / lifted.sum(axis=1, keepdims=True))
    assert last.log_likelihood < result.log_likelihood + 0.05


def test_a_newton_step_never_lowers_f_and_reaches_no_negative_stake_or_rate():
    rng, directions = np.random.default_rng(0), set()
    for _ in range(5000):
        weights, theirs, rest = rng.lognormal(0, 2, (3, rng.integers(1, 8)))
        stake, others = rng.lognormal(0, 3) * (rng.random() < 0.8), rng.lognormal(0, 3)
        levers, total = theirs / (stake * theirs + rest * 10.0 ** -rng.integers(9)), stake + others
        step = newton_step.py_func(stake, total, weights @ levers, weights @ levers**2, levers.max())
        assert step >= -stake and (1 + levers * step).min() > 0
        assert weights @ np.log1p(levers * step) - total * step - step**2 / 2 >= 0
        directions.add(np.sign(step))
    assert directions == {-1, 0, 1}


def test_a_node_returns_to_a_community_that_it_has_left():
    best = fit(load_dataset("karate"), 2)
    hard = best.ties.multiply(best.labels[:, None] == np.arange(2)).tocsr()
    hard.eliminate_zeros()
    problem = Problem.of(best.network)
    assert problem.refit(hard).cover().sum() == 34 + 6


def test_a_closed_climb_ends_at_a_fixed_point_within_the_ties_that_it_began_with():
    network = load_dataset("football")
    problem, member = Problem.of(network), np.eye(6)[np.arange(network.n_nodes) // 20]
    ties = sparse.csr_array(network.adjacency @ member + member)

    def joined(closed):
        optimum = problem.converge(ties, closed=closed)
        return (optimum.stakes.ties().toarray()[ties.toarray() == 0] > 0).sum(), problem.to_fit(optimum)

    (strays, result), (open_strays, _) = joined(True), joined(False)
    assert strays == 0 < open_strays
    pi, beta = m_step(network, e_step(network, result.pi, result.beta)[0])
    assert np.allclose(pi[:, None] * beta, result.u, atol=1e-4)


class NoNegativeIndex(np.ndarray):
    """In a kernel, a negative index is a label of −1 or a count that has run out."""

    def __getitem__(self, index):
        assert not_negative(index)
        return super().__getitem__(index)

    def __setitem__(self, index, value):
        assert not_negative(index)
        super().__setitem__(index, value)


def not_negative(index):
    return min(index) >= 0 if type(index) is tuple else type(index) is slice or index >= 0


def viewed(value, kind):
    """With every array in it, at any depth of named tuples, as a view of that kind."""
    if hasattr(value, "_fields"):
        return type(value)(*(viewed(each, kind) for each in value))
    return value.view(kind) if isinstance(value, np.ndarray) else value


def with_checked_arrays(function):
    return lambda *args: viewed(function(*(viewed(each, NoNegativeIndex) for each in args)), np.ndarray)


def kernel_module(path):
    return import_module(f"spaem_core.model.kernels.{path.stem}")


def each_kernel():
    return [(kernel_module(path), name) for path, name in stamps.kernels()]


@pytest.fixture
def python_kernels(monkeypatch):
    """The kernels run as plain Python, where an index outside an array raises and does not corrupt memory."""
    modules = [kernel_module(path) for path in stamps._FOLDER.glob("[a-z]*.py")]
    checked_numpy = SimpleNamespace(**vars(np))
    checked_numpy.zeros = checked_numpy.empty = lambda *args: np.zeros(*args).view(NoNegativeIndex)
    for module in modules:
        for name, value in vars(module).items():
            if hasattr(value, "py_func"):
                monkeypatch.setattr(module, name, value.py_func)
        if hasattr(module, "inner") or hasattr(module, "kernel"):
            monkeypatch.setattr(module, "np", checked_numpy, raising=False)
    for module, name in each_kernel():
        monkeypatch.setattr(module, name, with_checked_arrays(getattr(module, name)))
    # Only large networks prefetch, and prefetching has no Python form, so here it reads.
    monkeypatch.setattr(ascent, "UNCACHED_NODES", 4)
    monkeypatch.setattr(ascent, "prefetch", lambda array, index: array[index])
    # More repeats of the same loops would only cost time.
    monkeypatch.setattr(budget, "MOST_REPEATS", 2)
    monkeypatch.setattr(starts, "MOST_PLAIN_ITERATIONS", 5)
    monkeypatch.setattr(ascent, "MOST_SWEEPS", 2)
    monkeypatch.setattr(rewiring, "MOST_SWEEPS", 2)
    monkeypatch.setattr(dividing, "MOST_SWEEPS", 2)


@pytest.mark.filterwarnings("ignore:overflow encountered in scalar multiply")  # the hash is meant to wrap
@pytest.mark.parametrize("n", [2, 3, 4, 5, 7, 12])
def test_no_kernel_reads_outside_its_arrays(n, python_kernels):
    rng = np.random.default_rng(n)
    ends = np.append(rng.integers(n, size=(2, rng.integers(1, 4 * n))), [[0], [1]], axis=1)
    network = Network.from_edges(list(map(str, range(n))), *ends, rng.lognormal(0, 3, ends.shape[1]))
    scan = select_c(network, [1, n], restarts=1, workers=1)
    fit(network, min(n, 3), restarts=2, workers=1)
    fit(network, 2, restarts=1, search="random", workers=1)
    membership_probability(network, scan.fits[n].ties, compiled=True)
    find_levels(network, restarts=1, workers=1)


def test_the_first_calls_reach_every_kernel(monkeypatch):
    """One that they miss would be compiled while a user waits. Add a line to `_FIRST_CALLS` for it."""
    spies = {name: Mock(wraps=getattr(module, name)) for module, name in each_kernel()}
    for module, name in each_kernel():
        monkeypatch.setattr(module, name, spies[name])
    run_every_kernel()
    assert "climb" in spies and [name for name, spy in spies.items() if not spy.called] == []
    assert stamps.all_are_cached()


def test_an_edit_outdates_the_kernels_that_call_the_file_and_no_others(tmp_path, monkeypatch):
    def stamps_after(edited):
        model = tmp_path / edited.replace("/", "_")
        shutil.copytree(stamps._FOLDER.parent, model, ignore=shutil.ignore_patterns("__pycache__"))
        with (model / edited).open("a") as file:
            file.write("# edited")
        monkeypatch.setattr(stamps, "_FOLDER", model / "kernels")
        return {
            name: stamps.stamp(model / f"kernels/{name}.py") for name in ("likelihood", "climb", "partition")
        }

    before = stamps_after("search.py")

    def outdated(edited):
        return [name for name, stamp in stamps_after(edited).items() if stamp != before[name]]

    assert outdated("kernels/moves.py") == ["climb"]
    assert outdated("kernels/newton.py") == ["climb"]  # by way of ascent.py
    assert outdated("kernels/likelihood.py") == ["likelihood", "climb"]
    assert outdated("arrays.py") == ["likelihood", "climb", "partition"]

"""Before the kernels are compiled, and when their cache is in a bad way."""

import os
import runpy
import subprocess
import sys

import networkx as nx
import numba
import numpy as np
import psutil
import pytest

from spaem_core import Network
from spaem_core.evaluation.measures import nmi
from spaem_core.model.preview import sketch

KERNEL = """
from spaem_core.model.kernels.jit import exact_kernel

@exact_kernel
def double(x):
    return 2 * x
"""


def test_a_damaged_cache_repairs_itself(tmp_path, monkeypatch):
    def run():
        double = runpy.run_path(str(tmp_path / "kernel.py"))["double"]
        return f"{double(21)} {'loaded' if double.stats.cache_hits else 'compiled'}"

    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    (tmp_path / "kernel.py").write_text(KERNEL)
    assert run() == "42 compiled"
    [index], [code] = tmp_path.glob("*/*.nbi"), tmp_path.glob("*/*.nbc")
    code.write_bytes((whole := code.read_bytes())[:300] + bytes(2000) + whole[2300:])
    assert run() == "42 compiled"
    index.write_bytes(index.read_bytes()[:100])
    assert [run(), run()] == ["42 compiled", "42 loaded"]


def test_the_compiler_ends_when_the_server_is_killed(tmp_path):
    script = "from spaem_core.model import compilation; compilation._run_for({}, 'search')"
    env = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as server:
        compiler = psutil.Popen([sys.executable, "-c", script.format(server.pid)], env=env)
        server.kill()
    assert compiler.wait(120) == 1 and not list(tmp_path.glob("*/climb.*"))


def test_a_sketch_finds_planted_groups_and_is_a_true_fit():
    graph = nx.planted_partition_graph(4, 50, 0.3, 0.01, seed=0)
    graph.add_node("alone")
    network = Network.from_networkx(graph)
    found = sketch(network)
    assert nmi(found.labels, [*np.arange(200) // 50, -1]) == pytest.approx(1)
    assert found.ties.sum(axis=1) == pytest.approx(network.degrees)
    probability = (found.u[:, network.sources] * found.beta[:, network.targets]).sum(axis=0)
    assert found.log_likelihood == pytest.approx(2 * np.log(probability).sum())
    assert found.members("firm").sum(axis=1).tolist() == [1] * 200 + [0]

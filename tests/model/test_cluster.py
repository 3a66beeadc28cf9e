"""The same tasks on a local two-worker Dask cluster."""

import os
import runpy
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from distributed import LocalCluster

from spaem_core import InputError, fit, load_dataset, select_c
from spaem_core.cli import main
from spaem_core.evaluation.tables import TABLES, recompute, side_by_side
from spaem_core.model import parallel
from spaem_core.model.compilation import run_every_kernel
from spaem_core.model.parallel import cluster, run_tasks

ONE_ROW = replace(TABLES["weights"], rows=TABLES["weights"].rows[:1])


@pytest.fixture(scope="module")
def local_cluster():
    run_every_kernel()
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, **options) as local:
        yield local


def scale(local, count):
    local.scale(count)
    local.sync(local._correct_state)


@pytest.fixture
def workers(local_cluster):
    """With two workers, even after a test that has stopped them."""
    scale(local_cluster, 2)
    return local_cluster


def test_scans_fits_and_tables_are_identical_on_a_cluster(workers):
    network, before = load_dataset("karate"), workers.scheduler.n_tasks

    def work():
        fits = [*select_c(network, restarts=2).fits.values(), fit(network, 5, restarts=3)]
        return np.concatenate([each.u for each in fits]), recompute(ONE_ROW, 2)

    here = work()
    with cluster(workers.scheduler_address):
        there = work()
    assert np.array_equal(here[0], there[0]) and here[1].equals(there[1])
    assert workers.scheduler.n_tasks > before + 10


def test_the_flag_sends_the_command_there(workers, capfd):
    command = ["fit", "karate", "--restarts", "2"]
    main(command)
    here, before = capfd.readouterr().out, workers.scheduler.n_tasks
    assert main([*command, "--cluster", workers.scheduler_address]) == 0
    assert capfd.readouterr().out == here and workers.scheduler.n_tasks > before


def test_the_flag_sends_the_papers_tables_there(workers, monkeypatch, capfd):
    script, before = Path(__file__).parents[2] / "benchmarks" / "paper_tables.py", workers.scheduler.n_tasks
    flags = ["--table", "weights", "--networks", "2", "--cluster", workers.scheduler_address]
    monkeypatch.setitem(TABLES, "weights", ONE_ROW)
    monkeypatch.setattr(sys, "argv", [str(script), *flags])
    monkeypatch.syspath_prepend(script.parent)
    runpy.run_path(str(script))["main"]()
    printed = capfd.readouterr().out
    assert workers.scheduler.n_tasks > before
    assert all(figure in printed for figure in side_by_side(recompute(ONE_ROW, 2)).SPAEM)


def test_one_worker_gets_the_tasks_and_none_gets_a_message(workers, monkeypatch, capfd):
    monkeypatch.setattr(parallel, "CONNECT_SECONDS", 1)
    scale(workers, 1)
    with cluster(workers.scheduler_address):
        assert os.getpid() not in run_tasks(lambda _: os.getpid(), range(3))
        scale(workers, 0)
        with pytest.raises(InputError, match="has no workers"):
            run_tasks(abs, [1])
    assert main(["fit", "karate", "--cluster", workers.scheduler_address]) == 2
    assert f"Start one with `dask worker {workers.scheduler_address}`" in capfd.readouterr().err

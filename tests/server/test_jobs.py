import gc
import threading
import time

import numpy as np
import pytest

from spaem_core import InputError, Network
from spaem_core.model.progress import Progress
from spaem_core.server import jobs
from spaem_core.server.cache import Store, call_key, remembered
from spaem_core.server.workers.worker import WorkerLost

PATIENCE = 20
ANN, BOB, CY = ("ann", "fit"), ("bob", "fit"), ("cy", "fit")


def present():
    return True


class Work:
    """Reports until it is let go."""

    def __init__(self):
        self.calls, self.started, self.finish = 0, threading.Event(), threading.Event()

    def __call__(self, progress):
        self.calls += 1
        self.started.set()
        deadline = time.monotonic() + PATIENCE
        while not self.finish.wait(0.005) and time.monotonic() < deadline:
            progress(Progress(0.5, "working", "partial"))
        return "final"


def test_identical_work_is_done_once_and_outlives_one_of_its_watchers():
    work, key = Work(), object()
    job = jobs.join(key, work, ANN, present)
    assert jobs.join(key, work, BOB, present) is job
    job.leave(ANN)
    assert not job.done.wait(0.1)
    work.finish.set()
    assert job.done.wait(PATIENCE)
    assert jobs.join(key, work, CY, present).result == "final"
    assert work.calls == 1


def test_a_superseded_job_stops_and_can_be_started_again():
    work, key = Work(), object()
    job = jobs.join(key, work, ANN, present)
    job.leave(ANN)
    assert job.done.wait(PATIENCE) and job.stopped
    work.finish.set()
    again = jobs.join(key, work, ANN, present)
    assert again.done.wait(PATIENCE) and again.result == "final"


def test_an_abandoned_job_stops(monkeypatch):
    monkeypatch.setattr(jobs, "GRACE_SECONDS", 0.05)
    job = jobs.join(object(), Work(), ANN, lambda: False)
    assert job.done.wait(PATIENCE) and job.stopped


def test_large_jobs_queue_without_holding_up_light_ones():
    large = [Work() for _ in range(jobs.LARGE_AT_ONCE + 1)]
    for work in large[:-1]:
        jobs.join(object(), work, ANN, present, size="large")
        assert work.started.wait(PATIENCE)
    queued = jobs.join(object(), large[-1], ANN, present, size="large")
    light = jobs.join(object(), lambda progress: 1, BOB, present)
    assert light.done.wait(PATIENCE)
    assert not large[-1].started.is_set()
    for work in large:
        work.finish.set()
    assert queued.done.wait(PATIENCE) and queued.result == "final"


@pytest.mark.parametrize(
    ("error", "message"),
    [(InputError("c is 0"), "c is 0"), (KeyError("secret"), "log"), (WorkerLost(), "cut off")],
)
def test_a_failure_becomes_a_message(error, message):
    def fail(progress):
        raise error

    job = jobs.join(object(), fail, ANN, present)
    assert job.done.wait(PATIENCE)
    assert message in job.error and "secret" not in job.error
    assert job.was_cut_off == isinstance(error, WorkerLost)


def test_the_store_keeps_the_most_recently_used_within_its_bytes():
    store = Store(max_bytes=25_000, max_entries=10)
    store["a"], store["b"] = np.zeros(1000), np.zeros(1000)
    assert len(store["a"]) == 1000
    store["c"], store["d"], store["huge"] = np.zeros(1000), np.zeros(1000), np.zeros(10_000)
    assert store.bytes == 24_000
    for gone in ("b", "huge"):
        with pytest.raises(KeyError):
            store[gone]


def test_a_new_network_never_gets_the_result_of_a_dead_one():
    def names(network):
        return network.nodes

    for index in range(30):
        assert remembered(names, Network.from_edges(["a", f"b{index}"], [0], [1])) == ("a", f"b{index}")
        gc.collect(0)


def test_calls_are_told_apart_by_their_arguments():
    assert call_key(len, 1, seed=2) == call_key(len, 1, seed=2) != call_key(len, 1, seed=3)

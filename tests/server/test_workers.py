import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import psutil
import pytest

from spaem_core import InputError, find_levels, fit, load_dataset, select_c
from spaem_core.model import compilation
from spaem_core.model.progress import Progress
from spaem_core.server.workers import pool
from spaem_core.server.workers.exchange import Exchange
from spaem_core.server.workers.worker import Worker, WorkerLost

PATIENCE = 120


def nothing():
    pass


def cannot_start():
    sys.exit(1)


def ignore(progress):
    pass


def process_id(progress):
    print("A stray line")
    return os.getpid()


def fail(error, progress):
    raise error


def die(progress):
    psutil.Process().kill()


def report_until(gate, progress, stopped=None):
    try:
        while not gate.exists():
            progress(Progress(0.5, "working", os.getpid()))
            time.sleep(0.01)
    finally:
        if stopped:
            stopped.touch()
    return os.getpid()


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture(scope="module")
def worker():
    compilation.wait_until_compiled()
    worker = Worker(nothing, niceness=1)
    assert worker.has_started.wait(PATIENCE)
    yield worker
    worker.close()


def test_work_is_done_in_another_process_at_its_priority(worker):
    done_by = psutil.Process(worker.run(process_id, ignore))
    assert done_by.pid != os.getpid()
    lower = psutil.BELOW_NORMAL_PRIORITY_CLASS if psutil.WINDOWS else min(psutil.Process().nice() + 1, 19)
    assert done_by.nice() == lower


def test_a_result_is_that_of_this_process_and_refers_to_the_very_network_asked_of(worker):
    network = load_dataset("dolphins")
    levels, own = worker.run(partial(find_levels, network), ignore), find_levels(network)
    assert all(each.network is network for each in levels.fits)
    assert any(each is levels.default for each in levels.fits)
    assert all(np.array_equal(a.u, b.u) for a, b in zip(levels.fits, own.fits, strict=True))
    assert not levels.default.ties.data.flags.writeable


def test_a_fit_keeps_its_identity_from_one_message_to_the_next_and_what_was_worked_out():
    server, child, network = Exchange(), Exchange(), load_dataset("karate")
    copy = child.unpack(server.pack(network, is_request=True))
    scan = select_c(copy)
    expected = scan.best().membership_probability().toarray()
    first = server.unpack(child.pack(scan.best()))
    assert server.unpack(child.pack(scan)).best() is first and first.network is network
    assert np.array_equal(vars(first)["_membership"].toarray(), expected)
    assert child.unpack(server.pack(first, is_request=True)) is scan.best()


def test_a_network_that_comes_again_is_given_its_earlier_copy_and_no_other_is():
    def sent(value):
        return Exchange().unpack(Exchange().pack(value, is_request=True))

    network = load_dataset("lesmis")
    assert sent(fit(network, 1)).network is sent(network) is not network
    assert not sent(network.without_weights()).is_weighted and sent(network).is_weighted


def test_raising_from_progress_stops_the_work_and_leaves_other_jobs_running(worker, tmp_path):
    def cancel(progress):
        if progress.partial:
            raise KeyError(progress.message)

    gate, stopped = tmp_path / "gate", tmp_path / "stopped"
    with ThreadPoolExecutor() as threads:
        other = threads.submit(worker.run, partial(report_until, gate), ignore)
        with pytest.raises(KeyError, match="working"):
            worker.run(partial(report_until, gate, stopped=stopped), cancel)
        assert stopped.exists() and not other.done()
        gate.touch()
    assert other.result() == worker.run(process_id, ignore) and worker.load == 0


@pytest.mark.parametrize(
    ("error", "kind", "text"),
    [
        (InputError("c is 0"), InputError, "^c is 0$"),
        (MemoryError("full"), MemoryError, "full"),
        (KeyError("slip"), RuntimeError, "in fail"),
    ],
)
def test_an_error_comes_back_as_a_message_or_with_its_traceback(worker, error, kind, text):
    with pytest.raises(kind, match=text):
        worker.run(partial(fail, error), ignore)


def test_a_worker_that_is_killed_says_so_and_is_replaced(worker):
    before = worker.run(process_id, ignore)
    with pytest.raises(WorkerLost):
        worker.run(die, ignore)
    until(lambda: worker.is_ready)
    assert worker.run(process_id, ignore) != before


@pytest.fixture
def empty_pool(monkeypatch):
    monkeypatch.setattr(pool, "_prompt", [])
    monkeypatch.setattr(pool, "_patient", [])
    yield
    for each in pool._prompt + pool._patient:
        each.close()


def test_jobs_are_done_here_if_no_worker_can_start(empty_pool, caplog):
    pool.start(cannot_start)
    assert pool.run(process_id, ignore, is_patient=False) == os.getpid()
    assert "could not start" in caplog.text


def test_patient_work_has_its_own_worker_and_a_crowd_gets_another(empty_pool, tmp_path, monkeypatch):
    monkeypatch.setattr(pool, "thread_count", lambda _: 3)
    pool.start(nothing)
    prompt, patient = (pool.run(process_id, ignore, is_patient=each) for each in (False, True))
    with ThreadPoolExecutor(5) as threads:
        try:
            for count in range(1, 5):
                threads.submit(pool.run, partial(report_until, tmp_path / "gate"), ignore, is_patient=False)
                until(lambda count=count: sum(each.load for each in pool._prompt) == count)
            until(lambda: pool._prompt[-1].is_ready)
            another = pool.run(process_id, ignore, is_patient=False)
        finally:
            (tmp_path / "gate").touch()
    assert len({os.getpid(), prompt, patient, another}) == 4 and len(pool._prompt) == 2


def test_a_worker_ends_with_a_server_that_is_killed():
    program = (
        "import gc, psutil; from spaem_core.server.workers.worker import Worker\n"
        "worker = Worker(gc.enable, 0); worker.has_started.wait()\n"
        "print(worker.process.pid, flush=True); psutil.Process().kill()"
    )
    # The worker holds the server's stderr, so this returns only once it has gone too.
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=PATIENCE)
    assert int(ended.stdout) and not ended.stderr

"""Run independent tasks on threads or on a Dask cluster, with progress and a way to stop them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import Context, ContextVar, copy_context
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

import numpy as np

from spaem_core.model import arguments
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.network import Bools, InputError

Task = TypeVar("Task")
Result = TypeVar("Result")

HEARTBEAT_SECONDS = 0.1
CONNECT_SECONDS = 5

_stop: ContextVar[Bools] = ContextVar("stop")
_inside_task: ContextVar[bool] = ContextVar("inside_task", default=False)
_client: ContextVar[Any] = ContextVar("client", default=None)


def stop_flag() -> Bools:
    """One element, set once the current work is cancelled. An array, so that compiled loops can watch it."""
    return _stop.get(np.zeros(1, dtype=bool))


def raise_if_stopped() -> None:
    if stop_flag()[0]:
        raise CancelledError


def supervise(work: Callable[[OnProgress], Result], progress: OnProgress | None, message: str) -> Result:
    """Return `work(report)`, passing its reports to `progress` and repeating the last while it is silent.

    `progress` is only ever called on the caller's thread. If it raises, the work stops.
    """
    arguments.callback("progress", progress)
    if progress is None:
        return work(lambda _: None)
    latest = Progress(0.0, message)
    progress(latest)
    reports: SimpleQueue[Progress | None] = SimpleQueue()
    with ThreadPoolExecutor(1, "spaem-work") as pool, _stopping_on_error(stop := stop_flag()):
        context = copy_context()
        context.run(_stop.set, stop)
        outcome = pool.submit(context.run, work, reports.put)
        outcome.add_done_callback(lambda _: reports.put(None))
        while True:
            with suppress(Empty):
                if (report := reports.get(timeout=HEARTBEAT_SECONDS)) is None:
                    break
                latest = report
            progress(latest)
    return outcome.result()


def run_tasks(
    function: Callable[[Task], Result],
    tasks: Iterable[Task],
    progress: OnProgress | None = None,
    workers: int | None = None,
) -> list[Result]:
    """`[function(task) for task in tasks]`, on `workers` threads (None: one a core) or on the cluster.

    The `partial` of each report lists the results so far. Fits and tasks started from inside a task
    run on that task's thread, and stop when it is cancelled.
    """
    pending = list(tasks)

    def collect(report: OnProgress) -> list[Result]:
        results: list[Result] = []
        for result in stream_tasks(function, pending, workers):
            results.append(result)
            report(
                Progress(len(results) / len(pending), f"{len(results)} of {len(pending)} done", results[:])
            )
        return results

    return supervise(collect, progress, f"0 of {len(pending)} done")


def stream_tasks(
    function: Callable[[Task], Result], tasks: list[Task], workers: int | None = None, *, brief: bool = False
) -> Iterator[Result]:
    """Yield `function(task)` for each task in order, as the results arrive.

    joblib looks for results every 10 ms, which is longer than `brief` tasks take, so those bypass it.
    """
    threads = min(thread_count(workers), len(tasks))
    client, stop = _client.get(), stop_flag()
    run = partial(_run_task, function, stop)
    if client is not None and tasks:
        yield from _on_cluster(client, run, tasks)
        return
    if threads <= 1:
        yield from map(run, tasks)
        return
    if brief:
        with ThreadPoolExecutor(threads, "spaem-task") as pool, _stopping_on_error(stop):
            yield from pool.map(run, tasks)
        return

    import joblib

    parallel = joblib.Parallel(threads, backend="threading", return_as="generator", batch_size=1)
    results = parallel(joblib.delayed(run)(task) for task in tasks)
    try:
        for result in results:
            raise_if_stopped()
            yield result
    except BaseException as error:
        stop[0] = True
        results.throw(error)  # lets joblib drop the tasks that are still waiting


def thread_count(workers: int | None) -> int:
    """How many tasks run at once on this machine."""
    if workers is not None:
        workers = arguments.whole_number("workers", workers, 1)
    if _inside_task.get():
        return 1
    if workers is None:
        import joblib

        return joblib.cpu_count()
    return workers


@contextmanager
def cluster(address: str | None) -> Iterator[None]:
    """Send the tasks that this thread starts to the Dask scheduler at `address`. None changes nothing."""
    if address is None:
        yield
        return
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            'A cluster needs Dask. Install it with: pip install "spaem-explorer[cluster]"'
        ) from error
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, TypeError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address!r}. Start one with `dask scheduler` "
            "and give the address it prints, such as tcp://127.0.0.1:8786."
        ) from error
    token = _client.set(client)
    try:
        _require_worker(client)
        yield
    finally:
        _client.reset(token)
        client.close()


def _require_worker(client: Any) -> None:
    try:
        client.wait_for_workers(1, timeout=CONNECT_SECONDS)
    except TimeoutError as error:
        address = client.scheduler.address
        raise InputError(
            f"The Dask scheduler at {address} has no workers. Start one with `dask worker {address}`."
        ) from error


def _on_cluster(client: Any, run: Callable[[Task], Result], tasks: list[Task]) -> Iterator[Result]:
    """joblib would run the tasks on this machine if the cluster had only one thread."""
    _require_worker(client)
    [shared] = client.scatter([run], broadcast=True, hash=False)  # it holds the network, so it is sent once
    sent = client.scatter(tasks, hash=False)
    futures = [client.submit(operator.call, shared, task, pure=False) for task in sent]
    try:
        for future in futures:
            while not future.done():
                raise_if_stopped()
                _require_worker(client)
                with suppress(TimeoutError):
                    future.exception(timeout=HEARTBEAT_SECONDS)
            yield future.result()
    except CancelledError as error:
        raise_if_stopped()
        raise InputError("A Dask worker left, and its tasks were lost. Please try again.") from error
    finally:
        client.cancel(futures)


@contextmanager
def _stopping_on_error(stop: Bools) -> Iterator[None]:
    try:
        yield
    except BaseException:
        stop[0] = True
        raise


def _run_task(function: Callable[[Task], Result], stop: Bools, task: Task) -> Result:
    def run() -> Result:
        _stop.set(stop)
        _inside_task.set(True)
        raise_if_stopped()
        result = function(task)
        raise_if_stopped()  # a compiled loop that was stopped returns half-finished work
        return result

    return Context().run(run)

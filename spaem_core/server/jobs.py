"""Work on background threads, shared by all who ask for it and stopped when nobody waits for it."""

import logging
import threading
import time
import weakref
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Literal

from spaem_core.model.progress import OnProgress, Progress
from spaem_core.network import InputError
from spaem_core.server.cache import Store, current_owner
from spaem_core.server.process import return_memory
from spaem_core.server.workers.worker import WorkerLost

# Patient work has a low priority. So has large work, which also queues for its turn, to bound the memory.
Size = Literal["small", "patient", "large"]
Watcher = tuple[str, str]  # a user, and what they want the job for

GRACE_SECONDS = 8.0  # lets a dropped connection or a reloaded page find its job again
LARGE_AT_ONCE = 2

_log = logging.getLogger(__name__)
_lock = threading.Lock()
_jobs: "weakref.WeakValueDictionary[Hashable, Job]" = weakref.WeakValueDictionary()
_finished = Store(max_bytes=250_000_000, max_entries=600)
_lanes = threading.Semaphore(LARGE_AT_ONCE)


class Unwanted(Exception):
    """Raised into work that nobody waits for any more."""


class Job:
    def __init__(self, key: Hashable, size: Size, is_kept: bool = True) -> None:
        self.key, self.size = key, size
        self._is_kept, self._owner = is_kept, current_owner()
        self.progress = Progress(0.0, "")
        self.result: Any = None  # the best so far, until `done` is set
        self.error: str | None = None
        self.done = threading.Event()
        self.stopped = False
        self.was_cut_off = False  # perhaps because of another job, so it is worth trying again
        self._watchers: dict[Watcher, Callable[[], bool]] = {}
        self._last_wanted = time.monotonic()

    def leave(self, watcher: Watcher) -> None:
        with _lock:
            self._watchers.pop(watcher, None)

    def _report(self, progress: Progress) -> None:
        with _lock:
            if any(is_present() for is_present in self._watchers.values()):
                self._last_wanted = time.monotonic()
            elif not self._watchers or time.monotonic() - self._last_wanted > GRACE_SECONDS:
                self.stopped = True
        if self.stopped:
            raise Unwanted
        self.progress = Progress(progress.fraction, progress.message)
        if progress.partial is not None:
            self.result = progress.partial

    def _run(self, work: Callable[[OnProgress], Any]) -> None:
        try:
            with self._turn():
                self.result = work(self._report)
            if self._is_kept:
                _finished.put(self.key, self, self._owner)
        except Unwanted:
            pass
        except InputError as error:
            self.error = str(error)
        except WorkerLost:
            self.error = "This work was cut off, most likely because the computer ran out of memory."
            self.was_cut_off = True
        except MemoryError:
            self.error = "The computer ran out of memory. Try fewer communities or a smaller network."
        except Exception:
            _log.exception("Background work failed")
            self.error = "This could not be computed. The server's log has the details."
        with _lock:
            self._watchers.clear()
            self.done.set()
        if self.size == "large":
            return_memory()

    @contextmanager
    def _turn(self) -> Iterator[None]:
        if self.size != "large":
            yield
            return
        while not _lanes.acquire(timeout=0.2):
            self._report(Progress(0.0, "waiting for other large jobs to finish"))
        try:
            yield
        finally:
            _lanes.release()


def wait_for_large_jobs() -> None:
    """Return once none has run for a moment, since reading a large file is followed by fitting it."""
    while True:
        with _lock:
            running = [job for job in _jobs.values() if job.size == "large" and not job.done.is_set()]
        if not running:
            return
        running[0].done.wait()
        time.sleep(1)


def join(
    key: Hashable,
    work: Callable[[OnProgress], Any],
    watcher: Watcher,
    is_present: Callable[[], bool],
    size: Size = "small",
    is_kept: bool = True,
) -> Job:
    """The job for `key`, started if it is neither running nor remembered. Only one that `is_kept` will be."""
    with suppress(KeyError):
        return _finished[key]
    with _lock:
        job = _jobs.get(key)
        if job is None or job.stopped or job.error:
            job = _jobs[key] = Job(key, size, is_kept)
            threading.Thread(target=job._run, args=(work,), name="spaem-job", daemon=True).start()
        if not job.done.is_set():
            job._watchers[watcher] = is_present
    return job


def finished(key: Hashable) -> Any:
    """The result of the job for `key` if that is remembered, or else None."""
    with suppress(KeyError):
        return _finished[key].result
    return None

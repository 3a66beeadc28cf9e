"""Which process does a job."""

import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from spaem_core.model.parallel import thread_count
from spaem_core.model.progress import OnProgress
from spaem_core.server.workers.worker import Worker

_MOST_PROMPT_WORKERS = 4
_PROMPT_NICENESS = 5  # every user waits for the server, so it comes first
_PATIENT_NICENESS = 15
_THREAD_NICENESS = 5  # mild, because a starved thread that holds the GIL stalls everyone

_lock = threading.Lock()
_prompt: list[Worker] = []
_patient: list[Worker] = []  # at a low priority
_prompt_limit = 0


def start(warm_up: Callable[[], None]) -> None:
    """Returns once the workers are ready. Until then, jobs run in this process."""
    global _prompt_limit
    _prompt_limit = min(thread_count(None) - 1, _MOST_PROMPT_WORKERS)  # one core is the server's
    for group, niceness in (_prompt, _PROMPT_NICENESS), (_patient, _PATIENT_NICENESS):
        group.append(worker := Worker(warm_up, niceness))
        worker.has_started.wait()


def run(work: Callable[..., Any], progress: OnProgress, *, is_patient: bool) -> Any:
    """`work(progress=progress)`, in the least busy worker of its kind."""
    with _lock:
        group = _patient if is_patient else _prompt
        worker = min((each for each in group if each.is_ready), key=lambda each: each.load, default=None)
        # Each takes a quarter of a gigabyte, so more are only started once there is a crowd.
        is_crowded = worker and worker.load > 1 and not is_patient and all(each.is_ready for each in group)
        if worker and is_crowded and len(group) < _prompt_limit:
            group.append(Worker(worker.warm_up, _PROMPT_NICENESS))
    return worker.run(work, progress) if worker else run_here(work, progress, is_patient=is_patient)


def run_here(work: Callable[..., Any], progress: OnProgress, *, is_patient: bool) -> Any:
    """The same on the calling thread, which must be the job's own."""
    if is_patient and sys.platform == "linux":  # elsewhere a priority is the whole process's
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _THREAD_NICENESS)
    return work(progress=progress)

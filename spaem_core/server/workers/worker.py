"""The server's side of a worker process."""

import logging
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count
from queue import Empty, SimpleQueue
from subprocess import PIPE, Popen
from typing import Any

from spaem_core.model.parallel import HEARTBEAT_SECONDS
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.server.workers.exchange import Exchange
from spaem_core.server.workers.pipes import Kind, Pipes

# The priority is set first, since on Linux it holds only for the threads that are started afterwards.
# Ctrl+C is for the server, whose end is the worker's too.
_PROGRAM = """
import signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path[:] = {path!r}
import psutil
if {niceness}:
    process = psutil.Process()
    process.nice(psutil.BELOW_NORMAL_PRIORITY_CLASS if psutil.WINDOWS else process.nice() + {niceness})
from spaem_core.server.workers.child import serve
serve({warm_up!r})
"""

_log = logging.getLogger(__name__)
_job_numbers = count(1)

Replies = SimpleQueue[tuple[Kind, bytes] | None]  # None once the process has died


class WorkerLost(Exception):
    """The process died, which is how a system that is short of memory ends the largest one."""


class Worker:
    """A process that takes any number of jobs at once, and is replaced if it dies."""

    def __init__(self, warm_up: Callable[[], None], niceness: int) -> None:
        self.warm_up = warm_up
        name = f"{warm_up.__module__}:{warm_up.__qualname__}"
        self._program = _PROGRAM.format(path=sys.path, niceness=niceness, warm_up=name)
        self._pipes: Pipes | None = None
        self._replies: dict[int, Replies] = {}
        self._is_closed = False
        self.process: Popen[bytes] | None = None
        self.has_started = threading.Event()  # or has failed to
        threading.Thread(target=self._keep_alive, name="spaem-worker", daemon=True).start()

    @property
    def is_ready(self) -> bool:
        return self._pipes is not None

    @property
    def load(self) -> int:
        return len(self._replies)

    def run(self, work: Callable[..., Any], progress: OnProgress) -> Any:
        """`work(progress=progress)`. Raising from `progress` stops the work, and passes on once it has."""
        job, exchange = next(_job_numbers), Exchange()
        replies = self._replies[job] = SimpleQueue()
        try:
            if not (pipes := self._pipes):
                raise WorkerLost
            with suppress(OSError):  # the loss comes as a reply
                pipes.send(job, "start", exchange.pack(work, is_request=True))
            for kind, value in _unpacked(replies, exchange):
                if kind == "result":
                    return value
                if kind == "error":
                    raise value
                try:
                    progress(value)
                except Exception:
                    _stop(pipes, job, replies)
                    raise
            raise WorkerLost
        finally:
            del self._replies[job]

    def close(self) -> None:
        self._is_closed = True
        if self.process:
            self.process.kill()

    def _keep_alive(self) -> None:
        while self._serve_one_life() and not self._is_closed:
            pass
        if not self._is_closed:
            _log.warning("A worker process could not start, so the server does its jobs itself.")
        self.has_started.set()

    def _serve_one_life(self) -> bool:
        """Returns whether the process ever got ready."""
        command, was_ready = [sys.executable, "-c", self._program], False
        with suppress(OSError), Popen(command, stdin=PIPE, stdout=PIPE) as self.process:
            assert self.process.stdout and self.process.stdin
            for job, kind, message in (pipes := Pipes(self.process.stdout, self.process.stdin)):
                if kind == "ready":
                    self._pipes, was_ready = pipes, True
                    self.has_started.set()
                elif replies := self._replies.get(job):
                    replies.put((kind, message))
                del message  # or a large one would stay until the next job
            self._pipes = None
            for replies in list(self._replies.values()):
                replies.put(None)
        return was_ready


def _unpacked(replies: Replies, exchange: Exchange) -> Iterator[tuple[Kind, Any]]:
    """While the worker is silent its last report is repeated, so that the caller can still cancel."""
    latest: tuple[Kind, Any] = "progress", Progress(0.0, "")
    while True:
        with suppress(Empty):
            if (reply := replies.get(timeout=HEARTBEAT_SECONDS)) is None:
                return
            latest = reply[0], exchange.unpack(reply[1])
        yield latest


def _stop(pipes: Pipes, job: int, replies: Replies) -> None:
    """Returns once the job has ended. Until then it holds its memory, and so its place in any queue."""
    with suppress(OSError):
        pipes.send(job, "stop")
    while (reply := replies.get()) and reply[0] == "progress":
        pass

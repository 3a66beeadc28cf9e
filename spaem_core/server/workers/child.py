"""A worker process. It does each job on a thread, and ends when the server does."""

import gc
import os
import pkgutil
import sys
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import replace
from typing import Any

from spaem_core.model.parallel import HEARTBEAT_SECONDS
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.network import InputError
from spaem_core.server.process import return_memory, share_cores
from spaem_core.server.workers.exchange import Exchange
from spaem_core.server.workers.pipes import Kind, Pipes


def serve(warm_up: str) -> None:
    """`warm_up` names a function, as module:name, that loads what the first job would have to wait for."""
    pipes = Pipes(sys.stdin.buffer, os.fdopen(os.dup(1), "wb"))
    os.dup2(2, 1)  # a stray print must not get into the pipes
    pkgutil.resolve_name(warm_up)()
    share_cores()
    gc.freeze()
    with suppress(OSError):
        pipes.send(0, "ready")
    wanted: set[int] = set()
    for job, kind, message in pipes:
        if kind == "start":
            wanted.add(job)
            threading.Thread(target=_do, args=(pipes, job, message, wanted)).start()
        else:
            wanted.discard(job)
        del message  # or a large one would stay until the next job
    os._exit(0)  # without waiting for the jobs


def _do(pipes: Pipes, job: int, request: bytes, wanted: set[int]) -> None:
    with suppress(OSError):
        _answer(request, lambda kind, message: pipes.send(job, kind, message), lambda: job in wanted)
    wanted.discard(job)
    return_memory()


def _answer(request: bytes, send: Callable[[Kind, bytes], None], is_wanted: Callable[[], bool]) -> None:
    exchange = Exchange()
    try:
        report = _reporter(lambda progress: send("progress", exchange.pack(progress)), is_wanted)
        send("result", exchange.pack(exchange.unpack(request)(progress=report)))
    except (InputError, MemoryError, CancelledError) as error:
        send("error", exchange.pack(error))
    except Exception:
        send("error", exchange.pack(RuntimeError(f"In a worker process:\n{traceback.format_exc()}")))


def _reporter(send: OnProgress, is_wanted: Callable[[], bool]) -> OnProgress:
    """Passes on a report now and then, and each partial result at most once."""
    sent_at = time.monotonic()
    latest: Any = None
    sent: Any = None

    def report(progress: Progress) -> None:
        nonlocal sent_at, latest, sent
        if not is_wanted():
            raise CancelledError
        latest = latest if progress.partial is None else progress.partial
        if time.monotonic() - sent_at >= HEARTBEAT_SECONDS:
            send(replace(progress, partial=None if latest is sent else latest))
            sent_at, sent = time.monotonic(), latest

    return report

"""Compile the kernels without making anyone wait: in child processes, which fill numba's cache."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

from spaem_core.model.kernels.stamps import all_are_cached
from spaem_core.model.levels.evidence import evidence
from spaem_core.model.levels.search import find_levels
from spaem_core.model.membership.probability import membership_probability
from spaem_core.model.parallel import HEARTBEAT_SECONDS
from spaem_core.model.preview import preview
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.search import fit
from spaem_core.network import Network

TYPICAL_SECONDS = 20
MOST_SECONDS = 300

# Between them, these calls must reach every `@kernel` in kernels/. Each is given two triangles and a bridge.
# Each lane has a process of its own, so the two should take about as long, and share few kernels.
_FIRST_CALLS: dict[str, list[Callable[[Network], object]]] = {
    "search": [
        lambda network: fit(network, 2, restarts=1),
        lambda network: fit(network, 2, restarts=1, search="random"),
        lambda network: find_levels(network, restarts=1, workers=1),
    ],
    "certainty": [
        evidence,
        lambda network: membership_probability(network, preview(network, 2).ties, compiled=True),
    ],
}

_ready = threading.Event()
_started = threading.Lock()  # taken once and never released


def is_compiled() -> bool:
    """Whether a fit can start without waiting for the compiler. It does not import numba."""
    if not _ready.is_set() and all_are_cached():
        _ready.set()
    return _ready.is_set()


def compile_in_background() -> None:
    """Start compiling, or loading from the cache, unless that has been done. Returns at once."""
    if _started.acquire(blocking=False):
        threading.Thread(target=_compile, name="spaem-compile", daemon=True).start()


def wait_until_compiled(progress: OnProgress | None = None) -> None:
    """Return once `is_compiled()`. Raising from `progress` ends the wait but not the compilation."""
    compile_in_background()
    began = time.monotonic()
    while not is_compiled():
        if progress:
            waited = (time.monotonic() - began) / TYPICAL_SECONDS
            progress(Progress(min(waited, 0.95), "preparing the fast search (first run only)"))
        _ready.wait(HEARTBEAT_SECONDS)


def run_every_kernel() -> None:
    for lane in _FIRST_CALLS:
        _run(lane)


def _run(lane: str) -> None:
    network = Network.from_edges(list("abcdef"), [0, 0, 1, 2, 3, 3, 4], [1, 2, 2, 3, 4, 5, 5])
    for call in _FIRST_CALLS[lane]:
        call(network)


def _run_for(parent: int, lane: str) -> None:
    """In a child process, which ends when its parent does, however that was stopped."""

    def end_with_parent() -> None:
        with suppress(psutil.NoSuchProcess):
            psutil.Process(parent).wait()
        os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
    process = psutil.Process()  # the provisional pictures come first
    process.nice(psutil.BELOW_NORMAL_PRIORITY_CLASS if psutil.WINDOWS else process.nice() + 10)
    _run(lane)


def _compile() -> None:
    try:
        if not all_are_cached():
            _compile_in_children()
        run_every_kernel()  # loads the cache, or compiles here if the children could not write one
    finally:
        _ready.set()  # after a failure too: the next fit then raises it where someone can see


def _compile_in_children() -> None:
    from spaem_core.model.kernels.caching import ensure_cache_folder

    ensure_cache_folder()
    # Daemons, unlike a pool's threads, do not hold up Ctrl+C.
    lanes = [threading.Thread(target=_compile_in_child, args=(lane,), daemon=True) for lane in _FIRST_CALLS]
    for thread in lanes:
        thread.start()
    for thread in lanes:
        thread.join()


def _compile_in_child(lane: str) -> None:
    code = f"import sys; sys.path[:] = {sys.path!r}; import {__name__} as this; "
    code += f"this._run_for({os.getpid()}, {lane!r})"
    with suppress(OSError, subprocess.TimeoutExpired):
        subprocess.run(
            [sys.executable, "-c", code], stdin=subprocess.DEVNULL, capture_output=True, timeout=MOST_SECONDS
        )

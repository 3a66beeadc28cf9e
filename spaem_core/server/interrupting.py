"""Cancelling work that reports no progress, such as reading a file."""

import ctypes
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import TypeVar

from spaem_core.model.parallel import HEARTBEAT_SECONDS
from spaem_core.model.progress import OnProgress, Progress

Result = TypeVar("Result")


class _Interrupt(BaseException):
    """Like Ctrl+C, it passes through `except Exception`."""


def interruptible(work: Callable[[], Result], progress: OnProgress) -> Result:
    """`work()`, which raising from `progress` stops at its next line of Python. It must take no lock."""
    outcome: Future[Result] = Future()

    def run() -> None:
        with suppress(_Interrupt):
            try:
                outcome.set_result(work())
            except Exception as error:
                outcome.set_exception(error)

    thread = threading.Thread(target=run, name="spaem-read", daemon=True)
    thread.start()
    try:
        while not wait([outcome], HEARTBEAT_SECONDS).done:
            progress(Progress(0.0, ""))
    except BaseException:
        if not outcome.done():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(thread.ident or 0), ctypes.py_object(_Interrupt)
            )
        thread.join()
        raise
    return outcome.result()

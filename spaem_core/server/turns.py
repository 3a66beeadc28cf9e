"""Pages are drawn one at a time, in the order in which they were asked for.

Threads that share the GIL all finish late. Taking turns, only the last does.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from heapq import heappop, heappush

LONGEST_TURN_SECONDS = 0.25  # a page that takes longer goes on beside the others

_changed = threading.Condition()
_queue: list[tuple[float, int]] = []  # when each waiting page was asked for, and its thread
_holder: int | None = None
_held_until = 0.0
_page = threading.local()


@contextmanager
def taking_turns(asked_at: float) -> Iterator[None]:
    """`asked_at` is by `time.monotonic`."""
    _page.asked_at = asked_at
    _take()
    try:
        yield
    finally:
        _pass_on()


@contextmanager
def standing_aside() -> Iterator[None]:
    """Let other pages go on while this one waits. It keeps its place in the queue."""
    had_turn = _pass_on()
    try:
        yield
    finally:
        if had_turn:
            _take()


def _take() -> None:
    global _holder, _held_until
    with _changed:
        heappush(_queue, place := (_page.asked_at, threading.get_ident()))
        while (left := _held_until - time.monotonic()) > 0 or _queue[0] != place:
            _changed.wait(left if _queue[0] == place else None)
        _holder, _held_until = heappop(_queue)[1], time.monotonic() + LONGEST_TURN_SECONDS
        _changed.notify_all()


def _pass_on() -> bool:
    global _holder, _held_until
    with _changed:
        if _holder != threading.get_ident():
            return False
        _holder, _held_until = None, 0.0
        _changed.notify_all()
        return True

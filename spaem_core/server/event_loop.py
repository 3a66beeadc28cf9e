"""An event loop that keeps sending while other threads compute.

A page is about ninety small messages, and for each asyncio makes several system calls. Each call gives up the
GIL, and getting it back from a busy thread takes a millisecond. All users share the loop, so one busy thread
would hold the whole server to a few pages a second. This loop makes each call once for many messages.

It also stands in for Windows' usual loop, which stops listening for good if a browser gives up while it is
connecting (python/cpython#93821).
"""

import asyncio
import select
import selectors
import socket
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

TICK_SECONDS = 0.01  # the longest that a message or a ready socket waits for others to join it
_MOST_HELD_BYTES = 64_000  # more goes out at once, so that a slow reader still holds up its writer
MOST_SELECTED = 500  # Windows' select() raises above 512 sockets, and a browser opens up to eight

Ready = list[tuple[selectors.SelectorKey, int]]


class BatchingLoop(asyncio.SelectorEventLoop):
    def __init__(self) -> None:
        self._sparing = _SparingSelector()
        super().__init__(self._sparing)

    async def create_server(self, protocol_factory: Callable[[], Any], *args: Any, **kwargs: Any) -> Any:
        def batched_protocol() -> Any:
            protocol = protocol_factory()
            connect = protocol.connection_made
            protocol.connection_made = lambda transport: connect(_Outbox(transport, self._sparing.unsent))
            return protocol

        return await super().create_server(batched_protocol, *args, **kwargs)

    def _write_to_self(self) -> None:
        """How asyncio wakes the loop for another thread's callback. If it is renamed, only speed is lost."""
        self._sparing.was_called = True
        if not self._sparing.is_ticking:
            super()._write_to_self()  # type: ignore[misc]


class ChunkedSelector(selectors.SelectSelector):
    """select() for any number of sockets. Too many for one call are polled in chunks, once a tick."""

    def select(self, timeout: float | None = None) -> Ready:
        if len(self.get_map()) <= MOST_SELECTED:
            return super().select(timeout)
        keys, ready = list(self.get_map().values()), []
        for start in range(0, len(keys), MOST_SELECTED):
            ready += _poll(keys[start : start + MOST_SELECTED])
        if not ready:
            time.sleep(TICK_SECONDS if timeout is None else min(timeout, TICK_SECONDS))
        return ready


def _poll(keys: list[selectors.SelectorKey]) -> Ready:
    readers = [key.fd for key in keys if key.events & selectors.EVENT_READ]
    writers = [key.fd for key in keys if key.events & selectors.EVENT_WRITE]
    readable, writable, failed = map(set, select.select(readers, writers, writers, 0))
    writable |= failed  # which is how Windows reports a failed connection
    events = [
        selectors.EVENT_READ * (key.fd in readable) | selectors.EVENT_WRITE * (key.fd in writable)
        for key in keys
    ]
    return [(key, each) for key, each in zip(keys, events, strict=True) if each]


if sys.platform == "win32":
    _SystemSelector = ChunkedSelector
else:
    _SystemSelector = selectors.DefaultSelector


class _SparingSelector(_SystemSelector):
    def __init__(self) -> None:
        super().__init__()
        self.unsent: list[_Outbox] = []
        self.was_called = False  # by another thread
        self.is_ticking = False  # then the loop will soon wake by itself
        self._polled_at = 0.0

    def select(self, timeout: float | None = None) -> Ready:
        if timeout == 0 and time.monotonic() - self._polled_at < TICK_SECONDS:
            return []  # the loop has more to do
        while self.unsent:
            self.unsent.pop().flush()
            timeout = 0  # a failed write leaves a callback
        if timeout != 0:
            # Cleared first, so that a call from now on is either seen below or wakes the loop.
            self.is_ticking = False
            if self.was_called:
                self.was_called, self.is_ticking = False, True
                timeout = min(timeout or TICK_SECONDS, TICK_SECONDS)
        ready = super().select(timeout)
        self._polled_at = time.monotonic()
        return ready


class _Outbox:
    """A transport that holds small writes until the loop next looks at its sockets."""

    def __init__(self, transport: asyncio.Transport, unsent: list["_Outbox"]) -> None:
        self._transport, self._unsent, self._held = transport, unsent, bytearray()
        with suppress(OSError):  # otherwise the end of a page waits 40 ms for an acknowledgement
            transport.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def write(self, data: bytes) -> None:
        if not self._held:
            self._unsent.append(self)
        self._held += data
        if len(self._held) > _MOST_HELD_BYTES:
            self.flush()

    def flush(self) -> None:
        held, self._held = self._held, bytearray()
        if held and not self._transport.is_closing():
            self._transport.write(held)

    def __getattr__(self, name: str) -> Any:
        if name in ("close", "writelines", "write_eof"):
            self.flush()
        return getattr(self._transport, name)

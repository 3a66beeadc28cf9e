"""The pair of pipes between the server and a worker."""

import pickle
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Literal

# The server says "start" and "stop". A job's last message is "result" or "error".
Kind = Literal["ready", "start", "stop", "progress", "result", "error"]


class Pipes:
    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing, self._lock = incoming, outgoing, threading.Lock()

    def send(self, job: int, kind: Kind, message: bytes = b"") -> None:
        """Raises OSError if the other end has gone."""
        with self._lock:
            pickle.dump((job, kind, message), self._outgoing, pickle.HIGHEST_PROTOCOL)
            self._outgoing.flush()

    def __iter__(self) -> Iterator[tuple[int, Kind, bytes]]:
        """Until the other end has gone, which may be in the middle of a message."""
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                yield pickle.load(self._incoming)

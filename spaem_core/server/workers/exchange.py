"""Sending values to another process and back, so that they keep their identity.

The app knows networks, fits and analyses by identity. So a result must refer to the very network that it was
asked of, and a fit that was in a partial result must be the same object in the final one.
"""

import io
import pickle
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields, is_dataclass
from typing import Any

from spaem_core.model.fit import Fit
from spaem_core.network import Network
from spaem_core.server.cache import Store, token

# A network that comes again is given its earlier copy, which has its adjacency and embedding worked out.
_recent_networks = Store(max_bytes=30_000_000, max_entries=12)


class Exchange:
    """One end of one job's messages. The other end must unpack them in the same order."""

    def __init__(self) -> None:
        self._shared: list[Any] = []  # the objects that both ends have, in the same order

    def pack(self, value: Any, *, is_request: bool = False) -> bytes:
        packer = _Packer(file := io.BytesIO(), self._shared, is_request)
        packer.dump(value)
        packer.dump(packer.new)  # only references, since the pickler remembers what it has written
        self._shared += packer.new
        return file.getvalue()

    def unpack(self, message: bytes) -> Any:
        unpacker = _Unpacker(io.BytesIO(message), self._shared)
        value = unpacker.load()
        self._shared += unpacker.load()
        return value


class _Packer(pickle.Pickler):
    def __init__(self, file: io.BytesIO, shared: list[Any], is_request: bool) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self._places, self._is_request = {id(each): place for place, each in enumerate(shared)}, is_request
        self.new: list[Any] = []

    def reducer_override(self, value: Any) -> Any:
        if id(value) in self._places:
            return _shared_object, (self._places[id(value)],)
        kind = type(value)
        if not (is_dataclass(kind) and kind.__hash__ is object.__hash__):
            return NotImplemented
        self.new.append(value)
        if kind is Network:
            reduced = value.__reduce__()
            return (_recent_network, (token(value), *reduced)) if self._is_request else reduced
        if isinstance(value, Fit):  # a new one comes with what has been worked out from it
            return value.__reduce__() if self._is_request else (*value.__reduce__()[:2], vars(value).copy())
        # Only the fields: other threads may be adding cached attributes.
        return object.__new__, (kind,), {field.name: getattr(value, field.name) for field in fields(kind)}


class _Unpacker(pickle.Unpickler):
    def __init__(self, file: io.BytesIO, shared: list[Any]) -> None:
        super().__init__(file)
        self._shared = shared

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == (__name__, _shared_object.__name__):
            return self._shared.__getitem__
        return super().find_class(module, name)


def _shared_object(place: int) -> Any:
    raise pickle.UnpicklingError("Only the other end of the exchange can unpack this.")


def _recent_network(key: int, build: Callable[..., Network], parts: tuple[Any, ...]) -> Network:
    with suppress(KeyError):
        return _recent_networks[key]
    _recent_networks[key] = network = build(*parts)
    return network

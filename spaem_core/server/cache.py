"""One bounded store of results for all users, so that identical work is done once.

A call is known by its function and arguments. Networks, fits, analyses and arrays count by identity,
so a user only ever reaches results that follow from objects which their own session holds.
"""

import sys
import threading
import weakref
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import cache
from itertools import count, islice
from queue import SimpleQueue
from typing import Any, ParamSpec, TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_SAMPLE = 50
_tokens: dict[int, int] = {}
_next_token = count()
_thread = threading.local()
_owners: set[int] = set()
_gone: SimpleQueue[int] = SimpleQueue()
_stores: "weakref.WeakSet[Store]" = weakref.WeakSet()


def token(value: object) -> int:
    """A number for this very object. Unlike `id`, it is never used again once the object is gone."""
    if id(value) not in _tokens:
        _tokens.setdefault(id(value), next(_next_token))
        weakref.finalize(value, _tokens.pop, id(value), None)
    return _tokens[id(value)]


def call_key(function: Callable[..., Any], *args: Any, **kwargs: Any) -> Hashable:
    return function, _key(args), _key(tuple(sorted(kwargs.items())))


def _key(value: Any) -> Hashable:
    if isinstance(value, tuple | list):
        return tuple(map(_key, value))
    if isinstance(value, dict):
        return _key(tuple(value.items()))
    if hasattr(value, "cache_key"):
        return value.cache_key
    if value is not None and type(value).__hash__ in (None, object.__hash__):
        return "object", token(value)
    return value


def size_of(value: Any, seen: set[int] | None = None) -> int:
    """Roughly the bytes that a value keeps alive."""
    seen = set() if seen is None else seen
    if id(value) in seen or callable(value):
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray | pa.Table):
        return value.nbytes
    if isinstance(value, pd.DataFrame):
        return int(value.memory_usage(deep=True).sum())
    parts = getattr(value, "__dict__", value)
    parts = list(parts.values()) if hasattr(parts, "items") and hasattr(parts, "values") else parts
    if isinstance(parts, tuple | list | set | frozenset) and parts:
        sample = [size_of(part, seen) for part in islice(parts, 0, None, max(1, len(parts) // _SAMPLE))]
        return sys.getsizeof(parts) + sum(sample) * len(parts) // len(sample)
    return sys.getsizeof(value)


def work_for(owner: object) -> None:
    """What this thread stores from now on is forgotten once `owner`, such as an upload, is gone."""
    _thread.owner = number = token(owner)
    if number not in _owners:
        _owners.add(number)
        weakref.finalize(owner, _gone.put, number)
        _start_sweeping()


def current_owner() -> int | None:
    return getattr(_thread, "owner", None)


@cache
def _start_sweeping() -> None:
    """On a thread of its own, since a finalizer may run while its thread holds a store's lock."""

    def sweep() -> None:
        while True:
            _owners.discard(owner := _gone.get())
            for store in list(_stores):
                store.forget(owner)

    threading.Thread(target=sweep, name="spaem-sweep", daemon=True).start()


class Store:
    """Keeps the most recently used values, within a number of entries and of bytes."""

    def __init__(self, max_bytes: int, max_entries: int) -> None:
        self._max_bytes, self._max_entries = max_bytes, max_entries
        self._entries = OrderedDict[Hashable, tuple[Any, int, int | None]]()  # value, size, owner
        self._lock = threading.Lock()
        self.bytes = 0
        _stores.add(self)

    def __getitem__(self, key: Hashable) -> Any:
        with self._lock:
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def __setitem__(self, key: Hashable, value: Any) -> None:
        self.put(key, value, current_owner())

    def put(self, key: Hashable, value: Any, owner: int | None) -> None:
        size = size_of(value)
        if size > self._max_bytes or not (owner is None or owner in _owners):
            return
        with self._lock:
            self.bytes += size - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = value, size, owner
            while self.bytes > self._max_bytes or len(self._entries) > self._max_entries:
                self.bytes -= self._entries.popitem(last=False)[1][1]

    def forget(self, owner: int) -> None:
        with self._lock:
            for key in [key for key, entry in self._entries.items() if entry[2] == owner]:
                self.bytes -= self._entries.pop(key)[1]


_derived = Store(max_bytes=150_000_000, max_entries=3000)
_computing: weakref.WeakValueDictionary[Hashable, Any] = weakref.WeakValueDictionary()
_computing_lock = threading.Lock()


def remembered(
    function: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    """`function(*args, **kwargs)`, for quick pure work. The result is shared: never change it."""
    key = call_key(function, *args, **kwargs)
    with _computing_lock:
        turn = _computing.setdefault(key, threading.RLock())
    with turn:
        try:
            return _derived[key]
        except KeyError:
            pass
        _derived[key] = result = function(*args, **kwargs)
        return result

"""How each of the app's processes is set up to share a machine."""

import ctypes
import gc
import sys
from contextlib import suppress

import psutil
from threadpoolctl import threadpool_limits

_WORTH_RETURNING_BYTES = 100_000_000
_OPEN_FILES = 10_240  # the most that macOS grants

_size_when_tidy = 0


def share_cores() -> None:
    threadpool_limits(1)  # BLAS threads spin after each small product, on cores that other users need
    sys.setswitchinterval(0.001)  # NumPy gives up the GIL at every step, and waits this long to get it back


def allow_many_connections() -> None:
    """A browser opens six connections at once, and macOS starts a program with room for 256 open files."""
    if sys.platform != "win32":
        import resource

        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if most == resource.RLIM_INFINITY else min(_OPEN_FILES, most)
        if 0 <= allowed < wanted:
            with suppress(OSError, ValueError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))


def return_memory() -> None:
    """glibc holds on to what each thread has freed, so a process would creep up with every upload.

    Collecting stalls every thread, so it waits until the process has grown.
    """
    global _size_when_tidy
    if psutil.Process().memory_info().rss < _size_when_tidy + _WORTH_RETURNING_BYTES:
        return
    gc.collect()
    if sys.platform == "linux":
        with suppress(AttributeError):  # another C library
            ctypes.CDLL(None).malloc_trim(0)
    _size_when_tidy = psutil.Process().memory_info().rss

"""How each of the app's processes is set up to share a machine."""

import ctypes
import gc
import sys
from contextlib import suppress

import psutil
from threadpoolctl import threadpool_limits

_WORTH_RETURNING_BYTES = 100_000_000

_size_when_tidy = 0


def share_cores() -> None:
    threadpool_limits(1)  # BLAS threads spin after each small product, on cores that other users need
    sys.setswitchinterval(0.001)  # NumPy gives up the GIL at every step, and waits this long to get it back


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

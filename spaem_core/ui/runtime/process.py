"""How each of the app's processes is set up to share a machine."""

import ctypes
import gc
import sys
from contextlib import suppress

from threadpoolctl import threadpool_limits


def share_cores() -> None:
    threadpool_limits(1)  # BLAS threads spin after each small product, on cores that other users need
    sys.setswitchinterval(0.001)  # NumPy gives up the GIL at every step, and waits this long to get it back


def return_memory() -> None:
    """glibc holds on to what each thread has freed, so a process would creep up with every upload."""
    gc.collect()
    if sys.platform == "linux":
        with suppress(AttributeError):  # another C library
            ctypes.CDLL(None).malloc_trim(0)

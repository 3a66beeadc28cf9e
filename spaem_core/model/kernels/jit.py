"""How the kernels are compiled."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from spaem_core.model.kernels.caching import RepairingCache
from spaem_core.model.kernels.stamps import stamp

Function = TypeVar("Function", bound=Callable)

# Sums may be reordered, which lets them vectorise; infinities keep their meaning.
_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
    "no_cfunc_wrapper": True,
}
_ALLOCATING: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True, "_nrt": True}
_INNER: dict[str, Any] = {**_ALLOCATING, "_nrt": False}

# Casts. numba compiles a function once more for each type of integer, and each constant, that it is given.
signed = cast(Callable[[Any], int], np.int64)
unsigned = cast(Callable[[Any], int], np.uint64)
truth = cast(Callable[[Any], bool], np.bool_)


def kernel(function: Function) -> Function:
    """For a function that Python calls. It releases the GIL, and is cached if any cache can be written."""
    function.__qualname__ += f"_{stamp(Path(function.__code__.co_filename))}"  # which names its cache
    return exact_kernel(function, **_OPTIONS)


def exact_kernel(function: Function, **options: Any) -> Function:
    """Without options, a kernel that rounds just as Python does. It may only call its own file."""
    compiled = numba.njit(nogil=True, **options)(function)
    with suppress(RuntimeError):  # no folder can be written
        compiled._cache = RepairingCache(function)
    return cast(Function, compiled)


def allocating(function: Function) -> Function:
    """For a function that only kernels call, and that makes arrays."""
    return cast(Function, numba.njit(**_ALLOCATING)(function))


def inner(function: Function) -> Function:
    """For a function that only kernels call, and that makes no array.

    Without reference counts, passing it a tuple of arrays costs nothing, and it compiles sooner.
    """
    return cast(Function, numba.njit(**_INNER)(function))

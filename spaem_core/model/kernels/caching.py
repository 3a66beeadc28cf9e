"""numba's cache of compiled code, made to survive damaged files and folders that cannot be written."""

import atexit
import os
import pickle
import shutil
import tempfile
import zlib
from contextlib import suppress
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps


class _WithChecksum(CompileResultCacheImpl):
    """Damaged machine code would crash the process, so it must be found before it is loaded."""

    def reduce(self, compiled: Any) -> tuple[int, bytes]:
        data = dumps(super().reduce(compiled))
        return zlib.crc32(data), data

    def rebuild(self, target_context: Any, payload: tuple[int, bytes]) -> Any:
        checksum, data = payload
        return super().rebuild(target_context, pickle.loads(data)) if zlib.crc32(data) == checksum else None


class RepairingCache(FunctionCache):
    """What cannot be read counts as missing, so it is compiled and written again."""

    _impl_class = _WithChecksum

    def load_overload(self, signature: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(signature, target_context)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that could not be replaced
            super().save_overload(signature, compiled)


def ensure_cache_folder() -> None:
    """If none can be written, use a temporary one, through which child processes still share their work."""
    try:
        FunctionCache(ensure_cache_folder)
    except RuntimeError:
        with suppress(OSError):
            folder = tempfile.mkdtemp(prefix="spaem-")
            os.environ["NUMBA_CACHE_DIR"] = folder
            numba.core.config.reload_config()
            atexit.register(shutil.rmtree, folder, ignore_errors=True)

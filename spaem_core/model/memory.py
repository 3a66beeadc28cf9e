"""Refuse work that would not fit in memory, before it starts."""

from contextlib import suppress
from pathlib import Path

import psutil

from spaem_core.model.arrays import SPARE_SLOTS
from spaem_core.model.options import Search
from spaem_core.network import InputError, Network

ALWAYS_FITS = 20_000_000  # bytes; not worth asking the system about
_CONTAINER = Path("/sys/fs/cgroup")


def available_bytes() -> int:
    """What the machine can spare, or less if this process runs in a container with a limit."""
    available = psutil.virtual_memory().available
    with suppress(OSError, ValueError):  # no container, or a limit of "max"
        limit = int((_CONTAINER / "memory.max").read_text())
        available = min(available, limit - psutil.Process().memory_info().rss)
    return max(available, 0)


def bytes_needed(network: Network, counts: list[int], search: Search, threads: int) -> int:
    """An upper estimate for fitting each c in `counts`, `threads` at a time, and reading one fit's u."""
    n, ends, largest = network.n_nodes, 2 * network.n_edges, max(counts)
    slots = [min(c * n, ends + SPARE_SLOTS * n) for c in counts]
    searching = 90 * max(slots) + 40 * ends + 100 * n + (50 * largest * n if search == "random" else 0)
    return 40 * ends + threads * searching + 6 * sum(slots) + 8 * largest * n


def require_memory(network: Network, counts: list[int], search: Search, threads: int) -> None:
    needed = bytes_needed(network, counts, search, threads)
    if needed <= ALWAYS_FITS or needed <= (available := available_bytes()):
        return
    remedies = [f"lower c from {max(counts)}" if len(counts) == 1 else "try fewer or lower values of c"]
    remedies += ["use the guided search"] if search == "random" else []
    remedies += [f"lower workers from {threads}"] if threads > 1 else []
    raise InputError(
        f"This needs about {needed / 1e9:.2f} GB of memory and {available / 1e9:.2f} GB is free. "
        f"To make it fit, {', '.join(remedies)} or use a smaller network."
    )

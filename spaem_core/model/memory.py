"""Fit work into the free memory, or refuse it before it starts."""

from contextlib import suppress
from pathlib import Path

import psutil

from spaem_core.model.arrays import SPARE_SLOTS
from spaem_core.model.options import Search
from spaem_core.model.parallel import thread_count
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
    """An upper estimate for fitting each c in `counts`, `threads` at a time."""
    n, ends, largest = network.n_nodes, 2 * network.n_edges, max(counts)
    slots = [min(c * n, ends + SPARE_SLOTS * n) for c in counts]
    searching = 90 * max(slots) + 40 * ends + 100 * n + (50 * largest * n if search == "random" else 0)
    return 40 * ends + threads * searching + 6 * sum(slots)


def affordable_workers(network: Network, counts: list[int], search: Search, workers: int | None) -> int:
    """As many of the workers as the memory can hold. Fewer take longer, and find the same."""
    threads = thread_count(workers)
    if bytes_needed(network, counts, search, threads) <= ALWAYS_FITS:
        return threads
    require_memory(network, counts, search)
    available = available_bytes()
    while threads > 1 and bytes_needed(network, counts, search, threads) > available:
        threads -= 1
    return threads


def require_memory(network: Network, counts: list[int], search: Search, copies: int = 1) -> None:
    """Refuse a search if memory cannot hold so many copies of it."""
    needed = bytes_needed(network, counts, search, copies)
    if needed <= ALWAYS_FITS or needed <= (available := available_bytes()):
        return
    remedies = ["close other programs"]
    if max(counts) > 1:
        remedies += [f"lower c from {max(counts)}" if len(counts) == 1 else "try fewer or lower values of c"]
    remedies += ["use the guided search"] if search == "random" else []
    raise InputError(
        f"This needs about {needed / 1e9:.2f} GB of memory and {available / 1e9:.2f} GB is free. "
        f"To make it fit, {', '.join(remedies)} or filter the network down."
    )

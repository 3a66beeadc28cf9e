"""Time and memory at a hundred thousand and a million planted edges, beside Leiden's time."""

import sys
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context

import numpy as np
from baselines import timed, verdict

from spaem_core import Network
from spaem_core.evaluation.planted import overlaps
from spaem_core.model.compilation import run_every_kernel
from spaem_core.model.fit import Fit


@dataclass(frozen=True)
class Run:
    edges: int
    c: int
    converged: bool
    seconds: float
    leiden_seconds: float
    allocated: int  # bytes, by the work alone
    process: int  # bytes, at the peak


def scales_well(work: Callable[[Network], Fit], groups: int, times_leiden: int, gigabytes: float) -> bool:
    """Whether `work`, a module-level function, meets the targets on networks with mean degree 20."""
    runs = []
    for n in (10_000, 100_000):
        # A process of its own, so that its peak memory is this work's.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            runs.append(run := pool.submit(_run, work, n, groups).result())
        print(
            f"  {run.edges:>9,} edges: c = {run.c} in {run.seconds:.2f} s, converged {run.converged}, "
            f"allocates {run.allocated / 1e6:.0f} MB, whole process {run.process / 1e6:.0f} MB; "
            f"Leiden (two iterations) {run.leiden_seconds:.2f} s"
        )
    small, large = runs
    ratio = large.seconds / large.leiden_seconds
    print(f"  {ratio:.2f} times Leiden's time")
    is_quick = verdict(
        large.converged and large.c == groups and ratio <= times_leiden and large.process < gigabytes * 1e9,
        f"converged at c = {groups} in {times_leiden} times Leiden's time, under {gigabytes} GB",
    )
    time, memory = large.seconds / small.seconds, large.allocated / small.allocated
    print(f"  ten times the edges: {time:.1f} times the time, {memory:.1f} times the memory")
    return verdict(time <= 15 and memory <= 11, "15 times the time and 11 times the memory") and is_quick


def _run(work: Callable[[Network], Fit], n: int, groups: int) -> Run:
    import resource

    run_every_kernel()
    network = overlaps(n=n, c=groups).network
    result, seconds = timed(lambda: work(network), repeats=3)
    process = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    tracemalloc.start()
    work(network)
    allocated = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()

    import igraph

    graph = igraph.Graph(n, np.column_stack([network.sources, network.targets]))
    leiden = timed(lambda: graph.community_leiden("modularity", n_iterations=2), repeats=3)[1]
    return Run(network.n_edges, result.c, result.converged, seconds, leiden, allocated, process)

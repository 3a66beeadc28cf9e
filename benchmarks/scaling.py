"""Time and memory at a hundred thousand and a million planted edges, beside Leiden's time."""

import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass

from baselines import as_igraph
from measuring import in_new_process, peak_bytes, timed, verdict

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
        runs.append(run := in_new_process(_run, work, n, groups))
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
    run_every_kernel()
    network = overlaps(n=n, c=groups).network
    result, seconds = timed(lambda: work(network), repeats=3)
    process = peak_bytes()
    tracemalloc.start()
    work(network)
    allocated = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    graph = as_igraph(network)
    leiden = timed(lambda: graph.community_leiden("modularity", n_iterations=2), repeats=3)[1]
    return Run(network.n_edges, result.c, result.converged, seconds, leiden, allocated, process)

"""How the benchmarks take their arguments, measure time and memory, and report."""

import argparse
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import TypeVar

Result = TypeVar("Result")


def parser_for(description: str, parts: Sequence[str] = ()) -> argparse.ArgumentParser:
    """If the benchmark has `parts`, the command line may name some of them."""

    def part(name: str) -> str:
        if name not in parts:
            raise argparse.ArgumentTypeError(f"unknown part: {name}")
        return name

    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    if parts:
        parser.add_argument("parts", nargs="*", type=part, default=parts, help=f"any of {', '.join(parts)}")
    return parser


def timed(
    work: Callable[[], Result], repeats: int = 1, clock: Callable[[], float] = time.perf_counter
) -> tuple[Result, float]:
    """The last result, and the median time in seconds."""
    seconds = []
    for _ in range(repeats):
        start = clock()
        result = work()
        seconds.append(clock() - start)
    return result, median(seconds)


def cpu_timed(work: Callable[[], Result]) -> tuple[Result, float]:
    return timed(work, clock=time.process_time)


def peak_bytes() -> int:
    """The most memory that this process has held."""
    if sys.platform == "linux":  # where ru_maxrss would start from the peak of the parent process
        return 1024 * int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
    import resource  # Windows has none

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def in_new_process(work: Callable[..., Result], *args: object) -> Result:
    """So that the memory measured is that of this work alone."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, *args).result()


def verdict(met: bool, target: str) -> bool:
    print(f"  target: {target}: {'met' if met else 'MISSED'}", flush=True)
    return bool(met)

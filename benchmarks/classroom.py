"""Thirty students on one server, against the same students one at a time.

    python benchmarks/classroom.py [--users 30] [--actions 15]

It starts its own server on loopback, speaks Streamlit's protocol as a browser would, and stops by itself.
First all load the page at once, under macOS's limit on open files.
A response lasts from a click until the page is complete and no progress bar is left.
"""

import argparse
import asyncio
import random
import sys
from itertools import count

import numpy as np
import psutil
import student
import websockets
from inputs import edge_list
from measuring import parser_for, verdict
from page_load import assets, load_together
from serving import cpu_seconds, megabytes, server, wait_until_idle
from tab import open_tab

from spaem_core.evaluation.planted import overlaps

PAUSE_SECONDS = 2.0, 6.0
RESPONSE_LIMIT_SECONDS = 60
RUN_LIMIT_SECONDS = 900
TARGET = 3
MEAN_DEGREE = 20
ALONE, TOGETHER, WITH_UPLOAD = "one at a time", "together", "with a large upload"

Visit = tuple[list[tuple[str, float]], list[str]]  # each response's action and time, and the errors seen


async def attend(port: int, seed: int, clicks: int, actions: dict, pauses: bool) -> Visit:
    times, waits = [], random.Random(f"pauses {seed}")
    await asyncio.sleep(waits.uniform(0, PAUSE_SECONDS[1]) * pauses)
    async with open_tab(port) as tab:
        responses = student.responses(tab, random.Random(seed), actions)
        for _ in range(1 + clicks):
            try:
                times.append(await asyncio.wait_for(anext(responses), RESPONSE_LIMIT_SECONDS))
            except (TimeoutError, KeyError, websockets.ConnectionClosed) as error:  # or a control is missing
                return times, [*tab.errors, repr(error)]
            await asyncio.sleep(waits.uniform(*PAUSE_SECONDS) * pauses)
    return times, tab.errors


async def keep_uploading(port: int, text: bytes, lesson_over: asyncio.Event) -> list[str]:
    """Upload again and again, each time with a new edge so that no work is shared. Returns the errors."""
    async with open_tab(port) as tab:
        await tab.run()
        for number in count(1):
            name = f"large_{number}.txt"
            seconds = await tab.upload("Open your own", name, text + f"\nn0 extra{number}".encode())
            if not any(name in option for option in tab.widgets["Network"].options):
                tab.errors.append(f"{name} was not opened.")
            print(f"  upload {number} was read, fitted and drawn in {seconds:.0f} s", flush=True)
            if lesson_over.is_set() or tab.errors:
                break
    return tab.errors


async def lesson(port: int, process: psutil.Process, mode: str, args: argparse.Namespace) -> list[Visit]:
    actions = student.ACTIONS | {student.seed: int(args.seeds)}
    _, errors = await attend(port, 10_000, 30, actions, False)  # the lecturer tries the app before the class
    await asyncio.to_thread(wait_until_idle, process)  # and the server finishes its warm-up
    seeds = range(1, args.users + 1)
    if mode == ALONE:
        return [([], errors), *[await attend(port, seed, args.actions, actions, False) for seed in seeds]]
    over, uploads = asyncio.Event(), None
    if mode == WITH_UPLOAD:
        uploads = asyncio.create_task(keep_uploading(port, large_file(args.edges), over))
    visits = await asyncio.gather(*(attend(port, seed, args.actions, actions, True) for seed in seeds))
    over.set()
    return [([], errors + (await uploads if uploads else [])), *visits]


def large_file(edges: int) -> bytes:
    network = overlaps(n=2 * edges // MEAN_DEGREE, c=50, degree=MEAN_DEGREE, seed=0).network
    return edge_list(network).encode()


def measure(mode: str, args: argparse.Namespace) -> tuple[float, int]:
    with server() as (port, process):
        visits = asyncio.run(asyncio.wait_for(lesson(port, process, mode, args), RUN_LIMIT_SECONDS))
        memory, cpu = megabytes(process), cpu_seconds(process)
    responses = [response for times, _ in visits for response in times]
    errors = [error for _, seen in visits for error in seen]
    median, slow = np.percentile([seconds for _, seconds in responses], [50, 95])
    print(
        f"{mode:20} {len(responses)} responses, median {median:.3f} s, 95th percentile {slow:.3f} s, "
        f"{len(errors)} errors; server {memory:.0f} MB, {cpu:.0f} s of CPU",
        *errors[:5],
        sep="\n",
        flush=True,
    )
    for kind in sorted({action for action, _ in responses}) if args.detail else ():
        times = [seconds for action, seconds in responses if action == kind]
        print(f"  {kind:10} {len(times):4}  median {np.median(times):.3f}  slowest {max(times):.3f}")
    if missing := {action.__name__ for action in student.ACTIONS} - {action for action, _ in responses}:
        print(f"  No student came to: {', '.join(sorted(missing))}")
    return slow, len(errors)


def page_loads_whole(users: int) -> bool:
    with server() as (port, process):
        paths = assets(port)
        wait_until_idle(process)
        seconds, failed = load_together(port, paths, users)
    print(f"{users} browsers fetch the page's {len(paths)} files in {seconds:.1f} s; {failed} requests fail")
    return verdict(not failed, "none fails")


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--users", type=int, default=30, choices=range(1, 61), metavar="1..60")
    parser.add_argument("--actions", type=int, default=15, choices=range(1, 51), metavar="1..50")
    parser.add_argument("--edges", type=int, default=1_000_000, help="of the large upload")
    parser.add_argument(
        "--seeds", action="store_true", help="students also change the seed, so less work is shared"
    )
    parser.add_argument("--detail", action="store_true", help="also print the times of each kind of action")
    args = parser.parse_args()
    is_loaded = page_loads_whole(args.users)
    (alone, together, with_upload), errors = zip(
        *(measure(mode, args) for mode in (ALONE, TOGETHER, WITH_UPLOAD)), strict=True
    )
    print(f"95th percentile: {together / alone:.1f} times alone; with the upload {with_upload / alone:.1f}")
    met = max(together, with_upload) <= TARGET * alone and not any(errors)
    is_quick = verdict(met, f"{TARGET} times, with and without the upload, and no errors")
    return 0 if is_quick and is_loaded else 1


if __name__ == "__main__":
    sys.exit(main())

"""A server of the benchmark's own, on loopback."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

import psutil
from playwright.sync_api import Browser, Playwright

from spaem_core.model import compilation

MACOS_OPEN_FILES = 256
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser")
FLAGS = ["--disable-background-networking", "--disable-gpu", "--disable-software-rasterizer"]


def chromium(playwright: Playwright) -> Browser:
    path = os.environ.get("SPAEM_CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    return playwright.chromium.launch(executable_path=path, args=FLAGS)


def family(process: psutil.Process) -> list[psutil.Process]:
    """The server and its workers."""
    return [process, *process.children(recursive=True)]


def cpu_seconds(process: psutil.Process) -> float:
    return sum(sum(each.cpu_times()[:2]) for each in family(process))


def megabytes(process: psutil.Process) -> float:
    """Of the server and its workers together. Where the system says what they share, that counts once."""
    sizes = [each.memory_info() for each in family(process)]
    shared = [getattr(size, "shared", 0) for size in sizes]
    return (sum(size.rss for size in sizes) - sum(shared) + max(shared)) / 1e6


def wait_until_idle(process: psutil.Process) -> None:
    before = -1.0
    while (now := cpu_seconds(process)) - before > 0.1:
        before = now
        time.sleep(2)


def _start_as_on_macos() -> None:
    import resource

    resource.setrlimit(
        resource.RLIMIT_NOFILE, (MACOS_OPEN_FILES, resource.getrlimit(resource.RLIMIT_NOFILE)[1])
    )


@contextmanager
def server() -> Iterator[tuple[int, psutil.Process]]:
    compilation.wait_until_compiled(None)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "spaem_core.cli", "--no-browser", "--host=127.0.0.1", f"--port={port}"]
    process = subprocess.Popen(
        command, stdout=sys.stderr, preexec_fn=_start_as_on_macos if os.name == "posix" else None
    )
    try:
        for _ in range(300):
            with socket.socket() as attempt:
                if attempt.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.2)
        yield port, psutil.Process(process.pid)
    finally:
        process.kill()
        process.wait()

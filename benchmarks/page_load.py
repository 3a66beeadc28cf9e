"""A class opens the page at the same moment, with nothing in its browsers' caches."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlsplit

from playwright.sync_api import sync_playwright
from serving import chromium

CONNECTIONS = 6  # that a browser opens to one server


def assets(port: int) -> list[str]:
    """The scripts, styles and fonts that Chromium fetches until the first graph is drawn."""
    paths = ["/"]
    with sync_playwright() as playwright:
        page = chromium(playwright).new_page()
        page.on("request", lambda request: paths.append(urlsplit(request.url).path))
        page.goto(f"http://127.0.0.1:{port}/", timeout=120_000)
        page.locator(".graph canvas").first.wait_for(timeout=120_000)
    return [path for path in dict.fromkeys(paths) if path == "/" or path.startswith("/static/")]


def load_together(port: int, paths: list[str], users: int) -> tuple[float, int]:
    """The seconds until all have every file, and how many requests failed."""
    shares = [paths[first::CONNECTIONS] for first in range(CONNECTIONS)] * users
    start = time.perf_counter()
    with ThreadPoolExecutor(len(shares)) as pool:
        failed = sum(pool.map(lambda share: _failures(port, share), shares))
    return time.perf_counter() - start, failed


def _failures(port: int, paths: list[str]) -> int:
    failed = 0
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        for path in paths:
            try:
                connection.request("GET", path, headers={"Accept-Encoding": "gzip"})
                (response := connection.getresponse()).read()
                failed += response.status != 200
            except (OSError, HTTPException):
                failed += 1
                connection.close()
    return failed

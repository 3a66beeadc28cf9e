"""A real server on loopback, and Chromium to drive it."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from copy import copy
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import Error, expect, sync_playwright

from spaem_core.model import compilation

ROOT = Path(__file__).parents[2]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# Nothing leaves the machine. Refusing requests one by one would do too, but it turns off the browser's cache.
QUIET += [
    "--no-proxy-server",
    "--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
QUIET += ["--disable-gpu", "--disable-software-rasterizer"]  # an emulated GPU costs more than the app
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser")  # the lightest first
STORES = "indexeddb,local_storage"
SCREEN = {"width": 1366, "height": 768}
# Spinners and fades would be drawn sixty times a second, on the cores that the server needs.
STILL = """{
  const still = new CSSStyleSheet();
  still.replaceSync("*, ::before, ::after { animation: none !important; transition: none !important }");
  document.adoptedStyleSheets.push(still);
}"""
PATIENCE_MS = int(os.environ.get("SPAEM_PATIENCE_MS", 60_000))
expect.set_options(timeout=PATIENCE_MS)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(
    log,
    command=(sys.executable, "-m", "spaem_core.cli", "--no-browser", "--port"),
    cwd=ROOT,
    env=None,
    lost_niceties=0,
):
    """Run a server whose command ends in its port flag, and yield its URL.

    Its log must hold no traceback, and no warning that internals.py no longer fits the installed Streamlit.
    """
    port = free_port()
    with log.open("w") as output:
        process = subprocess.Popen([*command, str(port)], cwd=cwd, env=env, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 90
        while True:
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            try:
                socket.create_connection(("127.0.0.1", port), 1).close()
                break
            except OSError:
                time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        with suppress(psutil.NoSuchProcess):
            for child in psutil.Process(process.pid).children(recursive=True):  # such as the compiler
                with suppress(psutil.NoSuchProcess):
                    child.kill()
        process.kill()
        process.wait()
    logged = log.read_text(errors="replace")
    assert "Traceback" not in logged and logged.count("has changed inside") == lost_niceties, logged


@pytest.fixture(scope="session")
def serve():
    return serving


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    compilation.wait_until_compiled(None)
    with serving(tmp_path_factory.mktemp("server") / "log") as url:
        yield url


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    """One browser profile for all tests. With its caches warm, a page loads for less than half the work."""
    path = os.environ.get("SPAEM_CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    with sync_playwright() as playwright:
        try:
            context = playwright.chromium.launch_persistent_context(
                tmp_path_factory.mktemp("profile"), executable_path=path, args=QUIET, viewport=SCREEN
            )
        except Error as error:
            if os.environ.get("CI"):
                raise
            pytest.skip(
                f"No Chromium: run `playwright install chromium` or set SPAEM_CHROMIUM. {error.message[:80]}"
            )
        context.add_init_script(STILL)
        yield context
        context.close()


@pytest.fixture(scope="session")
def browser(profile):
    return profile.browser


class App:
    """One user's tab. Any outside request, script error, dialog or error page fails the test.

    It borrows the tab of `profile` if one is given, and otherwise has a profile of its own.
    """

    def __init__(self, browser, url, profile=None):
        self.url, self.faults, self._borrowed, self._origins = url, [], profile is not None, set()
        self.context = profile or browser.new_context(viewport=SCREEN)
        if not profile:
            self.context.add_init_script(STILL)
        self.context.set_default_timeout(PATIENCE_MS)
        self._use(self.context.pages[0] if self.context.pages else self.context.new_page())
        self._listeners = {
            "request": self._note_request,
            "weberror": lambda event: self.faults.append(f"script error: {event.error}"),
            "dialog": lambda dialog: (self.faults.append(f"dialog: {dialog.message}"), dialog.dismiss()),
        }
        for event, listener in self._listeners.items():
            self.context.on(event, listener)

    def _use(self, page):
        self.page, self.sidebar = page, page.get_by_test_id("stSidebar")
        self.main = page.get_by_test_id("stMain")
        self.title = self.main.locator("h1")

    def another_tab(self):
        """It has a session of its own on the server, but shares what the browser has kept."""
        tab = copy(self)
        tab._use(self.context.new_page())
        return tab

    def _note_request(self, request):
        address = urlsplit(request.url)
        if address.hostname == "127.0.0.1" or str(address.hostname).endswith(".test"):
            self._origins.add(f"{address.scheme}://{address.netloc.rpartition('@')[2]}")
        elif address.hostname:
            self.faults.append(f"outside request: {request.url}")

    def open(self, path=""):
        self.page.goto(f"{self.url}/{path}")
        expect(self.title.first).to_be_visible()
        return self.settle()

    def settle(self):
        """Wait until no script is running, every widget is drawn and no job shows progress."""
        for _ in range(2):
            self.page.wait_for_timeout(150)
            expect(self.page.locator('[data-test-script-state="notRunning"]')).to_be_attached()
            # A widget, Cancel included, is a grey placeholder until the browser has fetched its code.
            expect(self.page.get_by_test_id("stSkeleton").filter(visible=True)).to_have_count(0)
            expect(self.page.get_by_role("button", name="Cancel", exact=True)).to_have_count(0)
        return self

    def go_to(self, title):
        if title in ("Choose c", "Watch EM", "Benchmarks"):
            self.page.get_by_test_id("stTopNavSection").filter(visible=True).click()
        self.page.locator("a").get_by_text(title, exact=True).filter(visible=True).click()
        return self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).first.click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def field(self, label):
        # Streamlit keeps a replaced widget in the page, hidden, until the run ends.
        return self.page.get_by_label(label, exact=True).filter(visible=True)

    def enter(self, label, value):
        field = self.field(label)
        field.fill(str(value))
        field.press("Enter")

    def upload(self, name, data, label="Open your own"):
        data = data.encode() if isinstance(data, str) else data
        self.page.locator(f'section[aria-label="{label}"]:visible input').last.set_input_files(
            {"name": name, "mimeType": "text/plain", "buffer": data}
        )

    def download(self, label):
        with self.page.expect_download() as download:
            self.page.get_by_test_id("stDownloadButton").get_by_role("button", name=label).last.click()
        return Path(download.value.path()).read_bytes()

    def graph(self, index=0):
        graph = self.page.locator(".graph:visible").nth(index)
        expect(graph.locator("canvas")).to_be_visible()
        return graph

    def scene(self, index=0):
        return self.graph(index).evaluate("host => host.view.scene")

    def wait_for_scene(self, kind, index=0):
        """A graph gets its scene a little after the text beside it has changed."""
        is_painted = "(host, kind) => host.view?.scene.kind === kind && host.view.isAtRest"
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not self.settle().graph(index).evaluate(is_painted, kind):  # the element may be replaced too
            assert time.monotonic() < deadline, f"No scene of {kind} was painted."
        return self

    def locate(self, name, index=0):
        """Where a node is on the page."""
        graph = self.graph(index)
        graph.scroll_into_view_if_needed()
        x, y = graph.evaluate("(host, name) => host.view.locate(name)", name)
        box = graph.bounding_box()
        return box["x"] + x, box["y"] + y

    def click_node(self, name, index=0):
        self.click_between([name], index)

    def click_between(self, names, index=0):
        """Once the picture is at rest. The point is relative to the graph, which the page may still move."""
        graph = self.graph(index)
        graph.scroll_into_view_if_needed()
        self.page.wait_for_function("host => host.view?.isAtRest", arg=graph.element_handle())
        points = graph.evaluate("(host, names) => names.map((name) => host.view.locate(name))", names)
        x, y = (sum(axis) / len(points) for axis in zip(*points, strict=True))
        graph.click(position={"x": x, "y": y})

    def close(self):
        for page in self.context.pages:
            if page.get_by_test_id("stException").or_(page.get_by_text("Something went wrong")).count():
                self.faults.append("an error reached the page")
        if self._borrowed:
            self._leave_no_trace()
        else:
            self.context.close()

    def _leave_no_trace(self):
        context = self.context
        for event, listener in self._listeners.items():
            context.remove_listener(event, listener)
        page, *others = context.pages or [context.new_page()]
        for other in others:
            other.close()
        page.goto("about:blank")
        page.set_viewport_size(SCREEN)
        page.emulate_media(color_scheme="light", reduced_motion="no-preference")
        page.unroute_all()
        page.mouse.move(0, 0)
        context.unroute_all()
        context.set_offline(False)
        context.clear_cookies()
        context.clear_permissions()
        tools = context.new_cdp_session(page)
        tools.send("Page.resetNavigationHistory")
        for origin in self._origins:
            tools.send("Storage.clearDataForOrigin", {"origin": origin, "storageTypes": STORES})
        tools.detach()


@pytest.fixture
def new_app(profile):
    """Each call is another user, on another computer."""
    apps = []

    def start(url):
        apps.append(App(profile.browser, url, None if apps else profile))
        return apps[-1]

    yield start
    for each in apps:
        each.close()
    assert not [fault for each in apps for fault in each.faults]


@pytest.fixture
def app(new_app, server):
    return new_app(server)

"""Large networks in the real app, in Chromium without a GPU. Exits with status 1 if a target is missed.

python benchmarks/large.py [real million uploads] [--real FILE ...]
python benchmarks/large.py --edges 5000000

real     each FILE from upload to its whole picture, then panned, zoomed, clicked and under the other rule
million  a million planted edges, for the server's memory
uploads  forty uploads in a row, for a leak
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil
from baselines import textbook
from inputs import edge_list
from measuring import parser_for, timed, verdict
from playwright.sync_api import Page, expect, sync_playwright
from serving import chromium, megabytes, server

from spaem_core import Network, load_dataset, read_network
from spaem_core.evaluation.planted import overlaps

LIMIT_SECONDS = 1800
UPLOADS = 40
PLANTED_DEGREE = 20
WARM_UP_MS = 8_000  # a new server works ahead on the bundled networks
_RECORD_FRAMES = """() => {
  const times = (globalThis.frameTimes = []);
  const tick = (time) => globalThis.frameTimes === times && times.push(time) && requestAnimationFrame(tick);
  requestAnimationFrame(tick);
}"""
_STOP_RECORDING = "() => [frameTimes, (globalThis.frameTimes = null)][0]"
_IS_AT_REST = """host => host.view.isAtRest && !document.querySelector('[role="progressbar"]')
  && Boolean(document.querySelector('[data-test-script-state="notRunning"]'))"""


class Visit:
    def __init__(self, page: Page, port: int, process: psutil.Process) -> None:
        self.page, self.port, self.process = page, port, process
        self.folder = TemporaryDirectory()
        self.peak = self.received = 0  # the server's MB, and all the bytes that it has sent
        self.graph = page.locator(".graph").first
        page.set_default_timeout(120_000)
        page.on("websocket", lambda socket: socket.on("framereceived", self._count))

    def _count(self, message: str | bytes) -> None:
        self.received += len(message)

    def open(self, query: str = "") -> None:
        self.page.goto(f"http://127.0.0.1:{self.port}/{query}")
        expect(self.graph.locator("canvas")).to_be_visible(timeout=120_000)
        self.rest()

    def rest(self, also: str = "true") -> None:
        """Wait until the script has ended, the picture is painted, and the expression `also` holds."""
        self.page.wait_for_function(f"{_IS_AT_REST} && {also}", arg=self.graph.element_handle())

    def upload(self, name: str, data: bytes, edges: int) -> tuple[float, float]:
        """The seconds until the first result shows, and until the last is painted."""
        main = self.page.get_by_test_id("stMain")
        path = Path(self.folder.name, name)  # Playwright passes no more than 50 MB from memory
        path.write_bytes(data)
        start, first, last, idle = time.perf_counter(), np.inf, np.inf, 0
        self.page.locator("input[type=file]").first.set_input_files(path)
        while idle < 4:
            if time.perf_counter() - start > LIMIT_SECONDS:
                raise TimeoutError(name)
            is_shown = main.get_by_text(f"{edges:,} edges").count() and self.graph.count()
            idle = (
                idle + 1 if is_shown and any(self.graph.evaluate_all(f"all => all.map({_IS_AT_REST})")) else 0
            )
            seconds = time.perf_counter() - start
            first, last = min(first, seconds) if is_shown else first, seconds if idle == 1 else last
            self.peak = max(self.peak, megabytes(self.process))
            self.page.wait_for_timeout(150)
        return first, last

    @property
    def headline(self) -> str:
        return self.page.locator("h1").inner_text()

    def slow_frame(self) -> float:
        """The 95th percentile of a frame, in ms, over drags and turns of the wheel and the pauses between."""
        box, mouse = self.graph.bounding_box(), self.page.mouse
        middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.evaluate(_RECORD_FRAMES)
        for turn in -100, -100, 100, 100:
            for way in 1, -1:
                corner = middle[0] - way * 0.48 * box["width"], middle[1] - way * 0.3 * box["height"]
                mouse.move(*corner)
                mouse.down()
                mouse.move(corner[0] + way * 240, corner[1] + way * 120, steps=25)
                mouse.up()
            mouse.move(*middle)
            for _ in range(10):
                mouse.wheel(0, turn)
            self.page.wait_for_timeout(400)
        frames = np.diff(self.page.evaluate(_STOP_RECORDING))
        self.page.get_by_title("Fit the whole graph in view").click()
        self.rest()
        return float(np.percentile(frames, 95))

    def cost(self, act: Callable[[], object], done: str) -> tuple[float, float]:
        """The ms until the page has followed an act, and the kB that it was sent."""
        self.page.wait_for_timeout(500)
        before = self.received
        seconds = timed(lambda: (act(), self.rest(done)))[1]
        return 1000 * seconds, (self.received - before) / 1000

    def selecting(self, hubs: list[str]) -> tuple[float, float]:
        """The median cost of a click on a node, until its card shows."""
        costs = []
        for name in hubs:
            self.graph.evaluate(
                "(host, name) => host.view.zoomTo([host.view.scene.names.indexOf(name)])", name
            )
            self.rest()
            box = self.graph.bounding_box()
            x, y = self.graph.evaluate("(host, name) => host.view.locate(name)", name)
            x, y = box["x"] + x, box["y"] + y
            card = "host.view.selectedName === host.view.scene.names[host.data.selection.node]"
            costs.append(self.cost(lambda x=x, y=y: self.page.mouse.click(x, y), card))
        self.page.keyboard.press("Escape")
        self.page.get_by_title("Fit the whole graph in view").click()
        self.rest("host.data.selection.node === null")
        return tuple(np.median(costs, axis=0))

    def changing_the_rule(self) -> tuple[float, float]:
        """The cost of the first change, for which nothing is remembered."""
        was_firm = "firmly" in self.headline
        box = self.page.get_by_text(
            "Paper's rule" if was_firm else "Firm only", exact=True
        ).first.bounding_box()
        shown = self.graph.evaluate("host => host.shownToken")
        return self.cost(
            lambda: self.page.mouse.click(box["x"] + 5, box["y"] + 5), f"host.shownToken !== {shown}"
        )


@contextmanager
def visit(query: str = "") -> Iterator[Visit]:
    with server() as (port, process), sync_playwright() as playwright:
        browser = chromium(playwright)
        app = Visit(browser.new_page(viewport={"width": 1366, "height": 768}), port, process)
        app.open(query)
        app.page.wait_for_timeout(WARM_UP_MS)
        yield app


def planted_file(n: int, c: int, degree: float, seed: int = 0) -> tuple[str, bytes, int]:
    network = overlaps(n=n, c=c, degree=degree, seed=seed).network
    return "planted.txt", edge_list(network).encode(), network.n_edges


def hubs_of(network: Network) -> list[str]:
    return [network.nodes[node] for node in np.argsort(-network.degrees, kind="stable")[:7]]


def real(path: Path) -> bool:
    network = read_network(path)
    plain = timed(lambda: textbook(network, 32, 1e-6, np.random.default_rng(0)))[1]
    with visit() as app:
        karate = app.slow_frame()
        app.open("?network=football")
        football = app.selecting(hubs_of(load_dataset("football"))), app.changing_the_rule()
        first, last = app.upload(path.name, path.read_bytes(), network.n_edges)
        drawn = app.graph.evaluate("host => host.view.scene.kind === 'nodes' && host.view.scene.ids.length")
        print(f"{path.name}: {app.headline}; server {app.peak:.0f} MB")
        print(f"  first picture {first:.1f} s, last {last:.1f} s; one textbook fit at c = 32 {plain:.1f} s")
        met = [
            verdict(
                drawn == network.n_nodes and last <= 1.5 * plain,
                f"drawn whole within 1.5× ({last / plain:.2f}×)",
            )
        ]
        if not drawn:
            return False
        frame = app.slow_frame()
        print(f"  panning and zooming, 95th percentile of a frame: {frame:.0f} ms; karate {karate:.0f} ms")
        met.append(verdict(frame <= 3 * karate, f"3× ({frame / karate:.1f}×)"))
        costs = app.selecting(hubs_of(network)), app.changing_the_rule()
    for act, (ms, sent), (base, base_sent) in zip(
        ("selecting a node", "changing the rule"), costs, football, strict=True
    ):
        print(f"  {act}: {ms:.0f} ms and {sent:.0f} kB; football {base:.0f} ms and {base_sent:.0f} kB")
        met.append(verdict(ms <= 3 * base, f"3× ({ms / base:.1f}×)"))
    return all(met)


def planted(edges: int) -> float:
    """Upload about that many edges, in groups of 2,000 nodes, and return the server's peak in MB."""
    n = 2 * edges // PLANTED_DEGREE
    groups = max(2, n // 2000)
    file = planted_file(n, groups, PLANTED_DEGREE)
    with visit() as app:
        first, last = app.upload(*file)
        print(f"{groups} planted groups: {app.headline}")
    print(f"  first picture {first:.0f} s, last {last:.0f} s; server at most {app.peak:.0f} MB")
    return app.peak


def million() -> bool:
    return verdict(planted(1_000_000) < 2000, "under 2 GB")


def uploads() -> bool:
    sizes = []
    with visit("?restarts=1") as app:
        for seed in range(UPLOADS):
            app.upload(*planted_file(20_000 + 10 * seed, 4, 10, seed))
            sizes.append(megabytes(app.process))
    print(
        f"Server MB after every fifth of {UPLOADS} uploads of 100,000 edges:",
        *(f"{s:.0f}" for s in sizes[4::5]),
    )
    return verdict(max(sizes[-10:]) < 1.05 * max(sizes[:-10]), "the last ten uploads add under 5%")


def main() -> int:
    parser = parser_for(__doc__, ("real", "million", "uploads"))
    parser.add_argument("--real", nargs="+", type=Path, default=[], metavar="FILE", help="large networks")
    parser.add_argument("--edges", type=int, help="only run this many planted edges through the app")
    args = parser.parse_args()
    if args.edges:
        planted(args.edges)
        return 0
    met = [real(path) for path in args.real if "real" in args.parts]
    met += [part() for part in (million, uploads) if part.__name__ in args.parts]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())

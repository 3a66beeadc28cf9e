"""One whole job in a second engine."""

import os
import shutil

import networkx as nx
import pytest

from tests.browser.firefox import running_firefox, until

PATIENCE = int(os.environ.get("SPAEM_PATIENCE_MS", 60_000)) / 1000
PLACES = (
    "firefox-esr",
    "firefox",
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    r"C:\Program Files\Mozilla Firefox\firefox.exe",
)
PROGRAM = os.environ.get("SPAEM_FIREFOX") or next(filter(None, map(shutil.which, PLACES)), None)
TITLE = "3 communities in 18 nodes"
# The colours that the canvas has at the middles of three nodes, and those that their communities have.
COLOURS = """["n3", "n9", "n15"].map((name) => {
  const { view } = find(".graph"), canvas = find(".graph canvas"), { scene } = view;
  const [x, y] = view.locate(name), inside = 0.8 * view.radiusOf(name);
  const pixel = canvas.getContext("2d").getImageData(x, y - inside, 1, 1).data.slice(0, 3);
  const painted = "#" + [...pixel].map((part) => part.toString(16).padStart(2, "0")).join("");
  return [painted, scene.colours[scene.communities[scene.names.indexOf(name)]].toLowerCase()];
})"""

pytestmark = pytest.mark.skipif(
    not PROGRAM and not os.environ.get("CI"), reason="No Firefox: install it, or set SPAEM_FIREFOX."
)


def test_upload_click_export_come_back_and_watch_em(server, tmp_path):
    edges = tmp_path / "cliques.csv"
    edges.write_text("source,target\n" + "".join(f"n{a},n{b}\n" for a, b in nx.ring_of_cliques(3, 6).edges))
    with running_firefox(PROGRAM, tmp_path, PATIENCE) as tab:
        tab.open(server)
        tab.wait_for_text("h1", "34 nodes")
        tab.upload('section[aria-label="Open your own"] input', edges)
        tab.wait_for_text("h1", TITLE)
        tab.wait_for('find(".graph")?.view?.scene.ids.length === 18 && find(".graph").view.isAtRest')
        painted, expected = zip(*tab.value(COLOURS), strict=True)
        assert painted == expected and len(set(painted)) == 3

        tab.click(".graph", at=tab.value('find(".graph").view.locate("n3")'))
        tab.wait_for_text(".node-panel strong", "n3")
        tab.click("button", "Export")
        tab.click('[data-testid="stDownloadButton"] button', "SVG")
        until(
            lambda: any(b"</svg>" in each.read_bytes() for each in tmp_path.glob("*.svg")), PATIENCE, "an SVG"
        )

        tab.wait_for("globalThis.spaemKept?.written")
        tab.value("spaemKept.queue")
        tab.reload()
        tab.wait_for_text("h1", TITLE)

        tab.open(f"{server}/watch_em?network=karate")
        tab.click('button[aria-label="Step forward"]')
        tab.wait_for_text(".equation h3", "E-step")
        assert not tab.script_errors

"""The App fixture fails a test on any dialog or outside request, which is what these names would cause."""

import csv
import io
from itertools import combinations
from xml.etree import ElementTree

from playwright.sync_api import expect

from spaem_core.ui.navigation import TITLES

NAMES = [
    "<b>x</b>",
    "</script>",
    "![a](b)",
    "=1+1",
    "<img src=x onerror=alert(1)>",
    "$x$ :smile: **y**",
    "www.a.invalid",
    '<a href="b">z</a>',
]
GROUP = "<b>g</b>![a](b)"
MARKUP = 'b:text-is("x"), b:text-is("g"), img[src="x"], img[src="b"], a[href="b"], a[href*="invalid"]'


def hostile_csv():
    left, right = [*NAMES[:4], "l1", "l2", "l3"], [*NAMES[4:], "r1", "r2", "r3"]
    bridges = [(NAMES[0], name) for name in right[:4]]
    text = io.StringIO()
    csv.writer(text).writerows(
        [("source", "target"), *combinations(left, 2), *combinations(right, 2), *bridges]
    )
    return text.getvalue()


def test_names_stay_text_on_every_page_and_in_every_export(app, tmp_path):
    page = app.open().page
    app.upload("![a](b) <b>x.csv", hostile_csv())
    expect(app.title).to_contain_text("14 nodes")
    app.settle().enter("Communities (c)", 2)
    app.settle().page.get_by_role("button", name="Rename").click()
    app.enter("Name of community 1", GROUP)
    expect(page.locator(".legend")).to_contain_text(GROUP)
    page.keyboard.press("Escape")
    app.settle().page.wait_for_timeout(600)
    for name in NAMES:
        page.mouse.move(*app.locate(name))
        expect(page.locator(".tooltip strong")).to_have_text(name)
        app.click_node(name)
        expect(page.locator(".node-panel strong")).to_have_text(name)
        expect(page.locator(MARKUP)).to_have_count(0)

    app.settle().page.get_by_role("button", name="Export").click()
    cells = {
        cell for row in csv.reader(io.StringIO(app.download("Nodes").decode("utf-8-sig"))) for cell in row
    }
    assert "<b>x</b>" in cells and not any(cell.startswith("=") for cell in cells)
    picture = ElementTree.fromstring(app.download("SVG"))
    assert GROUP in "".join(picture.itertext())
    assert not {"b", "script", "img", "a"} & {element.tag.rpartition("}")[2] for element in picture.iter()}
    (tmp_path / "page.html").write_bytes(app.download("Interactive HTML"))
    page.keyboard.press("Escape")

    for title in (title for title in TITLES.values() if title != "Over time"):  # it has a test of its own
        app.go_to(title)
        expect(page.locator(MARKUP)).to_have_count(0)
    app.go_to("Overlaps").page.get_by_role("button", name="Resample").click()
    expect(page.locator(".ytick").filter(has_text="<b>x</b>")).to_be_attached()
    expect(page.locator(".card").filter(has_text="</script>")).to_be_attached()
    expect(page.locator(MARKUP)).to_have_count(0)

    app.context.set_offline(True)
    page.goto((tmp_path / "page.html").as_uri())
    expect(page.locator(".legend")).to_contain_text(GROUP)
    for name in NAMES:
        page.mouse.move(*app.locate(name))
        expect(page.locator(".tooltip strong")).to_have_text(name)
    expect(page.locator(MARKUP)).to_have_count(0)


def test_a_message_quotes_a_name_as_text(app):
    app.open().upload("bad.csv", "source,target,weight\na,b,1\n![a](b) www.a.invalid,<b>x</b> :smile:,-1\n")
    alert = app.sidebar.get_by_role("alert")
    expect(alert).to_contain_text("![a](b)")
    assert "<b>x</b> :smile:" in alert.inner_text().replace("\u2060", "")
    expect(app.page.locator(MARKUP)).to_have_count(0)

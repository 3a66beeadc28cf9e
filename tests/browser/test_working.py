"""Filters, edits, undo and what the browser keeps."""

import csv
import io
import itertools
import random
from pathlib import Path

from playwright.sync_api import expect

from spaem_core.export.saved import reopen

CLASSES = ("1A", "2A", "3A")


def school():
    """Three classes with long contacts within each, and brief ones across. Bridget is close to two."""
    rng = random.Random(1)
    pupils = {f"{name}-{number}": name for name in CLASSES for number in range(12)}
    contacts = [
        (a, b, rng.randint(20, 40) if pupils[a] == pupils[b] else rng.randint(1, 3))
        for a, b in itertools.combinations(pupils, 2)
        if rng.random() < (0.7 if pupils[a] == pupils[b] else 0.15)
    ]
    contacts += [("Bridget", f"{name}-{number}", 30) for name in CLASSES[:2] for number in range(7)]
    contacts += [("Hub", f"3A-{number}", 35) for number in range(12)]
    return contacts, pupils | {"Bridget": "1A", "Hub": "3A"}


def as_csv(header, rows):
    return "\n".join(",".join(map(str, row)) for row in [header, *rows])


def button(app, name):
    return app.page.get_by_role("button", name=name).filter(visible=True)


def strip(app):
    return app.page.locator(".st-key-strip")


def open_school(app):
    contacts, classes = school()
    app.open().upload("school.csv", as_csv(["source", "target", "weight"], contacts))
    expect(app.title).to_contain_text("38 nodes")
    app.settle().upload("classes.csv", as_csv(["node", "class"], classes.items()))
    expect(app.page.locator(".legend").first).to_contain_text("2A")
    return app.settle()


def keep_strong_contacts(app):
    button(app, "Filter").click()
    app.enter("Least weight kept", 10)
    strong = sum(weight >= 10 for *_, weight in school()[0])
    expect(app.page.get_by_text(f"Keeps {strong} of {len(school()[0])} edges")).to_be_visible()
    app.settle()
    button(app, "Apply").click()
    expect(strip(app)).to_contain_text(f"Weight 10 or more −{len(school()[0]) - strong} edges")
    app.settle()
    return strong


def remove(app, node):
    app.page.get_by_role("combobox", name="Find a node").fill(node)
    app.page.get_by_role("option", name=node, exact=True).click()
    button(app.settle(), "Remove it").click()
    expect(strip(app)).to_contain_text(f"Removed {node}")
    return app.settle()


def saved(app):
    button(app, "Export").click()
    data = app.settle().download("Save the analysis")
    app.page.keyboard.press("Escape")
    app.settle()
    return data


def reload(app):
    app.page.evaluate("spaemKept.queue")
    app.page.reload()
    expect(app.title).to_be_visible()
    return app.settle()


def test_a_sociologists_job(app):
    strong = keep_strong_contacts(open_school(app))
    expect(app.title).to_contain_text("3 communities")
    before = reopen(saved(app))
    bridging = before.firm_memberships > 1
    assert list(itertools.compress(before.network.nodes, bridging)) == ["Bridget"]
    assert sorted(before.names) == list(CLASSES)

    after = reopen(saved(remove(app, "Hub")))
    others = [name != "Hub" for name in before.network.nodes]
    assert (after.names, after.colours) == (before.names, before.colours)
    assert (after.positions == before.positions[others]).all()
    expect(strip(app)).to_contain_text("No node changed")

    app.page.keyboard.press("Control+z")
    expect(app.title).to_contain_text("38 nodes")
    button(app.settle(), "Export").click()
    assert len(list(csv.DictReader(io.StringIO(app.settle().download("Edges").decode())))) == strong
    figure = app.download("SVG").decode()
    assert all(text in figure for text in (*CLASSES, "Bridget", "Weight 10 or more"))


def test_turning_member_9_and_undoing_it(app):
    app.open("?node=9")
    button(app, "Cut edge").click()
    ends = app.settle().locate("9"), app.locate("34")
    app.page.mouse.click(*(sum(axis) / 2 for axis in zip(*ends, strict=True)))
    expect(strip(app)).to_contain_text("No node changed")
    button(app.settle(), "Add edge").click()
    app.settle().click_node("2")
    expect(strip(app)).to_contain_text("node 9 changed community")
    expect(strip(reload(app))).to_contain_text("node 9 changed community")

    button(app, "Search afresh").click()
    expect(strip(app)).to_contain_text("nothing is marked")
    app.settle().page.keyboard.press("Control+z")
    expect(strip(app)).to_contain_text("node 9 changed community")
    button(app.settle(), "Joined 9 – 2").click()
    expect(strip(app)).to_contain_text("No node changed")
    button(app.settle(), "Undo").click()
    expect(strip(app)).to_contain_text("Joined 9 – 2")
    app.settle().page.keyboard.press("Control+Shift+z")
    expect(strip(app)).not_to_contain_text("Joined")


def test_work_comes_back_until_it_is_forgotten(app):
    keep_strong_contacts(open_school(app))
    button(remove(app, "Hub"), "Rename").click()
    app.enter("Name of community 1", "Owls")
    expect(app.page.locator(".legend").first).to_contain_text("Owls")
    app.page.keyboard.press("Escape")
    file = saved(app.settle())
    assert saved(reload(app)) == file

    button(app.open(), "Reopen school.csv").click()
    expect(strip(app)).to_contain_text("Removed Hub")
    link = app.settle().page.url.removeprefix(f"{app.url}/")
    button(app, "Forget").click()
    expect(app.sidebar).to_contain_text("Not kept after a reload")
    app.settle().page.evaluate("spaemKept.queue")
    expect(app.open(link).page.get_by_text("this browser has not kept")).to_be_visible()
    expect(button(app, "Reopen")).to_have_count(0)

    app.upload("school.spaem.json", file)
    expect(strip(app)).to_contain_text("Removed Hub")
    expect(app.page.locator(".legend").first).to_contain_text("Owls")
    app.settle().upload("old.spaem.json", (Path(__file__).parents[1] / "export/version_1.json").read_bytes())
    expect(app.page.get_by_text("firm overlaps were recomputed")).to_be_visible()
    expect(app.page.locator(".legend").first).to_contain_text("Choir")

"""The list of networks, several tabs, links and Back, as the browser has them."""

import json
from pathlib import Path

import networkx as nx
from playwright.sync_api import expect

KEPT_BY_RELEASE_1 = json.loads((Path(__file__).parents[1] / "ui" / "kept_version_1.json").read_text())
STORE = """(records) => new Promise((done) => {
  const opening = indexedDB.open("spaem", 1);
  opening.onsuccess = () => {
    const transaction = opening.result.transaction(["about", "parts"], "readwrite");
    for (const { about, parts } of records) {
      transaction.objectStore("about").put(about);
      transaction.objectStore("parts").put(parts, about.record);
    }
    const all = transaction.objectStore("about").getAll();
    transaction.oncomplete = () => (opening.result.close(), done(all.result.length));
  };
})"""


def cliques(count):
    rows = [f"n{a},n{b},{1 + (a + b) % 3}" for a, b in nx.ring_of_cliques(count, 6).edges]
    return "\n".join(["source,target,weight", *rows])


def button(app, name):
    return app.page.get_by_role("button", name=name).filter(visible=True)


def remove(app, node):
    app.page.get_by_role("combobox", name="Find a node").fill(node)
    app.page.get_by_role("option", name=node, exact=True).click()
    button(app.settle(), "Remove it").click()
    expect(app.page.locator(".st-key-strip")).to_contain_text(f"Removed {node}")
    return app.settle()


def records(app):
    app.page.evaluate("spaemKept.queue")
    return app.page.evaluate(STORE, [])


def test_two_files_of_one_name_and_the_first_releases_work_all_stay_in_the_list(app):
    app.open().page.evaluate(f"spaemKept.queue.then(() => ({STORE})({json.dumps(KEPT_BY_RELEASE_1)}))")
    app.open("?network=own&work=0000bbbb")
    expect(app.page.locator(".legend").first).to_contain_text("Owls")
    app.upload("edges.csv", cliques(4))
    expect(app.title).to_contain_text("24 nodes")
    bookmark = remove(app.settle(), "n2").page.url.removeprefix(f"{app.url}/")
    app.upload("edges.csv", cliques(5))
    expect(app.title).to_contain_text("30 nodes")
    assert records(app.settle()) == 4

    expect(app.open(bookmark).title).to_contain_text("23 nodes")
    for label, nodes in ("edges.csv (2)", 30), ("Zachary's karate club, edited", 33):
        app.choose("Network", f"Yours: {label}")
        expect(app.title).to_contain_text(f"{nodes} nodes")
        app.settle()
    button(app, "Remove from list").click()
    expect(app.title).to_contain_text("30 nodes")
    assert records(app.settle()) == 3
    button(app, "Put back").click()
    expect(app.title).to_contain_text("33 nodes")
    assert records(app.settle()) == 4


def test_two_tabs_never_overwrite_each_other_and_forget_holds_in_both(app):
    app.open().upload("edges.csv", cliques(4))
    expect(app.title).to_contain_text("24 nodes")
    assert records(app.settle()) == 1
    link = app.page.url.removeprefix(f"{app.url}/")
    other = app.another_tab().open(link)
    remove(app, "n2")
    remove(other, "n8")
    expect(other.page.get_by_text("Another tab has changed")).to_be_visible()
    assert records(other.settle()) == 2
    for tab, node in (app, "n2"), (other, "n8"):
        tab.page.reload()
        expect(tab.page.locator(".st-key-strip")).to_contain_text(f"Removed {node}")
        expect(tab.settle().title).to_contain_text("23 nodes")

    button(app, "Forget").click()
    expect(other.sidebar).to_contain_text("Not kept after a reload")
    assert records(remove(other, "n14")) == 0
    button(other, "Keep it").click()
    expect(other.sidebar).to_contain_text("Kept in this browser")
    assert records(other.settle()) == 1


def test_back_and_forward_return_to_the_view_that_was_there(app):
    app.open("watch_em?c=4&starts=4&node=9")
    expect(app.page.get_by_label("Follow node").locator("option:checked")).to_have_text("9")
    app.go_to("Benchmarks").enter("Random draw", 7)
    app.settle().go_to("Explore").choose("Network", "Political books")
    expect(app.title).to_contain_text("105 nodes")
    app.settle().page.locator("button.entry[data-community='1']").first.click()
    expect(button(app, "All communities")).to_be_visible()
    opened = app.settle().page.url
    app.go_to("Data").upload("edges.csv", cliques(4))
    expect(app.title).to_contain_text("edges.csv")

    app.settle().page.go_back()
    expect(button(app, "All communities")).to_be_visible()
    expect(app.settle().page).to_have_url(opened)
    app.page.go_back()
    expect(app.field("Random draw")).to_have_value("7")
    app.settle().page.go_back()
    expect(app.page.locator(".player .pane")).to_have_count(4)
    expect(app.field("Communities (c)")).to_have_value("4")
    for _ in range(3):
        app.page.go_forward()
    expect(app.title).to_contain_text("edges.csv")
    expect(button(app.open(opened.removeprefix(f"{app.url}/")), "All communities")).to_be_visible()


def test_a_click_acts_on_what_was_typed_just_before_it(app):
    button(app.open("?network=lesmis"), "Filter").click()
    app.settle().field("Least weight kept").fill("4")
    button(app, "Apply").click()
    expect(app.page.locator(".st-key-strip")).to_contain_text("Weight 4 or more")

    button(app.settle(), "Rename").click()
    app.settle().page.get_by_test_id("stColorPickerBlock").click()
    app.page.get_by_test_id("stColorPickerPopover").locator("input").first.fill("#123456")
    app.page.get_by_role("link", name="Data", exact=True).click()
    expect(app.title).to_have_text("Les Misérables")
    app.settle().go_to("Explore")
    assert "#123456" in app.scene()["colours"]

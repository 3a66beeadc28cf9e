import io
import json

import networkx as nx
import numpy as np
import pandas as pd
from playwright.sync_api import expect

from spaem_core.formats.bundled import catalogue, load_dataset

KARATE = "2 communities in 34 nodes and 78 edges; 6 nodes overlap"
TWO_TRIANGLES = "source,target\na,b\nb,c\na,c\nx,y\ny,z\nx,z\nc,x\nz,z\n"


def selected_in_graph(app, name):
    app.page.wait_for_function(
        "([host, name]) => host.view.selectedName === name", arg=[app.graph().element_handle(), name]
    )


def test_the_first_screen_shows_karate_without_a_click_or_a_scroll(app):
    app.open()
    expect(app.title).to_have_text(KARATE)
    scene, box = app.scene(), app.graph().bounding_box()
    assert {name for name, pie in zip(scene["names"], scene["pies"], strict=True) if pie} == {
        *("3", "9", "14", "20", "31", "32")
    }
    assert box["y"] + box["height"] <= 768 and box["width"] * box["height"] > 400_000
    expect(app.main.get_by_text("34 of 34")).to_be_visible()
    expect(app.sidebar.get_by_text("reached this fit")).to_be_attached()
    for text in "Finds the communities", "Precision (ε)", "Restarts", "The paper: Ren et al., 2009":
        expect(app.sidebar.get_by_text(text).first).to_be_in_viewport()
    x, y = app.locate("34")
    pixel = (
        app.graph()
        .locator("canvas")
        .evaluate(
            "(canvas, [x, y]) => [...canvas.getContext('2d').getImageData(x, y - 16, 1, 1).data]",
            [x - box["x"], y - box["y"]],
        )
    )
    assert f"#{bytes(pixel[:3]).hex()}" == scene["colours"][scene["communities"][33]]

    app.page.set_viewport_size({"width": 1024, "height": 768})
    app.settle().click_node("9")
    for part in app.page.locator(".node-panel strong"), app.main.get_by_text("Firm only"), app.graph():
        expect(part).to_be_in_viewport(ratio=0.99)


def test_on_a_phone_the_sidebar_closes_on_the_page_that_is_chosen(app):
    app.page.set_viewport_size({"width": 390, "height": 800})
    app.open().page.get_by_test_id("stExpandSidebarButton").click()
    app.go_to("Overlaps")
    expect(app.sidebar.get_by_text("Open your own")).not_to_be_in_viewport()
    expect(app.title).to_contain_text("6 nodes overlap")


def test_every_bundled_network_is_drawn(app):
    app.open()
    for name, dataset in catalogue().items():
        network = load_dataset(name)
        app.choose("Network", dataset.title)
        expect(app.title).to_contain_text(f"{network.n_nodes:,} nodes and {network.n_edges:,} edges")
        assert app.settle().scene()["names"] == list(network.nodes)


def test_a_chosen_c_survives_a_page_switch_and_goes_into_the_link(app):
    app.open().enter("Communities (c)", 3)
    expect(app.title).to_contain_text("3 communities")
    app.settle().go_to("Choose c").go_to("Explore")
    expect(app.title).to_contain_text("3 communities")
    assert "c=3" in app.page.url
    app.sidebar.get_by_text("Choose c automatically").click()
    expect(app.title).to_have_text(KARATE)


def test_graph_search_and_table_share_one_selection(app):
    app.open().click_node("9")
    expect(app.main.get_by_text("Of its 5 edges, 3 go to Officer and 2 to Mr. Hi.")).to_be_visible()
    first_row = app.page.locator('[data-testid="stDataFrame"] tbody tr').first
    expect(first_row).to_have_attribute("aria-selected", "true")
    expect(first_row.locator("td").first).to_have_text("9")

    app.settle().page.get_by_test_id("stDataFrame").click(position={"x": 70, "y": 85}, delay=60)
    expect(app.page.locator(".node-panel strong")).to_have_text("3")
    selected_in_graph(app, "3")

    app.settle().page.get_by_role("combobox", name="Find a node").click()
    app.page.keyboard.type("31", delay=50)
    app.page.get_by_role("option", name="31").click()
    selected_in_graph(app, "31")

    app.settle().page.get_by_role("button", name="Show all nodes").click()
    selected_in_graph(app, None)
    app.settle().page.get_by_role("link", name="Table of every node").click()
    expect(app.page.get_by_test_id("stDataFrame")).to_be_in_viewport(ratio=0.5)


def test_hover_zoom_and_drag_and_the_view_outlasts_a_page_switch(app):
    app.open()
    app.page.mouse.move(*app.locate("9"))
    expect(app.graph().locator(".tooltip")).to_contain_text("70% Officer")
    x, y = app.locate("12")
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    app.page.mouse.move(x + 20, y + 60, steps=8)
    app.page.mouse.up()
    assert app.settle().locate("12")[1] > y + 40
    span = np.ptp([app.locate("1"), app.locate("34")], axis=0)
    app.page.mouse.wheel(0, -200)
    app.settle()
    places = [app.locate(name) for name in ("1", "34", "12")]
    assert np.ptp(places[:2], axis=0)[0] > span[0]
    app.go_to("Choose c").go_to("Explore")
    assert np.allclose([app.locate(name) for name in ("1", "34", "12")], places, atol=2)


def test_rule_and_threshold_change_the_overlaps_and_move_nothing(app):
    positions = app.open().scene()["positions"]
    app.page.get_by_role("slider", name="Overlap threshold").press("End")
    expect(app.title).to_contain_text("1 node overlaps")
    app.page.get_by_text("Firm only").click()
    expect(app.title).to_contain_text("firmly")
    app.settle().page.get_by_role("button", name="Style").click()
    app.page.get_by_text("Outlines", exact=True).click()
    scene = app.settle().scene()
    assert len(scene["outlines"]) == 2 and scene["positions"] == positions


def test_an_upload_shows_its_notes_a_bad_one_loses_nothing_and_edges_can_be_pasted(app):
    app.open().upload("triangles.csv", TWO_TRIANGLES)
    expect(app.title).to_contain_text("6 nodes and 7 edges")
    expect(app.sidebar).to_contain_text("self-loop")
    app.settle().upload("signed.csv", "source,target,weight\na,b,1\nb,c,-2\n")
    expect(app.sidebar.get_by_role("alert")).to_contain_text("negative")
    expect(app.title).to_contain_text("6 nodes and 7 edges")
    for size, write in (5, nx.generate_gml), (6, nx.generate_graphml):
        app.settle().upload("barbell", "\n".join(write(nx.barbell_graph(size, 0))))
        expect(app.title).to_contain_text(f"{2 * size} nodes and {size * (size - 1) + 1} edges")

    app.settle().page.get_by_role("button", name="Paste").click()
    app.page.get_by_role("textbox", name="One edge a line").fill("ann bob\nbob cy\ncy ann\ncy di")
    app.page.get_by_role("button", name="Read", exact=True).click()
    expect(app.page.get_by_role("combobox", name="Network")).to_have_value("Yours: Pasted edges")
    assert app.settle().scene()["names"] == ["ann", "bob", "cy", "di"]


def test_a_title_reaches_the_picture_without_leaving_its_field(app):
    app.open().page.get_by_role("button", name="Export").click()
    app.field("Title of the picture").fill("A club divided")

    def picture():
        with app.settle().page.expect_download() as download:
            app.page.get_by_role("button", name="SVG").dispatch_event("click")  # the focus stays put
        return download.value.path().read_text("utf-8")

    assert any("A club divided" in picture() for _ in range(8))


def test_a_download_survives_while_another_user_clicks_about(app):
    other = app.another_tab().open()
    with app.open().page.expect_download() as download:
        app.page.get_by_role("button", name="Download CSV").click()
    for rule in "Firm only", "Paper's rule":
        other.main.get_by_text(rule, exact=True).first.click()
        other.settle()
    late = app.page.request.get(download.value.url)  # as a browser on a slow line would ask for it
    assert late.ok and sorted(pd.read_csv(io.BytesIO(late.body()))["node"]) == list(range(1, 35))


def test_a_saved_analysis_reopens_as_it_was_without_a_fit(app, new_app):
    app.open("?network=dolphins&c=3&rule=firm")
    app.page.get_by_role("button", name="Rename").click()
    app.enter("Name of community 1", "The pod")
    expect(app.page.locator(".legend")).to_contain_text("The pod")
    app.page.keyboard.press("Escape")
    scene = app.settle().scene()
    app.page.get_by_role("button", name="Export").click()
    saved = json.loads(app.download("Save the analysis"))
    saved["fit"]["starts"] = 77  # no new fit would report this

    other = new_app(app.url).open()
    other.upload("dolphins.spaem.json", json.dumps(saved))
    expect(other.sidebar).to_contain_text("of 77 starts")
    assert other.settle().scene() == scene


def test_a_link_reproduces_the_view_and_bad_values_fall_back(app, new_app):
    app.open("?network=lesmis&c=8").enter("Communities (c)", 4)
    expect(app.title).to_contain_text("4 communities")
    app.settle().page.wait_for_timeout(700)  # the nodes glide to their new places
    app.click_node("Valjean")
    expect(app.page.locator(".node-panel")).to_be_visible()
    other = new_app(app.url).open(app.settle().page.url.removeprefix(f"{app.url}/"))
    assert other.scene() == app.scene()
    selected_in_graph(other, "Valjean")

    other.open("?network=atlantis&c=-4")
    expect(other.title).to_have_text(KARATE)
    expect(other.page.get_by_role("alert")).to_contain_text("network=atlantis cannot be used")


def test_clicking_the_curve_adopts_that_c(app):
    app.open("choose_c")
    expect(app.title).to_contain_text("c = 2")
    box = app.page.locator(".scatterlayer .trace").first.locator(".point").nth(3).bounding_box()
    app.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=100)
    expect(app.field("Communities (c)")).to_have_value("4")
    expect(app.go_to("Explore").title).to_contain_text("4 communities")

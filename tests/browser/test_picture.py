"""The canvas. All but the last test open an exported page, which needs no server."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from playwright.sync_api import expect

from spaem_core import Network, fit, load_dataset
from spaem_core.analysis.look import default_look
from spaem_core.analysis.settings import Settings
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.positions import layout
from spaem_core.drawing.scenes.excerpts import scene_for
from spaem_core.export.page import interactive_page, notebook_html


def analysed(network, c):
    result, look = fit(network, c, restarts=1), default_look(c)
    return LaidOut("A network", network, Settings(c), result, look.names, look.colours, layout(result))


@pytest.fixture
def opened(new_app, tmp_path):
    def open_page(html):
        (tmp_path / "page.html").write_bytes(html)
        app = new_app("")
        app.page.goto((tmp_path / "page.html").as_uri())
        return app

    return open_page


def at_rest(app):
    """Returns the view's corner on the page."""
    graph = app.graph()
    graph.evaluate("async host => { while (!host.view.isAtRest) await new Promise(requestAnimationFrame) }")
    return np.array([graph.bounding_box()[axis] for axis in "xy"], float)  # Playwright refuses int64


def test_a_large_picture_opens_its_regions_and_finds_its_nodes(opened):
    graph = nx.random_partition_graph([400] * 6, 0.02, 0.0002, seed=0)
    nx.set_node_attributes(graph, "<i>Leeds</i>", "town")
    analysis = analysed(Network.from_networkx(graph), 6)
    app = opened(interactive_page(analysis, scene_for(analysis)))
    page, corner, card = app.page, at_rest(app), app.page.locator("#card")
    tags = app.graph().evaluate("host => host.view.tags")
    assert sorted(tag["community"] for tag in tags) == list(range(6))

    members = np.flatnonzero(analysis.fit.labels == tags[0]["community"])
    ends = [
        analysis.network.nodes[node] for node in members[np.argsort(analysis.positions[members, 0])[[0, -1]]]
    ]
    width = app.locate(ends[1])[0] - app.locate(ends[0])[0]
    page.mouse.click(corner[0] + tags[0]["x"], corner[1] + tags[0]["y"])
    expect(card.locator("h2")).to_have_text(analysis.names[tags[0]["community"]])
    expect(card).to_contain_text(f"{analysis.cover.toarray()[tags[0]['community']].sum()} members")
    at_rest(app)
    assert app.locate(ends[1])[0] - app.locate(ends[0])[0] > 1.5 * width

    page.get_by_label("Find by name").fill("2017")
    page.keyboard.press("Enter")
    expect(card).to_contain_text(f"town: <i>Leeds</i>{graph.degree[2017]} neighbours")
    box = app.graph().bounding_box()
    assert np.allclose(at_rest(app) + np.array([box["width"], box["height"]]) / 2, app.locate("2017"), atol=2)
    page.mouse.move(*app.locate("2017"))
    expect(app.graph().locator(".tooltip strong")).to_have_text("2017")
    page.get_by_role("button", name="All communities").click()
    at_rest(app)
    assert app.graph().evaluate("host => host.view.tags") == [pytest.approx(tag, abs=0.5) for tag in tags]


def test_from_afar_the_overlaps_are_large_and_no_tag_covers_a_node(opened):
    graph = nx.random_partition_graph([200] * 6, 0.06, 0.0002, seed=0)
    rng, bridges = np.random.default_rng(0), range(0, 1200, 100)
    for node in bridges:
        graph.add_edges_from((node, (node // 200 + 1) % 6 * 200 + other) for other in rng.choice(200, 12))
    analysis = analysed(Network.from_networkx(graph), 6)
    analysis = replace(analysis, settings=Settings(6, rule="firm"))
    app = opened(interactive_page(analysis, scene_for(analysis)))
    at_rest(app)
    radii = app.graph().evaluate("host => host.view.scene.names.map((name) => host.view.radiusOf(name))")
    assert set(np.argsort(radii)[-12:]) == set(bridges) and min(radii[node] for node in bridges) >= 6.5
    points = np.array(app.graph().evaluate("host => host.view.scene.names.map((n) => host.view.locate(n))"))
    tags = app.graph().evaluate("host => host.view.tags")
    assert len(tags) == 6
    for tag in tags:
        assert (
            not (2 * np.abs(points - [tag["x"], tag["y"]]) < [tag["width"], tag["height"]]).all(axis=1).any()
        )


def test_an_edge_can_be_asked_for_and_lies_where_it_is_picked(opened):
    analysis = analysed(Network.from_networkx(nx.barbell_graph(4, 0)), 2)
    app = opened(interactive_page(analysis, scene_for(analysis)))
    at_rest(app)
    app.graph().evaluate(
        """host => {
          const { scene } = host.view;
          host.view.destroy();
          new host.view.constructor(host, { onPick: (choice) => (host.picked = choice) }).show(scene);
          host.view.ask("edge", "Click an edge");
        }"""
    )
    expect(app.graph().locator(".prompt")).to_have_text("Click an edge")
    app.page.mouse.click(*np.mean([app.locate("3"), app.locate("4")], axis=0))
    assert app.graph().evaluate("host => host.picked") == {"link": [3, 4]}
    app.page.keyboard.press("Escape")
    assert app.graph().evaluate("host => host.picked") == {}


def test_two_graphs_share_a_notebook(opened):
    analyses = [
        replace(analysed(load_dataset(name), 2), title='"</iframe>') for name in ("karate", "dolphins")
    ]
    app = opened(
        "".join(
            ["<meta charset=utf-8>", *(notebook_html(each, scene_for(each), 360) for each in analyses)]
        ).encode()
    )
    for index, (name, degree) in enumerate([("34", 17), ("Grin", 12)]):
        frame = app.page.frame_locator("iframe").nth(index)
        expect(frame.locator("h1")).to_have_text('"</iframe>')
        frame.get_by_label("Find by name").fill(name)
        frame.get_by_label("Find by name").press("Enter")
        expect(frame.locator("#card")).to_contain_text(f"{degree} neighbours")


def test_a_picture_is_sent_once_and_again_only_if_the_browser_lost_it(app):
    graph = app.open("?network=netscience&c=6").graph()
    edges = app.scene()["edgeEnds"]
    assert len(edges) == 2 * 914
    app.page.get_by_text("Firm only").click()
    expect(app.title).to_contain_text("firmly")
    assert app.settle().scene()["edgeEnds"] == edges
    assert not {"edgeEnds", "names"} & set(graph.evaluate("host => host.data.fields"))

    app.page.evaluate("spaemGraphs.clear()")
    app.page.get_by_text("Paper's rule", exact=True).click()
    app.page.wait_for_function("host => host.view.scene.slices === null", arg=graph.element_handle())
    assert app.scene()["edgeEnds"] == edges

import io

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from spaem_core import fit, load_dataset


def test_clicking_a_link_lists_and_draws_its_nodes(app):
    result = fit(load_dataset("lesmis"), 5)
    app.open("overlaps?network=lesmis&c=5")
    scene = app.scene()
    pair = scene["edgeEnds"][2:4]
    app.click_between([scene["names"][end] for end in pair])
    shared = [result.network.nodes[i] for i in np.flatnonzero(result.cover()[pair].all(axis=0))]
    expect(app.page.get_by_role("combobox", name="Second community")).to_have_value(
        f"and {scene['names'][pair[1]]}: {len(shared)} shared"
    )
    expect(app.main).to_contain_text(f"In the middle: {len(shared)} shared node")
    drawn = app.wait_for_scene("nodes").scene()
    assert {drawn["names"][node] for node in drawn["strongest"]} == set(shared)
    expect(app.page.locator(".entry.overlap .reason").first).to_be_in_viewport(ratio=1)
    assert set(pd.read_csv(io.BytesIO(app.download("Download table")))["Node"]) == set(shared)

    app.page.get_by_role("radio", name="Firm only").click()
    app.settle().choose("How sure an overlap must be", "Overlaps at least 90% sure")
    sure = (result.cover("firm", certainty=0.9).sum(axis=0) > 1).sum()
    assert sure < (result.cover("firm").sum(axis=0) > 1).sum()
    expect(app.title).to_contain_text(f"{sure} nodes overlap firmly")

    line = app.settle().page.locator(".entry.overlap").first
    name = line.locator("b").inner_text()
    line.click()
    expect(app.page.locator(".node-panel strong")).to_have_text(name)


def test_a_name_given_on_a_card_carries_into_other_views_and_exports(app):
    app.open("overlaps").enter("Name of community 1", "Officers")
    expect(app.page.locator(".ytick").first).to_have_text("Officers")
    assert app.settle().scene()["names"][0] == "Officers"
    app.page.get_by_role("button", name="Resample the edges").click()
    intervals = pd.read_csv(io.BytesIO(app.download("Download intervals")))
    assert intervals["Node"][0] == 3 and "Officers" in set(intervals["Community"])
    app.go_to("Explore").click_node("9")
    expect(app.main).to_contain_text("Of its 5 edges, 3 go to Officers")

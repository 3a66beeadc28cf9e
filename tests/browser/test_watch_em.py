import re

import pytest
from playwright.sync_api import expect


def numbers(text):
    return [float(number) for number in re.findall(r"\d[\d.]*(?:e-\d+)?", text)]


def test_stepping_changes_edges_then_nodes_and_the_sums_are_right(app):
    page = app.open("watch_em").page
    start = app.scene()
    assert set(start["edgeCommunities"]) == {-1}

    page.get_by_role("slider", name="Step").fill("1")
    expect(page.locator(".equation h3")).to_contain_text("E-step")
    after_e = app.scene()
    assert set(after_e["edgeCommunities"]) == {0, 1} and after_e["shares"] == start["shares"]
    pi, beta_i, beta_j, probability, q = numbers(page.locator(".worked").first.inner_text())
    assert pi * beta_i * beta_j / probability == pytest.approx(q, abs=0.015)

    app.click_node("9")
    page.get_by_role("button", name="Step forward").click()
    expect(page.locator(".equation")).to_contain_text("node i = 9")
    page.wait_for_timeout(600)
    after_m = app.scene()
    assert after_m["edgeSplits"] == after_e["edgeSplits"] and after_m["shares"] != after_e["shares"]
    *terms, ties, _, community, beta, _, _, _ = numbers(page.locator(".worked").first.inner_text())
    assert len(terms) == 5 and sum(terms) == pytest.approx(ties, abs=0.03)
    assert ties / community == pytest.approx(beta, rel=0.02)
    page.get_by_label("Follow node").select_option(label="31")
    expect(page.locator(".equation")).to_contain_text("node i = 31")
    page.get_by_label("Follow node").select_option(label="34")
    *terms, ties, _, _, _, _, _, _ = numbers(page.locator(".worked").first.inner_text())
    assert len(terms) == 17 and sum(terms) == pytest.approx(ties, abs=0.1)

    page.mouse.click(*(0.5 * (a + b) for a, b in zip(app.locate("1"), app.locate("12"), strict=True)))
    expect(page.locator(".equation")).to_contain_text(re.compile("M-step.*The edge from i = 1 to j = "))
    expect(page.locator(".worked mark").first).to_be_visible()


def test_it_plays_and_pauses_and_some_starts_get_stuck(app):
    page = app.open("watch_em?c=4&starts=4").page
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".position")).to_contain_text("Iteration 2")
    page.get_by_role("button", name="Pause").click()
    expect(page.get_by_role("button", name="Play")).to_be_visible()
    page.get_by_role("slider", name="Step").press("End")
    expect(page.locator(".pane")).to_have_count(4)
    expect(page.locator(".pane .title", has_text="stuck").first).to_be_visible()


def test_a_network_too_large_to_follow_gets_an_offer(app):
    app.open("watch_em").upload("ring.txt", "\n".join(f"{node} {(node + 1) % 450}" for node in range(450)))
    app.main.get_by_role("button", name="Dolphins").click()
    expect(app.page.locator(".player")).to_be_visible()
    assert len(app.scene()["names"]) == 62

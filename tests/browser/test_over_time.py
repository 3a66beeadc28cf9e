import io
import re

import pandas as pd
from playwright.sync_api import expect

MARKUP = "<img src=x onerror=alert(1)>"
CLUBS = ["Ann", "Bob", "Cy", "Di", "Ed", "Flo"], ["Gus", "Hal", "Ivy", "Jo", "Kit", "Lee"]


def edges(club_of_mover, suffix=""):
    clubs = [[*club, MARKUP] if at == club_of_mover else club for at, club in enumerate(CLUBS)]
    pairs = [(a, b) for club in clubs for i, a in enumerate(club) for b in club[:i]]
    return "".join(f"{a},{b}{suffix}\n" for a, b in [*pairs, ("Ann", "Gus")])


def places(app):
    scene = app.scene()
    return dict(zip(scene["names"], scene["positions"], strict=True))


def test_australia_is_followed_from_the_whole_network_to_one_period_and_back(app):
    link = app.open().page.get_by_role("link", name="Over time")
    expect(link).to_be_hidden()
    app.choose("Network", "International football")
    app.main.get_by_role("button", name="Follow it over time").click()
    expect(app.title).to_contain_text("change community over 9 periods")
    before, label = places(app.settle()), app.main.locator(".pane .label")

    app.main.get_by_role("button", name="Australia").click()
    expect(label).to_have_text("2007–10")
    expect(app.main.locator(".list .row")).to_contain_text(["Oceania", "went to Oceania before"])
    app.page.wait_for_url("**period=6**")
    after = places(app.settle())
    assert after["Australia"] != before["Australia"] and after["Brazil"] == before["Brazil"]
    shown = app.scene()
    colours = dict(zip(shown["communityNames"], shown["colours"], strict=True))

    app.main.get_by_role("button", name="Open in Explore").click()
    expect(app.main.get_by_text("Period 2007–10")).to_be_visible()
    period = app.settle().scene()
    assert period["names"] == shown["names"]
    assert dict(zip(period["communityNames"], period["colours"], strict=True)).items() <= colours.items()
    app.main.get_by_role("link", name="All periods").click()
    expect(label).to_have_text("2007–10")

    app.settle().sidebar.get_by_text("Use edge weights").click()  # of all periods, though one was opened
    expect(app.settle().page).to_have_url(re.compile("weights=off"))
    expect(app.page.get_by_role("combobox", name="Network")).to_have_value("International football")
    app.sidebar.get_by_text("Use edge weights").click()

    app.settle().main.get_by_role("button", name="Export").click()
    moves = pd.read_csv(io.BytesIO(app.download("Moves")))
    assert moves.set_index("node").period["Australia"] == "2007–10"


def test_ambiguous_dates_are_asked_about_and_then_play(app):
    rows = "".join(edges(month > 2, f",01/0{month}/2020") for month in (1, 2, 3))
    app.open().upload("calls.csv", f"source,target,date\n{rows}")
    app.main.get_by_role("button", name="Follow it over time").click()
    app.main.get_by_role("button", name="1 February 2020 (day first)").click()
    expect(app.title).to_have_text("1 node changes community over 3 periods")
    app.settle().main.get_by_role("button", name="Play").click()
    expect(app.main.locator(".pane .label")).to_have_text("Mar 2020")
    expect(app.main.locator(".list .row")).to_contain_text([MARKUP])


def test_two_files_are_two_conditions_side_by_side(app):
    files = [
        {"name": f"{name}.csv", "mimeType": "text/plain", "buffer": f"source,target\n{edges(club)}".encode()}
        for club, name in enumerate(["control", "treatment"])
    ]
    app.open().page.locator('section[aria-label="Open your own"]:visible input').set_input_files(files)
    app.main.get_by_role("button", name="Follow it over time").click()
    expect(app.title).to_have_text("1 node is in another community in treatment than in control")
    for pane in range(2):
        scene = app.settle().scene(pane)
        assert [name for name, mark in zip(scene["names"], scene["marked"], strict=True) if mark] == [MARKUP]
    expect(app.main.locator(".list .row")).to_contain_text(["in control; 6 of 6 go to"])

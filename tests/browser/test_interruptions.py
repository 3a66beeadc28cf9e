"""Whatever a user does in mid-fit, the result on screen belongs to the network on screen."""

import random

from playwright.sync_api import expect

from spaem_core import fit, load_dataset, select_c
from spaem_core.formats.bundled import catalogue


def slow_upload(app, seed):
    """A network without structure, on which the search takes long. Returns once it is being fitted."""
    rng = random.Random(seed)
    app.open()
    app.upload(
        "noise.txt", "\n".join(f"v{rng.randrange(4000)} v{rng.randrange(4000)}" for _ in range(60_000))
    )
    expect(app.page.get_by_role("combobox", name="Network")).to_have_value("Yours: noise.txt")
    expect(app.page.get_by_text("Finding communities").first).to_be_visible()


def assert_shows(app, result):
    network = result.network
    expect(app.title).to_contain_text(f"{result.c} communities in {network.n_nodes} nodes")
    scene = app.settle().scene()
    assert scene["names"] == list(network.nodes)
    # The app numbers communities after those that it showed before.
    pairs = set(zip(scene["communities"], result.labels.tolist(), strict=True))
    assert len(pairs) == len(set(scene["communities"])) == len(set(result.labels))


def test_rapid_changes_end_on_the_last_one(app):
    app.open("?network=football")
    slider = app.page.get_by_role("slider", name="Precision")
    for key in ["ArrowRight"] * 4 + ["ArrowLeft"] * 6:
        slider.press(key, delay=random.Random(key).choice([30, 220]))
    assert_shows(app, select_c(load_dataset("football")).best(1 / 115))
    assert "c=" not in app.page.url
    for c in (3, 14, 5, 20, 7):
        app.enter("Communities (c)", c)
    assert_shows(app, fit(load_dataset("football"), 7))


def test_a_fit_is_cancelled_started_again_reloaded_and_left_for_another_network(app):
    slow_upload(app, 2)
    app.page.get_by_role("button", name="Cancel").first.click()
    expect(app.page.get_by_text("Finding communities: cancelled.")).to_be_visible()
    expect(app.settle().main).not_to_contain_text("34 nodes")
    app.page.get_by_role("button", name="Start again").click()
    expect(app.page.get_by_role("progressbar").first).to_be_visible()

    app.page.wait_for_function("globalThis.spaemKept?.written")
    app.page.evaluate("spaemKept.queue")
    app.page.reload()
    expect(app.page.get_by_role("combobox", name="Network")).to_have_value("Yours: noise.txt")
    expect(app.page.get_by_text("Finding communities").first).to_be_visible()
    app.choose("Network", "Dolphins of Doubtful Sound")
    assert_shows(app, fit(load_dataset("dolphins"), 2))


def test_no_user_sees_another_users_upload_names_or_settings(app, new_app):
    app.open().page.get_by_role("button", name="Rename").click()
    app.enter("Name of community 1", "Secret society")
    expect(app.page.locator(".legend")).to_contain_text("Secret society")
    app.page.keyboard.press("Escape")
    app.upload("secret.csv", "secret1,secret2\nsecret2,secret3\nsecret3,secret1\n")
    expect(app.page.get_by_role("combobox", name="Network")).to_have_value("Yours: secret.csv")
    app.settle().enter("Communities (c)", 3)

    other = new_app(app.url)
    for path in "", "data":
        other.open(path).page.get_by_role("combobox", name="Network").click()
        expect(other.page.get_by_role("option")).to_have_count(len(catalogue()))
        assert "secret" not in other.page.locator("body").inner_text().lower()
        expect(other.field("Communities (c)")).to_have_value("2")

"""A small projector, and the way from the first screen to a report."""

from playwright.sync_api import expect

# Text that overflows a box which hides or scrolls it sideways, or that leaves the window.
CUT_OFF = """() => {
  const all = (root) =>
    [...root.querySelectorAll("*")].flatMap((each) => (each.shadowRoot ? all(each.shadowRoot) : each));
  const isCut = (each) => {
    const { width, height, right } = each.getBoundingClientRect();
    const hides = getComputedStyle(each).overflowX !== "visible" && each.scrollWidth > each.clientWidth + 2;
    return width > 5 && height > 5 && each.innerText && (hides || right > innerWidth + 1);
  };
  return all(document.querySelector('[data-testid="stMain"]')).filter(isCut).map((each) => each.innerText);
}"""


def test_nothing_is_cut_off_at_1024_pixels(app):
    app.page.set_viewport_size({"width": 1024, "height": 768})
    for path in "overlaps?network=lesmis", "compare", "watch_em?c=4&starts=4":
        app.open(path)
        if path.startswith("watch_em"):
            app.page.get_by_role("slider", name="Step").press("End")
            expect(app.page.locator(".pane .title", has_text="below the best").first).to_be_visible()
        assert app.settle().page.evaluate(CUT_OFF) == [], path
    app.page.goto(f"{app.url}/benchmarks?view=accuracy")
    expect(app.page.get_by_test_id("stTable")).to_contain_text("±")  # at its widest, though not yet final
    assert app.page.evaluate(CUT_OFF) == []


def test_one_click_fades_the_rest_and_the_report_holds_what_is_listed(app):
    page = app.open().page
    expect(page.locator(".entry.overlap")).to_have_count(3)
    page.get_by_text("Overlaps only").click()
    expect(page.locator(".entry.overlap")).to_have_count(6)
    assert app.settle().scene()["faded"]
    reasons = [
        each.partition("sure. ")[2] for each in page.locator(".entry.overlap .reason").all_inner_texts()
    ]
    page.get_by_role("button", name="Export").click()
    report = app.download("Report").decode()
    assert all(reasons) and all(reason in report for reason in reasons) and "Zachary, J. Anthropol" in report

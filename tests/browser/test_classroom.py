"""Compare and Benchmarks."""

from playwright.sync_api import expect


def test_methods_share_one_layout_and_their_differences_are_marked(app):
    app.open("compare?network=dolphins&method=girvan-newman")
    expect(app.main).to_contain_text("Girvan–Newman: no node differs")
    assert app.scene(0)["positions"] == app.scene(1)["positions"]
    app.main.get_by_role("radio", name="Clique percolation").click()
    expect(app.main).to_contain_text("nodes differ")
    assert any(app.settle().scene(1)["marked"]) and "method=cliques" in app.page.url


def test_known_groups_come_from_an_attribute_or_a_list(app):
    app.open("compare?view=known").choose("Known groups", "club")
    expect(app.main).to_contain_text("33 of 34")
    scene = app.settle().scene(1)
    assert [name for name, marked in zip(scene["names"], scene["marked"], strict=True) if marked] == ["9"]
    app.page.get_by_role("button", name="Upload a list").click()
    app.upload("groups.csv", "node,group\n1,a\n2,a\n3,a\n3,b\n34,b\nnobody,b\n", "List of groups")
    expect(app.main).to_contain_text("4 of 4")
    expect(app.sidebar.get_by_role("status").or_(app.sidebar.get_by_role("alert"))).to_contain_text("nobody")


def test_a_planted_network_goes_to_explore(app):
    app.open("benchmarks").page.get_by_role("slider", name="Edges to other groups").press("Home")
    expect(app.main).to_contain_text("128 of 128 nodes right")
    app.settle().page.get_by_role("button", name="Open in Explore").click()
    expect(app.title).to_contain_text("4 communities in 128 nodes")


def test_a_table_is_recomputed_beside_the_papers_and_can_be_cancelled(app):
    app.open("benchmarks?view=weights")
    expect(app.main).to_contain_text("from the paper on average")
    expect(app.main.get_by_role("columnheader", name="Random walk, paper")).to_be_visible()
    app.main.get_by_role("radio", name="100").click()
    app.page.get_by_role("button", name="Cancel").click()
    expect(app.main).to_contain_text("Recomputing: cancelled.")

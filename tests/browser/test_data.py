from itertools import combinations

from playwright.sync_api import expect

SIGNED = "source,target,weight,votes\n1,2,2,5\n2,3,-1,5\n3,1,4,5\n3,4,1,5\n8,9,1,5\n"


def test_a_refused_file_can_be_corrected_step_by_step(app):
    app.open("data").upload("signed.csv", SIGNED)
    expect(app.title).to_have_text("The file could not be read")
    expect(app.main.get_by_role("alert")).to_contain_text("line 3")
    app.settle().main.get_by_text("Drop non-positive edges", exact=True).click()
    expect(app.main).to_contain_text("6 nodes and 4 edges")
    expect(app.main).to_contain_text("The network is in 2 pieces")
    app.settle().main.get_by_text("Keep only the largest component").click()
    expect(app.main).to_contain_text("4 nodes and 3 edges")
    app.settle().choose("Weight", "votes")
    expect(app.main).to_contain_text("4 nodes and 4 edges")
    expect(app.main).to_contain_text("Weight: votes")

    app.settle().upload("people.csv", "id,label,team\n1,Al,x\n2,Bo,x\n3,Cy,y\n4,Di,y\n", "Add a node table")
    expect(app.main).to_contain_text("Node attributes: team")
    assert app.settle().go_to("Explore").scene()["names"] == ["Al", "Bo", "Cy", "Di"]
    app.page.get_by_role("button", name="Export").click()
    expect(app.page.locator("code")).to_contain_text("nodes='people.csv', weight='votes'")


def test_names_of_communities_outlast_another_reading_of_the_file(app):
    cliques = [pair for names in ("abcde", "vwxyz") for pair in combinations(names, 2)]
    app.open().upload("cliques.txt", "\n".join(map(" ".join, [*cliques, "av", "pq"])))
    expect(app.title).to_contain_text("12 nodes")
    app.settle().go_to("Data").upload(
        "teams.csv", "id,team\na,Reds\nb,Reds\ny,Blues\nz,Blues\n", "Add a node table"
    )
    expect(app.main).to_contain_text("Node attributes: team")
    app.settle().go_to("Explore").page.get_by_role("button", name="Rename").click()
    app.page.get_by_role("button", name="Name all after").click()
    expect(app.page.locator(".legend")).to_contain_text("Blues")
    app.page.keyboard.press("Escape")
    app.settle().go_to("Data").main.get_by_text("Keep only the largest component").click()
    expect(app.main).to_contain_text("10 nodes and 21 edges")
    scene = app.settle().go_to("Explore").scene()
    assert [scene["communityNames"][r] for r in scene["communities"]] == ["Reds"] * 5 + ["Blues"] * 5


def test_the_header_guess_can_be_changed(app):
    app.open("data").upload("pairs.csv", "source,target\ntarget,b\nb,c\n")
    expect(app.main).to_contain_text("3 nodes and 2 edges")
    app.settle().choose("The first row is", "Data")
    expect(app.main).to_contain_text("4 nodes and 3 edges")
    app.settle().main.get_by_role("button", name="Undo all changes").click()
    expect(app.main).to_contain_text("3 nodes and 2 edges")


def test_groups_join_from_the_same_box_and_either_reading_is_one_click_away(app):
    cliques = [pair for names in ("abcde", "vwxyz") for pair in combinations(names, 2)]
    app.open("data").upload("early.csv", "node,group\na,one\nv,two\n")
    expect(app.sidebar).to_contain_text("does not belong to this network")
    app.settle().upload("ties.csv", "\n".join(map(",".join, [("from", "to"), *cliques, "av"])))
    expect(app.main).to_contain_text("10 nodes and 21 edges")
    expect(app.sidebar).to_contain_text("early.csv: 2 of 2 names matched")
    app.settle().upload("clubs.csv", "node,club\na,chess\na,choir\nb,chess\nz,choir\nnobody,choir\n")
    expect(app.sidebar).to_contain_text("3 of 4 names matched a node")
    expect(app.main).to_contain_text("Node attributes: group, club")

    app.settle().sidebar.get_by_role("button", name="Open it as a network instead").click()
    expect(app.main).to_contain_text("6 nodes and 5 edges")
    app.settle().sidebar.get_by_role("button", name="as groups instead").first.click()
    expect(app.main).to_contain_text("10 nodes and 21 edges")

    app.settle().upload("broken.csv", "source,target,weight\na,b,-1\n")
    expect(app.title).to_have_text("The file could not be read")
    app.settle().upload("ages.csv", "id,age\na,30\nb,41\n", "Add a node table")
    expect(app.main).to_contain_text("Node attributes: group, club, age")
    app.settle().main.get_by_text("Keep only the largest component").click()
    expect(app.main.get_by_role("button", name="Undo all changes")).to_be_visible()
    for attribute in "group", "club", "age":
        expect(app.settle().main.get_by_text("Node attributes:")).to_contain_text(attribute)


def test_papers_become_coauthors_and_can_be_read_again_as_keywords_or_cut_by_year(app):
    teams = [team for names in ("abcde", "vwxyz") for team in combinations(names, 3)]
    rows = [f"{2020 + i % 2},{';'.join(team)},moss;{team[0]}bog,{i * 7 % 9}" for i, team in enumerate(teams)]
    app.open().upload("papers.csv", "\n".join(["Year,Authors,Keywords,Cited", *rows]))
    dialog = app.page.get_by_role("dialog")
    expect(dialog).to_contain_text("This gives 10 nodes and 20 edges")
    app.settle().choose("Join", "Each name to its records")
    expect(dialog).to_contain_text("This gives 30 nodes and 60 edges")
    app.settle().choose("Join", "Names that share a record")
    expect(dialog).to_contain_text("This gives 10 nodes and 20 edges")
    app.settle().page.get_by_role("button", name="Read the network").click()
    expect(app.title).to_contain_text("10 nodes")

    app.settle().page.get_by_role("button", name="Filter").click()
    app.settle().choose("Values", "2021 (30)")
    app.page.get_by_text("Filter by").click()
    app.settle().page.get_by_role("button", name="Apply").click()
    expect(app.main).to_contain_text("Edges' Year: 2021")

    app.settle().go_to("Data").main.get_by_role("button", name="Say what the rows are").click()
    expect(dialog).to_contain_text("This gives 10 nodes")
    app.settle().choose("The names are in", "Keywords")
    expect(dialog).to_contain_text("This gives 7 nodes")
    app.settle().page.get_by_role("button", name="Read the network").click()
    expect(app.main).to_contain_text("7 nodes and 6 edges, before your filters")


def test_a_close_guess_is_asked_on_the_spot(app):
    rows = [f"{a},{b},{int(a < b < 'e')},{int('a' in (a, b))}" for a, b in combinations("abcdef", 2)]
    app.open().upload("survey.csv", "\n".join(["ego,alter,advice,friend", *rows]))
    dialog = app.page.get_by_role("dialog")
    expect(dialog).to_contain_text("Which column holds the edges")
    app.settle().choose("The edges are in", "friend")
    app.settle().page.get_by_role("button", name="Read the network").click()
    expect(dialog).to_have_count(0)
    expect(app.settle().go_to("Data").main).to_contain_text("6 nodes and 5 edges")

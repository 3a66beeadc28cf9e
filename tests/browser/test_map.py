"""A network too large to draw whole: its map of communities, and the ways down from it."""

import numpy as np
from playwright.sync_api import expect

GROUPS, SIZE, BRIDGES = 12, 4_200, 3


def planted():
    """Groups in a ring. Each has a few nodes with as many edges into the next group as into their own."""
    rng = np.random.default_rng(0)
    edges = [
        (f"g{group}n{node}", f"g{group}n{(node + step) % SIZE}")
        for group in range(GROUPS)
        for node, steps in enumerate(rng.integers(1, SIZE, (SIZE, 4)).tolist())
        for step in steps
    ]
    edges += [
        (f"bridge{group}-{number}", f"g{side % GROUPS}n{node}")
        for group in range(GROUPS)
        for number in range(BRIDGES)
        for side in (group, group + 1)
        for node in rng.choice(SIZE, 10, replace=False)
    ]
    return edges


def shown(app, kind):
    return app.wait_for_scene(kind).graph().evaluate("host => host.view.scene.names")


def test_a_disc_opens_its_members_a_link_its_shared_nodes_and_a_search_the_neighbours(app):
    edges, n = planted(), GROUPS * (SIZE + BRIDGES)
    app.open().upload("large.csv", "source,target\n" + "".join(f"{a},{b}\n" for a, b in edges))
    expect(app.title).to_contain_text(f"{GROUPS} communities in {n:,} nodes")
    expect(app.main).to_contain_text(f"Each of the {n:,} nodes adds to the size")
    discs, back = shown(app, "communities"), app.main.get_by_role("button", name="Back to the map")
    assert len(discs) == GROUPS

    app.click_node(discs[0])
    expect(back).to_be_visible()
    members = [name for name in shown(app, "nodes") if name.startswith("g")]
    assert len(members) == SIZE and len({name.partition("n")[0] for name in members}) == 1

    back.click()
    assert shown(app, "communities") == discs
    ends = app.scene()["edgeEnds"]
    assert len(ends) == 2 * GROUPS
    app.click_between([discs[end] for end in ends[:2]])
    expect(app.main).to_contain_text(f"{BRIDGES} nodes shared by")
    assert sum(name.startswith("bridge") for name in shown(app, "nodes")) >= BRIDGES

    app.enter("Search for a node", "bridge7-1")
    expect(app.main).to_contain_text("bridge7-1 and its neighbours")
    assert set(shown(app, "nodes")) == {"bridge7-1", *(b for a, b in edges if a == "bridge7-1")}

"""Colours, names and numbers as c, the level or the seed changes."""

from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist

from spaem_core import Network, fit, load_dataset
from spaem_core.analysis.look import (
    Look,
    carried_look,
    default_look,
    first_look,
    following_look,
    renumbered,
    with_changes,
)
from spaem_core.analysis.palette import PALETTE, SMALL_PIECE, default_colours, matched_colours
from spaem_core.model.fit import Fit

# Machado, Oliveira and Fernandes (2009), at full severity.
VISION = {
    "typical": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_CONES = np.array([[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]])
TO_OKLAB = np.array([[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]])
JUST_NOTICEABLE = 0.02


def closest(colours, vision):
    rgb = np.array([list(bytes.fromhex(colour[1:])) for colour in colours]) / 255
    seen = np.clip(((rgb + 0.055) / 1.055) ** 2.4 @ np.transpose(VISION[vision]), 0, 1)
    return pdist(np.cbrt(seen @ TO_CONES.T) @ TO_OKLAB.T).min()


@pytest.mark.parametrize("vision", VISION)
def test_the_first_eight_colours_differ_for_colour_blind_viewers(vision):
    assert closest(PALETTE[:8], vision) > 2.5 * JUST_NOTICEABLE


def test_thirty_colours_differ_and_more_never_repeat():
    assert closest(default_colours(30), "typical") > 4 * JUST_NOTICEABLE
    assert len(set(default_colours(400))) == 400


def test_a_split_community_leaves_its_colour_to_the_larger_half():
    before = np.array([0, 0, 0, 0, 0, 1, 1, 1, -1])
    after = np.array([1, 1, 1, 2, 2, 0, 0, 0, -1])
    assert matched_colours(after, 3, before, PALETTE[:2]) == (PALETTE[1], PALETTE[0], PALETTE[2])


def test_a_name_follows_its_members_to_another_c():
    network = load_dataset("karate")
    two, four = fit(network, 2), fit(network, 4)
    president = network.nodes.index("34")
    given = tuple("Officers" if r == two.labels[president] else "" for r in range(2))
    look = carried_look(four, two, Look(default_colours(2), given))
    assert look.names[four.labels[president]] == "Officers"


def test_two_communities_never_share_a_name():
    assert Look(default_colours(3), ("A", "A", "")).names == ("A", "A (2)", "Community 3")


def planted(network, labels):
    """A fit that puts each node wholly into the given community."""
    ties = sparse.csr_array((network.adjacency.sum(axis=1), (np.arange(network.n_nodes), labels)))
    return Fit(network, ties, 0.0, True)


RING = Network.from_networkx(nx.ring_of_cliques(24, 4))
CLIQUE = np.arange(96) // 4


def hue_degrees(colour):
    red, green, blue = bytes.fromhex(colour[1:])
    return np.degrees(np.arctan2(np.sqrt(3) * (green - blue), 2 * red - green - blue))


@pytest.mark.parametrize("name", ["dolphins", "football"])
def test_communities_keep_their_numbers_and_colours_as_c_rises(name):
    network = load_dataset(name)
    shown = fit(network, 2, restarts=2)
    look = first_look(shown)
    for c in range(3, 7):
        found = fit(network, c, restarts=2)
        following = following_look(found, shown, look)
        after = renumbered(found, following.order)
        assert after.description_length() == pytest.approx(found.description_length())
        for number in range(shown.c):
            members, later = shown.labels == number, after.labels
            heir = np.bincount(later[members]).argmax()
            if (members & (later == heir)).sum() > max(members.sum(), (later == heir).sum()) / 2:
                assert heir == number
        assert following.colours[: shown.c] == look.colours
        shown, look = after, following


def test_another_seed_changes_nothing_where_the_communities_are_the_same():
    earlier, shuffled = planted(RING, CLIQUE), planted(RING, np.random.default_rng(0).permutation(24)[CLIQUE])
    look = replace(first_look(earlier), given_names=tuple(f"clique {number}" for number in range(24)))
    following = following_look(shuffled, earlier, look)
    assert (renumbered(shuffled, following.order).labels == CLIQUE).all()
    assert (following.colours, following.names) == (look.colours, look.names)


def test_finer_communities_take_after_their_parent_and_differ_from_their_neighbours():
    broad, fine = planted(RING, CLIQUE // 12), planted(RING, CLIQUE)
    colours, parents = first_look(fine, [broad]).colours, first_look(broad).colours
    gaps = np.abs(
        (np.subtract.outer(*([*map(hue_degrees, each)] for each in (colours, parents))) + 180) % 360 - 180
    )
    assert (gaps.argmin(axis=1) == np.arange(24) // 12).all()
    assert min(closest([colours[each - 1], colours[each]], "typical") for each in range(24)) > 0.12
    assert len(set(colours)) == 24


@pytest.mark.parametrize("kept", [(0, 4), (1, 5)])
def test_two_communities_are_never_light_and_dark_of_one_hue(kept):
    eight = planted(
        RING, np.repeat([kept[0], *sorted(set(range(8)) - set(kept)), kept[1]], [36, *[4] * 6, 36])
    )
    assert following_look(planted(RING, CLIQUE // 12), eight, default_look(8)).colours == PALETTE[:2]


def test_a_few_communities_get_colours_for_colour_blind_viewers_but_keep_a_picked_one():
    fine = planted(RING, CLIQUE)
    look = Look(("#123456", *PALETTE[7:30]), ("",) * 24)
    four = planted(RING, np.repeat(range(4), [4, 32, 32, 28]))
    colours = following_look(four, fine, look).colours
    assert colours[0] == "#123456" and set(colours[1:]) < set(PALETTE[:8])
    assert all(first != second for first, second in combinations(colours, 2))


def test_small_separate_pieces_share_a_colour_and_come_last():
    graph = nx.disjoint_union_all([nx.barbell_graph(6, 0), nx.path_graph(2), nx.path_graph(3)])
    network = Network.from_networkx(graph)
    found = planted(network, np.repeat([0, 3, 1, 2], [6, 6, 2, 3]))
    assert first_look(found).colours == (PALETTE[0], SMALL_PIECE, SMALL_PIECE, PALETTE[1])
    whole = planted(network, np.zeros(17, int))
    assert following_look(found, whole, default_look(1)).colours == (*PALETTE[:2], SMALL_PIECE, SMALL_PIECE)


def test_names_at_one_level_survive_renaming_at_another():
    broad, fine = planted(RING, CLIQUE // 12), planted(RING, CLIQUE)
    named = replace(first_look(fine), given_names=("Ribosome", *[""] * 23))
    above = following_look(broad, fine, named)
    assert above.given_names == ("", "")  # a twelfth of a community does not name it
    renamed = replace(above, given_names=("Nucleus", "Cytoplasm"))
    assert with_changes(named, fine, renumbered(broad, above.order), renamed) == named


def test_a_given_name_wins_over_a_proposed_one():
    look = Look(PALETTE[:3], ("", "Left", ""))
    assert look.names_over(("Left", "Right", "")) == ("Left (1)", "Left", "Community 3")


def test_among_hundreds_the_parts_of_one_parent_still_differ():
    network, clique = Network.from_networkx(nx.ring_of_cliques(300, 3)), np.arange(900) // 3
    colours = first_look(planted(network, clique), [planted(network, clique // 4)]).colours
    assert min(closest(colours[start : start + 4], "typical") for start in range(0, 300, 4)) > 0.08

import numpy as np
import pytest
from sklearn import metrics

from spaem_core import InputError, Network, fit, load_dataset
from spaem_core.evaluation.agreement import (
    compare,
    grouping_attribute,
    groups_from_attribute,
    groups_from_lists,
)
from spaem_core.evaluation.measures import cover_of
from spaem_core.reports.known_groups import names_after, nesting_sentence


def path(n, **attributes):
    return Network.from_edges([str(i) for i in range(n)], range(n - 1), range(1, n), attributes=attributes)


def against(labels, groups):
    return compare(np.array(labels), cover_of(np.array(labels)), groups)


def test_karate_matches_the_factions_and_differs_from_the_clubs_in_member_9():
    network = load_dataset("karate")
    result = fit(network, 2)
    faction, club = (
        compare(result.labels, result.cover(), groups_from_attribute(network, name))
        for name in ("faction", "club")
    )
    assert (faction.nmi, faction.ari, faction.compared) == pytest.approx((1, 1, 34))
    assert [network.nodes[i] for i in np.flatnonzero(club.disagreeing)] == ["9"]
    assert club.nmi == pytest.approx(
        metrics.normalized_mutual_info_score(result.labels, network.attributes["club"])
    )


def test_an_attribute_may_name_several_groups_or_none():
    groups = groups_from_attribute(path(4, kind=["b", "a; b", "", "b;b"]), "kind")
    assert groups.names == ("b", "a")
    assert groups.cover.toarray().tolist() == [[True, True, False, True], [False, True, False, False]]


def test_overlapping_partial_lists():
    lists = {"left": ["0", "1", "2", "ghost"], "right": ["2", "3", "4", "6"], "gone": ["ghost", "x"]}
    groups = groups_from_lists(path(7), lists)
    assert groups.names == ("right", "left")

    agreement = against([0, 0, 1, 1, 2, 0, -1], groups)
    assert agreement.compared == 5  # node 5 has no group and node 6 no community
    assert agreement.confusion.toarray().tolist() == [[0, 2], [2, 1], [1, 0]]
    assert np.flatnonzero(agreement.disagreeing).tolist() == [4]
    assert agreement.ari == pytest.approx(metrics.adjusted_rand_score([0, 0, 1, 2], [0, 0, 1, 1]))


def test_identical_covers_agree_even_if_every_node_overlaps():
    groups = groups_from_lists(path(3), {"a": "01", "b": "12", "c": "02"})
    agreement = compare(np.array([0, 1, 2]), groups.cover.toarray(), groups)
    assert (agreement.onmi, agreement.omega) == pytest.approx((1, 1))
    assert np.isnan(agreement.nmi)
    assert not agreement.disagreeing.any()


def test_thousands_of_groups_on_a_large_network():
    n = 100_000
    known = np.arange(n) // 25
    labels = known // 4
    network = path(n, street=known.astype(str), phone=[str(i) for i in range(n)])
    agreement = against(labels, groups_from_attribute(network, "street"))
    assert agreement.ari == pytest.approx(metrics.adjusted_rand_score(labels, known))
    assert agreement.omega == pytest.approx(agreement.ari, abs=0.02)
    assert agreement.disagreeing.sum() == 75_000
    with pytest.raises(InputError, match="'phone' has 100,000 different groups"):
        groups_from_attribute(network, "phone")


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: groups_from_attribute(path(2, kind=["", ""]), "sort"), "attributes are: kind"),
        (lambda: groups_from_attribute(path(2, kind=["", " "]), "kind"), "No node has a value"),
        (lambda: groups_from_lists(path(2), {"a": ["Ann"]}), "such as 'Ann'.*such as '0'"),
        (lambda: groups_from_lists(path(2), {}), "empty"),
        (lambda: against([0, -1], groups_from_lists(path(2), {"a": ["1"]})), "nothing to compare"),
        (lambda: against([0, 0, 0], groups_from_lists(path(2), {"a": ["1"]})), "network of 2 nodes"),
    ],
)
def test_unusable_groups_are_refused_with_the_cause(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()


def test_names_and_measurements_are_not_taken_for_known_groups():
    others = {"symbol": list("uvwxyz"), "dose": ["0.5", "1.5"] * 3, "species": ["mouse"] * 6}
    assert grouping_attribute(path(6, **others)) is None
    assert grouping_attribute(path(6, **others, role=["a", "a; b", "b", "b;c", "c", ""])) == "role"


def test_the_sides_of_a_two_mode_network_are_no_known_groups():
    assert grouping_attribute(path(6, kind=["woman", "event"] * 3)) is None
    assert grouping_attribute(path(6, kind=["woman", "event"] * 3, town=list("aaabbb"))) == "town"


def test_a_group_that_is_cleanly_split_agrees():
    camps = groups_from_attribute(path(12, camp=list("aaaaaabbbbbb")), "camp")
    agreement = against([0, 0, 0, 1, 1, 2, 2, 2, 2, 3, 3, 3], camps)
    assert not agreement.is_broader
    assert np.flatnonzero(agreement.astray).tolist() == [5]
    assert nesting_sentence(agreement, "camp") == "**11 of 12** nodes are in a community of their own camp"
    assert names_after(agreement) == {0: "a (1)", 1: "a (2)", 2: "b (1)", 3: "b (2)"}


def test_groups_that_are_joined_whole_agree_and_the_sentence_says_so():
    classes = groups_from_attribute(path(12, room=list("aaabbbcccddd")), "room")
    agreement = against([0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1], classes)
    assert np.flatnonzero(agreement.astray).tolist() == [5]
    assert "some communities hold several" in nesting_sentence(agreement, "room")
    assert names_after(agreement) == {0: "a + b", 1: "c + d"}

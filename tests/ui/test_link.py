import pytest

from spaem_core.analysis.settings import Settings
from spaem_core.ui.persistence.link import begin_session, query_for

EVERYTHING = {
    "network": "lesmis",
    "c": "3",
    "precision": "5",
    "restarts": "4",
    "seed": "7",
    "search": "random",
    "weights": "off",
    "counts": "on",
    "rule": "firm",
    "threshold": "0.25",
    "level": "fine",
    "certainty": "0.8",
    "order": "3.1.2",
    "outlines": "on",
    "node": "Valjean",
    "colours": "2.ff0000.1",
    "name2": "The <b>rebels</b>",
}


def test_a_link_survives_a_round_trip():
    state = begin_session(EVERYTHING)
    assert state.work.settings == Settings(3, 5, 4, 7, "random", False, True, "firm", 0.25, "fine", 0.8)
    assert not state.notices
    assert query_for(state) == EVERYTHING


@pytest.mark.parametrize("name", sorted(EVERYTHING.keys() - {"name2", "order"}))
@pytest.mark.parametrize("value", ["", "-1", "nan", "1e999", "99999999999", "![a](b)"])
def test_a_bad_value_falls_back_with_a_notice(name, value):
    state = begin_session({name: value})
    assert query_for(state) == {}
    assert len(state.notices) == 1 and name in state.notices[0]


@pytest.mark.parametrize("order", ["1.1", "1.2.3", "0.1", "x"])
def test_an_order_must_name_each_community_once(order):
    state = begin_session({"colours": "2.1", "order": order})
    assert state.work.looks.linked.order == () and "order" in state.notices[0]

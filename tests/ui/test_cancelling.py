"""A job that is cancelled stays so until the user starts it again."""

import time

import pytest

from spaem_core.model.progress import Progress
from spaem_core.ui.persistence import link
from spaem_core.ui.state import background
from spaem_core.ui.state.background import abandon, in_background, turn_to_page
from spaem_core.ui.state.sources import use_dataset


def endless(progress):
    while True:
        progress(Progress(0.5, "", "so far"))
        time.sleep(0.01)


@pytest.fixture
def state(monkeypatch):
    monkeypatch.setattr(background, "_QUICK_SECONDS", 0.01)
    state = link.begin_session({})
    while in_background("table", "Working", endless).value is None:
        time.sleep(0.01)
    background._cancel("table", job := state.jobs["table"])
    assert job.done.wait(30) and job.stopped
    return state


def test_it_stays_cancelled_through_other_pages_and_networks(state):
    turn_to_page("data")
    use_dataset("dolphins")
    outcome = in_background("table", "Working", endless)
    assert (outcome.value, outcome.is_final, state.jobs) == ("so far", False, {})


def test_a_new_request_starts_it_again(state):
    abandon("table")
    in_background("table", "Working", endless)
    assert not state.jobs["table"].done.is_set()
    abandon("table")

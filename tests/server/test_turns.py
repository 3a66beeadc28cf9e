import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from spaem_core.server import turns
from spaem_core.server.turns import standing_aside, taking_turns

PATIENCE = 60


@pytest.fixture
def pages(monkeypatch):
    monkeypatch.setattr(turns, "LONGEST_TURN_SECONDS", PATIENCE)
    with ThreadPoolExecutor(8) as threads:
        yield threads


def draw(name, drawn):
    with taking_turns(time.monotonic()):
        drawn.append(name)


def wait_for_queue(length):
    deadline = time.monotonic() + PATIENCE
    while len(turns._queue) < length:
        assert time.monotonic() < deadline
        time.sleep(0.001)


def test_pages_are_drawn_one_at_a_time_in_the_order_asked(pages):
    drawn, asked = [], []
    with taking_turns(time.monotonic()):
        for name in range(6):
            asked.append(pages.submit(draw, name, drawn))
            wait_for_queue(name + 1)
        assert not drawn
    assert not any(page.result(PATIENCE) for page in asked) and drawn == list(range(6))


def test_a_page_that_waits_lets_others_by_and_keeps_its_place(pages):
    drawn, is_aside, job_done = [], threading.Event(), threading.Event()

    def waiting_page():
        with taking_turns(time.monotonic()):
            with standing_aside():
                is_aside.set()
                job_done.wait(PATIENCE)
            drawn.append("first")

    pages.submit(waiting_page)
    assert is_aside.wait(PATIENCE)
    with taking_turns(time.monotonic()):
        last = pages.submit(draw, "last", drawn)
        wait_for_queue(1)
        job_done.set()
        wait_for_queue(2)
    last.result(PATIENCE)
    assert drawn == ["first", "last"]


def test_neither_a_slow_page_nor_one_that_is_interrupted_holds_the_others_up(pages, monkeypatch):
    drawn = []
    with pytest.raises(KeyboardInterrupt), taking_turns(time.monotonic()):
        raise KeyboardInterrupt
    pages.submit(draw, "after", drawn).result(PATIENCE / 2)
    monkeypatch.setattr(turns, "LONGEST_TURN_SECONDS", 0.01)
    with taking_turns(time.monotonic()):
        pages.submit(draw, "beside", drawn).result(PATIENCE)
    assert drawn == ["after", "beside"]

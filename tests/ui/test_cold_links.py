"""Links opened on a fresh server, which runs a linked page without app.py. So does AppTest."""

import gc
import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from streamlit.runtime.pages_manager import PagesManager
from streamlit.testing.v1 import AppTest

from spaem_core.formats.bundled import APP_FOLDER, catalogue
from spaem_core.server import internals, jobs
from spaem_core.ui.navigation import TITLES
from spaem_core.ui.persistence import link
from spaem_core.ui.sections.benchmarks import paper_tables
from spaem_core.ui.shell import sidebar, warm_up
from spaem_core.ui.state import background
from spaem_core.ui.state.session import session


@pytest.fixture
def open_link(monkeypatch):
    monkeypatch.setattr(background, "_QUICK_SECONDS", 120)  # so that one run draws the finished page

    def finished_page(url):
        monkeypatch.setattr(PagesManager, "uses_pages_directory", None)
        app, address = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=300), urlsplit(url)
        app.query_params.update(parse_qsl(address.query))
        app.switch_page(f"pages/{address.path or 'explore'}.py").run()
        assert not app.exception and not app.error
        return app

    return finished_page


@pytest.mark.parametrize("path", ["" if name == "explore" else name for name in TITLES])
def test_each_page_opens_from_a_cold_link(path, open_link):
    app = open_link(f"{path}?network=dolphins")
    assert app.session_state["session"].page == path
    assert any("Bottlenose dolphins" in caption.value for caption in app.sidebar.caption)


def test_every_link_of_the_lesson_plan_shows_a_picture_and_no_notice(open_link, monkeypatch):
    monkeypatch.setattr(paper_tables, "_SIZES", (2,))  # networks for each point
    lesson = (APP_FOLDER / "docs" / "lesson.md").read_text("utf-8")
    links = re.findall(r"\(http://localhost:8501/([^)]*)\)", lesson)
    assert len(links) > 8
    for url in links:
        app = open_link(url)
        drawn = {each.proto.component_name for each in app.get("bidi_component")}
        assert drawn & {"spaem_graph", "spaem_player", "spaem_periods"} or app.get("plotly_chart"), url
        assert not app.session_state["session"].notices, url


def test_the_work_done_ahead_is_what_a_page_then_asks_for(open_link, monkeypatch):
    keys, join = [], jobs.join
    with monkeypatch.context() as patch:
        patch.delenv("SPAEM_WORK_AHEAD")
        patch.setattr(gc, "freeze", lambda: None)
        patch.setattr(warm_up, "catalogue", lambda: {"karate": catalogue()["karate"]})
        patch.setattr(jobs, "join", lambda key, *rest: (keys.append(key), join(key, *rest))[1])
        warm_up._work_ahead()
    asked = {job.key for job in open_link("compare").session_state["session"].jobs.values()}
    assert len(keys) == 2 and set(keys) <= asked


@pytest.mark.parametrize("path", ["", "overlaps", "choose_c", "watch_em", "compare", "benchmarks", "data"])
def test_drawing_a_page_writes_no_state(path, open_link, monkeypatch):
    def snapshot():
        state = session()
        parts = vars(state.entry) | vars(state.view) | {"past": len(state.undo_stack.past)}
        return parts | {"query": link.query_for(state, with_private=True), "picks": dict(state.view.picks)}

    taken, draw_sidebar = [], sidebar.show
    monkeypatch.setattr(sidebar, "show", lambda: (taken.append(snapshot()), draw_sidebar()))
    monkeypatch.setattr(internals, "forget_old_widgets", lambda: taken.append(snapshot()))
    open_link(f"{path}?c=3&node=9&community=2")
    before, after = taken
    assert before == after


def test_a_link_opens_a_pages_own_choices(open_link):
    app = open_link("benchmarks?planted_k_out=3.5&draw=7")
    assert (app.main.slider[0].value, app.main.number_input[0].value) == (3.5, 7)
    assert open_link("compare?view=known&groups=club").main.selectbox[0].value == "club"
    assert "plays c = 2" in open_link("watch_em?c=1").main.info[0].value

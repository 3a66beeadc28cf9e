"""The history of the open network: finding it, and playing it."""

from collections.abc import Callable

import streamlit as st

from spaem_core.analysis.domains import WholeNumbers
from spaem_core.analysis.history import HistoryAnalysis, analyse_periods
from spaem_core.drawing.history.film import Stage, film_json, stage_of
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.network.periods.cutting import Periods
from spaem_core.reports.history.sentences import headline, subheading
from spaem_core.reports.markdown import plain
from spaem_core.server.cache import remembered, token
from spaem_core.ui.navigation import page
from spaem_core.ui.state.background import in_background, job_size
from spaem_core.ui.state.periods import open_period, shown_whole
from spaem_core.ui.state.session import session
from spaem_core.ui.state.work import Work
from spaem_core.ui.widgets.components import component, last_event
from spaem_core.ui.widgets.linked import page_choice


def followed(work: Work, periods: Periods) -> tuple[HistoryAnalysis, Stage] | None:
    """None while it is being worked out."""
    options = work.settings.seed, work.settings.use_weights, work.settings.thin
    size = job_size(work.network)
    found = in_background("history", "Following the communities", staged, periods, *options, size=size).value
    if found and (whole := shown_whole()):
        return remembered(HistoryAnalysis.matched_to, found[0], whole[0]), found[1]
    return found


def staged(
    periods: Periods, seed: int, use_weights: bool, thin: bool, progress: OnProgress
) -> tuple[HistoryAnalysis, Stage]:
    analysis = analyse_periods(periods, seed, use_weights, thin, progress)
    progress(Progress(0.97, "placing the nodes"))
    return analysis, stage_of(analysis.history)


def show_headline(analysis: HistoryAnalysis) -> None:
    st.title(plain(remembered(headline, analysis)), anchor=False)
    st.caption(plain(" ".join([remembered(subheading, analysis), *analysis.periods.notes])))


def show_player(analysis: HistoryAnalysis, stage: Stage) -> None:
    """The period goes into the link, and the selected node is the one that Explore has."""
    view, last = session().view, len(analysis.labels) - 1
    period, choose_period = page_choice("period", WholeNumbers(1, 10**6), 1)

    def look(t: int, node: str | None) -> None:
        choose_period(t + 1)
        view.selected = view.pinned = node if node in session().work.network.nodes else None

    def explore(t: int) -> None:
        open_period(analysis, t)
        st.switch_page(page("explore"))

    height = "100vh - 10.2rem - var(--strip-height, 0rem)"
    period_player(analysis, stage, "periods", height, min(period - 1, last), view.selected, look, explore)


def period_player(
    analysis: HistoryAnalysis,
    stage: Stage,
    key: str,
    height: str,
    period: int = 0,
    node: str | None = None,
    on_look: Callable[[int, str | None], None] | None = None,
    on_explore: Callable[[int], None] | None = None,
) -> None:
    film, periods = token(analysis), range(len(analysis.labels))

    def looked() -> None:
        event = last_event(key, "look")
        if on_look and event and event.get("film") == film and event.get("period") in periods:
            on_look(int(event["period"]), event.get("node"))

    data = {
        "film": remembered(film_json, analysis, stage),
        "token": film,
        "canExplore": on_explore is not None,
        "listens": on_look is not None,
        "height": height,
    }
    # Apart from the film, whose message then never changes, so that Streamlit need not send it again.
    if on_look:
        component("periods_place")(key=f"{key}_place", data={"period": period, "node": node})
    result = component("periods")(key=key, data=data, on_look_change=looked, on_explore_change=lambda: None)
    if (
        on_explore
        and (event := result.get("explore"))
        and event.get("film") == film
        and event.get("period") in periods
    ):
        on_explore(int(event["period"]))

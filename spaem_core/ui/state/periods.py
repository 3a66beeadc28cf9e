"""The periods that the open network is followed through, and opening one of them in Explore."""

from dataclasses import replace
from typing import Any

from spaem_core.analysis.history import HistoryAnalysis
from spaem_core.analysis.look import Look
from spaem_core.analysis.result import Analysis
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.positions import layout
from spaem_core.export.provenance import Provenance
from spaem_core.formats.bundled import catalogue
from spaem_core.network.periods.columns import PeriodColumn, period_columns
from spaem_core.network.periods.cutting import PeriodChoice
from spaem_core.network.periods.step import InPeriod
from spaem_core.server.cache import remembered
from spaem_core.ui.state.looks import Looks
from spaem_core.ui.state.session import session, shown_provenance, use_work
from spaem_core.ui.state.work import Work


def all_periods(work: Work) -> Work:
    """The work as it was before a period was opened, if one was."""
    place = next((i for i, step in enumerate(work.steps) if isinstance(step, InPeriod)), None)
    while place is not None and len(work.steps) > place:
        work = work.whole or work.with_steps(work.steps[:place]).begun_anew()
    return work


def shown_whole() -> tuple[LaidOut, Provenance] | None:
    """The finished result for all periods together."""
    state, work = session(), session().work
    if (whole := all_periods(work)) is work:
        return (
            (state.view.analysis, shown_provenance())
            if state.view.analysis and state.view.is_current
            else None
        )
    while work.whole and work.whole is not whole:
        work = work.whole
    return work.whole_shown


def shows_fit_of_history() -> bool:
    """Whether the fit on screen is the one that a period was opened with."""
    work, result = session().work, session().view.result
    is_period = bool(work.steps) and isinstance(work.steps[-1], InPeriod)
    return is_period and any(result and each.fit is result.analysis.fit for each in work.stored)


def columns_of(work: Work) -> list[PeriodColumn]:
    return remembered(period_columns, work.network)


def period_choice(work: Work) -> PeriodChoice | None:
    """None if the edges have no column to give periods."""
    settings, names = work.settings, [column.name for column in columns_of(work)]
    if not names:
        return None
    for step in session().work.steps:
        if isinstance(step, InPeriod):
            return PeriodChoice(step.column, step.length, step.day_first)
    if settings.period_column not in (None, *names):
        return PeriodChoice(names[0])
    suited = catalogue()[work.source.dataset].period_length if work.source.dataset else None
    return PeriodChoice(
        settings.period_column or names[0], settings.period_length or suited, settings.day_first
    )


def change_periods(**changes: Any) -> None:
    work = all_periods(session().work)
    use_work(replace(work, settings=replace(work.settings, **changes)))


def open_period(analysis: HistoryAnalysis, t: int) -> None:
    """Show the history's own fit of period t, under its names and colours."""
    whole, choice, history = all_periods(session().work), analysis.periods.choice, analysis.history
    assert choice and choice.length
    step = InPeriod(analysis.labels[t], choice.column, choice.length, choice.day_first)
    part, communities = whole.with_steps((*whole.steps, step)), history.communities_in(t).tolist()
    settings = replace(whole.settings.at_c(len(communities)), rule="firm", level="default")
    fit = history.group_fits[t]
    look = Look(
        tuple(analysis.colours[each] for each in communities),
        tuple(analysis.names[each] for each in communities),
    )
    found = Analysis(part.title, part.to_fit, settings, fit, look.names, look.colours)
    stored = LaidOut(**found.parts(), positions=layout(fit))
    use_work(
        replace(
            part,
            settings=settings,
            stored=(stored,),
            looks=Looks(((fit, look),)),
            whole=whole,
            whole_shown=shown_whole(),
        )
    )

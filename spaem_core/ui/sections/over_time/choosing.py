"""Choosing the periods: the column, their length and, if need be, the order of day and month."""

from datetime import datetime, timedelta

import streamlit as st

from spaem_core.network import InputError
from spaem_core.network.periods.cutting import PeriodChoice, Periods, Schedule
from spaem_core.network.periods.dates import seconds_of
from spaem_core.network.periods.lengths import EACH
from spaem_core.network.periods.times import AmbiguousDates
from spaem_core.reports.markdown import plain
from spaem_core.server.cache import remembered
from spaem_core.server.internals import Container
from spaem_core.ui.state.periods import change_periods, columns_of
from spaem_core.ui.state.sources import use_dataset
from spaem_core.ui.state.work import Work
from spaem_core.ui.widgets.controlled import controlled_choice

EXAMPLE = "internationals"


def offer_example() -> None:
    st.title("Follow communities over time", anchor=False)
    st.markdown(
        "These edges do not say when they happened. To see who changes community, open one of these:\n"
        "- an edge list with a column of dates, years or labels such as *before* and *after*;\n"
        "- several network files at once, one for each period;\n"
        "- a dynamic GEXF file."
    )
    st.button("Try it on international football", type="primary", on_click=use_dataset, args=(EXAMPLE,))


def chosen_periods(work: Work, choice: PeriodChoice, controls: Container) -> Periods | None:
    """Draws the choices there are into `controls`. If they give no periods, it says why or asks."""
    if len(names := [column.name for column in columns_of(work)]) > 1:
        controls.selectbox(
            "Periods from",
            width=150,
            **controlled_choice("period_column", names, choice.column, _use_column),
        )
    try:
        schedule = remembered(Schedule.of, work.network, PeriodChoice(choice.column, None, choice.day_first))
        length = choice.length or remembered(Schedule.sensible_length, schedule)
        _length_field(remembered(Schedule.lengths, schedule), length, controls)
        if choice.day_first is not None:
            _order_field(choice.day_first, controls)
        return remembered(Schedule.periods, schedule, length)
    except AmbiguousDates as error:
        _ask_order(error.example)
    except InputError as error:
        st.error(plain(str(error)))
    return None


def _use_column(name: str) -> None:
    change_periods(period_column=name, period_length=None, day_first=None)


def _length_field(counts: dict[str, int], length: str, controls: Container) -> None:
    lengths = list(dict.fromkeys([*counts, length]))
    if len(lengths) > 1:
        controls.selectbox(
            "Length of a period",
            format_func=lambda each: _spelt(each) + (f" ({counts[each]})" if each in counts else ""),
            width=160,
            help="The number of periods is in brackets. Shorter ones show more detail, on fewer edges each.",
            **controlled_choice(
                "period_length", lengths, length, lambda new: change_periods(period_length=new)
            ),
        )


def _spelt(length: str) -> str:
    return length.capitalize() if length == EACH or length[0].isdigit() else f"1 {length}"


def _order_field(day_first: bool, controls: Container) -> None:
    controls.selectbox(
        "Dates",
        format_func=lambda first: "Day first" if first else "Month first",
        width=135,
        **controlled_choice("day_first", [True, False], day_first, _use_order),
    )


def _use_order(day_first: bool) -> None:
    change_periods(day_first=day_first, period_length=None)


def _ask_order(example: str) -> None:
    st.subheader(f"Which date is {plain(example)}?", anchor=False)
    st.markdown("Every date in this column can be read either way.")
    with st.container(horizontal=True):
        for day_first, order in ((True, "day first"), (False, "month first")):
            day = datetime(1970, 1, 1) + timedelta(seconds=seconds_of(example, day_first) or 0)
            st.button(f"{day.day} {day:%B %Y} ({order})", on_click=_use_order, args=(day_first,))

from datetime import UTC, datetime

import numpy as np
import pytest

from spaem_core import InputError, Network
from spaem_core.network.periods.columns import period_columns
from spaem_core.network.periods.cutting import PeriodChoice, periods_of
from spaem_core.network.periods.times import AmbiguousDates, days_in, times_of


def chain(**columns):
    """A row for each cell, each another edge."""
    count = len(next(iter(columns.values())))
    nodes = [f"n{i}" for i in range(count + 1)]
    return Network.from_edges(nodes, np.arange(count), np.arange(1, count + 1), columns=columns)


def labels(cells, length=None, day_first=None):
    return periods_of(chain(when=cells), PeriodChoice("when", length, day_first)).labels


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("2021-03-14", (2021, 3, 14)),
        ("2021/3/14", (2021, 3, 14)),
        ("20210314", (2021, 3, 14)),
        ("14/03/2021", (2021, 3, 14)),
        ("3/14/21", (2021, 3, 14)),
        ("04.03.2021", (2021, 3, 4)),
        ("14 March 2021", (2021, 3, 14)),
        ("March 14th, 2021", (2021, 3, 14)),
        ("14-Mar-98", (1998, 3, 14)),
        ("Sept 2021", (2021, 9, 1)),
        ("2021-03", (2021, 3, 1)),
        ("14 March 1621", (1621, 3, 14)),
        ("2021-03-14T15:09:26.5Z", (2021, 3, 14, 15, 9, 26)),
        ("2021-03-14 15:09:26+01:00", (2021, 3, 14, 15, 9, 26)),
        ("3/14/2021 12:09 AM", (2021, 3, 14, 0, 9)),
        ("3/14/2021 3:09 pm", (2021, 3, 14, 15, 9)),
        ("Sun, 14 Mar 2021 15:09:26 -0700 (PDT)", (2021, 3, 14, 15, 9, 26)),
        ("Sun Mar 14 15:09:26 +0000 2021", (2021, 3, 14, 15, 9, 26)),
        ("1615734566", (2021, 3, 14, 15, 9, 26)),
        ("1615734566000", (2021, 3, 14, 15, 9, 26)),
        ("44269", (2021, 3, 14)),
    ],
)
def test_dates_as_people_write_them(text, moment):
    times = times_of("date", [text])
    assert (times.kind, times.values[0]) == ("dates", datetime(*moment, tzinfo=UTC).timestamp())


def test_day_and_month_are_asked_about_unless_some_date_settles_them():
    cells = ["01/02/2021", "03/04/2021"]
    with pytest.raises(AmbiguousDates, match="01/02/2021"):
        labels(cells, "month")
    assert labels(cells, "month", day_first=True) == ("Feb 2021", "Apr 2021")
    assert labels(cells, "month", day_first=False) == ("Jan 2021", "Mar 2021")
    assert labels([*cells * 20, "25/04/2021"], "month") == ("Feb 2021", "Apr 2021")
    assert labels([*cells * 20, "03/25/2021"], "month") == ("Jan 2021", "Mar 2021")


@pytest.mark.parametrize(
    "cells", [["01/02/2021", "03/04/2021"], ["2010-11", "2011-12"], ["a", "1.5", ""], []]
)
def test_a_filter_finds_no_days_where_they_would_be_a_guess(cells):
    assert days_in(cells) == [None] * len(cells)


@pytest.mark.parametrize(
    ("cells", "length", "expected"),
    [
        (["2021-01-03", "2021-01-04", "2021-01-10"], "week", ("From 28 Dec 2020", "From 4 Jan 2021")),
        (["2020-12-31", "2021-04-01"], "quarter", ("Q4 2020", "Q2 2021")),
        (["1987", "1990", "1991", "2002"], "4 years", ("1987–90", "1991–94", "1999–2002")),
        (["1987", "1990"], "decade", ("1980–89", "1990–99")),
        (["9:30", "2:15 pm", "14:59"], "hour", ("09:00", "14:00")),
        (["10", "2", "1"], None, ("1", "2", "10")),
        (["1", "10", "11"], "10", ("1 to 10", "11 to 20")),
        (["wave 10", "Wave 2", "wave 2"], None, ("Wave 2", "wave 10")),
        (["after", "before"], None, ("before", "after")),
        (["Mar", "Jan", "Feb"], None, ("Jan", "Feb", "Mar")),
        (["Q1 2020", "Q4 2019"], None, ("Q4 2019", "Q1 2020")),
        (["Fall 2019", "Spring 2020", "Spring 2019"], None, ("Spring 2019", "Fall 2019", "Spring 2020")),
        (["2011-12", "2010-11"], None, ("2010-11", "2011-12")),
        (["treatment", "control"], None, ("treatment", "control")),
    ],
)
def test_periods_are_named_and_put_in_order(cells, length, expected):
    assert labels(cells, length) == expected


def test_an_edge_that_lasts_is_in_every_period_that_it_touches():
    network = chain(start=["2001", "2002", "", "2003"], end=["2002", "2002", "2001", ""])
    periods = periods_of(network, PeriodChoice("start", "year"))
    assert [each.nodes for each in periods.networks] == [
        ("n0", "n1", "n2", "n3"),
        ("n0", "n1", "n2"),
        ("n3", "n4"),
    ]
    assert [column.name for column in period_columns(network)] == ["start"]


def test_rows_without_a_date_are_left_out_with_a_note():
    periods = periods_of(chain(when=["2020-01-01", "", "2021-01-01", "n/a"]), PeriodChoice("when", "year"))
    assert [each.n_edges for each in periods.networks] == [1, 1]
    assert periods.notes == ("Left out 2 rows with no usable value in “when”.",)


def test_the_chosen_length_gives_a_few_periods_with_enough_edges():
    rng = np.random.default_rng(0)
    days = (np.datetime64("2021-01-01") + rng.integers(0, 365, 3000)).astype(str)
    chosen = []
    for n in (60, 400):
        network = Network.from_edges(
            [*map(str, range(n))], *rng.integers(0, n, (2, 3000)), columns={"d": days}
        )
        chosen.append(periods_of(network, PeriodChoice("d")).choice.length)
    assert chosen == ["month", "quarter"]


def test_scores_and_page_numbers_are_not_taken_for_times():
    pages = {"Page start": ["5", "17"] * 6, "Page end": ["9", "30"] * 6}
    columns = period_columns(chain(score=["0.5", "0.25"] * 6, **pages))
    assert [(each.name, each.is_likely) for each in columns] == [("Page start", False)]


def test_only_columns_about_time_are_offered():
    network = chain(
        kind=["a", "b"] * 6, sent=["1 May 2020", "2 May 2020"] * 6, same=["x"] * 12, id=[*"abcdefghijkl"]
    )
    assert [(each.name, each.is_likely) for each in period_columns(network)] == [
        ("sent", True),
        ("kind", False),
    ]


@pytest.mark.parametrize(
    ("cells", "length", "message"),
    [
        (["2020", "2020"], None, "not two periods"),
        (["", ""], None, "is empty"),
        (["2020-01-01", "2021-01-01"], "fortnight", "no length"),
        (["a", "b"], "year", "Each label is a period"),
        ([str(i) for i in range(1001)], "each value", "1,001 periods"),
    ],
)
def test_unusable_periods_are_refused_with_the_cause(cells, length, message):
    with pytest.raises(InputError, match=message):
        labels(cells, length)

"""Several networks joined as periods."""

import pytest

from spaem_core import Network
from spaem_core.network.periods.columns import period_columns
from spaem_core.network.periods.cutting import PeriodChoice, Schedule
from spaem_core.network.periods.joining import joined_periods


def network_of(rows, **options):
    """Each row is two letters and a weight."""
    nodes = sorted({node for pair, _ in rows for node in pair})
    sources, targets = ([nodes.index(pair[end]) for pair, _ in rows] for end in (0, 1))
    return Network.from_edges(nodes, sources, targets, [weight for _, weight in rows], **options)


def rows_of(network, column):
    rows, (values, codes) = network.edge_rows, network.edge_rows.column(column)
    ends = zip(*rows.ends(network.sources, network.targets), strict=True)
    pairs = [network.nodes[tail] + network.nodes[head] for tail, head in ends]
    return list(zip(pairs, rows.weights.tolist(), (values[code] for code in codes), strict=True))


def test_edges_keep_their_direction_and_their_columns():
    dates = ["2020-01-05", "2020-02-05", "2020-03-05"]
    before = network_of([("ba", 2), ("ab", 1), ("cb", 4)], directed=True, columns={"date": dates})
    after = network_of([("bd", 3), ("ab", 5), ("cd", 1)], directed=True)
    whole = joined_periods({"before": before, "after": after})
    assert whole.arcs is not None and not whole.notes
    assert rows_of(whole, "date") == [
        *zip(["ba", "ab", "cb"], [2, 1, 4], dates, strict=True),
        *[("ab", 5, ""), ("bd", 3, ""), ("cd", 1, "")],
    ]
    assert [column.name for column in period_columns(whole)] == ["period", "date"]


def test_a_direction_that_only_some_periods_have_is_dropped_with_a_note():
    whole = joined_periods({"1": network_of([("ba", 2)], directed=True), "2": network_of([("ab", 2)])})
    assert whole.arcs is None and "direction" in whole.notes[0] and whole.weights.tolist() == [4]


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize(
    "second",
    [
        [("ba", 2), ("cb", 1)],  # with the first period, the whole looks mirrored
        [("ab", 3), ("ba", 3), ("bc", 1), ("cb", 1)],  # it is mirrored itself
        [("ab", 3), ("ba", 1), ("ab", 1), ("cd", 2)],
    ],
)
def test_each_period_comes_back_as_it_went_in(second, directed, content):
    given = [
        network_of(rows, directed=directed, columns={"kind": ["x"] * len(rows)})
        for rows in ([("ab", 2), ("bc", 1)], second)
    ]
    whole = joined_periods({"1": given[0], "2": given[1]})
    schedule = Schedule.of(whole, PeriodChoice("period"))
    periods = schedule.periods(schedule.sensible_length())
    assert list(map(content, periods.networks)) == list(map(content, given))
    assert whole.total_weight == sum(each.total_weight for each in given)

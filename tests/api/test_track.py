import pickle
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from spaem_core import InputError, Network, load_dataset, track
from spaem_core.api.conversion import as_network
from spaem_core.api.history import cut_periods

BEFORE = nx.union(nx.complete_graph(range(7)), nx.complete_graph(range(7, 12)))
AFTER = nx.union(nx.complete_graph(range(6)), nx.complete_graph(range(6, 12)))


def rows(column, first, second):
    frames = [
        nx.to_pandas_edgelist(G).assign(**{column: key}) for G, key in ((BEFORE, first), (AFTER, second))
    ]
    return pd.concat(frames, ignore_index=True)


def test_the_tables_use_the_callers_keys_and_nodes():
    history = track({2019: BEFORE, 2020: nx.to_scipy_sparse_array(AFTER)})
    (move,) = history.moves().to_dict("records")
    assert (move["period"], move["node"], move["from"], move["to"]) == (2020, 6, 1, 2)
    assert re.fullmatch(r"6 of 6 edges went to .+ before; 5 of 5 go to .+ now", move["reason"])
    frame = history.to_frame().set_index(["period", "node"])
    for period, result in zip(history.periods, history.fits, strict=True):
        assert (result.labels + 1).tolist() == frame.community[period][list(result.nodes)].tolist()
    assert "search were not recorded" in history.fits[0].report()
    assert pickle.loads(pickle.dumps(history)).moves().equals(history.moves())


def test_a_column_gives_the_same_history_as_a_dict():
    expected = track({2019: BEFORE, 2020: AFTER}).moves()
    pd.testing.assert_frame_equal(track(rows("year", 2019, 2020), by="year").moves(), expected)


@pytest.mark.parametrize("column", ["year", "wave", "t", "group"])
@pytest.mark.parametrize("keys", [(2019, 2020), (1, 2), (0, 1)])
def test_a_column_of_a_frame_or_a_graph_gives_the_same_periods(column, keys, content):
    frame = rows(column, *keys)
    graph = nx.from_pandas_edgelist(frame, edge_attr=True, create_using=nx.MultiGraph)
    expected = [content(Network.from_networkx(each)) for each in (BEFORE, AFTER)]
    for given in (frame, frame[[column, "source", "target"]], graph):
        network, converted = as_network(given, "weight")
        periods = cut_periods(network, column, None, None)
        assert (periods.labels, set(converted.nodes)) == (tuple(map(str, keys)), set(range(12)))
        assert list(map(content, periods.networks)) == expected


def test_conditions_are_compared_without_a_before_or_an_after():
    (reason,) = track(rows("condition", "control", "drug"), by="condition").moves().reason
    assert re.fullmatch(r"6 of 6 edges go to .+ in control; 5 of 5 go to .+ in drug", reason)


def test_australia_leaves_oceania_and_mexico_plays_on_two_continents():
    history = track(load_dataset("internationals"), by="year", length="4 years")
    move = history.moves().set_index("node").loc["Australia"]
    assert (move.period, history.names[move["from"] - 1], history.names[move.to - 1]) == (
        "2007–10",
        "Oceania",
        "Asia",
    )
    frame = history.to_frame()
    assert {each.names for each in history.fits} == {history.names}
    assert "Mexico" in set(frame.node[frame.overlapping])


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        ({1: BEFORE}, {}, "at least two periods"),
        ({1: BEFORE, 2: nx.empty_graph(3)}, {}, "In period 2: "),
        ([BEFORE, AFTER], {"by": "year"}, "cut already"),
        (BEFORE, {}, "name a column"),
        (rows("year", 2019, 2020), {"by": "yaer"}, "no column “yaer”"),
        (rows("date", "1/2/2020", "3/4/2020"), {"by": "date"}, "day_first=True"),
    ],
)
def test_bad_arguments_name_their_cause(given, options, message):
    with pytest.raises(InputError, match=message):
        track(given, **options)


def test_two_matrices_of_correlations_are_thinned_and_compared():
    rng, groups = np.random.default_rng(0), np.repeat(np.arange(4), 20)
    changed = np.where(np.arange(80) == 7, 3, groups)
    samples = (
        rng.normal(size=(4, 200))[each] + rng.normal(size=(80, 200)) + rng.normal(size=200)
        for each in (groups, changed)
    )
    history = track(
        {name: np.abs(np.corrcoef(each)) for name, each in zip(("rest", "task"), samples, strict=True)}
    )
    assert history.moves().node.tolist() == [7] and len(history.names) == 4
    assert history.fits[0].network.n_edges < 80 * 8

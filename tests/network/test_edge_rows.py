"""An edge's rows, against a plain list of them that pandas filters and adds up."""

import io
import json
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from spaem_core import InputError, Network, fit, read_network
from spaem_core.export.saved.document import to_json
from spaem_core.export.saved.fields import Fields
from spaem_core.export.saved.networks import network_fields
from spaem_core.export.saved.networks import read_network as read_saved
from spaem_core.network.edits import AddEdge, RemoveNode
from spaem_core.network.filters import ColumnBetween, ColumnDates, ColumnIn


def random_rows(seed):
    rng = np.random.default_rng(seed)
    ends = rng.choice(list("abcdefghijklmnop"), (80, 2))
    frame = pd.DataFrame(ends, columns=["source", "target"]).assign(
        weight=rng.integers(1, 9, 80),
        kind=rng.choice(["call", "mail"], 80),
        year=rng.integers(2001, 2005, 80),
    )
    return frame[frame.source != frame.target]


def read(frame):
    return read_network(io.StringIO(frame.to_csv(index=False)))


def assert_adds_up(network, frame):
    arcs = zip(*network.arcs, network.arc_weights, strict=True)
    expected = frame.groupby(["source", "target"]).weight.sum().to_dict()
    assert {(network.nodes[i], network.nodes[j]): weight for i, j, weight in arcs} == expected
    for i, j, weight in zip(network.sources, network.targets, network.weights, strict=True):
        pair = network.nodes[i], network.nodes[j]
        assert weight == expected.get(pair, 0) + expected.get(pair[::-1], 0)


def saved_again(network):
    return read_saved(Fields(json.loads(to_json(network_fields(network)))))


def pickled_again(network):
    return pickle.loads(pickle.dumps(network))


@pytest.mark.parametrize(("seed", "copied"), [*enumerate([lambda n: n, saved_again, pickled_again] * 2)])
def test_direction_and_columns_survive_edits_filters_and_copies(seed, copied):
    frame = random_rows(seed)
    network = read(frame)
    assert network.edge_columns == ("kind", "year")
    assert_adds_up(network, frame)
    first, second = next((b, a) for a, b in nx.non_edges(nx.from_pandas_edgelist(frame)) if "c" not in (a, b))
    network = copied(AddEdge(first, second, 2.5).apply(RemoveNode("c").apply(network)))
    frame = frame[(frame.source != "c") & (frame.target != "c")]
    frame = pd.concat([frame, pd.DataFrame([{"source": first, "target": second, "weight": 2.5}])])
    network, frame = copied(ColumnIn("kind", ("mail",), True).apply(network)), frame[frame.kind != "mail"]
    assert_adds_up(network, frame)
    assert_adds_up(ColumnBetween("year", 2002, 2003).apply(network), frame[frame.year.between(2002, 2003)])


def test_a_mirrored_list_counts_each_pair_once_in_every_part():
    network = read_network(io.StringIO("source,target,weight,kind\na,b,2,x\nb,a,2,x\na,b,3,y\nb,a,3,y\n"))
    assert (network.total_weight, ColumnIn("kind", ("y",)).apply(network).total_weight) == (5, 3)


def test_weights_that_were_dropped_do_not_come_back():
    assert not ColumnIn("kind", ("call",)).apply(read(random_rows(0)).without_weights()).is_weighted


@pytest.mark.parametrize(
    "days",
    [
        ["2024-01-31 23:59 MSK", "2024/2/1", "soon", "2024-02-30", "2023-12-31"],
        ["31/01/2024 23:59", "1/2/2024", "soon", "30/02/2024", "02/03/2024"],
        ["1/31/24 11:59 PM", "2/1/24", "", "2/30/24", "3/2/24"],
        ["Wed Jan 31 23:59:00 +0000 2024", "1 March 2024", "soon", "", "Dec 31st, 2023"],
    ],
)
def test_days_are_compared_as_days(days):
    network = Network.from_edges("abcdef", [0] * 5, range(1, 6), columns={"day": days})
    assert ColumnDates("day", "2024-01-31", "2024-03-01").apply(network).targets.tolist() == [1, 2]


@pytest.mark.parametrize("write", [nx.generate_graphml, nx.generate_gexf, nx.generate_gml, None])
def test_graph_files_and_graphs_keep_their_edges_attributes(write):
    frame = random_rows(1)
    graph = nx.from_pandas_edgelist(frame, edge_attr=True, create_using=nx.MultiDiGraph)
    network = read_network(io.StringIO("\n".join(write(graph)))) if write else fit(graph, c=1).network
    assert_adds_up(ColumnIn("year", ("2002",)).apply(network), frame[frame.year == 2002])


def test_a_missing_column_is_named():
    with pytest.raises(InputError, match=r"no column “month”.*“kind”, “year”"):
        read(random_rows(0)).edge_rows.column("month")

"""File objects and DataFrames are read as files with the same content are."""

import doctest
import gzip
import io

import networkx as nx
import pandas as pd
import pytest

from spaem_core import InputError, read_network
from spaem_core.formats import bundled, reading
from spaem_core.formats.objects.data_frames import from_data_frame
from tests.formats.reading import pairs

TEXT = "source,target,weight\nZoé,b,2\nb,c,3\n"


def read_data_frame(frame, weight="weight"):
    return from_data_frame(frame, weight).network


@pytest.mark.parametrize("module", [reading, bundled])
def test_the_examples_in_docstrings_run(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


def test_a_file_object_is_read_and_left_open():
    for stream in (
        io.StringIO(TEXT),
        io.BytesIO(TEXT.encode("utf-16")),
        io.BytesIO(gzip.compress(TEXT.encode())),
    ):
        network = read_network(stream, io.StringIO("id,team\nb,x\n"), separator=",")
        assert (network.nodes, network.attributes["team"]) == (("Zoé", "b", "c"), ("", "x", ""))
        assert not stream.closed
    assert "Zoé" in read_network(io.StringIO(TEXT), encoding="cp1252").nodes


def test_a_closed_file_is_refused():
    (stream := io.StringIO(TEXT)).close()
    with pytest.raises(InputError, match="closed"):
        read_network(stream)


@pytest.mark.parametrize(
    "graph", [nx.karate_club_graph(), nx.les_miserables_graph()], ids=["numbers", "text"]
)
def test_a_data_frame_gives_the_edges_of_its_graph(graph):
    listed = nx.to_pandas_edgelist(graph)
    frames = [
        listed,
        listed[["weight", "target", "source"]],
        listed.set_axis(range(3), axis=1),
        listed.set_index(["source", "target"]),
        listed.astype({"source": "category"}),
        listed.convert_dtypes(),
        nx.to_pandas_adjacency(graph),
        nx.to_pandas_adjacency(graph).iloc[::-1],
    ]
    expected = {frozenset((str(a), str(b))): weight for a, b, weight in graph.edges(data="weight")}
    for frame in frames:
        assert pairs(read_data_frame(frame)) == expected


def test_a_data_frame_meets_the_policies_of_files():
    frame = pd.DataFrame({"from": [1, 2, 3], "to": [2.0, 3.0, None], "weight": [2.0, -1.0, None]})
    with pytest.raises(InputError, match=r"row 2 .* negative"):
        read_data_frame(frame)
    assert read_data_frame(frame, None).nodes == ("1", "2", "3")


def test_people_by_events_are_two_sides():
    frame = pd.DataFrame({"e1": [1, 0, 1], "e2": [0, 1, 1]}, index=["a", "b", "c"])
    network = read_data_frame(frame)
    assert (network.n_edges, network.sides.tolist()) == (4, [0, 0, 0, 1, 1])


@pytest.mark.parametrize(
    ("text", "has_direction"),
    [
        ("source,target\na,b\nc,b\n", False),
        ("source,target\na,b\nb,a\nb,c\nc,b\n", False),
        (",a,b,c\na,0,1,1\nb,0,0,1\nc,0,0,0\n", False),
        ("source,target\na,b\nb,a\nc,b\n", True),
        ("source,target,type\na,b,directed\nc,b,directed\n", True),
        ("source,target,type\na,b,directed\nc,b,\n", True),
    ],
)
def test_direction_is_kept_only_where_the_file_shows_it(text, has_direction):
    assert (read_network(io.StringIO(text)).arcs is not None) == has_direction

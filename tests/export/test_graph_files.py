import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from spaem_core import read_network
from spaem_core.drawing.styling import Styling
from spaem_core.export.graph_files import gexf, graphml
from spaem_core.export.tables import edge_table

FORMATS = {"gexf": (gexf, nx.read_gexf), "graphml": (graphml, nx.read_graphml)}


@pytest.fixture(params=FORMATS)
def read_back(request):
    write, read = FORMATS[request.param]
    return lambda analysis: read(io.BytesIO(write(analysis)))


def look(node):
    return {**node["viz"]["color"], **node["viz"]["position"]} if "viz" in node else node


def test_networkx_reads_memberships_colours_and_positions(karate, read_back):
    graph = read_back(karate)
    nodes = list(graph.nodes.values())
    assert not graph.is_directed()
    assert graph.number_of_edges() == 78
    assert [node["community"] for node in nodes] == (karate.fit.labels + 1).tolist()
    assert [node["label"] for node in nodes if node["overlaps_ratio"]] == ["3", "9", "14", "20", "31", "32"]
    assert nodes[8]["communities_ratio"] == "Officers; Mr. Hi"
    colours = ["#{r:02x}{g:02x}{b:02x}".format(**look(node)) for node in nodes]
    assert colours == [karate.colours[label] for label in karate.fit.labels]
    positions = [(look(node)["x"], -look(node)["y"]) for node in nodes]
    assert np.allclose(positions, 50 * karate.positions, atol=0.01)


def test_awkward_names_and_weights_survive(awkward, read_back):
    graph = read_back(awkward)
    nodes = list(graph.nodes.values())
    assert [node["label"] for node in nodes] == [
        name.replace("\x07", "\ufffd") for name in awkward.network.nodes
    ]
    assert {node.get("community_name") for node in nodes} == {"=cmd()", "<i>&$a$\ufffd", None}
    assert all(node["x (attribute)"] == "far" for node in nodes)
    assert graph.is_directed()
    assert (nx.to_scipy_sparse_array(graph.to_undirected()) != awkward.network.adjacency).nnz == 0


@pytest.mark.parametrize("name", ["nodelabel", "zpos", "Label", "xpos"])
def test_an_attribute_that_gephi_would_claim_is_renamed(karate, read_back, name):
    network = replace(karate.network, attributes={name: ("mine",) * 34})
    node = next(iter(read_back(replace(karate, network=network)).nodes.values()))
    assert node[f"{name} (attribute)"] == "mine" and name not in node


def test_attributes_keep_their_types(karate, read_back):
    given = {"age": ("31", "NA"), "mass": ("1.5", "2"), "member": ("TRUE", "FALSE"), "code": ("007", "8")}
    network = replace(karate.network, attributes={name: values * 17 for name, values in given.items()})
    first, second, *_ = read_back(replace(karate, network=network)).nodes.values()
    assert [repr(first[name]) for name in given] == ["31", "1.5", "True", "'007'"]
    assert [second.get(name) for name in given] == [None, 2.0, False, "8"]


CALLS = [
    ("c", "a", 2, 2001),
    ("a", "c", 5, 2001),
    ("c", "a", 1, 2002),
    ("c", "b", 3, 2002),
    ("d", "c", 4, 2003),
]


def calls(rows, **options):
    lines = ["source,target,weight,year", *(",".join(map(str, row)) for row in rows)]
    return read_network(io.StringIO("\n".join(lines)), **options)


def test_every_row_keeps_its_direction_weight_and_columns(analyse, read_back):
    analysis = analyse(calls(CALLS), 2)
    graph = read_back(analysis)
    label = nx.get_node_attributes(graph, "label")
    assert {(label[a], label[b], data["weight"], data["year"]) for a, b, data in graph.edges(data=True)} == {
        *CALLS
    }
    table = edge_table(analysis)
    assert set(zip(table.source, table.target, table.weight, map(int, table.year), strict=True)) == {*CALLS}


def test_an_undirected_list_is_exported_as_it_ran_and_a_mirrored_one_once(analyse):
    table = edge_table(analyse(calls(CALLS[2:]), 2))
    assert [*zip(table.source, table.target, strict=True)] == [("c", "a"), ("c", "b"), ("d", "c")]
    mirrored = calls([*CALLS[2:], *((b, a, *rest) for a, b, *rest in CALLS[2:])])
    assert edge_table(analyse(mirrored, 2)).weight.tolist() == [1, 3, 4]


def test_colours_follow_the_attribute_on_screen(karate):
    graph = nx.read_gexf(io.BytesIO(gexf(karate, Styling(colour="club"))))
    assert len({(node["club"], *node["viz"]["color"].values()) for node in graph.nodes.values()}) == 2

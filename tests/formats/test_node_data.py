"""Node tables and lists of groups, for a network that is open or is dropped with them."""

import gzip
import random

import networkx as nx
import pytest

from spaem_core import InputError
from spaem_core.formats.node_data import read_node_data
from spaem_core.formats.reading import is_about_nodes, read_bytes, read_files

EDGES = b"source,target\na,b\nb,c\nc,d\n"
OVERLAPPING = [
    "node,group\na,one\nb,one\nb,two\nc,two\n",
    "a,one\nb,one\nb,two\nc,two\n",
    "community,member\none,a\none,b\ntwo,b\ntwo,c\n",
    "one:\ta\tb\ntwo:\tb\tc\n",
    "id,one,two\na,1,0\nb,1,1\nc,0,1\n",
    "id,group1,group2\na,one,\nb,one,two\nc,two,\n",
    "id,group\na,one\nb,one; two\nc,two\n",
]


def rows(pairs, header="", separator=","):
    return (header + "".join(separator.join(map(str, pair)) + "\n" for pair in pairs)).encode()


@pytest.mark.parametrize("text", OVERLAPPING)
def test_groups_join_later_together_and_in_either_order(text):
    edges, groups = ("ties.csv", EDGES), ("more.txt", text.encode())
    later = read_node_data(groups, read_files([edges]).network, {})
    assert later.match.sentence == "3 of 3 names matched a node. It says nothing of 1 node."
    together = [read_files(files).network.attributes for files in ([edges, groups], [groups, edges])]
    for attributes in later.columns, *together:
        assert next(iter(attributes.values())) == ("one", "one; two", "two", "")


def test_groups_may_call_labelled_nodes_by_their_ids():
    files = [("g.csv", b"1,x\n1,y\n3,y\n9,y\n"), ("e.csv", b"from,to\n1,2\n2,3\n")]
    reading = read_files([*files, ("n.csv", b"id,label\n1,Cy\n2,Bo\n3,Al\n")])
    assert reading.network.nodes == ("Al", "Bo", "Cy")
    assert reading.network.attributes["group"] == ("y", "", "x; y")
    assert reading.findings.matches["g.csv"].startswith(
        "2 of 3 names matched a node. Not among the edges: “9”"
    )


def test_an_attribute_is_never_overwritten():
    network = read_files([("e.csv", EDGES), ("n.csv", b"id,team\na,x\nb,x\n")]).network
    assert list(read_node_data(("new.csv", b"id,team\na,y\n"), network, {}).columns) == ["team (new.csv)"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("node,group\nx,1\ny,1\n", "does not belong"),
        ("id,name\na,Al\nb,Bo\na,Cy\n", "“a” twice.*line 2 and line 4"),
        ("id\na\nb\n", "says nothing"),
    ],
)
def test_a_table_that_cannot_join_says_why(text, said):
    with pytest.raises(InputError, match=said):
        read_node_data(("n.csv", text.encode()), read_bytes(EDGES, "e.csv").network, {})


@pytest.mark.parametrize("name", [str, "n{}".format], ids=["numbers", "text"])
@pytest.mark.parametrize(("seed", "n"), [(0, 24), (1, 24), (2, 60), (3, 150)])
def test_groups_and_networks_on_the_same_names_are_told_apart(seed, n, name):
    rng = random.Random(seed)
    known = {name(i) for i in range(n)}
    pairs = [(name(i), group) for i in range(n) for group in rng.sample(range(5), rng.choice([1, 1, 2]))]
    lines = [[node for node, group in pairs if group == r] for r in range(5)]
    by_node = [[node, *(group for other, group in pairs if other == node)] for node in sorted(known)]
    groups = [rows(pairs), gzip.compress(rows(pairs, "node,group\n")), rows(lines, separator="\t")]
    for data in *groups, rows(by_node, separator=" "):
        assert is_about_nodes(("upload", data), known), data[:80]

    for size in n // 2, n, 2 * n:
        graph = nx.relabel_nodes(nx.barabasi_albert_graph(size, 2, seed), name)
        networks = [
            rows(graph.edges),
            rows((b, a) for a, b in graph.edges),
            rows(graph.edges, "person,friend\n"),
            rows(((a, b, rng.randint(1, 3)) for a, b in graph.edges), separator=" "),
            rows(([node, *graph[node]] for node in graph), separator=" "),
            nx.to_pandas_adjacency(graph, dtype=int).to_csv().encode(),
            "\n".join(nx.generate_gml(graph)).encode(),
        ]
        for data in networks:
            assert not is_about_nodes(("upload", data), known), data[:80]


def test_a_list_of_groups_is_one_even_if_it_matches_nothing():
    assert is_about_nodes(("upload", OVERLAPPING[0].encode()), {"x", "y"})
    assert not is_about_nodes(("upload", b"actor,film\na,one\nb,one\nb,two\n"), {"x", "y"})


def test_bare_numbered_edges_and_groups_are_sorted_by_their_shape():
    graph = nx.karate_club_graph()
    files = [("a.txt", rows(((i, i % 3) for i in graph), "", " ")), ("b.txt", rows(graph.edges, "", " "))]
    network = read_files(files).network
    assert network.n_edges == 78 and network.attributes["group"][:4] == ("0", "1", "2", "0")

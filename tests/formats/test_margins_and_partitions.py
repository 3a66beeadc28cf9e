"""What stands round a matrix, the files that name its nodes, and other programs' partitions."""

import numpy as np
import pandas as pd
import pytest

from spaem_core import fit
from spaem_core.formats.node_data import read_node_data
from spaem_core.formats.reading import is_about_nodes, read_files
from tests.formats.reading import read

ROWS = "a,0,2,0,1\nb,2,0,3,0\nc,0,3,0,4\nd,1,0,4,0\n"
BARE = "0,2,0,1\n2,0,3,0\n0,3,0,4\n1,0,4,0\n"
MATRICES = {
    "units": ",a,b,c,d\nunit,mm,mm,mm,mm\n" + ROWS,
    "a header above the header": ",left,left,right,right\nname,a,b,c,d\n" + ROWS,
    "a header below the header": "name,a,b,c,d\n,left,left,right,right\n" + ROWS,
    "an empty column": ",a,b,,c,d\na,0,2,,0,1\nb,2,0,,3,0\nc,0,3,,0,4\nd,1,0,,4,0\n",
    "groups before the names": "side,name,a,b,c,d\n" + "".join(f"left,{row}\n" for row in ROWS.split()),
}


@pytest.mark.parametrize("form", MATRICES)
def test_what_stands_round_a_matrix_is_left_out_with_a_note(form):
    network = read(MATRICES[form])
    assert (network.nodes, network.weights.tolist()) == (tuple("abcd"), [2, 1, 3, 4])
    assert "no part of the matrix" in " ".join(network.notes)


@pytest.mark.parametrize(
    "labels",
    [
        "L a,L b,R a,R b\n",
        "L a\nL b\nR a\nR b\n",
        "region\nL a\nL b\nR a\nR b\n",
        "L a,x\nL b,x\nR a,y\nR b,y\n",
    ],
)
def test_a_bare_matrix_takes_its_names_from_a_label_file(labels):
    network = read_files([("a.txt", labels.encode()), ("m.csv", BARE.encode())]).network
    assert (network.nodes, network.weights.tolist()) == (("L a", "L b", "R a", "R b"), [2, 1, 3, 4])


@pytest.mark.parametrize(
    ("network", "partition"),
    [
        (BARE, "# v2.8.0\n# module level 1\n# node_id module flow\n3 2 0.3\n4 2 0.2\n1 1 0.2\n2 1 0.3\n"),
        (
            ",a,b,c,d\n" + ROWS,
            '# path flow name node_id\n1:1 0.2 "a" 4\n1:2 0.3 "b" 3\n2:1 0.3 "c" 2\n2:2 0.2 "d" 1\n',
        ),
    ],
    ids=["clu", "tree"],
)
def test_infomaps_modules_become_one_attribute(network, partition):
    network, file = read(network), ("out.txt", partition.encode())
    assert is_about_nodes(file, network.nodes)
    assert read_node_data(file, network, {}).columns == {"module": ("1", "1", "2", "2")}


@pytest.mark.parametrize("kind", ["double[pyarrow]", "Float64", pd.SparseDtype(float)])
def test_a_data_frame_may_hold_its_numbers_in_any_way(kind):
    frame = pd.DataFrame({"source": [1, 2], "target": [2, 3], "weight": [2.5, np.nan], "none": np.nan})
    network = fit(frame.astype(dict.fromkeys(frame, kind)), c=1).network
    assert (network.nodes, network.weights.tolist()) == (("1", "2", "3"), [2.5, 1])


def test_igraphs_missing_weight_is_one():
    graph = pytest.importorskip("igraph").Graph([(0, 1), (1, 2)], edge_attrs={"weight": [2.0, float("nan")]})
    assert fit(graph, c=1).network.weights.tolist() == [2, 1]


def test_columns_that_describe_the_two_ends_become_one_attribute():
    pairs = [(a, b) for a in range(12) for b in range(a) if (a + b) % 4]
    rows = "".join(f"n{a},n{b},{'xyz'[a % 3]},{'xyz'[b % 3]},{'pq'[a * b % 2]}\n" for a, b in pairs)
    network = read("source,target,source_class,target_class,kind\n" + rows)
    assert network.attributes["class"] == tuple("xyz"[int(node[1:]) % 3] for node in network.nodes)
    assert network.edge_columns == ("kind",)

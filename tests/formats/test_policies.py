import gzip
import io
import zipfile

import pytest

from spaem_core import InputError
from spaem_core.formats import limits
from spaem_core.formats.reading import read_files
from tests.formats.reading import PATH, WEIGHTED, edges, read

GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph>{}</graph></graphml>'


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("SOURCE , Target\r a , b \rb,c\r", PATH),
        ("Table S2: interactions\n\nfrom,to,Value\na,b,2\n,,\nb,c,3\n", WEIGHTED),
        ("sep=;\nsource;target;weight\na;b;2,5\nb;c;1.003,5\n", {"a-b": 2.5, "b-c": 1003.5}),
        ('"","from","to","weight"\n"1","a","b",2\n"2","b","c",3\n', WEIGHTED),
        ('"from" "to" "weight"\n"1" "a" "b" 2\n"2" "b" "c" 3\n', WEIGHTED),
        ("id,source,target\n1,a,b\n2,b,c\n", PATH),
        ("source,target,timestamp\na,b,1600000000\nb,c,1600000500\n", PATH),
        ("a b 1600000000\nb c 1600000500\n", PATH),
        ("source,target,year\na,b,2001\nb,c,2003\n", PATH),
        ("a b 2 1600000000\nb c 3 1600000500\n", WEIGHTED),
        ("weight,target,source\n2,b,a\n3,c,b\n", WEIGHTED),
        ("protein1 protein2 combined_score\na b 2\nb a 2\nb c 3\nc b 3\n", WEIGHTED),
        ("Gene A\tGene B\tscore\na\tb\t2\nb\tc\t3\n", WEIGHTED),
        ("source,interaction,target\na,pp,b\nb,pd,c\n", PATH),
        ("source,target,weight\na,b,\nb,c,1\nc,a,0\n", PATH),
        ("a,b,1\nb,a,1\nb,c,3\n", WEIGHTED),
        ("a,b\na,b\nb,c\nc,c\n", {"a-b": 2, "b-c": 1}),
        ("# FromNodeId\tToNodeId\n1\t2\n2\t3\n", {"1-2": 1, "2-3": 1}),
        (",a,b,c\na,,2,\nb,,,3\nc,,,\n", WEIGHTED),
        (",a,b,c\nc,0,3,0\na,0,2,0\nb,2,0,3\n", WEIGHTED),
        ("a b c\na 0 2 0\nb 2 0 3\nc 0 3 0\n", WEIGHTED),
        ("0 2 0\n2 0 3\n0 3 0\n", {"1-2": 2, "2-3": 3}),
        (",e1,e2,e3\na,1,0,1\nb,0,1,0\n", {"a-e1": 1, "a-e3": 1, "b-e2": 1}),
        (",a,b,c,\na,0,2,0,\nb,2,0,3,\nc,0,3,0,\n", WEIGHTED),
        ("a b 2 # met twice\nb c 3\n", WEIGHTED),
        ("1,1,1\n1,0,0\n1,0,0\n", {"1-2": 1, "1-3": 1}),
        ("b: a c\na:\n", PATH),
        ("source,target\na,b\nb,c\nd,\n", PATH),
        ('*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Matrix\n0 2 0\n2 0 3\n0 3 0\n', WEIGHTED),
        ("dl n=3 format=nodelist1\nlabels embedded\ndata:\nb a c\n", PATH),
        ("dl n=3 format=lowerhalf diagonal=absent\nlabels:\na,b,c\ndata:\n2\n0 3\n", WEIGHTED),
        ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n2\n0\n0\n3\n0\n", {"1-2": 2, "2-3": 3}),
        ('[{"source":"a","target":"b","value":2}, {"source":"b","target":"c","value":3}]', WEIGHTED),
        ('{"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"source": "a", "target": "b", '
         '"attributes": {"weight": 2}}]}', {"a-b": 2}),
    ],
)  # fmt: skip
def test_forms_of_one_network(text, expected):
    assert edges(read(text)) == expected


@pytest.mark.parametrize("rows", ["1 1\n1 2\n", "1 1\n7\n1 2\n"])
def test_the_two_sides_of_a_bipartite_file_stay_apart(rows):
    network = read("% bip unweighted\n" + rows)
    assert edges(network) == {"1 (left)-1 (right)": 1, "1 (left)-2 (right)": 1}
    assert network.n_nodes == 3 and "bipartite" in " ".join(network.notes)


def test_each_change_is_counted_in_a_note():
    notes = " ".join(read("source,target,weight\na,b,\na,b,2\nb,a,1\nc,c,1\nb,d,0\n").notes)
    for said in "1 self-loop", "1 repeated edge", "1 edge of weight zero", "blank", "2 isolated", "1 pair":
        assert said in notes


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("source,target\nb,c\n", {"header": False}, {"b-c": 1, "source-target": 1}),
        ("x,y\na,b\nb,c\n", {"header": True}, PATH),
        ("p,q,r,s\nz,a,b,2\nz,b,c,3\n", {"header": True, "columns": ("q", 3), "weight": "s"}, WEIGHTED),
        ("source,target,weight\na,b,2\nb,c,3\n", {"weight": False}, PATH),
        ("1 2 3\n2 3 1\n3 1 2\n", {"layout": "list"}, {"1-2": 3, "2-3": 1, "1-3": 2}),
        ("1 2 3\n2 3 1\n3 1 2\n", {"layout": "matrix"}, {"1-2": 2, "2-3": 1, "1-3": 3}),
        ("a,b,2\nb,c,3\nc,a,-1\n", {"drop_non_positive": True}, WEIGHTED),
        ("a,b\nb,c\nx,y\n", {"largest_component": True, "header": False}, PATH),
    ],
)
def test_a_guess_can_be_overruled(text, options, expected):
    assert edges(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("source,target,weight\na,b,1\nb,c,inf\n", "line 3.*infinite"),
        ("source,target,weight\na,b,1\n\nb,c,strong\n", "line 4.*not a number"),
        ("source,target,weight\na,b,1\nc,,2\n", "line 3"),
        ("a,b,c,d,\n0,2,0,1,a\n2,0,3,0,b\n0,3,0,0,c\n1,0,0,0,d\n", "matrix.*column 5"),
        (",a,b,c\na,0,2,0\nb,2,5,0,3\nc,0,3,0\n", "more cells on line 3"),
        ("dl n=3 format=blockmatrix\ndata:\n1 2\n", "“blockmatrix” cannot be read"),
        ("The file was not found.", "one line"),
        ("Dear colleague,\nhere is the file that you asked for last week.\nBest wishes\n", "."),
        (b"%PDF-1.7\n\xe2\xe3\xcf\xd3\n1 0 obj\n", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "(?i)picture|image"),
        ("*Vertices 900000000\n*Edges\n1 2\n", "limit"),
        ("%%MatrixMarket matrix coordinate pattern general\n9 9 6000000\n1 2\n", "limit"),
        ("dl n=6000000 format=edgelist1\ndata:\n1 2\n", "limit"),
        ('{"nodes":' + "[" * 100_000, "nested"),
        ("graph [ " + "a [ " * 100_000, "nested"),
        (GRAPHML.format("<a>" * 100_000), "nested"),
        ('<!DOCTYPE g [<!ENTITY a "aaaa">]>' + GRAPHML.format('<node id="&a;"/>'), "(?i)entit"),
        (
            '<!DOCTYPE g [<!ENTITY a SYSTEM "other.txt">]>' + GRAPHML.format('<node id="n">&a;</node>'),
            "(?i)entit",
        ),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_refusal_names_its_cause(text, said):
    with pytest.raises(InputError, match=said):
        read(text)


def test_archives_and_json_nest_as_deep_as_stated_and_no_deeper():
    def zipped(times):
        data = b"a,b\nb,c\n"
        for _ in range(times):
            with zipfile.ZipFile(archive := io.BytesIO(), "w") as members:
                members.writestr("edges", data)
            data = archive.getvalue()
        return data

    def json_of_depth(depth):
        return (
            '{"edges": [{"source": "a", "target": "b", "x": ' + "[" * (depth - 3) + "]" * (depth - 3) + "}]}"
        )

    for make, most in (zipped, 3), (json_of_depth, 100):
        assert read(make(most)).n_edges
        with pytest.raises(InputError, match=f"nested more than {most}"):
            read(make(most + 1))


def test_sizes_are_limited_before_and_while_unpacking(monkeypatch):
    data = b"a,b\n" * 500_000
    with zipfile.ZipFile(archive := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as members:
        members.writestr("edges.csv", data)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2**20)
    for content in data, gzip.compress(data), archive.getvalue():
        with pytest.raises(InputError, match="limit"):
            read(content)


def test_a_node_table_names_and_describes_in_either_order():
    files = [
        ("e.csv", b"Source,Target\n1,2\n2,3\n"),
        ("n.csv", b"Id,Label,team\n1,Al,x\n2,Al,y\n3,Cy,x\n4,Di,\n"),
    ]
    for network in read_files(files).network, read_files(files[::-1]).network:
        assert network.nodes == ("Al (1)", "Al (2)", "Cy", "Di")
        assert network.attributes["team"] == ("x", "y", "x", "")

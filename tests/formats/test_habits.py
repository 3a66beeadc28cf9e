"""What particular programs and collections do to a file."""

import io
import json
import zipfile

import networkx as nx
import openpyxl
import pandas as pd
import pytest

from spaem_core import InputError
from spaem_core.formats.node_data import read_node_data
from tests.formats.reading import PATH, WEIGHTED, edges, read

HEADER = ["Source", "Target", "Weight"]
ROWS = [["a", "b", 2], ["b", "c", 3]]
RING = [(0, 1), (1, 2), (2, 3), (3, 4), (0, 4)]


def ring(weight):
    return {f"{a}-{b}": weight for a, b in RING}


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def archive(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as members:
        for name, text in files.items():
            members.writestr(name, text)
    return stream.getvalue()


FORMS = {
    "row numbers beside numbered nodes": (pd.DataFrame([(*e, 2) for e in RING]).to_csv(), ring(2)),
    "numbered matrix": (nx.to_pandas_adjacency(nx.Graph(RING)).to_csv(), ring(1)),
    "R's row names": (
        '"V1" "V2"\n' + "".join(f'"{i}" {a} {b}\n' for i, (a, b) in enumerate(RING, 1)),
        ring(1),
    ),
    "R's sparse matrix": ("i,j,x\n1,2,5\n2,3,7\n", {"1-2": 5, "2-3": 7}),
    "unnamed columns": (pd.DataFrame([(*e, 0.5) for e in RING * 2]).to_csv(index=False), ring(1)),
    "unnamed series": ("source,target,0\na,b,2\nb,c,3\n", WEIGHTED),
    "stacked matrix": ("level_0,level_1,0\na,b,2\nb,c,3\n", WEIGHTED),
    "ids turned to floats": ("employee,manager\n1,\n2,1.0\n3,2.0\n", {"1-2": 1, "2-3": 1}),
    "R's short ids": (
        "from,to\n7,1e+05\n100000,1200000\n1.2e+06,8\n",
        {"7-100000": 1, "100000-1200000": 1, "8-1200000": 1},
    ),
    "a row of units": ("lender,debtor,amount\n-,-,$\na,b,2\nb,c,3\n", WEIGHTED),
    "comments above JSON": (
        '// May\n/* by\nAnn */\n{"links": [\n["a", "b", 2],\n["b", "c", 3]\n]}',
        WEIGHTED,
    ),
    "RIS through a word processor": (
        "TY\xa0\xa0-\xa0JOUR\nAU  - a\nAU - b\nTI  – On moss\nER  -\n",
        {"a-b": 1},
    ),
    "a total below papers": ("Authors,Title,Cited by\na; b,x,4\nb; c,y,5\nTotal,,9\n", PATH),
    "units in a survey": ("Name,Age,Friend 1,Friend 2\n-,years,,\na,9,b,\nb,8,c,\nc,9,,\n", PATH),
    "numpy's header": ("# a,b,c,d\n0,2,0,0\n2,0,3,0\n0,3,0,1\n0,0,1,0\n", WEIGHTED | {"c-d": 1}),
    "footnote": ("Source,Target,Weight\na,b,2\nb,c,3\n,,\nSource: own survey,,\n", WEIGHTED),
    "pivot table": (
        "Sum of Weight,Column Labels,,,\nRow Labels,a,b,c,Grand Total\na,,2,,2\nb,2,,3,5\nc,,3,,3\n"
        "Grand Total,2,5,3,10\n",
        WEIGHTED,
    ),
    "money": ('Exporter,Importer,Value\na,b,"$2,000.50"\nb,c,$3.00\n', {"a-b": 2000.5, "b-c": 3}),
    "survey": ("Name,Friend 1,Friend 2\na,b,c\nb,c,d\nc,d,\nd,,\n", PATH | {"a-c": 1, "b-d": 1, "c-d": 1}),
    "edge ids, not a survey": ("id,node1,node2\n1,1,2\n2,2,3\n3,1,3\n", {"1-2": 1, "2-3": 1, "1-3": 1}),
    "Russian header": ("Источник,Цель\nа,б\nб,в\n", {"а-б": 1, "б-в": 1}),
    "brackets in Cytoscape's names": (
        "SUID,interaction,name\n81,pp,a (x) (pp) b\n85,pp,b (pp) c (y)\n",
        {"a (x)-b": 1, "b-c (y)": 1},
    ),
    "BioGRID's scores": (
        "#BioGRID Interaction ID\tInteractor A\tInteractor B\tScore\n7\ta\tb\t-\n9\tb\tc\t0.9\n",
        PATH,
    ),
    "flags": ("source,target,is_inhibition\na,b,0\nb,c,1\n", PATH),
    "a flag with a gap and a total": (
        "source,target,kin\na,b,0.0\nb,c,1.0\nc,d,n/a\nd,e,1.0\nTotal,,2\n",
        PATH | {"c-d": 1, "d-e": 1},
    ),
    "a code fence": ("```csv\nsource,target\na,b\nb,c\n```\n", PATH),
    "contacts by the clock": (
        "".join(f"{140 + 20 * t} {a} {b}\n" for t, (a, b) in enumerate(RING * 2)),
        ring(2),
    ),
    "times from zero": ("".join(f"{a} {b} {t * t}\n" for t, (a, b) in enumerate(RING * 6)), ring(6)),
    "KONECT weights like years": ("% sym posweighted\n1 2 1950\n2 3 2010\n", {"1-2": 1950, "2-3": 2010}),
    "multiline list": ("a 1\nb {'weight': 2}\nb 1\nc {'weight': 3}\nc 0\n", WEIGHTED),
    "grid": ("(0, 0) (0, 1)\n(0, 1) (1, 1)\n", {"(0, 0)-(0, 1)": 1, "(0, 1)-(1, 1)": 1}),
    "igraph's own ids": (
        '<graphml><key id="v_id" for="node" attr.name="id"/><graph>'
        '<node id="n0"><data key="v_id">a</data></node>'
        '<node id="n1"><data key="v_id">b</data></node><edge source="n0" target="n1"/></graph></graphml>',
        {"a-b": 1},
    ),
    "a space after each comma": ("1, 2, 2\n2, 3, 3\n", {"1-2": 2, "2-3": 3}),
    "tabs and spaces mixed": ("a\tb\nb c\nc\td\n", PATH | {"c-d": 1}),
    "names with spaces beside a short row": ("a x\tb y\t2\nb y\tc z\n", {"a x-b y": 2, "b y-c z": 1}),
    "bars in names": ("s|a,s|b,2\ns|b,s|c,3\n", {"s|a-s|b": 2, "s|b-s|c": 3}),
    "commas in names": ("x,a;x,b;2\nx,b;x,c;3\n", {"x,a-x,b": 2, "x,b-x,c": 3}),
    "the second end first": ("node2,count,node1\n1,7,2\n2,9,3\n", {"1-2": 7, "2-3": 9}),
    "codes like fractions": ("code1,code2,count\n1.5,2.5,2\n2.5,3.5,3\n", {"1.5-2.5": 2, "2.5-3.5": 3}),
    "titles above unusual names": ("Study,Lake\nYear,2019\n\nlender,debtor,weight\na,b,2\nb,c,3\n", WEIGHTED),
    "# over row numbers": ("Survey\n#,source,target,weight\n1,a,b,2\n2,b,c,3\n", WEIGHTED),
    "joined files": ("author,coauthor\n1,2\nauthor,coauthor\n2,3\n", {"1-2": 1, "2-3": 1}),
    "nodes named as the columns": ("V1,V2,weight\nV1,V2,2\nV2,V3,3\n", {"V1-V2": 2, "V2-V3": 3}),
    "letters above names and numbers": ("u v\nAnn 7\n7 Bob\n", {"7-Ann": 1, "7-Bob": 1}),
    "a spaced header above tabs": ("# src dst time\na\tb\t5\nb\tc\t12\n", PATH),
    "a sentence above tabs": ("# links from to\na\tb\t2\nb\tc\t3\n", WEIGHTED),
    "long preamble": (
        "-----\nColumns\n-----\n"
        + "".join(f"{i}.) COLUMN_{i}\t\tWhat it holds\n" for i in range(40))
        + "INTERACTOR_A\tINTERACTOR_B\tSYSTEM\tPUBMED_ID\na\tb\tx\t123\nb\tc\tx\t456\n",
        PATH,
    ),
    "numbered matrix with blanks": (
        "Ties\nid,1,2,3,4\n1,,1,1,\n2,1,,,\n3,1,,,2\n4,,,2,\n",
        {"1-2": 1, "1-3": 1, "3-4": 2},
    ),
    "a title above a bare matrix": (
        "Ties\n0,4,7,2\n4,0,0,1\n7,0,0,2\n2,1,2,0\n",
        {"1-2": 4, "1-3": 7, "1-4": 2, "2-4": 1, "3-4": 2},
    ),
    "a title above numbered rows": (
        "Ties\nNo.,from,to,count\n1,1,2,3\n2,2,3,1\n3,1,3,2\n",
        {"1-2": 3, "2-3": 1, "1-3": 2},
    ),
    "years before the ends": (
        "year,author,coauthor\n2000,1,2\n2000,2,3\n2001,3,4\n",
        {"1-2": 1, "2-3": 1, "3-4": 1},
    ),
    "a title above a numbered matrix": (
        "Ties\n,1,2,3\n1,1,5,2\n2,5,1,6\n3,2,6,1\n",
        {"1-2": 5, "1-3": 2, "2-3": 6},
    ),
    "dashes on a numbered diagonal": (
        "name,0,1,2,3\n0,-,,1,1\n1,,-,,1\n2,,,-,\n3,,,,-\n",
        {"0-2": 1, "0-3": 1, "1-3": 1},
    ),
    "three numbered events": (
        ",E1,E2,E3\na,2,0,0\nb,0,3,1\n",
        {"E1-a": 2, "E2-b": 3, "E3-b": 1},
    ),
    "GML in one line": (
        'Creator "x" Version 1 graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]',
        {"1-2": 1},
    ),
    "Pajek labels without quotes": (
        "*Vertices 4\n1 Ann Lee\n2 Bo de la Rue 0.1 0.2 box\n3 Cy ic Red\n4 Di ellipse\n*Edges\n1 2\n3 4\n",
        {"Ann Lee-Bo de la Rue": 1, "Cy-Di": 1},
    ),
    "JSON ends turned to floats": (
        '{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1.0, "target": 2.0, "weight": 0.5}]}',
        {"1-2": 0.5},
    ),
    "Infomap's comments and links": (
        '*Vertices\n# id name\n1 "a"\n2 "b"\n3 "c"\n*Links\n#source target weight\n1 2 2\n2 3 3\n',
        WEIGHTED,
    ),
    "JSON records with other names for the ends": (
        '[{"origin": "a", "dest": "b", "count": 2}, {"origin": "b", "dest": "c", "count": 3}]',
        WEIGHTED,
    ),
    "a whole Kumu project": (
        json.dumps(
            {
                "elements": [{"_id": f"e{i}", "attributes": {"label": name}} for i, name in enumerate("abc")],
                "connections": [
                    {"_id": f"c{i}", "from": f"e{i}", "to": f"e{i + 1}", "attributes": {"strength": i + 2}}
                    for i in (0, 1)
                ],
            }
        ),
        WEIGHTED,
    ),
    **{
        f"Gephi Lite's {part}": (
            json.dumps(
                {
                    "type": "gephi-lite",
                    "graphDataset": {
                        f"node{part}": {str(i): {"label": name} for i, name in enumerate("abc")},
                        f"edge{part}": {"e0": {"weight": 2}, "e1": {"weight": 3}},
                        "fullGraph": {
                            "nodes": [{"key": key} for key in "210"],
                            "edges": [
                                {"key": f"e{i}", "source": str(i), "target": str(i + 1)} for i in (0, 1)
                            ],
                        },
                    },
                }
            ),
            WEIGHTED,
        )
        for part in ("Data", "RenderingData")
    },
    "CX in pieces": (
        json.dumps(
            [
                {"nodes": [{"@id": 5, "n": "a"}, {"@id": 6, "n": "b"}]},
                {"edges": [{"@id": 0, "s": 5, "t": 6}, {"@id": 1, "s": 6, "t": 0}]},
                {"nodes": [{"@id": 0, "n": "c"}]},
                {
                    "edgeAttributes": [
                        {"po": 0, "n": "weight", "v": "2"},
                        {"po": [1], "n": "weight", "v": "3"},
                    ]
                },
            ]
        ),
        WEIGHTED,
    ),
    "CX2 with aliases and defaults": (
        json.dumps(
            [
                {"CXVersion": "2.0", "hasFragments": False},
                {"attributeDeclarations": [{"nodes": {"name": {"a": "n"}}, "edges": {"weight": {"v": 2}}}]},
                {"nodes": [{"id": i, "v": {"n": name}} for i, name in enumerate("abc")]},
                {"edges": [{"id": 0, "s": 0, "t": 1}, {"id": 1, "s": 1, "t": 2, "v": {"weight": 3}}]},
            ]
        ),
        WEIGHTED,
    ),
    "KONECT removes and adds again": ("% sym dynamic\na b +1\nb a -1\na b +1\nb c +1\n", PATH),
    "initials above a matrix": (",AL,BR\nAnn Lee,0,2\nBo Ray,2,0\n", {"Ann Lee-Bo Ray": 2}),
    "an ego's list": (
        "".join(f"me,{x},{i % 3 + 1}\n" for i, x in enumerate("abcdefgh")),
        {f"{x}-me": i % 3 + 1 for i, x in enumerate("abcdefgh")},
    ),
    "a path with weights": (
        "".join(f"{i} {i + 1} {i % 4 + 1}\n" for i in range(1, 9)),
        {f"{i}-{i + 1}": i % 4 + 1 for i in range(1, 9)},
    ),
    "counts that are not METIS's": (
        "4 3 1\n1 2 5\n2 3 5\n3 4 5\n1 4 5\n",
        {"1-2": 5, "2-3": 5, "3-4": 6, "1-4": 5},
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_valid_form_is_read_right(form):
    text, expected = FORMS[form]
    network = read(text)
    assert edges(network) == expected
    assert set(network.nodes) == {node for edge in expected for node in edge.split("-")}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("# FromNodeId\tToNodeId\tSign\n0\t1\t1\n1\t2\t-1\n", "line 3.*negative"),
        ("Ann Lee Bob Ray 2\nBob Ray Cy Orr 3\nCy Orr Ann Lee 1\n", "spaces"),
        ("1 Ann\n2 Bob\n3 Cy\n#\n1 2\n2 3\n", "Trivial Graph"),
        ("% a mesh\n5 4\n2 3\n1 3\n1 2 4\n3\n\n", "METIS"),
        ("3 2 011\n9 2 5\n9 1 5 3 7\n9 2 7\n", "METIS"),
        ("0,2,high,1\n2,0,3,0\n1,3,0,1\n1,0,1,0\n", "line 1.*not a number"),
        ("0,2,1,1\n2,0,3,0\ninf,3,0,1\n1,0,1,0\n", "line 3.*infinite"),
        ("a 2\nb {}\n", "cut off"),
        ("guest,from,to\na,1990,1992\na,1992,1995\nb,1990,1995\nc,1991,1992\n", "Which columns"),
        ("*Vertices 4\n*Edges 3\n1 2\n2 3\n", "cut off"),
        ("*Vertices 4\n*Edges\n1 2 5\n2 3 5\n3 4", "cut off.*line 5"),
        ("gene,s1,s2,s3\n" + "".join(f"g{i},{i + 20},{7 * i + 50},9\n" for i in range(8)), "measurements"),
        ("date,sales\n" + "".join(f"2020-01-0{i},{7 * i}\n" for i in range(1, 9)), "measurements"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_lookalike_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        read(text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Quelle;Ziel;Gewicht\na;b;2.250\nb;c;980\n", "thousands"),
        ("source,target,weight\na,b,\nb,c,\n", "is blank"),
        ("source,target\nAnn,Bob\nbob,Cy\n", "almost alike, such as “bob” and “Bob”"),
        ("source,target\n1,2\n２,3\n", "almost alike, such as “２” and “2”"),
        ("source,target\na,#N/A\nb,#N/A\n", "missing name"),
        ("source,target\nAnn,Bob;Cy\nBob,Cy;Di\nCy,Di\n", "“Bob;Cy” as one node"),
        ('source,target\nAnn,"Bob, Cy"\nBob,Cy\n', "“Bob, Cy” as one node"),
        ("source,target\na,b\nsource,target\nb,c\n", "header where it recurs, from line 3"),
        ("affinity,source,target\n0.5,a,b\n0.7,b,c\n", "“affinity” can be chosen"),
    ],
)
def test_a_doubt_is_noted(text, said):
    assert said in " ".join(read(text).notes)


def test_an_error_cell_is_not_a_blank_weight():
    with pytest.raises(InputError, match=r"#DIV/0!.*row 4"):
        read(workbook(Edges=[HEADER, *ROWS, ["a", "c", "#DIV/0!"]]))


def test_a_merged_cell_stands_for_each_of_its_rows():
    frame = pd.DataFrame([["b", "a", 2], ["b", "c", 3]], columns=HEADER)
    frame.set_index(HEADER[:2]).to_excel(stream := io.BytesIO())
    assert edges(read(stream.getvalue())) == WEIGHTED


def test_a_sheet_of_explanations_is_tried_last():
    legend = [["Column", "Meaning"], ["Source", "who wrote"], ["Target", "who read"]]
    assert edges(read(workbook(README=legend, Data=[HEADER, *ROWS]))) == WEIGHTED


def test_the_matrix_named_after_its_folder_is_the_network():
    files = {
        "x/x_coord.mtx": "%%MatrixMarket matrix array real general\n2 1\n4\n5\n",
        "x/x.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n",
    }
    assert edges(read(archive(files))) == {"1-2": 1}


def test_a_node_table_may_have_its_header_in_a_comment():
    files = {
        "edges.csv": "# source, target\n0,1\n",
        "nodes.csv": '# index, team, name, _pos\n0,x,a,"array([1, 2])"\n1,y,b,"array([3, 4])"\n',
    }
    network = read(archive(files))
    assert (network.nodes, dict(network.attributes)) == (("a", "b"), {"team": ("x", "y")})


@pytest.mark.parametrize("table", ["Name,node_id\nAnn,n1\nBob,n2\n", "n1,Ann\nn2,Bob\n"])
def test_a_node_table_gives_names_to_text_ids(table):
    assert read(archive({"edges.csv": "from,to\nn1,n2\n", "nodes.csv": table})).nodes == ("Ann", "Bob")


def test_a_surname_and_a_comma_are_no_list():
    assert not read('source,target\n"Lee, Ann","Ray, Bob"\n"Ray, Bob","Lee, Cy"\n').notes


GENES = [["Gene A", "Gene B"], *([f"g{a}", f"g{b}"] for a, b in RING)]


def test_a_sheet_about_the_nodes_is_found_whatever_its_name():
    about = [
        ["Symbol", "Alias", "Pathway"],
        *([f"g{i}", f"p{i}", "repair" if i < 2 else "transport"] for i in range(5)),
    ]
    book = workbook(README=[["Screen of", "May"], ["by", "Ann"]], Interactions=GENES, Annotations=about)
    assert list(read(book).attributes["Pathway"]) == ["repair"] * 2 + ["transport"] * 3
    later = read_node_data(("genes.xlsx", book), read(workbook(Interactions=GENES)), {})
    assert later.columns["Pathway"] == read(book).attributes["Pathway"]


@pytest.mark.parametrize(
    "other",
    [
        [["Symbol", "Regulator"], *([f"g{i}", f"g{(i + 2) % 5}"] for i in range(5))],
        [
            ["", *(f"g{i}" for i in range(5))],
            *([f"g{i}", *(int(i != j) for j in range(5))] for i in range(5)),
        ],
        [["Sample", "Tissue"], *([f"s{i}", "liver"] for i in range(5))],
    ],
)
def test_another_sheet_is_not_taken_for_the_nodes(other):
    network = read(workbook(Interactions=GENES, Sheet2=other))
    assert network.nodes == ("g0", "g1", "g2", "g3", "g4") and not network.attributes


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("#ACTORS\na\nb\n\n#EDGES\na,b,work\n", "multinet"),
        ("#TYPE\nmultiplex\n\n#EDGES\na,b,work\n", "multinet"),
        ("*Vertices 2\n1 a\n2 b\n*Intra\n1 1 2 1\n", "multilayer"),
        ("*Vertices 3\n1\n1\n2\n", "partition"),
        ('<?xml version="1.0"?>\n<pathway><entry id="1"/></pathway>', "KGML"),
        ('<?xml version="1.0"?>\n<map><way/></map>', "<map>"),
        ('{"network": {"items": [{"id": 1}]}}', "VOSviewer"),
        ('{"name": "root", "children": []}', "kinds read"),
        ("source,target\na,b\nb,c\nc,d\n\nid,label,team\na,Al,x\nb,Bo,x\nc,Cy,y\n", "several tables"),
        ("1,0,1,0,1,1\n0,1,1,0,0,1\n1,1,0,0,0,0\n", "two-mode"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_whole_file_that_is_not_read_is_called_by_its_name(text, name):
    with pytest.raises(InputError, match=name) as refusal:
        read(text)
    assert "cut off" not in str(refusal.value) and "not a network" not in str(refusal.value)


def test_json_lines_are_not_called_damaged():
    with pytest.raises(InputError, match="Another JSON document starts on line 2"):
        read('{"source": "a", "target": "b"}\n{"source": "b", "target": "c"}\n')

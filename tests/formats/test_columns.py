"""Which columns are the ends, the names and the weight: on planted tables, and case by case."""

import random
from itertools import combinations, permutations

import networkx as nx
import pytest

from spaem_core import InputError
from tests.formats.reading import pairs, read

HEADINGS = [("source", "target"), ("from", "to"), ("person1", "person2"), ("lender", "debtor"), ("i", "j")]
NAMES = {"numbers": lambda node: str(node + 1), "codes": lambda node: f"P{7 * node + 100}"}
# Columns that are no ends: their headings, and a row's cells from its number, its ends and a generator.
OTHERS = [
    (["id"], lambda i, a, b, rng: [i + 1]),
    (["school"], lambda i, a, b, rng: [3]),
    (["wave"], lambda i, a, b, rng: [rng.randint(1, 3)]),
    (["class"], lambda i, a, b, rng: [a % 4 + 1]),
    (["when"], lambda i, a, b, rng: [1_600_000_000 + 977 * i]),
    (["relation"], lambda i, a, b, rng: [rng.choice(["kin", "work", "sport"])]),
    (["married"], lambda i, a, b, rng: [rng.randint(0, 1)]),
    (["sex1", "sex2"], lambda i, a, b, rng: ["FM"[a % 2], "FM"[b % 2]]),
    (["source_type", "target_type"], lambda i, a, b, rng: ["xyz"[a % 3], "xyz"[b % 3]]),
    (["start", "end"], lambda i, a, b, rng: [f"2020-03-{rng.randint(10, 28)}" for _ in "ab"]),
    (["von", "nach"], lambda i, a, b, rng: sorted(rng.sample(range(1990, 2020), 2))),
    (["p_value"], lambda i, a, b, rng: [round(rng.uniform(0.01, 0.9), 3)]),
]


def planted_table(seed):
    """A network's edges with up to three other kinds of column, before or after them."""
    rng = random.Random(seed)
    graph = nx.barabasi_albert_graph(
        200 if seed % 10 == 0 else rng.choice([12, 40]), rng.choice([2, 3]), seed
    )
    name = rng.choice(list(NAMES.values()))
    blocks = [
        *rng.sample(OTHERS, rng.randint(1, 3)),
        (rng.choice(HEADINGS), lambda i, a, b, rng: [name(a), name(b)]),
    ]
    rng.shuffle(blocks)
    rows = [[heading for headings, _ in blocks for heading in headings]]
    rows += [[c for _, cells in blocks for c in cells(i, a, b, rng)] for i, (a, b) in enumerate(graph.edges)]
    return rows, {frozenset(map(name, edge)) for edge in graph.edges}


def as_text(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(("first_row", "most_asked"), [(0, 3), (1, 20)], ids=["header", "no header"])
def test_the_planted_ends_are_found_or_asked_for(first_row, most_asked):
    asked = 0
    for seed in range(100):
        rows, expected = planted_table(seed)
        try:
            network = read(as_text(rows[first_row:]), weight=False)
        except InputError as error:
            assert error.findings.question or "choose the two columns" in str(error), seed
            asked += 1
        else:
            assert set(pairs(network)) == expected, (seed, rows[:3])
    assert asked <= most_asked


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("a,b,2\nb,c,3\n", "Took columns 1 and 2 for the ends, and column 3 for the weight."),
        ("year,lender,debtor\n2001,1,2\n2002,2,3\n", "Took “lender” and “debtor” for the ends."),
        ("source,target,score\na,b,2\nb,c,3\n", "Took “score” for the weight."),
        ("source,target,weight,year\na,b,2,2001\nb,c,3,2002\n", None),
        ("a,b\nb,c\n", None),
    ],
)
def test_a_note_names_the_columns_that_were_guessed(text, note):
    assert read(text).notes == ((note,) if note else ())


def test_a_close_guess_is_refused_with_its_candidates_and_the_flag():
    rng = random.Random(0)
    rows = [["buyer", "seller", "port1", "port2"]]
    rows += [[f"{kind}{end}" for kind in "fp" for end in rng.sample(range(12), 2)] for _ in range(60)]
    said = "“port1” and “port2”, or “buyer” and “seller”.*columns=.*--columns port1 port2"
    with pytest.raises(InputError, match=said):
        read(as_text(rows))
    assert all(node[0] == "f" for node in read(as_text(rows), columns=("buyer", "seller")).nodes)


@pytest.mark.parametrize("marks", [("0", "1"), ("FALSE", "TRUE"), ("no", "yes")])
def test_a_flag_is_the_tie_only_in_a_list_of_all_pairs(marks):
    rows = [
        [a, b, marks[ord(b) - ord(a) == 1]] for group in ("abcde", "vwxyz") for a, b in combinations(group, 2)
    ]
    assert read(as_text([["ego", "alter", "close"], *rows])).n_edges == 8
    some = read(as_text([["ego", "alter", "close"], *rows[::2]]))
    assert some.n_edges == 10 and "“close” has only yes or no" in " ".join(some.notes)


def test_all_pairs_with_several_kinds_of_tie_ask_which():
    rows = [[a, b, int(a < b < "d"), int("a" in (a, b))] for a, b in permutations("abcde", 2)]
    text = as_text([["ego", "alter", "friend", "advice"], *rows])
    with pytest.raises(InputError, match=r"“friend”, “advice”.*--weight friend"):
        read(text)
    assert [read(text, weight=tie).n_edges for tie in ("friend", "advice", False)] == [3, 4, 10]


@pytest.mark.parametrize(
    "header",
    [
        "source,target,source_label,target_label",
        "id1,id2,name1,name2",
        "from_id,to_id,from,to",
        "Id A,Id B,Symbol A,Symbol B",
    ],
)
@pytest.mark.parametrize("order", [(0, 1, 2, 3), (0, 2, 1, 3), (2, 3, 0, 1)])
def test_label_columns_give_the_names_and_namesakes_stay_apart(header, order):
    labels = dict(enumerate(["Al", "Bo", "Cy", "Di", "Al"], 1))
    rows = [
        header.split(","),
        *([a, b, labels[a], labels[b]] for a, b in [(1, 2), (2, 3), (3, 4), (4, 5), (1, 3)]),
    ]
    network = read(as_text([[row[i] for i in order] for row in rows]))
    assert (network.nodes, network.n_edges) == (("Al (1)", "Al (5)", "Bo", "Cy", "Di"), 5)


def test_each_of_two_sides_has_its_own_labels():
    network = read("user_id,movie_id,user_name,movie_title\n1,1,Al,Up\n2,1,Bo,Up\n2,2,Bo,Jaws\n")
    assert (network.nodes, network.sides.tolist()) == (("Al", "Bo", "Jaws", "Up"), [0, 0, 1, 1])

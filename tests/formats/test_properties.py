import random
from contextlib import suppress
from pathlib import Path

import networkx as nx
import pytest

from spaem_core import InputError
from spaem_core.formats.reading import read_bytes
from tests.formats.reading import pairs, read

NAMES = ["NA", "007", "7", "nan", "Zoé", "O'Neil", "a, b", "x;y"]
NAMES += ["東京", "1e5", "True", "<b>", "#1", "A&B", "de la"]


def random_graph(seed, kind):
    rng = random.Random(seed)
    graph = nx.connected_watts_strogatz_graph(rng.randint(6, len(NAMES)), 4, 0.5, seed=seed)
    is_numbered = kind in ("matrix market", "konect") or seed % 4 == 0
    names = map(str, range(1, 99)) if is_numbered else rng.sample(NAMES, len(graph))
    graph = nx.relabel_nodes(graph, dict(zip(graph, names, strict=False)))
    for edge in graph.edges:
        graph.edges[edge]["weight"] = 1 if kind == "sif" else rng.choice([1, 2, 0.25, 17.5, 3e-4])
    return graph


def test_a_network_survives_a_round_trip(writer):
    kind, write = writer
    for seed in range(12):
        graph = random_graph(seed, kind)
        expected = {frozenset((a, b)): pytest.approx(w) for a, b, w in graph.edges(data="weight")}
        assert pairs(read(write(graph))) == expected, seed


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 6])):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 1, 1, 3, 30, 10**6])
        junk = [
            b"",
            b'"',
            b"\n",
            b"-",
            b"9" * 25,
            b"\0",
            b"[",
            b"null",
            rng.randbytes(2),
            data[start // 2 : start],
        ]
        data[start:end] = rng.choice(junk)
    return bytes(data)


def test_damaged_bytes_give_a_network_or_an_input_error(writer):
    kind, write = writer
    rng, data = random.Random(kind), write(random_graph(3, kind))
    # All the plain tables go to one reader, so they share its trials.
    is_table = any(word in kind for word in ("csv", "tsv", "spaces", "konect"))
    for _ in range(30 if is_table else 150):
        with suppress(InputError):
            network = read(damaged(data, rng))
            assert (network.weights > 0).all() and len(set(network.nodes)) == network.n_nodes


@pytest.mark.parametrize(
    "name", ["vosviewer.json", "kumu.json", "infomap_bipartite.net", "out.dynamic", "all_pairs_two_ties.csv"]
)
def test_damage_to_other_programs_files_gives_no_other_error(name):
    rng, data = random.Random(name), (Path(__file__).parent / "files" / name).read_bytes()
    for _ in range(60 if name.endswith((".json", ".net")) else 30):
        with suppress(InputError):
            assert read_bytes(damaged(data, rng), name).network.n_edges


def test_a_cut_off_file_is_refused_or_else_holds_nothing_new(writer):
    kind, write = writer
    graph = random_graph(2, kind)
    data = write(graph)
    cut = data[: len(data) * 3 // 4]
    if data.startswith((b"<", b"{", b"graph", b"%%", b"DL", b"PK", b"\x1f")) or "matrix" in kind:
        with pytest.raises(InputError):
            read(cut)
    else:  # a list has no end mark
        with suppress(InputError):
            assert read(cut).n_edges < graph.number_of_edges()

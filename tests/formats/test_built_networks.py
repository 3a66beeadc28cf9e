"""Networks from records, surveys and measurements, against plain code and planted groups."""

import json
import pickle
from collections import Counter
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import scale

from spaem_core import InputError, fit
from spaem_core.export.saved import networks
from spaem_core.export.saved.document import to_json
from spaem_core.export.saved.fields import Fields
from spaem_core.formats.reading import is_about_nodes
from spaem_core.network.filters import ColumnBetween, OneSide
from spaem_core.network.similarity import observations_behind
from tests.formats.reading import pairs, read

TEAMS = [["Lee, Ann", "Ray, Bob", "Orr, Cy"], ["Ray, Bob", "Orr, Cy"], ["Orr, Cy", "de Wit, Di"], ["Poe, Ed"]]
TOPICS = [["moss", "bog"], ["Moss", "peat", "fern"], ["peat", "bog"], ["moss"]]


def arcs(network):
    return {(network.nodes[i], network.nodes[j]) for i, j in network.arcs.T}


def joined(lists):
    weights = Counter()
    for names in lists:
        for pair in combinations(names, 2):
            weights[frozenset(pair)] += 1 / (len(names) - 1)
    return pytest.approx(dict(weights))


def asked(table):
    with pytest.raises(InputError) as refusal:
        read(table)
    return refusal.value.findings.question.likeliest


def random_teams(seed, count=60):
    rng = np.random.default_rng(seed)
    return [[f"Kim{i} B" for i in rng.choice(40, rng.integers(1, 6), replace=False)] for _ in range(count)]


def papers(teams, write="; ".join):
    rng = np.random.default_rng(0)
    numbers = {name: rng.integers(40, size=len(teams)) for name in ("Cited", "Read", "Pages")}
    years = 2010 + np.arange(len(teams)) % 3
    return pd.DataFrame({"Year": years, "Written by": [*map(write, teams)], **numbers})


@pytest.mark.parametrize("write", [";".join, ", ".join, " | ".join, "\n".join, repr, json.dumps])
def test_records_are_asked_about_and_joined_however_their_lists_are_written(write):
    teams = random_teams(0)
    assert asked(papers(teams, write)) == {"members": "Written by"}
    network = read(papers(teams, write), members="Written by")
    assert pairs(network) == joined(teams)
    counts = Counter(name for team in teams for name in team)
    assert dict(zip(network.nodes, map(int, network.attributes["records"]), strict=True)) == counts
    assert pairs(ColumnBetween("Year", 2011, 2011).apply(network)) == joined(teams[1::3])


def test_a_record_may_span_rows_or_columns():
    teams = random_teams(1)
    long = pd.DataFrame([(i, name, 2000 + i % 2) for i, team in enumerate(teams) for name in team])
    assert pairs(read(long.set_axis(["paper", "author", "year"], axis=1), members="author")) == joined(teams)
    wide = pd.DataFrame([{f"Author {i}": name for i, name in enumerate(team, 1)} for team in teams])
    wide = wide.rename_axis("Paper").reset_index()
    assert pairs(read(wide, **asked(wide))) == joined(teams)


def test_the_two_mode_network_joins_names_to_titles():
    network = read("Title,Cast\nUp,Al;Bo\nJaws,Bo;Cy\n", members="Cast", two_mode=True)
    assert set(pairs(network)) == set(
        map(frozenset, [("Al", "Up"), ("Bo", "Up"), ("Bo", "Jaws"), ("Cy", "Jaws")])
    )
    assert OneSide(0).apply(network).null_model.sample(np.random.default_rng(0)).total_weight == 2


def test_a_very_long_list_is_left_out_and_too_many_pairs_are_refused():
    teams, crowd = random_teams(2), [f"Other{i}" for i in range(3000)]
    network = read(papers([*teams, crowd]), members="Written by")
    assert pairs(network) == joined(teams) and "Left out 1 record of 3,000 names" in " ".join(network.notes)
    with pytest.raises(InputError, match=r"8,997,000 pairs.*two-mode"):
        read(papers([crowd, crowd]), members="Written by")


def table_of(authors, keywords, others, mark, separator=","):
    columns = {authors: [*map(mark.join, TEAMS)], keywords: [*map(mark.join, TOPICS)]}
    return pd.DataFrame(columns | {name: list("wxyz") for name in others}).to_csv(index=False, sep=separator)


def tagged(start, author, keywords, end):
    return "".join(
        start + author(team) + keywords(topics) + end for team, topics in zip(TEAMS, TOPICS, strict=True)
    )


WORKS = [
    {
        "authorships": [{"author": {"id": f"A{name[-3:]}", "display_name": name}} for name in team],
        "keywords": [{"display_name": topic} for topic in topics],
    }
    for team, topics in zip(TEAMS, TOPICS, strict=True)
]
EXPORTS = {
    "Scopus": (table_of("Authors", "Author Keywords", ["Title", "Source", "EID"], "; "), "Author Keywords"),
    "Web of Science, tabs": (table_of("AU", "DE", ["TI", "SO", "C1", "U1", "U2", "UT"], "; ", "\t"), "DE"),
    "OpenAlex CSV": (
        table_of("authorships.author.display_name", "keywords.display_name", ["display_name", "doi"], "|"),
        "keywords.display_name",
    ),
    "OpenAlex JSON": (json.dumps({"meta": {}, "results": WORKS}), "Keywords"),
    "OpenAlex lines": ("\n".join(map(json.dumps, WORKS)), "Keywords"),
    "RIS": (
        tagged(
            "TY  - JOUR\r\n",
            lambda team: "".join(f"AU  - {name}\r\n" for name in team),
            lambda topics: "".join(f"KW  - {topic}\r\n" for topic in topics),
            "PY  - 2015///\r\nER  - \r\n\r\n",
        ),
        "Keywords",
    ),
    "Web of Science, plain": (
        "FN Clarivate Analytics Web of Science\nVR 1.0\n"
        + tagged(
            "PT J\n", lambda t: "AU " + "\n   ".join(t), lambda t: "\nDE " + ";\n   ".join(t), "\nER\n\n"
        )
        + "EF",
        "Keywords",
    ),
}


@pytest.mark.parametrize("export", EXPORTS)
def test_a_bibliography_opens_as_coauthorship_with_keywords_as_the_other_choice(export):
    text, keywords = EXPORTS[export]
    assert pairs(read(text)) == joined(TEAMS) and "Poe, Ed" in read(text).nodes
    assert pairs(read(text, members=keywords)) == joined([[t.lower() for t in topics] for topics in TOPICS])


def test_namesakes_with_ids_stay_apart_and_older_exports_have_commas():
    rows = ['"Li, Y., Ray, B.",1;2;,a,x', '"Li, Y., Orr, C.J.",3;4;,b,y', '"Ray, B., Orr, C.",2;4;,c,z']
    network = read("\n".join(["Authors,Author(s) ID,Title,EID", *rows]))
    assert network.nodes == ("Li Y. (1)", "Li Y. (3)", "Orr C.J.", "Ray B.") and network.n_edges == 3


def test_a_cut_off_bibliography_is_refused():
    with pytest.raises(InputError, match="cut off"):
        read(EXPORTS["RIS"][0][:-20])


NAMED = {("Al", "Bo"), ("Al", "Cy"), ("Bo", "Al"), ("Cy", "Di"), ("Cy", "Al")}
SURVEYS = {
    "facts first": "Name,Age,Friend 1,Friend 2\nAl,9,Bo,Cy\nBo,8,al,\nCy,9,Di,Al\nDi,8,none,\n",
    "ids": "id,name,Age,nom1,nom2\n1,Al,9,2,3.0\n2,Bo,8,1,NA\n3,Cy,9,4,1\n4,Di,8,0,-9\n",
    "ordinals": "Age,Pupil,1st choice,2nd choice\n9,Al,Bo,Cy\n8,Bo,Al,\n9,Cy,Di,Al\n8,Di,,\n",
    "ticks": "Timestamp,Name,Age,Play with\n"
    + "".join(
        f"2024-01-0{i} 10:00,{row}\n"
        for i, row in enumerate(['Al,9,"Bo, Cy"', "Bo,8,Al", "Cy,9,Di;Al", "Di,8,"], 1)
    ),
    "two questions": "Name,Age,Who helps?,Who plays?\nAl,9,Bo,Cy\nBo,8,Al,\nCy,9,Di,Al\nDi,8,,\n",
}


@pytest.mark.parametrize("form", SURVEYS)
def test_a_survey_joins_respondents_to_those_they_name(form):
    network = read(SURVEYS[form])
    assert (arcs(network), network.attributes["Age"]) == (NAMED, ("9", "8", "9", "8"))


def test_waves_stay_with_the_nominations_and_classes_keep_their_numbers_apart():
    rows = "".join(f"{i},{group},{i % 4 + 1},{(i + 1) % 4 + 1}\n" for group in (1, 2) for i in range(1, 5))
    waves, classes = (read(f"pupil,{column},friend1,friend2\n{rows}") for column in ("wave", "class"))
    assert (waves.n_nodes, waves.edge_columns) == (4, ("wave", "choice"))
    assert (classes.n_nodes, classes.components.max()) == (8, 1)


def test_stacked_personal_networks_stay_apart_unless_told_otherwise():
    text = "ego_id,from,to\n1,Mum,Dad\n1,Mum,Jo\n2,Mum,Dad\n"
    assert read(text).nodes == ("Dad (ego 1)", "Dad (ego 2)", "Jo (ego 1)", "Mum (ego 1)", "Mum (ego 2)")
    assert read(text, record=False).nodes == ("Dad", "Jo", "Mum")


def questionnaire(seed=0):
    """Four traits with five items each, some reversed, on a scale from 1 to 6."""
    rng = np.random.default_rng(seed)
    items = np.repeat(rng.normal(size=(300, 4)), 5, axis=1) * rng.choice([1, -1], 20) + rng.normal(
        size=(300, 20)
    )
    frame = pd.DataFrame(
        (items + 3.5).round().clip(1, 6), columns=[f"{t}{i}" for t in "ABCD" for i in range(1, 6)]
    )
    frame = frame.mask(rng.random(frame.shape) < 0.03)
    return (
        frame.assign(income=rng.integers(900, size=300), age=rng.integers(18, 70, 300))
        .rename_axis("id")
        .reset_index()
    )


def test_items_are_joined_to_their_own_trait_whatever_their_sign():
    frame = questionnaire()
    assert asked(frame) == {"similar": "columns"}
    network = read(frame, similar="columns", neighbours=4)
    assert (network.n_nodes, network.n_edges) == (20, 40)
    correlations = frame.corr().abs()
    for (a, b), weight in pairs(network).items():
        assert a[0] == b[0] and weight == pytest.approx(correlations[a][b], abs=0.04)
    assert "age" in read(frame, similar="columns", leave_out=["id"]).nodes


def test_rows_get_the_neighbours_that_scikit_learn_finds():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(80, 6)) * [1, 1000, 1, 0.01, 1, 5]
    frame = pd.DataFrame(values, columns=["mass", "length", "ph", "salt", "heat", "depth"])
    frame = frame.assign(sample=[f"s{i:02}" for i in range(80)], cluster=np.arange(80) % 3, flat=1)
    assert asked(frame) == {"similar": "rows"}
    for option, compared in (None, scale(values)), ("none", values):
        network = read(frame, similar="rows", neighbours=5, scale=option)
        nearest = kneighbors_graph(compared, 5)
        assert (network.adjacency.toarray() == (nearest + nearest.T > 0).toarray()).all()
    assert network.attributes["cluster"][:4] == ("0", "1", "2", "0")


def test_a_row_of_totals_is_no_measurement():
    frame = questionnaire().iloc[:, 1:21].rename(index="r{}".format)
    with_total = pd.concat([frame, frame.sum().to_frame("Total").T])
    assert pairs(read(with_total.to_csv(), similar="columns")) == pairs(
        read(frame.to_csv(), similar="columns")
    )


def test_too_many_rows_are_refused_before_they_are_compared():
    with pytest.raises(InputError, match=r"30,001 rows.*limit"):
        read("a,b\n" + "1.5,2.5\n" * 30_001, similar="rows")


def test_negative_correlations_are_offered_both_ways():
    matrix = questionnaire().iloc[:, 1:21].corr().round(3)
    assert asked(matrix.to_csv()) == {"absolute": True}
    upper = matrix.to_numpy()[np.triu_indices(20, 1)]
    assert read(matrix.to_csv(), absolute=True).total_weight == pytest.approx(abs(upper).sum())
    assert read(matrix.to_csv(), drop_non_positive=True).total_weight == pytest.approx(upper.clip(0).sum())


@pytest.mark.parametrize("observations", [12, 40, 300, 3000])
def test_the_observations_behind_a_matrix_are_estimated(observations):
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(60, observations))).round(3)
    linked = np.triu_indices(60, 1)
    assert observations_behind(60, *linked, matrix[linked]) == pytest.approx(observations, rel=0.2)


BUILT = {
    "records": lambda: read(papers(random_teams(3)), members="Written by"),
    "columns": lambda: read(questionnaire(), similar="columns"),
    "rows": lambda: read(questionnaire(), similar="rows"),
    "correlations": lambda: read(questionnaire().iloc[:, 1:21].corr().to_csv(), absolute=True),
}


@pytest.mark.parametrize("kind", BUILT)
def test_the_shuffled_table_outlasts_saving_and_follows_a_filter(kind):
    def sample(network):
        return network.null_model.sample(np.random.default_rng(1))

    network = BUILT[kind]()
    saved = networks.read_network(Fields(json.loads(to_json(networks.network_fields(network)))))
    assert (
        pairs(sample(saved)) == pairs(sample(pickle.loads(pickle.dumps(network)))) == pairs(sample(network))
    )
    assert pairs(sample(network)) != pairs(network)
    part = network.subnetwork(np.arange(network.n_nodes) % 4 > 0).without_weights()
    assert sample(part).nodes == part.nodes and not sample(part).is_weighted
    assert sample(part).n_edges == pytest.approx(part.n_edges, rel=0.15)


def test_shuffled_records_keep_their_total_weight():
    network = BUILT["records"]()
    assert network.null_model.sample(np.random.default_rng(0)).total_weight == pytest.approx(
        network.total_weight
    )


def test_lists_beside_plain_edges_are_only_a_column():
    rows = "".join(f"u{i % 7},m{i % 5},{'Drama|Comedy' if i % 2 else 'War|Drama|Noir'}\n" for i in range(30))
    assert read("user,movie,genres\n" + rows).edge_columns == ("genres",)


def test_answers_in_words_are_measurements_too():
    words = dict(enumerate(["Never", "Never", "Rarely", "Sometimes", "Often", "Always"], 1))
    frame = questionnaire().iloc[:, 1:21].map(lambda answer: words.get(answer, ""))
    assert asked(frame) == {"similar": "columns"}
    assert all(a[0] == b[0] for a, b in pairs(read(frame, similar="columns")))


@pytest.mark.parametrize("shape", [(200, 30), (30, 30), (12, 40)])
@pytest.mark.parametrize("header", [True, False])
def test_a_table_of_noise_is_never_read_as_edges(shape, header):
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=shape)).round(3)
    assert "similar" in asked(frame.to_csv(index=False, header=header))
    assert read(frame.to_csv(index=False, header=header), similar="rows").n_nodes == shape[0]


@pytest.mark.parametrize(("heading", "mark"), [("Authors\n", "; "), ("", ",")])
def test_a_file_may_hold_nothing_but_the_lists(heading, mark):
    teams = random_teams(4)
    text = heading + "\n".join(map(mark.join, teams))
    assert pairs(read(text, **asked(text))) == joined(teams)


def test_a_table_to_build_from_is_not_taken_for_the_open_networks_nodes():
    numbered, measured = [str(node) for node in range(34)], questionnaire()
    assert not is_about_nodes(("items.csv", measured.to_csv(index=False).encode()), numbered)
    assert not is_about_nodes(("class.csv", SURVEYS["ids"].encode()), numbered)
    assert is_about_nodes(("items.csv", measured[:34].to_csv(index=False).encode()), numbered)


def test_a_surveys_nominations_reach_networkx_with_their_direction():
    graph = fit(read(SURVEYS["facts first"]), c=1).to_networkx(directed=True)
    assert set(graph.edges) == NAMED and graph.edges["Al", "Cy"] == {"weight": 1, "choice": "2"}


@pytest.mark.parametrize("ends", [("node1", "node2"), ("user", "movie"), ("lender", "debtor")])
def test_numbered_edges_with_many_other_columns_are_still_read_unasked(ends):
    rng, linked = np.random.default_rng(0), np.array([*combinations(range(1, 30), 2)])[::3]
    others = {
        name: rng.integers(top, size=len(linked)) for name, top in (("calls", 30), ("sms", 9), ("km", 900))
    }
    frame = pd.DataFrame(linked, columns=ends).assign(**others, p=rng.random(len(linked)), tags="a;b")
    assert read(frame).n_edges == len(linked)


def test_a_survey_with_tabs_is_not_taken_for_cytoscapes_sif():
    rows = [f"p{i}\t{'FM'[i % 2]}\tp{(i + 1) % 12}\tp{(i + 2) % 12}" for i in range(12)]
    network = read("\n".join(["Name\tGender\tFriend 1\tFriend 2", *rows]))
    assert (network.n_nodes, network.n_edges) == (12, 24)


def test_lists_in_the_first_column_and_cells_of_several_lines_do_not_hide_the_commas():
    teams = [team for team in random_teams(5) if team[1:]]
    rows = [f'{";".join(team)},"On moss,\npart {i}",2019' for i, team in enumerate(teams)]
    assert pairs(read("\n".join(["Authors,Title,Year", *rows]), members="Authors")) == joined(teams)


def test_numbered_ends_among_other_numbers_are_known_by_their_pairs_never_repeating():
    rng = np.random.default_rng(0)
    linked = np.array(list(combinations(range(1, 13), 2)))[np.sort(rng.permutation(66)[:27])]
    table = pd.DataFrame(linked, columns=["lender", "debtor"])
    for name, most in {"weight": 9, "year": 2020, "calls": 12, "dist": 900, "mins": 12, "sms": 20}.items():
        table[name] = rng.integers(1, most, 27)
    assert read(table).n_edges == 27

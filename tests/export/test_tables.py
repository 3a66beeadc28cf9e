import csv
import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from spaem_core.export.tables import (
    MAX_SHARE_COLUMNS,
    community_table,
    edge_table,
    member_table,
    membership_table,
    node_table,
    to_csv,
)
from spaem_core.model.equations import e_step
from spaem_core.reports.node_story import verdict
from spaem_core.reports.node_table import overlap_frame


def rows(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_karate_nodes_match_the_paper(karate):
    table = node_table(karate).set_index("node")
    assert list(table.index[table.overlaps_ratio]) == ["3", "9", "14", "20", "31", "32"]
    assert table.loc["9", "share_1: Officers"] == pytest.approx(0.696, abs=0.002)
    assert table.loc["34", "u"] == pytest.approx(0.1090, abs=1e-4)
    assert table.loc["9", "communities_ratio"] == "Officers; Mr. Hi"
    assert table.groupby("community_name").faction.nunique().tolist() == [1, 1]
    assert table.overlaps_firm.tolist() == (karate.fit.cover("firm").sum(axis=0) > 1).tolist()


def test_a_node_without_edges_has_no_community(awkward):
    alone = node_table(awkward).set_index("node").loc["alone"]
    assert pd.isna(alone.community)
    assert (alone.community_name, alone.communities_ratio, alone.share) == ("", "", 0)
    assert alone["Community (attribute)"] == "c"


def test_edges_agree_with_the_e_step(analyse):
    analysis = analyse("lesmis", 4)
    q, _ = e_step(analysis.network, analysis.fit.pi, analysis.fit.beta)
    table = edge_table(analysis)
    assert np.allclose(table[["probability", "second_probability"]].T, -np.sort(-q, axis=0)[:2], atol=1e-6)
    assert np.allclose(q[table.community.to_numpy(int) - 1, np.arange(len(table))], q.max(axis=0))
    assert (table.second_community.isna() == (table.second_probability == 0)).all()
    assert table.weight.sum() == analysis.network.total_weight


def test_communities_agree_with_networkx(analyse):
    analysis = analyse("lesmis", 4)
    graph = nx.from_scipy_sparse_array(analysis.network.adjacency)
    table = community_table(analysis)
    for row, members, beta in zip(
        table.itertuples(), analysis.cover.toarray(), analysis.fit.beta, strict=True
    ):
        nodes = np.flatnonzero(members).tolist()
        inside = graph.subgraph(nodes).size("weight")
        assert row.internal_share == pytest.approx(
            inside / (inside + nx.cut_size(graph, nodes, weight="weight"))
        )
        assert row.members_ratio == len(nodes)
        assert row.leading_members.startswith(analysis.network.nodes[beta.argmax()])
    assert table.nodes.sum() == 77


def test_many_communities_share_one_column(analyse):
    table = node_table(analyse("lesmis", MAX_SHARE_COLUMNS + 1))
    totals = [sum(float(entry.split(": ")[1]) for entry in text.split("; ")) for text in table.shares]
    assert np.allclose(totals, 1, atol=0.01)
    assert not any(name.startswith("share_") for name in table)


@pytest.mark.parametrize("table", [node_table, edge_table, community_table, membership_table])
def test_no_cell_is_a_formula(awkward, table):
    cells = {cell for row in rows(to_csv(table(awkward))) for cell in row}
    assert "'=cmd()" in cells
    assert {cell for cell in cells if cell.startswith(("=", "+", "-", "@"))} <= {"-2.5"}


def test_csv_keeps_everything_else_as_it_is():
    texts = ["=1+1", " =1", "\tx", "-3", "-3+A1", "a\nb", 'say "a,b"', "Zoë", None]
    data = to_csv(pd.DataFrame({"@name": texts, "number": -np.arange(9) / 2}, index=[7] * 9))
    assert data.startswith(b"\xef\xbb\xbf'@name,number\r\n")
    names, numbers = zip(*rows(data)[1:], strict=True)
    assert names == ("'=1+1", "' =1", "'\tx", "-3", "'-3+A1", "a\nb", 'say "a,b"', "Zoë", "")
    assert numbers[3] == "-1.5"


@pytest.mark.parametrize("rule", ["ratio", "firm"])
def test_every_table_says_the_same_about_who_is_in_what(analyse, rule):
    analysis = analyse("lesmis", 6, rule=rule)
    nodes, shown = node_table(analysis).set_index("node"), overlap_frame(analysis).set_index("Node")
    by_row = membership_table(analysis).groupby("node", observed=False).community_name.agg(set)
    assert analysis.memberships.max() > (2 if rule == "ratio" else 1)
    for node, name in enumerate(analysis.network.nodes):
        expected, row = (
            {analysis.names[r] for r in np.flatnonzero(analysis.cover.toarray()[:, node])},
            shown.loc[name],
        )
        on_screen = {row["Community"]}
        if len(expected) > 1 or rule == "firm":
            on_screen |= {row["Second community"], *row.get("Also in", "").split("; ")}
        assert on_screen - {""} == set(nodes.loc[name, f"communities_{rule}"].split("; ")) - {""} == expected
        assert (by_row[name] if expected else set()) == expected
        assert set(nodes.loc[name, "also_in"].split("; ")) - {""} == expected - {row["Community"]}
        named = [row["Second community"], *row.get("Also in", "").split("; ")] * (len(expected) > 1)
        assert all(community in verdict(analysis, node) for community in named[:2])
        firm = {analysis.names[r] for r in np.flatnonzero(analysis.firm_members.T.toarray()[:, node])} - {
            row["Community"]
        }
        assert rule == "firm" or set(row["Firmly with"].split("; ")) - {""} == firm
        assert (nodes.loc[name, "second_probability_firm"] >= 0.5) == bool(firm)


def test_members_are_ranked_and_shared_nodes_are_the_papers(karate):
    members = member_table(karate, (0,))
    assert list(members["node"][:2]) == ["34", "33"] and list(members["rank"]) == list(range(1, 22))
    assert members.faction.value_counts().to_dict() == {"Officer": 18, "Mr. Hi": 3}
    shared = member_table(karate, (0, 1)).set_index("node")
    assert shared.index[0] == "3" and set(shared.index) == {"3", "9", "14", "20", "31", "32"}
    assert shared.loc["9", "share_in_1: Officers"] == pytest.approx(0.696, abs=0.002)


def test_attributes_on_screen_sort_as_numbers_and_keep_codes_and_our_columns(karate):
    columns = {"age": ("", *map(str, range(33))), "code": ("007",) * 34, "Share": ("x",) * 34}
    shown = overlap_frame(replace(karate, network=replace(karate.network, attributes=columns)))
    assert shown["age"].max() == 32 and set(shown["code"]) == {"007"}
    assert set(shown["Share (attribute)"]) == {"x"} and shown["Share"].max() == pytest.approx(1)

import io

import pytest

from spaem_core import InputError, read_network
from spaem_core.formats.reading import read_files
from spaem_core.network.periods.columns import period_columns
from spaem_core.network.periods.cutting import PeriodChoice, periods_of

FIRST, SECOND = b"Ann,Bob\nAnn,Cy\nBob,Cy\nBob,Di\n", b"Ann,Bob\nAnn,Di\nDi,Ed\nDi,Bob\n"


def cut(network):
    periods = periods_of(network, PeriodChoice(period_columns(network)[0].name))
    return {
        label: {
            (each.nodes[a] + each.nodes[b]): w
            for a, b, w in zip(each.sources, each.targets, each.weights, strict=True)
        }
        for label, each in zip(periods.labels, periods.networks, strict=True)
    }


def gexf(edges, nodes='<node id="a"/><node id="b"/><node id="c"/>'):
    head = (
        '<gexf><graph mode="dynamic"><attributes class="edge"><attribute id="w" title="Weight"/></attributes>'
    )
    return read_network(io.StringIO(f"{head}<nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>"))


@pytest.mark.parametrize("header", [b"", b"source,target\n"])
def test_files_dropped_together_are_periods_in_the_order_of_their_names(header):
    files = [("class_week10.edges.csv", header + SECOND), ("class_week9.edges.csv", header + FIRST)]
    reading = read_files(files)
    assert reading.name == "class (2 files)"
    assert {label: set(edges) for label, edges in cut(reading.network).items()} == {
        "week9": {"AnnBob", "AnnCy", "BobCy", "BobDi"},
        "week10": {"AnnBob", "AnnDi", "DiEd", "BobDi"},
    }
    assert list(cut(reading.network)) == ["week9", "week10"]


def test_a_node_table_joins_the_periods_and_a_fault_names_its_file():
    files = [(f"{year}.csv", b"source,target\n" + rows) for year, rows in ((2019, FIRST), (2020, SECOND))]
    table = ("nodes.csv", b"id,form\nAnn,a\nBob,a\nCy,b\nDi,b\nEd,b\n")
    assert read_files([table, *files]).network.attributes["form"] == ("a", "a", "b", "b", "b")
    with pytest.raises(InputError, match=r"In “2021.csv”"):
        read_files([*files, ("2021.csv", b"source,target,weight\nAnn,Bob,-1\n")])


def test_two_mode_files_keep_their_sides_unless_a_node_changes_side():
    def sides(second):
        return read_network([io.BytesIO(b"user,movie\n" + rows) for rows in (b"Al,Up\n", second)]).sides

    assert sides(b"Bo,Up\nAl,Jaws\n").tolist() == [0, 0, 1, 1]
    assert sides(b"Up,Jaws\n") is None


def test_the_spells_of_a_dynamic_gexf_give_periods_and_leave_the_whole_as_it_was():
    network = gexf(
        '<edge source="a" target="b"><spells><spell start="2001" end="2001"/>'
        '<spell start="2003"/></spells></edge>'
        '<edge source="b" target="c" start="2001" endopen="2003"/>'
        '<edge source="a" target="c" timestamp="2002"/>'
    )
    assert network.weights.tolist() == [1, 1, 1]
    assert cut(network) == {"2001": {"ab": 1, "bc": 1}, "2002": {"ac": 1, "bc": 1}, "2003": {"ab": 1}}


def test_a_dynamic_gexf_may_time_its_weights_or_only_its_nodes():
    weights = "".join(
        f'<attvalue for="w" value="{w}" start="{t}" end="{t}"/>' for w, t in ((2, 1.0), (5, 2.0))
    )
    assert cut(gexf(f'<edge source="a" target="b"><attvalues>{weights}</attvalues></edge>')) == {
        "1": {"ab": 2},
        "2": {"ab": 5},
    }
    nodes = '<node id="a" end="2020-01-31"/><node id="b" start="2020-01-01"/>'
    nodes += '<node id="c" start="2020-02-01" end="2020-02-20"/>'
    network = gexf('<edge source="a" target="b"/><edge source="b" target="c"/>', nodes)
    periods = periods_of(network, PeriodChoice("start", "month"))
    assert [each.nodes for each in periods.networks] == [("a", "b"), ("b", "c")]

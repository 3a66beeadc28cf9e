"""Another program's partition is compared by the right column, and names no community."""

from dataclasses import replace

import pytest

from spaem_core.analysis.proposed_names import proposed_names
from spaem_core.evaluation.agreement import grouping_attribute
from spaem_core.export.tables import node_table, to_csv
from spaem_core.formats.node_data import read_node_data


def from_gephi(analysis):
    table = node_table(analysis)
    columns = {
        "Id": table.node,
        "Label": table.node,
        "modularity_class": table.community,
        "Degree": table.degree,
    }
    return to_csv(table[[]].assign(**columns, Eccentricity=table.degree % 3))


def from_infomap(analysis):
    rows = zip(analysis.network.nodes, analysis.fit.labels + 1, strict=True)
    return "".join(f'{r}:{i % 2 + 1}:{i} 0.01 "{name}" {i}\n' for i, (name, r) in enumerate(rows, 1)).encode()


@pytest.mark.parametrize(
    ("write", "column"),
    [
        (from_gephi, "modularity_class"),
        (from_infomap, "module"),
        (lambda a: to_csv(node_table(a)), "community"),
    ],
)
def test_a_partition_is_compared_by_its_own_column_and_renames_nothing(analyse, write, column):
    analysis = analyse("lesmis", 4)
    added = read_node_data(("partition.txt", write(analysis)), analysis.network, {}).columns
    network = replace(analysis.network, attributes=added)
    assert grouping_attribute(network, tuple(reversed(added))) == column
    assert proposed_names(network, analysis.fit) == proposed_names(analysis.network, analysis.fit)

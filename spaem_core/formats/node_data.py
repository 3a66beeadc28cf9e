"""A node table or a list of groups, for a network that is already read."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import PurePath

from spaem_core.formats.columns.vocabulary import is_partition_name
from spaem_core.formats.containers.archives import File
from spaem_core.formats.containers.edges_and_nodes import node_part
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.matching import Match, match, positions
from spaem_core.formats.options import ReadOptions
from spaem_core.network import InputError, Network


@dataclass(frozen=True)
class NodeData:
    columns: dict[str, tuple[str, ...]]  # a value for each node of the network, or ""
    match: Match
    renames: bool  # whether it has labels that the nodes lack; they are among the columns
    notes: tuple[str, ...]


def names_and_ids(network: Network, names_by_id: Mapping[str, str]) -> Collection[str]:
    return {*network.nodes, *names_by_id}


def read_node_data(file: File, network: Network, names_by_id: Mapping[str, str]) -> NodeData:
    """The file's columns as attributes. It may call the nodes by name, or by the ids of their own file."""
    by_name, findings = positions(network.nodes), Findings()
    by_id = {node: by_name[name] for node, name in names_by_id.items() if name in by_name}
    try:
        table = node_part(file).nodes(ReadOptions(), findings, names_and_ids(network, names_by_id))
        found = match(table, [by_name, by_id], network.n_nodes)
    except InputError as error:
        raise InputError(f"{quoted(file[0])} cannot be added to the network. {error}") from error

    table = found.table
    rows = {found.position[node]: row for row, node in enumerate(table.ids) if node in found.position}
    labels = table.labels or ()
    renames = any(labels[row] not in ("", network.nodes[node]) for node, row in rows.items() if labels)
    columns, given = {}, {**({"label": labels} if renames else {}), **table.attributes}
    # The attribute added last is the one compared with, so a partition goes there, and its top level last.
    partitions = sorted(filter(is_partition_name, given), key=lambda name: name != "submodule")
    for name in [*(name for name in given if name not in partitions), *partitions]:
        cells = given[name]
        values = tuple(cells[rows[node]] if node in rows else "" for node in range(network.n_nodes))
        if network.attributes.get(name, values) != values:
            name = f"{name} ({PurePath(file[0]).name})"
        if any(values):
            columns[name] = values
    if not columns:
        raise InputError(f"{quoted(file[0])} names nodes of the network, but says nothing about them.")
    return NodeData(columns, found, renames, tuple(findings.notes))

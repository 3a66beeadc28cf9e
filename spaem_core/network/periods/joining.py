"""Several networks as one, with a column that says which each edge came from."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa

from spaem_core.network.edge_rows import EdgeRows
from spaem_core.network.graph import Network

PERIOD = "period"
_DIRECTION_DROPPED = "Only some of the periods have a direction, so none keeps it."


def joined_periods(networks: Mapping[str, Network], notes: Sequence[str] = ()) -> Network:
    """Nodes are matched by name. Edges keep their columns, and their direction if every period has one."""
    nodes = list(dict.fromkeys(node for network in networks.values() for node in network.nodes))
    position = {node: at for at, node in enumerate(nodes)}
    rows = {label: _rows_that_add_up(network) for label, network in networks.items()}
    ends_of_each = []
    for label, network in networks.items():
        at = np.array([position[node] for node in network.nodes], int)
        ends_of_each.append(rows[label].ends(at[network.sources], at[network.targets]))
    ends = np.concatenate(ends_of_each, axis=1)
    have_direction = [network.arcs is not None for network in networks.values()]
    # Without a direction all rows run one way, or a pair's weights in two periods could look mirrored.
    sources, targets = ends if all(have_direction) else np.sort(ends, axis=0)
    whole = Network.from_edges(
        nodes,
        sources,
        targets,
        np.concatenate([each.weights for each in rows.values()]),
        attributes=_first_attributes(list(networks.values()), nodes),
        directed=all(have_direction),
        sides=_sides(list(networks.values()), nodes),
        columns=_columns(rows),
    )
    assert whole.edge_rows
    added = replace(whole.edge_rows, merging="sum")  # also where the two directions happen to be equal
    notes = [*notes, _DIRECTION_DROPPED] if any(have_direction) and not all(have_direction) else notes
    # The notes of `from_edges` go: a pair in two periods is no repeat to remark on.
    return replace(whole, weights=added.edge_weights(), edge_rows=added, notes=tuple(notes))


def _rows_that_add_up(network: Network) -> EdgeRows:
    """Where an edge's weight is not the sum of its rows, as in a mirrored list, they share that weight."""
    rows = network.edge_rows
    if rows is None:
        return EdgeRows(np.arange(network.n_edges), np.zeros(network.n_edges, bool), network.weights)
    if rows.merging == "sum":
        return rows
    scale = network.weights / np.bincount(rows.edges, rows.weights)
    return replace(rows, weights=rows.weights * scale[rows.edges])


def _columns(rows: Mapping[str, EdgeRows]) -> dict[str, pa.Array]:
    """The period of each row, and every column that any period has. It is blank in the others."""

    def cells(label: str, name: str) -> pa.Array:
        if name != PERIOD and name in rows[label].columns:
            return rows[label].columns[name].cast(pa.large_string())
        return pa.repeat(pa.scalar(label if name == PERIOD else "", pa.large_string()), len(rows[label]))

    names = [PERIOD, *(name for each in rows.values() for name in each.columns)]
    return {name: pa.concat_arrays([cells(label, name) for label in rows]) for name in dict.fromkeys(names)}


def _first_attributes(networks: list[Network], nodes: list[str]) -> dict[str, list[str]]:
    """Each node keeps the first value that any period gives it."""
    values: dict[str, dict[str, str]] = {}
    for network in networks:
        for name, column in network.attributes.items():
            given = {node: value for node, value in zip(network.nodes, column, strict=True) if value}
            values[name] = given | values.get(name, {})
    return {name: [given.get(node, "") for node in nodes] for name, given in values.items()}


def _sides(networks: list[Network], nodes: list[str]) -> list[int] | None:
    """None unless every period is two-mode, and they agree on the side of each node."""
    sides: set[tuple[str, int]] = set()
    for network in networks:
        if network.sides is None:
            return None
        sides.update(zip(network.nodes, network.sides.tolist(), strict=True))
    side_of = dict(sides)
    return [side_of[node] for node in nodes] if len(sides) == len(nodes) else None

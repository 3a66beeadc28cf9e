"""Several networks as one, with a column that says which each edge came from."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from spaem_core.network.graph import Network

PERIOD = "period"


def joined_periods(networks: Mapping[str, Network], notes: Sequence[str] = ()) -> Network:
    """Nodes are matched by name, and keep the first value that any period gives each of their attributes."""
    position: dict[str, int] = {}
    values: dict[str, dict[str, str]] = {}
    sides: set[tuple[str, int]] = set()
    ends, labels = [], []
    for label, network in networks.items():
        at = np.array([position.setdefault(node, len(position)) for node in network.nodes], dtype=int)
        ends.append(at[np.array([network.sources, network.targets])])
        labels += [label] * network.n_edges
        if network.sides is not None:
            sides.update(zip(network.nodes, network.sides.tolist(), strict=True))
        for name, column in network.attributes.items():
            given = {node: value for node, value in zip(network.nodes, column, strict=True) if value}
            values[name] = given | values.get(name, {})
    sources, targets = np.concatenate(ends, axis=1)
    side_of = dict(sides)
    is_two_mode = all(each.sides is not None for each in networks.values()) and len(sides) == len(position)
    # In one direction for all periods, or a pair's weights would look mirrored.
    whole = Network.from_edges(
        list(position),
        np.minimum(sources, targets),
        np.maximum(sources, targets),
        np.concatenate([network.weights for network in networks.values()]),
        attributes={name: [given.get(node, "") for node in position] for name, given in values.items()},
        sides=[side_of[node] for node in position] if is_two_mode else None,
        columns={PERIOD: labels},
    )
    return replace(whole, notes=tuple(notes))  # a pair in two periods is no repeat to remark on

"""Communities as sets of the caller's own nodes."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from spaem_core.model.fit import Fit
from spaem_core.network import Bools


class NodeSets(list[set[Any]]):
    """A list of sets, as networkx wants, with the attributes that CDlib's measures look for."""

    @property
    def communities(self) -> list[list[Hashable]]:
        return [list(members) for members in self]

    @property
    def overlap(self) -> bool:
        return sum(map(len, self)) > len(set().union(*self))


def partition(result: Fit) -> NodeSets:
    sets: list[set[Any]] = [set() for _ in range(result.c)]
    for node, label in zip(result.nodes, result.labels.tolist(), strict=True):
        if label < 0:
            sets.append({node})
        else:
            sets[label].add(node)
    return NodeSets(filter(None, sets))


def overlapping_sets(result: Fit, cover: Bools) -> NodeSets:
    nodes = result.nodes
    return NodeSets({nodes[i] for i in np.flatnonzero(row).tolist()} for row in cover if row.any())


def numbers_by_node(cover: Bools) -> list[tuple[int, ...]]:
    """Each node's communities, numbered from 1."""
    numbers: list[list[int]] = [[] for _ in range(cover.shape[1])]
    for community, node in np.argwhere(cover).tolist():
        numbers[node].append(community + 1)
    return list(map(tuple, numbers))

"""Communities as sets of the caller's own nodes."""

from collections.abc import Hashable
from typing import Any

from scipy import sparse

from spaem_core.model.fit import Fit
from spaem_core.model.sparse_rows import row_columns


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


def overlapping_sets(result: Fit, members: sparse.csr_array) -> NodeSets:
    nodes = result.nodes
    return NodeSets({nodes[i] for i in row} for row in row_columns(sparse.csr_array(members.T)) if row)


def numbers_by_node(members: sparse.csr_array) -> list[tuple[int, ...]]:
    """Each node's communities, numbered from 1."""
    return [tuple(community + 1 for community in row) for row in row_columns(members)]

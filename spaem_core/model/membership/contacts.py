"""A network's edges, grouped by the main community at their far end."""

from dataclasses import dataclass

import numpy as np

from spaem_core.lazy import cached_property
from spaem_core.model.arrays import LIGHTEST_WEIGHT
from spaem_core.network import Bools, Floats, Ints, Network


@dataclass(frozen=True, eq=False)
class Contacts:
    """Each edge is listed from both ends. A contact is all of one node's edges to one community."""

    c: int
    labels: Ints  # (n,): each node's main community, or −1 with no edge
    first: Ints  # (n + 1,): node i's edges are first[i]:first[i + 1]
    near: Ints  # (edges,)
    far: Ints
    weights: Floats  # (edges,): with mean 1
    contact: Ints  # (edges,): the contact that each edge is part of
    node: Ints  # (contacts,)
    community: Ints

    @classmethod
    def of(cls, network: Network, labels: Ints, c: int) -> "Contacts":
        adjacency = network.adjacency
        first, far = adjacency.indptr.astype(np.int64), adjacency.indices.astype(np.int64)
        near, labels = np.repeat(np.arange(network.n_nodes), np.diff(first)), labels.astype(np.int64)
        # Rounding gives the very same answer whatever the unit of the weights.
        scaled = np.maximum(adjacency.data / network.weights.mean(), LIGHTEST_WEIGHT).astype(np.float32)
        keys, contact = np.unique(near * c + labels[far], return_inverse=True)
        return cls(c, labels, first, near, far, scaled.astype(float), contact, keys // c, keys % c)

    @cached_property
    def linked(self) -> Bools:
        return self.labels >= 0

    @cached_property
    def is_home(self) -> Bools:
        """(contacts,): whether it is with the node's own main community."""
        return self.community == self.labels[self.node]

    @cached_property
    def sizes(self) -> Floats:
        """(c,): the number of nodes whose main community each is."""
        return self.by_community(np.ones(len(self.labels)))

    @cached_property
    def pairs(self) -> tuple[Ints, Ints, Ints]:
        """Each contact's ordered pair of communities, and the two communities of each pair."""
        keys = self.labels[self.node] * self.c + self.community
        keys, pair = np.unique(keys, return_inverse=True)
        return pair, keys // self.c, keys % self.c

    def by_node(self, of_edges: Floats) -> Floats:
        return np.bincount(self.near, of_edges, len(self.labels)).astype(float)

    def by_contact(self, of_edges: Floats) -> Floats:
        return np.bincount(self.contact, of_edges, len(self.node)).astype(float)

    def by_community(self, of_nodes: Floats) -> Floats:
        return np.bincount(self.labels[self.linked], of_nodes[self.linked], self.c).astype(float)

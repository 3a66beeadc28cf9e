"""What every method returns, and how it declines a network."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

import networkx as nx
import numpy as np
from scipy import sparse

from spaem_core.evaluation.measures import cover_of
from spaem_core.network import Floats, InputError, Ints, Network


@dataclass(frozen=True, eq=False)
class Grouping:
    labels: Ints  # (n,): each node's main group, or −1
    shares: sparse.csr_array  # (n, groups): a row sums to 1, or is empty for a node in no group
    cover: sparse.csr_array  # bool (groups, n)
    note: str = ""  # a choice that the method made and the reader should know

    @property
    def c(self) -> int:
        return int(np.count_nonzero(self.cover.sum(axis=1)))

    @property
    def membership(self) -> sparse.csr_array:
        """(groups, n): the shares that count as membership."""
        return sparse.csr_array(self.cover.multiply(self.shares.T))

    @classmethod
    def from_labels(cls, network: Network, labels: Ints) -> "Grouping":
        """Number the groups from 0, and put the nodes with no edge in none."""
        linked = network.degrees > 0
        numbered = np.full(network.n_nodes, -1)
        numbered[linked] = np.unique(labels[linked], return_inverse=True)[1]
        cover = cover_of(numbered)
        return cls(numbered, sparse.csr_array(cover.T, dtype=float), cover)

    @classmethod
    def from_sets(cls, n: int, groups: Iterable[Collection[int]], note: str = "") -> "Grouping":
        """A node in several sets has an equal share in each, and the largest as its main group."""
        ordered = sorted(map(sorted, groups), key=lambda members: (-len(members), members))
        nodes = np.array([node for members in ordered for node in members], dtype=int)
        starts = np.cumsum([0, *map(len, ordered)])
        cover = sparse.csr_array((np.ones(len(nodes), dtype=bool), nodes, starts), shape=(len(ordered), n))
        labels = np.full(n, -1)
        for group in reversed(range(len(ordered))):
            labels[ordered[group]] = group
        shares = cover.T.multiply(1 / np.maximum(cover.sum(axis=0), 1)[:, None])
        return cls(labels, sparse.csr_array(shares), cover, note)

    @classmethod
    def from_shares(cls, shares: Floats, threshold: float, note: str = "") -> "Grouping":
        """A node is in each group whose share (n, groups) exceeds `threshold` times its largest."""
        largest = shares.max(axis=1)
        labels = np.where(largest > 0, shares.argmax(axis=1), -1)
        return cls(
            labels,
            sparse.csr_array(shares),
            sparse.csr_array((shares > threshold * largest[:, None]).T),
            note,
        )


class TooSlowError(InputError):
    """The method would take minutes on this network, so it was not run."""


def require_at_most(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise TooSlowError(f"Too slow here, with {count:,} {what}.")


def linked_graph(network: Network) -> nx.Graph:
    """The nodes that have an edge, named by position, for the methods that networkx provides."""
    graph = nx.Graph()
    ends = network.sources.tolist(), network.targets.tolist()
    graph.add_weighted_edges_from(zip(*ends, network.weights.tolist(), strict=True))
    return graph

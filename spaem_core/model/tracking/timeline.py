"""All periods as one graph, with a vertex for each appearance of a node."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from spaem_core.lazy import cached_property
from spaem_core.network import Floats, Ints, Network


@dataclass(frozen=True, eq=False)
class Timeline:
    nodes: tuple[str, ...]  # of all periods
    node: Ints  # (appearances,): a position in `nodes`
    first: Ints  # (periods + 1,): period t's appearances are first[t]:first[t + 1]
    weights: sparse.csr_array  # (appearances, appearances), at mean 1 in each period

    @classmethod
    def of(cls, networks: Sequence[Network]) -> Timeline:
        """A period's appearances are its nodes that have an edge, in its network's order."""
        position: dict[str, int] = {}
        node, blocks = [], []
        for network in networks:
            linked = np.flatnonzero(network.degrees)
            node += [position.setdefault(network.nodes[i], len(position)) for i in linked.tolist()]
            blocks.append(network.adjacency[linked][:, linked] / network.weights.mean())
        first = np.append(0, np.cumsum([block.shape[0] for block in blocks]))
        return cls(tuple(position), np.array(node), first, sparse.block_diag(blocks, format="csr"))

    @property
    def n_periods(self) -> int:
        return len(self.first) - 1

    @cached_property
    def spans(self) -> list[slice]:
        """Each period's appearances."""
        return [slice(start, end) for start, end in pairwise(self.first.tolist())]

    @cached_property
    def period(self) -> Ints:
        return np.repeat(np.arange(self.n_periods), np.diff(self.first))

    @cached_property
    def before(self) -> Ints:
        """The same node's previous appearance, or −1."""
        order = np.argsort(self.node, kind="stable")
        returns = self.node[order[1:]] == self.node[order[:-1]]
        before = np.full(len(order), -1)
        before[order[1:][returns]] = order[:-1][returns]
        return before

    @cached_property
    def later(self) -> Ints:
        """The appearances that are not a node's first."""
        return np.flatnonzero(self.before >= 0)

    @cached_property
    def steps(self) -> list[slice]:
        """The part of `later` that lies in each period after the first."""
        bounds = np.searchsorted(self.later, self.first[1:]).tolist()
        return [slice(start, end) for start, end in pairwise(bounds)]

    @cached_property
    def counts(self) -> sparse.csr_array:
        """How many observations each edge is worth to the node of its row: 1 without weights.

        As in the membership probabilities, it is the root of the weight, scaled to Kish's sample size.
        """
        roots = self.weights.sqrt()
        return sparse.csr_array(roots * (roots.sum(axis=1) / self.weights.sum(axis=1))[:, None])

    @cached_property
    def reach(self) -> Floats:
        """Each appearance's part of its period's edges: the chance that a stray edge ends there."""
        received = self.counts.sum(axis=0)
        return received / np.bincount(self.period, received)[self.period]

    @cached_property
    def repeats(self) -> tuple[Ints, Ints, Floats]:
        """Each edge whose ends both appear again, together: where, and how much of its weight then is old."""
        after = np.full(len(self.node), -1)
        after[self.before[self.later]] = self.later
        edges = self.weights.tocoo()
        one, other = after[edges.row], after[edges.col]
        together = (one >= 0) & (other >= 0) & (self.period[one] == self.period[other])
        one, other, old = one[together], other[together], edges.data[together]
        new = self.weights[one, other] if len(one) else old
        return one, other, np.minimum(old, new) / np.maximum(new, old * 1e-9)

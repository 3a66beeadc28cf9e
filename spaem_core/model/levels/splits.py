"""Splits of a graph into groups that do not overlap: quick to find, and the start of each level."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.special import xlogy

from spaem_core.lazy import cached_property
from spaem_core.model.arrays import Graph
from spaem_core.model.parallel import raise_if_stopped, stop_flag
from spaem_core.model.sparse_rows import row_largest
from spaem_core.network import Floats, Ints

MAP_EQUATION = 0.0  # in place of a resolution
PASSES = 8  # over the nodes, before groups are moved as wholes
SMALLEST_GROUP = 3
CRUMB = 1 / 20  # of the size of the average node's group


def matrix_of(graph: Graph) -> sparse.csr_array:
    n = len(graph.strengths)
    return sparse.csr_array(
        (graph.weights, graph.neighbours.view(np.int32), graph.first.view(np.int32)), shape=(n, n)
    )


def mirrors(matrix: sparse.csr_array) -> Ints:
    """For each entry (i, j) of a symmetric matrix, the place of (j, i) among the entries."""
    return sparse.csr_array((np.arange(matrix.nnz), matrix.indices, matrix.indptr), matrix.shape).tocsc().data


@dataclass(frozen=True, eq=False)
class Split:
    labels: Ints  # from 0, in the order of each group's first node
    between: Graph  # a node for each group

    @classmethod
    def of(cls, graph: Graph, labels: Ints) -> Split:
        from spaem_core.model.kernels.leiden import grouped

        labels = labels.astype(np.uint32)
        return cls(labels, grouped(graph, labels))

    @property
    def count(self) -> int:
        return len(self.between.strengths)

    @cached_property
    def sizes(self) -> Ints:
        return np.bincount(self.labels)

    @cached_property
    def components(self) -> Ints:
        """The connected component of the graph that each group lies in."""
        return connected_components(matrix_of(self.between), connection="strong")[1]

    @property
    def cuts(self) -> int:
        """How many more groups there are than components."""
        return self.count - 1 - int(self.components.max())

    @property
    def crossing(self) -> float:
        """The fraction of the weight that joins two groups."""
        return float(self.between.weights.sum() / self.between.strengths.sum())

    @property
    def concentration(self) -> float:
        """The fraction of the weight that chance would put inside the groups."""
        return float(self._flows @ self._flows)

    @property
    def resolution(self) -> float:
        """That at which modularity looks for groups like these (Newman, Phys. Rev. E 94, 052315, 2016)."""
        inside, between = (1 - self.crossing) / self.concentration, self.crossing / (1 - self.concentration)
        return (inside - between) / math.log(inside / between) if 0 < between < inside else 1.0

    def quality(self, resolution: float) -> float:
        """Modularity or, up to a constant, the negated map equation (Rosvall and Bergstrom, 2008)."""
        if resolution != MAP_EQUATION:
            return 1 - self.crossing - resolution * self.concentration
        exits = matrix_of(self.between).sum(axis=1) / self.between.strengths.sum()
        return 2 * _x_log_x(exits) - _x_log_x(exits.sum()) - _x_log_x(exits + self._flows)

    def merged(self, groups: Ints) -> Split:
        """This split with its groups put together as `groups` says."""
        coarse = Split.of(self.between, groups)
        return Split(coarse.labels[self.labels], coarse.between)

    def without_crumbs(self) -> Split:
        """Each group that is tiny for the scale of its component joins its closest neighbour."""
        split = self
        while True:
            sizes, part = split.sizes, split.components
            typical = np.bincount(part, sizes**2.0) / np.bincount(part, sizes)
            closest = row_largest(matrix_of(split.between))[0]
            least = np.maximum(CRUMB * typical, np.minimum(SMALLEST_GROUP, typical / 2))
            is_crumb = (sizes < least[part]) & (closest >= 0)
            if not is_crumb.any():
                return split
            joins = np.ones(is_crumb.sum()), (np.flatnonzero(is_crumb), closest[is_crumb])
            split = split.merged(connected_components(sparse.csr_array(joins, (split.count,) * 2))[1])

    @property
    def _flows(self) -> Floats:
        return self.between.strengths / self.between.strengths.sum()


def _x_log_x(values: Floats) -> float:
    return float(xlogy(values, values).sum())


def searched(
    graph: Graph, resolution: float, rng: np.random.Generator, start: Ints | None = None, rounds: int = 1
) -> Ints:
    """Labels from Leiden's search, which begins at those in `start`, or with each node alone."""
    from spaem_core.model.kernels.leiden import leiden

    labels = np.arange(len(graph.strengths), dtype=np.uint32) if start is None else start.astype(np.uint32)
    for _ in range(rounds):
        leiden(graph, labels, float(resolution), PASSES, rng, stop_flag())
    raise_if_stopped()
    return labels


def improved(
    graph: Graph, resolution: float, rng: np.random.Generator, start: Ints | None = None, rounds: int = 1
) -> Split:
    """The same search, as a Split."""
    return Split.of(graph, searched(graph, resolution, rng, start, rounds))


def connected_parts(graph: Graph, labels: Ints) -> Split:
    """The groups of `labels`, each cut into the parts that its own edges connect."""
    inside = np.repeat(labels, np.diff(graph.first)) == labels[graph.neighbours]
    first = np.append(0, inside.cumsum(dtype=np.int32))[graph.first]
    edges = sparse.csr_array((graph.weights[inside], graph.neighbours[inside], first), (len(labels),) * 2)
    return Split.of(graph, connected_components(edges, connection="strong")[1])


def common_parts(graph: Graph, splits: list[Split]) -> Split:
    """The sets of nodes that all of `splits` keep together."""
    labels = splits[0].labels
    for split in splits[1:]:
        labels = np.unique(labels.astype(np.int64) * split.count + split.labels, return_inverse=True)[1]
    return Split.of(graph, labels)

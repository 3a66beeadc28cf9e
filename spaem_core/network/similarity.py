"""Networks that join what is most alike in a table of measurements, and what noise would give instead."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from spaem_core.network.arrays import Floats, Ints, pair_keys
from spaem_core.network.graph import Network
from spaem_core.network.null_model import NullModel

Values = NDArray[np.floating]
# The size of the correlation; the correlation where it is positive; the Euclidean distance.
Likeness = Literal["absolute", "positive", "distance"]

_BLOCK_CELLS = 2**22
_STEPS_IN_A_DEVIATION = 100  # a shuffled table is held in whole numbers, which are small to save
_VARIABLES_SEARCHED = 300


def standardised(values: Values, axis: int) -> Values:
    """With mean 0 and deviation 1 along `axis`. What does not vary becomes 0."""
    centred = values - values.mean(axis=axis, keepdims=True)
    deviations = np.sqrt(np.square(centred).mean(axis=axis, keepdims=True))
    return centred / np.where(deviations > 0, deviations, 1)


def most_alike(profiles: Values, neighbours: int, likeness: Likeness) -> tuple[Ints, Ints, Floats]:
    """The pairs in which one row of `profiles` is among those most like the other, and how alike they are.

    That is the correlation, or else minus half the squared distance.
    """
    n, length = profiles.shape
    profiles = np.ascontiguousarray(profiles, np.float32)
    if likeness != "distance":
        profiles = standardised(profiles, 1) / np.float32(length**0.5)
    halves = np.square(profiles).sum(axis=1) / 2
    k, step = min(neighbours, n - 1), max(_BLOCK_CELLS // n, 1)
    nearest, scores = np.empty((n, k), int), np.empty((n, k))
    for start in range(0, n, step):
        block = slice(start, start + step)
        alike = profiles[block] @ profiles.T
        if likeness == "absolute":
            np.abs(alike, out=alike)
        elif likeness == "distance":
            alike -= halves
        np.fill_diagonal(alike[:, start:], -np.inf)
        nearest[block] = np.argpartition(alike, -k, axis=1)[:, -k:]
        scores[block] = np.take_along_axis(alike, nearest[block], axis=1)
    if likeness == "distance":
        scores -= halves[:, None]
    else:
        scores = scores.round(4)  # further digits depend on the processor
    low, high = np.sort([np.repeat(np.arange(n), k), nearest.ravel()], axis=0)
    once = np.unique(pair_keys(low, high, n), return_index=True)[1]
    once = once if likeness == "distance" else once[scores.ravel()[once] > 0]
    return low[once], high[once], scores.ravel()[once]


@dataclass(frozen=True, eq=False, kw_only=True)
class _OfMeasurements(NullModel):
    nodes: tuple[str, ...]
    likeness: Likeness
    is_weighted: bool = True
    most_edges: int | None = None  # after a filter, a sample keeps as many edges, the most alike first

    def for_network(self, network: Network) -> Self:
        present = set(network.nodes)
        kept = np.array([name in present for name in self.nodes])
        nodes = tuple(name for name in self.nodes if name in present)
        changes = self._among(kept)
        return replace(
            self, nodes=nodes, is_weighted=network.is_weighted, most_edges=network.n_edges, **changes
        )

    def _among(self, kept: NDArray[np.bool_]) -> dict[str, Any]:
        return {}

    def _network(self, sources: Ints, targets: Ints, scores: Floats) -> Network:
        kept = slice(None) if self.most_edges is None else np.argsort(-scores)[: self.most_edges]
        weights = scores[kept] if self.is_weighted and self.likeness != "distance" else None
        return Network.from_edges(self.nodes, sources[kept], targets[kept], weights)


@dataclass(frozen=True, eq=False, kw_only=True)
class ShuffledMeasurements(_OfMeasurements):
    """Each column is shuffled by itself. It keeps its values, and loses what it shared with the others."""

    table: NDArray[np.int16]  # in no meaningful order within a column
    similar: Literal["columns", "rows"]
    neighbours: int

    @staticmethod
    def rounded(values: Values) -> NDArray[np.int16]:
        """`values` are centred."""
        steps = values.astype(np.float32)
        steps *= _STEPS_IN_A_DEVIATION / (steps.std() or 1)
        whole = np.rint(steps, out=steps).clip(-(2**15), 2**15 - 1, out=steps).astype(np.int16)
        return np.sort(whole, axis=0, stable=True)  # a radix sort

    def sample(self, rng: np.random.Generator) -> Network:
        shuffled = rng.permuted(self.table, axis=0).astype(np.float32)
        profiles = shuffled.T if self.similar == "columns" else shuffled[: len(self.nodes)]
        if len(profiles) < 2:
            return Network.from_edges(self.nodes, [], [])
        return self._network(*most_alike(profiles, self.neighbours, self.likeness))

    def _among(self, kept: NDArray[np.bool_]) -> dict[str, Any]:
        return {"table": self.table[:, kept]} if self.similar == "columns" else {}


@dataclass(frozen=True, eq=False, kw_only=True)
class NoiseCorrelations(_OfMeasurements):
    """A matrix of correlations comes without its table, so unrelated variables stand in for the shuffle."""

    observations: int

    def sample(self, rng: np.random.Generator) -> Network:
        n = len(self.nodes)
        # More observations than this only make every correlation smaller.
        noise = rng.standard_normal((n, min(self.observations, max(2 * n, 500))), np.float32)
        sources, targets = np.triu_indices(n, 1)
        scores = np.atleast_2d(np.corrcoef(noise))[sources, targets]
        scores = np.abs(scores) if self.likeness == "absolute" else scores
        return self._network(sources[scores > 0], targets[scores > 0], scores[scores > 0])


def observations_behind(n: int, sources: Ints, targets: Ints, correlations: Floats) -> int:
    """About how many observations gave these correlations among `n` variables.

    With fewer observations than variables, the matrix's rank is one less than their number. With more, a
    partial correlation that is truly zero, as most are, has variance 1 / (observations − variables).
    """
    size = min(n, _VARIABLES_SEARCHED)
    matrix, inside = np.zeros((size, size)), np.maximum(sources, targets) < size
    first, second = sources[inside], targets[inside]
    matrix[first, second] = matrix[second, first] = correlations[inside]
    np.fill_diagonal(matrix, 1)
    eigenvalues = np.linalg.eigvalsh(matrix)
    rounding = max(-1.5 * eigenvalues[0], 1e-6)  # it scatters the zero eigenvalues to both sides
    if eigenvalues[0] <= rounding:
        return max(int((eigenvalues > rounding).sum()) + 1, 3)
    precision = np.linalg.inv(matrix)
    scales = np.sqrt(precision.diagonal())
    partial = (precision / np.outer(scales, scales))[np.triu_indices(size, 1)]
    deviation = np.median(np.abs(partial)) / 0.6745  # as of a normal distribution
    return size + round(1 / max(deviation, 1e-3) ** 2)

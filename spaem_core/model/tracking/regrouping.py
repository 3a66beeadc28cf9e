"""Changes to whole groups, which no single node would make: joining two, and cutting one apart."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.special import xlogy

from spaem_core.model.sparse_rows import one_hot, row_largest
from spaem_core.model.tracking.chain import Rates
from spaem_core.model.tracking.lineage import Lineage
from spaem_core.network import Floats, Ints

CLOSE = 1 / 3  # the density of edges between two close neighbours, over that within them


def joined(lineage: Lineage, rates: Rates, start: Lineage) -> Lineage:
    """Join two communities in the periods where telling them apart costs more than it explains.

    `start` is the first split of each period.
    """
    while True:
        target, is_taken = np.arange(lineage.count), np.zeros(lineage.count, bool)
        for _, ones, others in sorted(_worthwhile_joins(lineage, rates, start), key=lambda join: -join[0]):
            if not (is_taken[ones].any() or is_taken[others].any()):
                target[others], is_taken[ones], is_taken[others] = ones, True, True
        if not is_taken.any():
            return lineage
        lineage = Lineage.of(lineage.timeline, target[lineage.labels])


def cut_apart(lineage: Lineage) -> Lineage:
    """Put off each merge by a period and bring each split forward by one, for `joined` to judge."""
    timeline, labels = lineage.timeline, lineage.labels
    later, before = timeline.later, timeline.before[timeline.later]
    for here, there, link in ((later, before, lineage.heir), (before, later, lineage.parent)):
        branches = np.bincount(link[link >= 0], minlength=lineage.count)
        own, other = lineage.labels[here], lineage.labels[there]
        is_branch = (link[other] == own) & (branches[own] > 1) & (labels[here] == own)
        labels = labels.copy()
        labels[here[is_branch]] = lineage.count + other[is_branch]
    # The other members of a group that was cut go with the part to which they have the most edges.
    is_placed = labels != lineage.labels
    left = np.flatnonzero(np.isin(lineage.labels, lineage.labels[is_placed]) & ~is_placed)
    placed = np.flatnonzero(is_placed)
    parts = one_hot(np.where(is_placed, labels, -1), 2 * lineage.count)
    any_part = np.zeros(lineage.count, int)
    any_part[lineage.labels[placed]] = labels[placed]
    closest = row_largest(timeline.counts[left] @ parts)[0]
    labels[left] = np.where(closest >= 0, closest, any_part[lineage.labels[left]])
    return Lineage.of(timeline, labels)


@dataclass(frozen=True)
class _Tally:
    """What the cost of keeping two groups apart depends on."""

    lineage: Lineage
    rates: Rates
    between: sparse.csr_array  # (groups, groups): edges, each edge counted from both ends
    inside: Floats  # its diagonal
    volume: Floats
    arrivals: sparse.csr_array  # (groups, communities): where a group's members were last
    first_group: Ints  # (groups,): where the first split put most of its members

    @classmethod
    def of(cls, lineage: Lineage, rates: Rates, start: Lineage) -> _Tally:
        timeline, members = lineage.timeline, lineage.members
        between = sparse.csr_array(members.T @ (timeline.counts @ members))
        between = (between + between.T) / 2
        later = timeline.later
        pairs = lineage.labels[later], lineage.community[lineage.labels[timeline.before[later]]]
        arrivals = sparse.csr_array((np.ones(len(later)), pairs), (lineage.count,) * 2)
        first_group = row_largest(sparse.csr_array(members.T @ start.members))[0]
        return cls(
            lineage, rates, between, between.diagonal(), timeline.reach @ members, arrivals, first_group
        )

    def explained(self, one: Ints, other: Ints) -> Floats:
        """How much higher the edges' log-likelihood is with the two groups apart.

        At its own stray rate a merge could pass for a period of many strays, so no more than the usual rate
        is allowed. Two groups that the scale set apart may also be close neighbours.
        """
        mu = np.minimum(self.rates.stray, np.median(self.rates.stray))[self.lineage.period[one]]
        (a, b), (v, w) = self.inside[[one, other]], self.volume[[one, other]]
        across = self.between[one, other]
        apart = _gain(a, v, mu) + _gain(b, w, mu) - _gain(a + b + 2 * across, v + w, mu)
        by_chance = 2 * v * w / (v + w) ** 2
        as_neighbours = across * np.log(CLOSE) - ((a + b) / 2 + across) * np.log1p((CLOSE - 1) * by_chance)
        return np.where(
            self.first_group[one] == self.first_group[other], apart, np.maximum(apart, as_neighbours)
        )

    def cost_afresh(self, one: Ints, other: Ints) -> Floats:
        """The information in which of the two each member is."""
        a, b = self.lineage.sizes[one], self.lineage.sizes[other]
        return -xlogy(a, a / (a + b)) - xlogy(b, b / (a + b))

    def cost_continued(self, one: Ints, other: Ints) -> Floats:
        """The same if the two were already apart, so that only newcomers and swaps are news."""
        lineage, cost = self.lineage, np.zeros(len(one))
        period = lineage.period[one]
        for own, rest in ((one, other), (other, one)):
            size = lineage.sizes[own]
            stayed, swapped = (self.arrivals[own, lineage.community[each]] for each in (own, rest))
            cost -= (size - stayed - swapped) * np.log(size / (size + lineage.sizes[rest]))
            cost -= swapped * np.log(self.rates.jump[period] * size / np.diff(lineage.timeline.first)[period])
        return np.minimum(cost, self.cost_afresh(one, other))


def _gain(inside: Floats, volume: Floats, stray: Floats) -> Floats:
    """The log-likelihood of a group's inner edges, less that if they all strayed."""
    return inside / 2 * np.log1p((1 - stray) / (stray * volume))


def _worthwhile_joins(lineage: Lineage, rates: Rates, start: Lineage) -> list[tuple[float, Ints, Ints]]:
    """For pairs of communities: the gain for each period joined, and the groups to join."""
    tally = _Tally.of(lineage, rates, start)
    event = np.log(lineage.count)  # the cost of a merge or a split, which must name a group
    one, other = sparse.triu(tally.between, 1).nonzero()
    if not len(one):
        return []
    is_doubtful = tally.explained(one, other) < tally.cost_afresh(one, other) + 2 * event
    pairs = np.unique(np.sort(lineage.community[np.c_[one, other][is_doubtful]], axis=1), axis=0)
    if not len(pairs):
        return []
    # Each pair in every period that has both.
    groups = sparse.csr_array((np.ones(lineage.count), (lineage.community, np.arange(lineage.count))))
    pair, one = groups[pairs[:, 0]].nonzero()
    other = lineage.group_of(pairs[pair, 1], lineage.period[one])
    pair, one, other = pair[other >= 0], one[other >= 0], other[other >= 0]
    explained = tally.explained(one, other)
    afresh = tally.cost_afresh(one, other) + event - explained
    continued = tally.cost_continued(one, other) - explained
    bounds = np.searchsorted(pair, np.arange(len(pairs) + 1))
    joins = []
    for low, high in pairwise(bounds.tolist()):
        gain, steps = _best_periods(afresh[low:high].tolist(), continued[low:high].tolist(), event)
        if steps and gain > 0:
            at = low + np.array(steps)
            smaller = np.minimum(lineage.sizes[one[at]], lineage.sizes[other[at]]).sum()
            joins.append((gain / smaller, one[at], other[at]))
    return joins


def _best_periods(afresh: list[float], continued: list[float], event: float) -> tuple[float, list[int]]:
    """Viterbi's algorithm over "together" and "apart": the cost saved, and the steps spent together."""
    together, apart = 0.0, afresh[0]
    came_from = []
    for split, kept in zip(afresh[1:], continued[1:], strict=True):
        came_from.append((together <= apart + event, together + split < apart + kept))
        together, apart = min(together, apart + event), min(together + split, apart + kept)
    is_together = [together <= apart]
    for if_together, if_apart in reversed(came_from):
        is_together.append(if_together if is_together[-1] else if_apart)
    always_apart = afresh[0] + sum(continued[1:])
    return always_apart - min(together, apart), [at for at, flag in enumerate(reversed(is_together)) if flag]

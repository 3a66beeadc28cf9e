"""Which group continues which, and the number that each community keeps through time."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from spaem_core.lazy import cached_property
from spaem_core.model.sparse_rows import one_hot, row_largest
from spaem_core.model.tracking.timeline import Timeline
from spaem_core.network import Bools, Ints

LEAST_SHARED = 2  # one node alone cannot carry a community on
DORMANT = 0.9  # a number that has been out of use must match this much better to be taken up again


@dataclass(frozen=True, eq=False)
class Lineage:
    """A split of every period. The links and the communities follow from who is in which group."""

    timeline: Timeline
    labels: Ints  # (appearances,): the group
    numbers: Ints | None = None  # (groups,): the communities, if they are already settled

    @classmethod
    def of(cls, timeline: Timeline, labels: Ints) -> Lineage:
        """From any numbers that tell apart the groups within each period."""
        keys = timeline.period * (int(labels.max()) + 1) + labels
        return cls(timeline, np.unique(keys, return_inverse=True)[1])

    @classmethod
    def numbered(cls, timeline: Timeline, community: Ints) -> Lineage:
        """From each appearance's community."""
        labels = cls.of(timeline, community).labels
        return cls(timeline, labels, community[np.unique(labels, return_index=True)[1]])

    @cached_property
    def sizes(self) -> Ints:
        return np.bincount(self.labels)

    @property
    def count(self) -> int:
        return len(self.sizes)

    @cached_property
    def members(self) -> sparse.csr_array:
        """(appearances, groups): a 1 for each appearance's group."""
        return one_hot(self.labels, self.count)

    @cached_property
    def period(self) -> Ints:
        """(groups,)"""
        period = np.empty(self.count, int)
        period[self.labels] = self.timeline.period
        return period

    @cached_property
    def flows(self) -> sparse.csr_array:
        """(groups, groups): how many nodes go from each group to each of the next period."""
        timeline = self.timeline
        later = timeline.later
        later = later[timeline.period[later] - timeline.period[timeline.before[later]] == 1]
        pairs = self.labels[timeline.before[later]], self.labels[later]
        return sparse.csr_array((np.ones(len(later)), pairs), shape=(self.count,) * 2)

    @cached_property
    def heir(self) -> Ints:
        """(groups,): the group that takes more than half of the members who go on, or −1."""
        return _majority(self.flows)

    @cached_property
    def parent(self) -> Ints:
        """(groups,): the group that gives more than half of the members who were there before, or −1."""
        return _majority(self.flows.T.tocsr())

    @cached_property
    def community(self) -> Ints:
        """(groups,): numbers from 0, in order of birth and then of falling size."""
        if self.numbers is not None:
            return self.numbers
        timeline, community = self.timeline, np.full(self.count, -1)
        last_period = np.zeros(len(timeline.nodes), int)
        last_period[timeline.node] = timeline.period
        group_now = np.full(len(timeline.nodes), -1)
        # Community last_in[k] had node members[k] when it was last seen, in period last_seen[last_in[k]].
        members, last_in, last_seen = np.empty(0, int), np.empty(0, int), np.empty(0, int)
        for t, span in enumerate(timeline.spans):
            nodes, labels = timeline.node[span], self.labels[span]
            group_now[nodes] = labels
            present = group_now[members] >= 0
            returning, is_dormant = members[present], last_seen < t - 1
            for group, number in _matches(group_now[returning], last_in[present], returning, is_dormant):
                community[group] = number
            group_now[nodes] = -1
            groups = np.arange(labels.min(), labels.max() + 1)
            born = groups[community[groups] < 0]
            born = born[np.argsort(-self.sizes[born], kind="stable")]
            community[born] = len(last_seen) + np.arange(len(born))
            last_seen = np.append(last_seen, np.full(len(born), t))
            last_seen[community[groups]] = t
            kept = (last_seen[last_in] < t) & (last_period[members] > t)
            members, last_in = np.append(members[kept], nodes), np.append(last_in[kept], community[labels])
        return community

    @cached_property
    def offshoot_of(self) -> Ints:
        """(groups,): for a new community whose members come back from an absence, the one most were in."""
        later, first = self.timeline.later, np.unique(self.community, return_index=True)[1]
        pairs = self.labels[later], self.community[self.labels[self.timeline.before[later]]]
        source = _majority(sparse.csr_array((np.ones(len(later)), pairs), shape=(self.count,) * 2))
        return np.where((first[self.community] == np.arange(self.count)) & (self.parent < 0), source, -1)

    def group_of(self, community: Ints, period: Ints) -> Ints:
        """A community's group in a period, or −1."""
        keys, order = self._keys
        wanted = community * self.timeline.n_periods + period
        at = np.minimum(np.searchsorted(keys, wanted), self.count - 1)
        return np.where(keys[at] == wanted, order[at], -1)

    def descendant(self, groups: Ints, period: Ints) -> Ints:
        """Where heir after heir leads in a later period, or −1."""
        return self._followed(self.heir, groups, period)

    def ancestor(self, groups: Ints, period: Ints) -> Ints:
        """Where parent after parent leads in an earlier period, or −1."""
        return self._followed(self.parent, groups, period)

    def goes_on(self, groups: Ints, period: Ints) -> Bools:
        """Whether a later period has each group's community, or its descendant."""
        return (self.group_of(self.community[groups], period) >= 0) | (self.descendant(groups, period) >= 0)

    def are_linked(self, earlier: Ints, later: Ints) -> Bools:
        """For groups in arrays that broadcast, and whose first axis goes through pairs of periods."""
        step = (slice(None),) + (slice(1),) * (earlier.ndim - 1)
        return (
            (self.community[earlier] == self.community[later])
            | (self.community[earlier] == self.offshoot_of[later])
            | (self.descendant(earlier, self.period[later[step]]) == later)
            | (self.ancestor(later, self.period[earlier[step]]) == earlier)
        )

    @cached_property
    def movers(self) -> Ints:
        """The appearances at which a node has moved."""
        later = self.timeline.later
        return later[~self.are_linked(self.labels[self.timeline.before[later]], self.labels[later])]

    @cached_property
    def _keys(self) -> tuple[Ints, Ints]:
        keys = self.community * self.timeline.n_periods + self.period
        order = np.argsort(keys)
        return keys[order], order

    def _followed(self, step: Ints, groups: Ints, period: Ints) -> Ints:
        reached, goal = step[groups].ravel(), np.broadcast_to(period, groups.shape).ravel()
        going = np.flatnonzero((reached >= 0) & (self.period[reached] != goal))
        while len(going):
            reached[going] = step[reached[going]]
            going = going[(reached[going] >= 0) & (self.period[reached[going]] != goal[going])]
        return reached.reshape(groups.shape)


def _majority(flows: sparse.csr_array) -> Ints:
    column, largest = row_largest(flows)
    return np.where((2 * largest > flows.sum(axis=1)) & (largest >= LEAST_SHARED), column, -1)


def _matches(groups: Ints, communities: Ints, nodes: Ints, is_dormant: Bools) -> list[tuple[int, int]]:
    """Pair groups with the communities that their nodes were in, best Jaccard index first."""
    if not len(groups):
        return []
    pairs, shared = np.unique(groups * len(is_dormant) + communities, return_counts=True)
    group, community = np.divmod(pairs, len(is_dormant))
    in_group = np.bincount(groups[np.unique(nodes, return_index=True)[1]])[group]
    in_community = np.bincount(communities)[community]
    jaccard = shared / (in_group + in_community - shared)
    dormant = is_dormant[community]
    smaller, larger = np.minimum(in_group, in_community), np.maximum(in_group, in_community)
    possible = np.flatnonzero((2 * shared > np.where(dormant, larger, smaller)) & (shared >= LEAST_SHARED))
    best_first = possible[np.argsort(-(jaccard * np.where(dormant, DORMANT, 1))[possible], kind="stable")]
    found: dict[int, int] = {}
    taken = set()
    for one, other in zip(group[best_first].tolist(), community[best_first].tolist(), strict=True):
        if one not in found and other not in taken:
            found[one] = other
            taken.add(other)
    return list(found.items())

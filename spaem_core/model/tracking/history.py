"""The communities of every period, under numbers that last."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import sparse

from spaem_core.lazy import cached_property
from spaem_core.model.fit import Fit
from spaem_core.model.levels.from_split import FOREIGN
from spaem_core.model.options import EVEN_ODDS
from spaem_core.model.overlap import firm_members
from spaem_core.model.parallel import supervise
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.search import Problem
from spaem_core.model.sparse_rows import one_hot
from spaem_core.model.tracking.lineage import Lineage
from spaem_core.model.tracking.search import Paths, find_paths
from spaem_core.model.tracking.timeline import Timeline
from spaem_core.network import Floats, Ints, Network


@dataclass(frozen=True, eq=False)
class History:
    """Arrays have a row for each appearance: each node with an edge, period by period."""

    networks: tuple[Network, ...]
    community: Ints
    certainty: Floats  # the probability of that community
    moved: Floats  # the probability of a move since the node's last appearance
    group_fits: tuple[Fit, ...]  # each with a column for each of its period's `communities_in` alone

    def __reduce__(self) -> tuple[object, ...]:
        return History, (self.networks, self.community, self.certainty, self.moved, self.group_fits)

    @classmethod
    def of(
        cls,
        networks: Sequence[Network],
        community: Ints,
        certainty: Floats,
        moved: Floats,
        report: OnProgress | None = None,
    ) -> History:
        """Fit each period from the communities that its nodes were found to be in."""
        fits, start = [], 0
        for t, network in enumerate(networks):
            end = start + int(np.count_nonzero(network.degrees))
            fits.append(_period_fit(network, np.unique(community[start:end], return_inverse=True)[1]))
            start = end
            if report:
                report(Progress(0.85 + 0.15 * t / len(networks), "fitting each period"))
        return cls(tuple(networks), community, certainty, moved, tuple(fits))

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline.of(self.networks)

    @cached_property
    def lineage(self) -> Lineage:
        return Lineage.numbered(self.timeline, self.community)

    @property
    def c(self) -> int:
        """The number of communities that exist at any time."""
        return int(self.community.max()) + 1

    def communities_in(self, t: int) -> Ints:
        return np.unique(self.community[self.timeline.spans[t]])

    def fit(self, t: int) -> Fit:
        """Period t's fit with a column for every community, which is empty if the period lacks it."""
        own = self.group_fits[t].ties
        ties = own.data, self.communities_in(t)[own.indices], own.indptr
        return replace(self.group_fits[t], ties=sparse.csr_array(ties, shape=(own.shape[0], self.c)))

    @cached_property
    def also_in(self) -> sparse.csr_array:
        """(appearances, c): the probability of each further community of a node that overlaps firmly."""
        blocks = []
        for t, result in enumerate(self.group_fits):
            probability = result.membership_probability()
            firm = firm_members(probability, result.labels, EVEN_ODDS)
            entries = probability.multiply(firm).tocsr()[result.network.degrees > 0].tocoo()
            community = self.communities_in(t)[entries.col]
            main = self.community[self.timeline.spans[t]]
            overlaps = np.bincount(entries.row)[entries.row] > 1
            further = overlaps & (community != main[entries.row])
            where = entries.row[further], community[further]
            blocks.append(sparse.csr_array((entries.data[further], where), shape=(len(main), self.c)))
        return sparse.vstack(blocks, format="csr")

    @cached_property
    def movers(self) -> Ints:
        """The appearances at which a node has moved: surest first and, of equals, those with most edges."""
        movers, degrees = self.lineage.movers, np.diff(self.timeline.weights.indptr)
        edges = np.minimum(degrees[movers], degrees[self.timeline.before[movers]])
        return movers[np.lexsort((-edges, -self.moved[movers].round(2)))]

    @cached_property
    def inside(self) -> tuple[Ints, Floats]:
        """How many of each appearance's edges stay within its community, and what part of their weight."""
        weights = self.timeline.weights
        stays = np.repeat(self.community, np.diff(weights.indptr)) == self.community[weights.indices]
        kept = np.add.reduceat(weights.data * stays, weights.indptr[:-1])
        return np.add.reduceat(stays.astype(int), weights.indptr[:-1]), kept / weights.sum(axis=1)

    @cached_property
    def crossing(self) -> Floats:
        """(periods,): the part of the edges that join two communities."""
        period, degrees = self.timeline.period, np.diff(self.timeline.weights.indptr)
        return 1 - np.bincount(period, self.inside[0]) / np.bincount(period, degrees)


def track(networks: Sequence[Network], seed: int = 0, progress: OnProgress | None = None) -> History:
    """Follow the communities through two or more networks, in which nodes are matched by name."""
    return supervise(partial(_track, tuple(networks), seed), progress, "choosing the scale")


def _track(networks: tuple[Network, ...], seed: int, report: OnProgress) -> History:
    # Two conditions have no order, so either way round they are searched in the same one.
    if len(networks) == 2 and _sort_key(networks[1]) < _sort_key(networks[0]):
        paths = _reversed(find_paths(Timeline.of(networks[::-1]), seed, report), Timeline.of(networks))
    else:
        paths = find_paths(Timeline.of(networks), seed, report)
    community = paths.lineage.community[paths.lineage.labels]
    return History.of(networks, community, paths.certainty, paths.moved, report)


def _sort_key(network: Network) -> tuple[object, ...]:
    return (
        network.n_edges,
        network.nodes,
        *(each.tobytes() for each in (network.sources, network.targets, network.weights)),
    )


def _reversed(paths: Paths, timeline: Timeline) -> Paths:
    """The paths through two periods, for the `timeline` that has them the other way round."""
    shift = -int(paths.lineage.timeline.first[1])
    moved = np.zeros(len(paths.moved))
    moved[timeline.later] = np.roll(paths.moved, shift)[timeline.before[timeline.later]]
    lineage = Lineage.of(timeline, np.roll(paths.lineage.labels, shift))
    return replace(paths, lineage=lineage, certainty=np.roll(paths.certainty, shift), moved=moved)


def _period_fit(network: Network, labels: Ints) -> Fit:
    """EM, in which a node starts in its own group and those of its neighbours, as it does for a level."""
    problem, linked = Problem.of(network), network.degrees > 0
    members = one_hot(labels, labels.max() + 1)
    reached = network.adjacency[linked][:, linked] @ members / network.weights.mean()
    ties = FOREIGN * reached + members * ((1 - FOREIGN) * problem.graph.strengths[:, None])
    return problem.refit(sparse.csr_array(ties), closed=True, renumber=False)

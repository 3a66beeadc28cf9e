"""The search: sweeps that move nodes, in turn with changes to whole groups."""

from dataclasses import dataclass, replace

import numpy as np

from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.tracking.chain import Rates, first_rates, stray_rates, sweep
from spaem_core.model.tracking.decoding import best_paths
from spaem_core.model.tracking.lineage import Lineage
from spaem_core.model.tracking.regrouping import cut_apart, joined
from spaem_core.model.tracking.repeats import fresh_counts
from spaem_core.model.tracking.start import first_labels
from spaem_core.model.tracking.timeline import Timeline
from spaem_core.network import Floats

ROUNDS = 4
SWEEPS = 4  # in a round
LAST_SWEEPS = 12
SETTLED = 1e-3  # the mean change of belief at which sweeps stop


@dataclass(frozen=True, eq=False)
class Paths:
    """Where every node was, and how sure that is."""

    lineage: Lineage
    certainty: Floats  # (appearances,): the probability of the group that `lineage` gives
    moved: Floats  # (appearances,): the probability of a move since the node's last appearance
    rates: Rates
    links_held: bool  # whether the links that `moved` assumed are still those of `lineage`


def find_paths(timeline: Timeline, seed: int, report: OnProgress) -> Paths:
    report(Progress(0.0, "choosing the scale"))
    labels = []
    for each in first_labels(timeline, seed):
        labels.append(each)
        report(Progress(0.1 + 0.3 * len(labels) / timeline.n_periods, "splitting each period"))
    lineage = start = Lineage.of(timeline, np.concatenate(labels))
    rates = first_rates(lineage)
    for number in range(ROUNDS):
        report(Progress(0.4 + 0.4 * number / ROUNDS, "following the nodes"))
        paths = _settled(cut_apart(lineage) if number else lineage, rates, SWEEPS)
        lineage, rates = joined(paths.lineage, paths.rates, start), paths.rates
    # The last moves can tip a majority, and so turn a split into moves that have no probability yet.
    for _ in range(ROUNDS):
        paths = _settled(lineage, replace(rates, stray=stray_rates(lineage)), LAST_SWEEPS)
        if paths.links_held:
            break
        lineage, rates = paths.lineage, paths.rates
    return paths


def _settled(lineage: Lineage, rates: Rates, sweeps: int) -> Paths:
    beliefs, counts = lineage.members, fresh_counts(lineage, rates.stray)
    for _ in range(sweeps):
        result = sweep(lineage, counts, beliefs, rates)
        # Half steps keep two neighbours from swapping for ever.
        change = (result.beliefs(lineage.count) - beliefs) / 2
        beliefs, rates = beliefs + change, result.rates
        if abs(change).sum() < SETTLED * beliefs.shape[0]:
            break
    timeline, later = lineage.timeline, lineage.timeline.later
    labels, certainty = best_paths(timeline, result)
    found = Lineage.of(timeline, labels)
    weighed_as_moves = later[~lineage.are_linked(labels[timeline.before[later]], labels[later])]
    return Paths(found, certainty, result.moved, rates, np.array_equal(weighed_as_moves, found.movers))

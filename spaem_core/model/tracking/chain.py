"""Each node's group as a Markov chain over its appearances, with its edges as the evidence.

An appearance weighs only its few likeliest groups, so a sweep is linear in the edges however many groups
there are. `reference.py` weighs them all, plainly.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from spaem_core.model.sparse_rows import row_largest
from spaem_core.model.tracking.lineage import Lineage
from spaem_core.model.tracking.timeline import Timeline
from spaem_core.network import Bools, Floats, Ints

CANDIDATES = 5
NEGLIGIBLE = 1e-3  # a smaller belief is not passed on to the neighbours
LEAST_EVIDENCE = 1e-100  # of the best candidate's, so that no message underflows
STRAY_LIMITS = (0.01, 0.95)
IMAGINED_JUMPS = 2.0  # how strongly a period's rate of jumps is drawn to that of all periods


@dataclass(frozen=True)
class Rates:
    stray: Floats  # (periods,): μ_t, the part of the edges that ignore the groups
    jump: Floats  # (periods,): m_t, the chance that a node draws its group afresh on entering the period
    divided: float  # ω, the chance that a node gives half of its edges to a second group


@dataclass(frozen=True)
class Sweep:
    groups: Ints  # (appearances, width): the candidates
    posterior: Floats  # (appearances, width)
    linked: Bools  # (later appearances, width, width): between the last appearance's candidates and these
    moved: Floats  # (appearances,): the probability of a move since the node's last appearance
    rates: Rates  # as learnt from this sweep

    def beliefs(self, count: int) -> sparse.csr_array:
        """The posterior as a matrix with a column for each of `count` groups."""
        kept = self.posterior >= NEGLIGIBLE
        first = np.append(0, kept.sum(axis=1).cumsum())
        return sparse.csr_array((self.posterior[kept], self.groups[kept], first), shape=(len(kept), count))


def first_rates(lineage: Lineage) -> Rates:
    timeline = lineage.timeline
    moves = (len(lineage.movers) + 1) / (len(timeline.later) + 2)
    return Rates(stray_rates(lineage), np.full(timeline.n_periods, min(moves, 0.2)), 0.02)


def stray_rates(lineage: Lineage) -> Floats:
    return _stray_rates(lineage.timeline, lineage.period, lineage.labels)


def sweep(
    lineage: Lineage,
    counts: sparse.csr_array,
    beliefs: sparse.csr_array,
    rates: Rates,
    width: int = CANDIDATES,
) -> Sweep:
    """One forward and backward pass for every node, given what its neighbours believed."""
    timeline = lineage.timeline
    prior = (beliefs.sum(axis=0) + NEGLIGIBLE) / np.diff(timeline.first)[lineage.period]
    whole, half = _log_likelihoods(lineage, counts, beliefs, rates.stray)
    groups, is_used = _candidates(lineage, beliefs, whole, width)
    chance = prior[groups] * is_used
    alone, divided = _evidence(_at(whole, groups), _at(half, groups), chance, rates.divided)
    evidence = np.maximum(alone + divided, LEAST_EVIDENCE) * is_used

    # The transitions: to `stay` in a linked group, or to `jump` to one drawn by its size.
    later, before = timeline.later, timeline.before[timeline.later]
    linked = lineage.are_linked(groups[before][:, :, None], groups[later][:, None, :])
    gaps = timeline.period[later] - timeline.period[before]
    kept = (1 - rates.jump[timeline.period[later]]) * (1 - rates.jump.mean()) ** (gaps - 1)
    has_sequel = linked.any(axis=2) | lineage.goes_on(groups[before], timeline.period[later, None])
    stay = linked * chance[later][:, None, :]
    stay *= (kept[:, None] / np.maximum(stay.sum(axis=2), 1e-300))[:, :, None]
    jump = 1 - kept[:, None] * has_sequel

    forward, backward = _messages(timeline, evidence, chance, stay, jump)
    posterior = _normalised(forward * backward)
    ahead = evidence[later] * backward[later]
    staying = np.einsum("ar,ars,as->a", forward[before], stay, ahead)
    leaving, landing = forward[before] * jump, chance[later] * ahead
    total = staying + leaving.sum(axis=1) * landing.sum(axis=1)
    moved = np.zeros(len(groups))
    moved[later] = np.einsum("ar,ars,as->a", leaving, ~linked, landing) / total

    # The rates are learnt from the jumps made where the node could have stayed.
    jumped = (leaving * has_sequel).sum(axis=1) * landing.sum(axis=1) / total
    labels = groups[np.arange(len(groups)), posterior.argmax(axis=1)]
    learnt = Rates(
        _stray_rates(timeline, lineage.period, labels),
        _jump_rates(timeline, jumped, (jumped + staying / total) * (1 + (gaps - 1) * kept)),
        min(float((posterior * divided / np.maximum(evidence, LEAST_EVIDENCE)).sum(axis=1).mean()), 0.5),
    )
    return Sweep(groups, posterior, linked, moved, learnt)


def _log_likelihoods(
    lineage: Lineage, counts: sparse.csr_array, beliefs: sparse.csr_array, stray: Floats
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """ln F_r(1) and ln F_r(½): a node gives group r all, or half, of the edges that do not stray."""
    timeline, mu = lineage.timeline, stray[lineage.period]
    volume = np.maximum(timeline.reach @ beliefs, 1e-12)
    odds = beliefs.data * ((1 - mu) / (mu * volume))[beliefs.indices]
    whole, half = (
        counts @ sparse.csr_array((np.log1p(part * odds), beliefs.indices, beliefs.indptr), beliefs.shape)
        for part in (1, 0.5)
    )
    return whole, half


def _evidence(whole: Floats, half: Floats, chance: Floats, divided: float) -> tuple[Floats, Floats]:
    """The likelihood of a node's edges if it is in each candidate alone, and with a second group besides."""
    width = whole.shape[1]
    top = half.max(axis=1, keepdims=True)
    seconds = (chance * np.exp(half - top)) @ (1 - np.eye(width))
    with np.errstate(divide="ignore"):
        log_alone = np.log1p(-divided) + whole
        log_divided = np.log(divided * seconds) + top + half
    scale = np.maximum(log_alone, log_divided).max(axis=1, keepdims=True)
    return np.exp(log_alone - scale), np.exp(log_divided - scale)


def _candidates(
    lineage: Lineage, beliefs: sparse.csr_array, whole: sparse.csr_array, width: int
) -> tuple[Ints, Bools]:
    """(appearances, width): the groups that a node believes in, would stay in, or has the most edges to."""
    timeline, n = lineage.timeline, beliefs.shape[0]
    best = row_largest(beliefs)[0]
    later, before = timeline.later, timeline.before[timeline.later]
    rows, columns = [], []
    for source, target, follow in ((before, later, lineage.descendant), (later, before, lineage.ancestor)):
        period = timeline.period[target]
        carried = lineage.group_of(lineage.community[best[source]], period)
        lost = np.flatnonzero(carried < 0)
        carried[lost] = follow(best[source[lost]], period[lost])
        rows.append(target[carried >= 0])
        columns.append(carried[carried >= 0])
    row, column = np.concatenate(rows), np.concatenate(columns)
    neighbours_in_time = sparse.csr_array((np.ones(len(row)), (row, column)), beliefs.shape)
    scores = whole * (1 / whole.sum(axis=1))[:, None] + 2 * beliefs + neighbours_in_time
    scores = sparse.csr_array(scores)

    row = np.repeat(np.arange(n), np.diff(scores.indptr))
    order = np.argsort(8.0 * row - scores.data, kind="stable")  # a score is under 8
    rank = np.arange(len(row)) - scores.indptr[row]
    kept = rank < width
    groups, is_used = np.repeat(best[:, None], width, axis=1), np.zeros((n, width), bool)
    groups[row[kept], rank[kept]], is_used[row[kept], rank[kept]] = scores.indices[order[kept]], True
    return groups, is_used


def _messages(
    timeline: Timeline, evidence: Floats, chance: Floats, stay: Floats, jump: Floats
) -> tuple[Floats, Floats]:
    """P(group | edges so far), and P(later edges | group) up to a factor."""
    forward, backward = _normalised(evidence * chance), np.ones_like(evidence)
    for step in timeline.steps:
        now = timeline.later[step]
        last = forward[timeline.before[now]]
        jumping = (last * jump[step]).sum(axis=1, keepdims=True)
        forward[now] = _normalised(
            evidence[now] * (np.einsum("ar,ars->as", last, stay[step]) + jumping * chance[now])
        )
    for step in reversed(timeline.steps):
        now = timeline.later[step]
        ahead = evidence[now] * backward[now]
        landing = (ahead * chance[now]).sum(axis=1, keepdims=True)
        backward[timeline.before[now]] = _normalised(
            np.einsum("ars,as->ar", stay[step], ahead) + jump[step] * landing
        )
    return forward, backward


def _stray_rates(timeline: Timeline, period_of_group: Ints, labels: Ints) -> Floats:
    """The part of the edges that join two groups, over the part that would if all strayed."""
    counts, periods = timeline.counts, timeline.n_periods
    crossing = counts.data * (np.repeat(labels, np.diff(counts.indptr)) != labels[counts.indices])
    starts = counts.indptr[timeline.first[:-1]]
    across = (np.add.reduceat(crossing, starts) + 0.5) / (np.add.reduceat(counts.data, starts) + 1)
    volume = np.bincount(labels, timeline.reach, len(period_of_group))
    return np.clip(
        across / np.maximum(1 - np.bincount(period_of_group, volume**2, periods), 1e-9), *STRAY_LIMITS
    )


def _jump_rates(timeline: Timeline, jumps: Floats, chances: Floats) -> Floats:
    period = timeline.period[timeline.later]
    overall = (jumps.sum() + 0.5) / (chances.sum() + 1)
    made, offered = (np.bincount(period, each, timeline.n_periods) for each in (jumps, chances))
    return (made + IMAGINED_JUMPS) / (offered + IMAGINED_JUMPS / overall)


def _at(matrix: sparse.csr_array, columns: Ints) -> Floats:
    rows = np.repeat(np.arange(len(columns)), columns.shape[1])
    return matrix[rows, columns.ravel()].reshape(columns.shape)


def _normalised(rows: Floats) -> Floats:
    return rows / rows.sum(axis=1, keepdims=True)

"""membership/sets.py, compiled: the posterior over a node's communities, in time linear in its edges."""

import math
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from spaem_core.model.kernels.beliefs import (
    HOPELESS,
    LEAST_PROBABILITY,
    MOST_CANDIDATES,
    MOST_MEMBERSHIPS,
    Beliefs,
    Model,
)
from spaem_core.model.kernels.jit import inner, kernel, truth
from spaem_core.model.parallel import thread_count
from spaem_core.network import Floats, Ints

NOTHING = -1
_EDGES_A_THREAD = 50_000
_WIDEST_ODDS = 80.0  # odds are kept within e^±80, so that a product of seven stays in range


class Scratch(NamedTuple):
    """One node's edges as a sparse matrix, with a column for each other community that they reach.

    Edges to the sure members of one community are alike, and share a row.
    """

    evidence: Floats  # (rows,)
    stray: Floats
    home: Floats  # the main community's pull
    base: Floats
    far_main: Ints  # (rows,): the main community at the far end
    row_of: Ints  # (c,): the row of each community's sure members
    last: Ints  # (c,): the last entry of each column
    reached: Ints  # (c,): the columns in use
    previous: Ints  # (entries,): the entry before it in its column
    row: Ints
    pull: Floats
    candidates: Ints  # (MOST_CANDIDATES + 1,), the best first
    odds: Floats  # (MOST_CANDIDATES + 1,): their scores while they are ranked, and then their odds
    sums: Floats  # (MOST_CANDIDATES + 1, MOST_MEMBERSHIPS): over the sets of each size among the first few
    tail: Floats  # (MOST_MEMBERSHIPS,): the same among the last few
    included: Floats  # (MOST_MEMBERSHIPS, MOST_CANDIDATES): P(candidate ∈ S), given |S|

    @classmethod
    def for_model(cls, model: Model) -> "Scratch":
        rows, c, few = int(np.diff(model.first).max()), len(model.lift), MOST_CANDIDATES + 1
        return cls(
            evidence=np.zeros(rows),
            stray=np.zeros(rows),
            home=np.zeros(rows),
            base=np.zeros(rows),
            far_main=np.zeros(rows, int),
            row_of=np.full(c, NOTHING),
            last=np.full(c, NOTHING),
            reached=np.zeros(c, int),
            previous=np.zeros(rows * few, int),
            row=np.zeros(rows * few, int),
            pull=np.zeros(rows * few),
            candidates=np.zeros(few, int),
            odds=np.zeros(few),
            sums=np.zeros((few, MOST_MEMBERSHIPS)),
            tail=np.zeros(MOST_MEMBERSHIPS),
            included=np.zeros((MOST_MEMBERSHIPS, MOST_CANDIDATES)),
        )


def weigh_sets(model: Model, old: Beliefs, new: Beliefs) -> None:
    """A node reads only the old beliefs, so threads can each take a range of nodes."""
    threads = min(thread_count(None), 1 + len(model.far) // _EDGES_A_THREAD)
    bounds = np.searchsorted(model.first, np.linspace(0, len(model.far), threads + 1)).tolist()

    def weigh_range(start: int, stop: int) -> None:
        weigh_nodes(model, old, new, Scratch.for_model(model), start, stop)

    if threads == 1:
        return weigh_range(*bounds)
    with ThreadPoolExecutor(threads, "spaem-membership") as pool:
        list(pool.map(weigh_range, bounds[:-1], bounds[1:]))
    return None


@kernel
def weigh_nodes(model: Model, old: Beliefs, new: Beliefs, scratch: Scratch, start: int, stop: int) -> None:
    for node in range(start, stop):
        if model.first[node] == model.first[node + 1]:
            continue
        main = old.community[old.first[node]]
        rows, columns = gather(model, old, scratch, node, main)
        count = rank(scratch, columns, new.first[node + 1] - new.first[node] - 1)
        sizes = weigh_sizes(model, scratch, new.set_size[node], rows, count, main)
        store(scratch, new, node, count, sizes)
        scratch.row_of[main] = NOTHING
        for column in range(columns):
            scratch.row_of[scratch.reached[column]] = scratch.last[scratch.reached[column]] = NOTHING


@inner
def gather(model: Model, old: Beliefs, scratch: Scratch, node: int, main: int) -> tuple[int, int]:
    """Fill the matrix. Returns its numbers of rows and columns."""
    rows = columns = entries = 0
    for edge in range(model.first[node], model.first[node + 1]):
        start, end = old.first[model.far[edge]], old.end[model.far[edge]]
        if end == start + 1:
            row = scratch.row_of[old.community[start]]
            if row != NOTHING:
                scratch.evidence[row] += model.evidence[edge]
                continue
            scratch.row_of[old.community[start]] = rows
        scratch.evidence[rows], scratch.stray[rows] = model.evidence[edge], model.stray[edge]
        scratch.home[rows], scratch.far_main[rows] = 0, old.community[start]
        for slot in range(start, end):
            r = old.community[slot]
            if r == main:
                scratch.home[rows] = old.part[slot] * model.lift[r]
                continue
            if scratch.last[r] == NOTHING:
                scratch.reached[columns] = r
                columns += 1
            scratch.previous[entries], scratch.last[r] = scratch.last[r], entries
            scratch.row[entries], scratch.pull[entries] = rows, old.part[slot] * model.lift[r]
            entries += 1
        rows += 1
    for row in range(rows):
        scratch.base[row] = scratch.stray[row] + scratch.home[row] / 2
    return rows, columns


@inner
def gain(scratch: Scratch, community: int, k: float, joins: bool) -> float:
    """What a community adds to the log-likelihood of a set of k. If it joins, the next come on top of it."""
    total, entry = 0.0, scratch.last[community]
    while entry != NOTHING:
        row, pull = scratch.row[entry], scratch.pull[entry] / k
        total += scratch.evidence[row] * math.log(1 + pull / scratch.base[row])
        if joins:
            scratch.base[row] += pull
        entry = scratch.previous[entry]
    return total


@inner
def rank(scratch: Scratch, columns: int, room: int) -> int:
    """Keep the `room` communities that would make the best second one. Returns how many there are."""
    best, scores, count = scratch.candidates, scratch.odds, 0
    for column in range(columns):
        r = scratch.reached[column]
        entry = scratch.last[r]
        if scratch.previous[entry] == NOTHING and scratch.far_main[scratch.row[entry]] != r:
            continue  # only one neighbour is in it, and not as its main community
        score, at = np.rint(gain(scratch, r, 2.0, truth(False)) * 1e6), count
        while at > 0 and (score > scores[at - 1] or (score == scores[at - 1] and r < best[at - 1])):
            best[at], scores[at] = best[at - 1], scores[at - 1]
            at -= 1
        best[at], scores[at] = r, score
        count = min(count + 1, room)
    return count


@inner
def weigh_sizes(model: Model, scratch: Scratch, posterior: Floats, rows: int, count: int, main: int) -> int:
    """Fill in the posterior of |S|. Returns how many sizes were tried."""
    others = len(model.lift) - 1
    prior_scale = others / max(1 - model.popularity[main], 1e-12)
    best, log_sets, sizes = -math.inf, 0.0, 0
    for k in range(1, min(MOST_MEMBERSHIPS, count + 1) + 1):
        log_likelihood = 0.0
        for row in range(rows):
            scratch.base[row] = scratch.stray[row] + scratch.home[row] / k
            log_likelihood += scratch.evidence[row] * math.log(scratch.base[row])
        if k > 1:
            for at in range(count):
                r = scratch.candidates[at]
                scratch.odds[at] = gain(scratch, r, float(k), at < k - 2)
                scratch.odds[at] += math.log(model.popularity[r] * prior_scale)
            log_sets += math.log((others - k + 2) / k)  # to ln(C(c, k) / c)
            log_likelihood += sum_over_sets(scratch, count, k - 1) - log_sets
        posterior[k - 1], best, sizes = log_likelihood, max(best, log_likelihood), k
        if log_likelihood < best - HOPELESS:
            break
    total = 0.0
    for at in range(MOST_MEMBERSHIPS):
        posterior[at] = math.exp(posterior[at] - best) * model.size_prior[at] if at < sizes else 0.0
        total += posterior[at]
    for at in range(sizes):
        posterior[at] /= total
    return sizes


@inner
def sum_over_sets(scratch: Scratch, count: int, size: int) -> float:
    """From log-odds: ln Σ Π odds over the sets of `size` candidates. Fills row `size` of `included`."""
    odds, sums, tail = scratch.odds, scratch.sums, scratch.tail
    # Measured from the last candidate of the best set, clipping changes only what is certain either way.
    pivot = -math.inf
    for at in range(count):
        as_good = 0
        for other in range(count):
            as_good += odds[other] >= odds[at]
        if as_good >= size:
            pivot = max(pivot, odds[at])
    clipped = 0.0
    for z in range(size + 1):
        sums[0, z] = tail[z] = z == 0
    for at in range(count):
        clipped += max(odds[at] - pivot - _WIDEST_ODDS, 0.0)
        odds[at] = math.exp(min(max(odds[at] - pivot, -_WIDEST_ODDS), _WIDEST_ODDS))
        sums[at + 1, 0] = 1
        for z in range(1, size + 1):
            sums[at + 1, z] = sums[at, z] + sums[at, z - 1] * odds[at]
    for at in range(count - 1, -1, -1):
        without = 0.0
        for z in range(size):
            without += sums[at, z] * tail[size - 1 - z]
        scratch.included[size, at] = odds[at] * without / sums[count, size]
        for z in range(size, 0, -1):
            tail[z] += tail[z - 1] * odds[at]
    return math.log(sums[count, size]) + size * pivot + clipped


@inner
def store(scratch: Scratch, new: Beliefs, node: int, count: int, sizes: int) -> None:
    posterior, start = new.set_size[node], new.first[node]
    new.part[start] = 0
    for k in range(1, sizes + 1):
        new.part[start] += posterior[k - 1] / k
    end, whole = start + 1, new.part[start]
    for at in range(count):
        probability = part = 0.0
        for k in range(2, sizes + 1):
            probability += posterior[k - 1] * scratch.included[k - 1, at]
            part += posterior[k - 1] * scratch.included[k - 1, at] / k
        if probability >= LEAST_PROBABILITY:
            new.community[end] = scratch.candidates[at]
            new.probability[end], new.part[end] = probability, part
            end, whole = end + 1, whole + part
    new.end[node] = end
    for slot in range(start, end):
        new.part[slot] /= whole

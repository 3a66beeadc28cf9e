"""Cut a graph into well-knit groups, however many there are: the Leiden scheme (Traag, Waltman and van Eck).

It raises either of two qualities. With e_r the weight that leaves group r, v_r its strength and V = Σ v_r:

    modularity at resolution γ     −Σ e_r − γ Σ v_r² / V
    the map equation, negated      −f(Σ e_r) + 2 Σ f(e_r) − Σ f(e_r + v_r),   where f(x) = x ln x
"""

import math

import numpy as np

from spaem_core.model.arrays import Graph
from spaem_core.model.kernels.jit import allocating, inner, kernel
from spaem_core.model.kernels.partition import contract, count_up, shuffled
from spaem_core.network import Bools, Ints

LEAST_GAIN = 1e-9  # of a node's strength: anything less is rounding


@inner
def x_log_x(x: float) -> float:
    return x * math.log(x) if x > 0 else 0.0


@inner
def map_gain(all_exits: float, exits: float, volume: float, added_exits: float, strength: float) -> float:
    """How far the negated map equation rises when a group takes in a node that is in none."""
    after = exits + added_exits
    return (
        2 * (x_log_x(after) - x_log_x(exits))
        - (x_log_x(after + volume + strength) - x_log_x(exits + volume))
        - x_log_x(all_exits + added_exits)
    )


@allocating
def improve(
    graph: Graph, group: Ints, crowding: float, passes: int, rng: np.random.Generator, stop: Bools
) -> int:
    """Move each node to its best group, and return how many groups there are.

    `crowding` is γ / V, or 0 for the map equation.
    """
    first, neighbours, weights, strengths = graph
    n = len(group)
    volume, exits, link = np.zeros(n), np.zeros(n), np.zeros(n)
    members, nearby, settled = np.zeros(n, np.uint32), np.zeros(n + 1, np.uint32), np.zeros(n, np.uint32)
    all_exits = 0.0
    for i in range(n):
        members[group[i]] += 1
        volume[group[i]] += strengths[i]
        if crowding == 0:
            for edge in range(first[i], first[i + 1]):
                if group[neighbours[edge]] != group[i]:
                    exits[group[i]] += weights[edge]
                    all_exits += weights[edge]
    vacant, vacancies = np.zeros(n + 1, np.uint32), 0
    for r in range(n):
        vacant[vacancies] = r
        vacancies += members[r] == 0
    order = shuffled(n, rng)
    for _ in range(passes):
        moved = False
        for i in order:
            if settled[i] or stop[0]:
                continue
            settled[i] = 1
            old, found, outward = group[i], 0, 0.0
            for edge in range(first[i], first[i + 1]):
                r = group[neighbours[edge]]
                nearby[found] = r
                found += link[r] == 0
                link[r] += weights[edge]
                outward += weights[edge]
            if members[old] > 1:  # it may also leave for a group of its own
                nearby[found] = vacant[vacancies - 1]
                found += 1
            volume[old] -= strengths[i]
            exits[old] -= outward - 2 * link[old]
            all_exits -= outward - 2 * link[old]
            best, most = old, -np.inf
            for place in range(-1, found):
                r = old if place < 0 else nearby[place]
                if crowding == 0:
                    gain = map_gain(all_exits, exits[r], volume[r], outward - 2 * link[r], strengths[i])
                else:
                    gain = link[r] - crowding * strengths[i] * volume[r]
                if gain > most:
                    best, most = r, gain + LEAST_GAIN * strengths[i]
            volume[best] += strengths[i]
            exits[best] += outward - 2 * link[best]
            all_exits += outward - 2 * link[best]
            for place in range(found):
                link[nearby[place]] = 0
            if best != old:
                group[i], moved = best, True
                vacancies -= members[best] == 0
                members[best] += 1
                members[old] -= 1
                vacant[vacancies] = old
                vacancies += members[old] == 0
                for edge in range(first[i], first[i + 1]):
                    if group[neighbours[edge]] != best:
                        settled[neighbours[edge]] = 0
        if not moved:
            break
    return n - vacancies


@allocating
def clumps(graph: Graph, group: Ints, crowding: float, rng: np.random.Generator) -> Ints:
    """Small connected parts of the groups, which can then move as one."""
    first, neighbours, weights, strengths = graph
    n = len(group)
    clump, volume, link = count_up(n), np.zeros(n), np.zeros(n)
    nearby, joined = np.zeros(n + 1, np.uint32), np.zeros(n, np.uint32)
    for i in range(n):
        volume[i] = strengths[i]
    for i in shuffled(n, rng):
        if joined[i]:
            continue
        found = 0
        for edge in range(first[i], first[i + 1]):
            if group[neighbours[edge]] == group[i]:
                r = clump[neighbours[edge]]
                nearby[found] = r
                found += link[r] == 0
                link[r] += weights[edge]
        most = 0.0
        for place in range(found):
            r = nearby[place]
            gain = link[r] - crowding * strengths[i] * volume[r]
            if gain > most:
                clump[i], most = r, gain
            link[r] = 0
        if most > 0:
            volume[clump[i]] += strengths[i]
            joined[clump[i]] = 1
    return clump


@kernel
def leiden(
    graph: Graph, labels: Ints, resolution: float, passes: int, rng: np.random.Generator, stop: Bools
) -> None:
    """One round that improves `labels` in place. A `resolution` of 0 stands for the map equation."""
    total = 0.0
    for strength in graph.strengths:
        total += strength
    holder, group = count_up(len(labels)), labels  # the node of the present graph that holds each first one
    while not stop[0]:
        n = len(group)
        if improve(graph, group, resolution / total, passes, rng, stop) == n:
            break
        clump = clumps(graph, group, (resolution if resolution else 1.0) / total, rng)
        coarse = contract(graph, clump)
        if len(coarse.strengths) == n:
            for i in range(n):
                clump[i] = group[i]
            coarse = contract(graph, clump)
        # A group is now named after one of its clumps.
        name, above = np.zeros(n, np.uint32), np.zeros(len(coarse.strengths), np.uint32)
        for i in range(n):
            name[group[i]] = clump[i]
        for i in range(n):
            above[clump[i]] = name[group[i]]
        for i in range(len(holder)):
            holder[i] = clump[holder[i]]
        graph, group = coarse, above
    for i in range(len(labels)):
        labels[i] = group[holder[i]]


@kernel
def grouped(graph: Graph, labels: Ints) -> Graph:
    """The graph of the groups, which are renumbered from 0 in place."""
    coarse = contract(graph, labels)
    size = coarse.first[len(coarse.strengths)]
    return Graph(coarse.first, coarse.neighbours[:size], coarse.weights[:size], coarse.strengths)

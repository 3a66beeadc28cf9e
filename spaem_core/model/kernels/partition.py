"""The informed start: exactly c well-knit groups of similar weight, by multilevel modularity."""

import numpy as np

from spaem_core.model.arrays import Graph
from spaem_core.model.kernels.jit import allocating, kernel, signed
from spaem_core.network import Bools, Ints

MOST_PASSES = 4
STALLED = 0.8  # a level that keeps more than this fraction of its groups needs a higher reward
TIE_BREAK = 1e-12  # the reward until then
FIRST_REWARD = 1e-3  # as a fraction of the crowding between two of c equal groups
REWARD_GROWTH = 1.5
BLOCK = 512  # nodes are shuffled within blocks, whose edges stay in the processor's cache


@allocating
def count_up(n: int) -> Ints:
    numbers = np.zeros(n, np.uint32)
    for i in range(n):
        numbers[i] = i
    return numbers


@allocating
def shuffled(n: int, rng: np.random.Generator) -> Ints:
    order = count_up(n)
    for i in range(n):
        other = i - int(rng.random() * (i % BLOCK + 1))
        order[i], order[other] = order[other], order[i]
    return order


@allocating
def move_nodes(
    graph: Graph, group: Ints, c: int, crowding: float, reward: float, rng: np.random.Generator, stop: Bools
) -> None:
    """Move nodes between groups to raise: weight inside groups − crowding × ½ Σ (a group's strength)².

    Emptying a group earns `reward`, and is allowed while more than c groups remain.
    """
    first, neighbours, weights, strengths = graph
    n = len(group)
    volume, link = np.zeros(n), np.zeros(n)
    members, nearby, settled = np.zeros(n, np.uint32), np.zeros(n + 1, np.uint32), np.zeros(n, np.uint32)
    order, groups = shuffled(n, rng), 0
    for i in range(n):
        groups += members[group[i]] == 0
        members[group[i]] += 1
        volume[group[i]] += strengths[i]
    for _ in range(MOST_PASSES):
        for i in order:
            old = group[i]
            if settled[i] or stop[0] or (members[old] == 1 and groups <= c):
                continue
            settled[i] = 1
            found = 0
            for edge in range(first[i], first[i + 1]):
                r = group[neighbours[edge]]
                nearby[found] = r
                found += link[r] == 0
                link[r] += weights[edge]
            # One group at random as well, or separate components could never share a group.
            nearby[found] = group[int(rng.random() * n)]
            volume[old] -= strengths[i]
            cost = crowding * strengths[i]
            best, most = old, link[old] - cost * volume[old] - (reward if members[old] == 1 else 0.0)
            for place in range(found + 1):
                r = nearby[place]
                if r != old and link[r] - cost * volume[r] > most:
                    best, most = r, link[r] - cost * volume[r]
            for place in range(found):
                link[nearby[place]] = 0
            volume[best] += strengths[i]
            if best != old:
                group[i] = best
                members[best] += 1
                members[old] -= 1
                groups -= members[old] == 0
                for edge in range(first[i], first[i + 1]):
                    if group[neighbours[edge]] != best:
                        settled[neighbours[edge]] = 0


@allocating
def contract(graph: Graph, group: Ints) -> Graph:
    """The graph of the groups, which are renumbered from 0 in place."""
    n = len(group)
    # Linked lists of each group's members, in which 0 means none and i + 1 means node i.
    head, following = np.zeros(n, np.uint32), np.zeros(n, np.uint32)
    number, groups = np.zeros(n, np.uint32), 0
    for i in range(n):
        if number[group[i]] == 0:
            groups += 1
            number[group[i]] = groups
        group[i] = number[group[i]] - 1
        following[i], head[group[i]] = head[group[i]], i + 1
    room = min(signed(graph.first[n]), groups * groups) + 1
    coarse = Graph(
        np.zeros(groups + 1, np.uint32), np.zeros(room, np.uint32), np.zeros(room), np.zeros(groups)
    )
    link, filled = np.zeros(groups), 0
    for r in range(groups):
        member = head[r]
        while member:
            i = member - 1
            coarse.strengths[r] += graph.strengths[i]
            for edge in range(graph.first[i], graph.first[i + 1]):
                s = group[graph.neighbours[edge]]
                if s != r:
                    coarse.neighbours[filled] = s
                    filled += link[s] == 0
                    link[s] += graph.weights[edge]
            member = following[i]
        coarse.first[r + 1] = filled
        for edge in range(coarse.first[r], coarse.first[r + 1]):
            coarse.weights[edge], link[coarse.neighbours[edge]] = link[coarse.neighbours[edge]], 0
    return coarse


@kernel
def partition(graph: Graph, c: int, resolution: float, rng: np.random.Generator, stop: Bools) -> Ints:
    """Each node's group, from 0 to c − 1.

    Groups grow level by level as the resolution falls from c to `resolution`. If more than c remain, a
    rising reward merges the cheapest. On the way back down, nodes move again at every level.
    """
    total = 0.0
    for strength in graph.strengths:
        total += strength
    current, reward = max(1.0 * c, resolution), TIE_BREAK
    levels = [(graph, count_up(0))]
    while len(graph.strengths) > c and not stop[0]:
        group = count_up(len(graph.strengths))
        move_nodes(graph, group, c, current / total, reward, rng, stop)
        coarse = contract(graph, group)
        if current == resolution and len(coarse.strengths) > STALLED * len(group):
            reward = max(REWARD_GROWTH * reward, FIRST_REWARD * resolution * total / c**2)
        current = max(current / 2, resolution)
        if len(coarse.strengths) < len(group):
            levels.append((graph, group))
            graph = coarse
    above = count_up(len(graph.strengths))
    while len(levels) > 1:
        graph, group = levels.pop()
        for i in range(len(group)):
            group[i] = above[group[i]]
        move_nodes(graph, group, c, current / total, 0.0, rng, stop)
        above = group
    return above

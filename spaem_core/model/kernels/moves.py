"""Moves that take a fit out of a local optimum.

A move gives some nodes new labels and marks them as chosen. The chosen then start afresh from the labels.
"""

import math
from typing import NamedTuple

import numpy as np

from spaem_core.model.arrays import Graph, Stakes
from spaem_core.model.kernels.ascent import Scratch
from spaem_core.model.kernels.jit import inner, signed
from spaem_core.model.kernels.likelihood import add_up_totals
from spaem_core.network import Floats, Ints

SHIFT_BORDER, MOVE_CLUMP, FEED_LIGHT, RECUT_PAIR, FREE_AND_SPLIT, FREE_AND_SEED = range(6)
PERCENT_OF_MOVES = {
    SHIFT_BORDER: 15,  # a node on a border crosses it, with some of its neighbours
    MOVE_CLUMP: 12,  # any node and some of its neighbours join a light community
    FEED_LIGHT: 10,  # half of a heavy community joins a light one
    RECUT_PAIR: 13,  # two adjacent communities are merged, and cut afresh
    FREE_AND_SPLIT: 42,  # a merge frees a community, which takes half of a heavy one
    FREE_AND_SEED: 8,  # a merge frees a community, which starts again around a hub
}
_DRAWN_BELOW = np.cumsum([PERCENT_OF_MOVES[move] for move in sorted(PERCENT_OF_MOVES)]) / 100

FEW = 3  # a light, heavy or cheaply merged community is the best of this many, drawn at random
WEIGHED_MERGES = 0.8  # the fraction of freeing merges that are chosen by their loss, and not blindly
MOST_SMOOTHINGS = 8  # before a split. Few give a ragged cut, and many the same cut every time
INERTIA = 0.25  # a node's own weight in a smoothing, as a fraction of its strength
WIDEST_REACH = 1.5  # a gathering takes each neighbour with a chance drawn from 0 to this: often all
MOST_OF_IT = 0.5  # a graft that moves more of a community than this moves the rest too
DISPUTE_TRIES = 8
DRAWS_TO_FIND_ANY = 4  # for each community: enough to miss the heaviest only once in 50 times
TINY = 1e-12  # keeps a logarithm or a quotient finite
DOUBT = 0.3  # the estimated loss of a merge is inflated at random by up to this fraction
NOISE = 0.5  # a fresh stake is scaled at random by up to exp(±NOISE / 2)


class Plan(NamedTuple):
    """What a move decides about each node, and room to decide it in."""

    labels: Ints
    chosen: Ints  # 0 or 1
    members: Ints  # of the community that is being split
    height: Floats  # the noise that splits it


@inner
def draw(count: int, rng: np.random.Generator) -> int:
    return int(rng.random() * count)


@inner
def read_labels(stakes: Stakes, plan: Plan) -> None:
    """Label each node by its largest tie. A node with no stake keeps its label, and is chosen."""
    for i in range(len(plan.labels)):
        most = -1.0
        for slot in range(stakes.first[i], stakes.end[i]):
            r = stakes.community[slot]
            if stakes.theta[slot] * stakes.totals[r] > most:
                plan.labels[i], most = r, stakes.theta[slot] * stakes.totals[r]
        plan.chosen[i] = most < 0


@inner
def restart_chosen(
    graph: Graph, stakes: Stakes, plan: Plan, scratch: Scratch, rng: np.random.Generator
) -> None:
    """Give each edge of the chosen nodes about half to the label at either end."""
    first, end, community, theta, _ = stakes
    volume = stakes.totals  # borrowed until they are added up again
    labels, ties = plan.labels, scratch.own
    for r in range(len(volume)):
        volume[r] = 0
    for i in range(len(end)):
        volume[labels[i]] += graph.strengths[i]
    for i in range(len(end)):
        if not plan.chosen[i]:
            continue
        community[first[i]], ties[labels[i]] = labels[i], graph.strengths[i] / 2
        end[i] = first[i] + 1
        for edge in range(graph.first[i], graph.first[i + 1]):
            r = labels[graph.neighbours[edge]]
            if ties[r] == 0:
                community[end[i]] = r
                end[i] += 1
            ties[r] += graph.weights[edge] / 2
            scratch.pressure[graph.neighbours[edge]] = np.inf
        for slot in range(first[i], end[i]):
            r = community[slot]
            theta[slot] = ties[r] / math.sqrt(volume[r]) * math.exp(NOISE * (rng.random() - 0.5))
            ties[r] = 0
        scratch.pressure[i] = np.inf
    add_up_totals(stakes)


@inner
def merge(stakes: Stakes, plan: Plan, freed: int, into: int) -> None:
    """Empty one community into another."""
    for i in range(len(plan.labels)):
        if plan.labels[i] == freed:
            plan.labels[i] = into
        for slot in range(stakes.first[i], stakes.end[i]):
            if stakes.community[slot] == freed:
                plan.chosen[i] = 1


@inner
def split(graph: Graph, plan: Plan, old: int, new: int, rng: np.random.Generator) -> None:
    """Cut a community where noise, smoothed along its edges, crosses its mean: a rough spectral cut."""
    labels, chosen, members, height = plan
    size = 0
    for i in range(len(labels)):
        if labels[i] == old:
            members[size], height[i], chosen[i] = i, rng.random(), 1
            size += 1
    mean = 0.0
    for _ in range(1 + draw(signed(MOST_SMOOTHINGS), rng)):
        mass, volume = 0.0, 0.0
        for place in range(size):
            i = members[place]
            inside = INERTIA * graph.strengths[i]
            around = inside * height[i]
            for edge in range(graph.first[i], graph.first[i + 1]):
                if labels[graph.neighbours[edge]] == old:
                    around += graph.weights[edge] * height[graph.neighbours[edge]]
                    inside += graph.weights[edge]
            height[i] = around / inside
            mass += around
            volume += inside
        mean = mass / max(volume, TINY)  # the community may be empty
    for place in range(size):
        if height[members[place]] > mean:
            labels[members[place]] = new


@inner
def gather(graph: Graph, plan: Plan, centre: int, label: int, rng: np.random.Generator) -> None:
    """Give one label to a node and to some or all of its neighbours."""
    reach = WIDEST_REACH * rng.random()
    plan.labels[centre], plan.chosen[centre] = label, 1
    for edge in range(graph.first[centre], graph.first[centre + 1]):
        plan.chosen[graph.neighbours[edge]] = 1
        if rng.random() < reach:
            plan.labels[graph.neighbours[edge]] = label


@inner
def dispute(together: Ints, apart: Ints, rng: np.random.Generator) -> tuple[int, int]:
    """Two nodes that one labelling keeps together and the other apart; one node twice if none is found."""
    node, partner = signed(0), signed(0)
    for _ in range(DISPUTE_TRIES):
        node = partner = draw(len(together), rng)
        seen = 0
        for i in range(len(together)):
            if together[i] == together[partner] and apart[i] != apart[partner]:
                seen += 1
                if rng.random() * seen < 1:
                    node = i
        if seen:
            break
    return node, partner


@inner
def relabel_like(plan: Plan, donor: Ints, node: int, label: int) -> float:
    """Give a label to the nodes that both labellings put with `node`. Returns their part of its community."""
    own, moved, size = plan.labels[node], 0, 0
    for i in range(len(donor)):
        size += plan.labels[i] == own
        if plan.labels[i] == own and donor[i] == donor[node]:
            plan.labels[i], plan.chosen[i] = label, 1
            moved += 1
    return moved / size


@inner
def graft(stakes: Stakes, plan: Plan, donor: Ints, rng: np.random.Generator) -> bool:
    """Plan to take over one difference from another optimum's labels. Returns whether it found any."""
    node, partner = dispute(donor, plan.labels, rng)
    if node == partner:
        return False
    left, joined = signed(plan.labels[node]), signed(plan.labels[partner])
    if relabel_like(plan, donor, node, joined) > MOST_OF_IT:  # the donor has other use for this community
        merge(stakes, plan, left, joined)
        relabel_like(plan, donor, dispute(plan.labels, donor, rng)[0], left)
    return True


@inner
def extreme_community(totals: Floats, sign: float, draws: int, rng: np.random.Generator) -> int:
    """The heaviest (sign 1) or lightest (sign −1) of a few communities drawn at random."""
    best = draw(len(totals), rng)
    for _ in range(draws - 1):
        r = draw(len(totals), rng)
        if sign * totals[r] > sign * totals[best]:
            best = r
    return best


@inner
def border(graph: Graph, labels: Ints, r: int, fallback: int, rng: np.random.Generator) -> tuple[int, int]:
    """An edge out of community r, drawn by weight, as its node in r and the label at its other end."""
    node, across, seen = draw(len(labels), rng), fallback, 0.0
    for i in range(len(labels)):
        if labels[i] == r:
            for edge in range(graph.first[i], graph.first[i + 1]):
                if labels[graph.neighbours[edge]] != r:
                    seen += graph.weights[edge]
                    if rng.random() * seen < graph.weights[edge]:
                        node, across = i, signed(labels[graph.neighbours[edge]])
    return node, across


@inner
def pooling(a: float, b: float) -> float:
    """How much Σ k ln k rises when two amounts become one."""
    return (a + b) * math.log(a + b) - a * math.log(a) - b * math.log(b)


@inner
def cheapest_merge(stakes: Stakes, r: int, saving: Floats, rng: np.random.Generator) -> tuple[float, int]:
    """About the least LL that merging r would lose, and with whom. `saving` is (c,) zeros, and is left so."""
    first, end, community, theta, totals = stakes
    for i in range(len(end)):
        for own in range(first[i], end[i]):
            if community[own] == r:
                for slot in range(first[i], end[i]):
                    s = community[slot]
                    saving[s] += 2 * pooling(theta[own] * totals[r] + TINY, theta[slot] * totals[s] + TINY)
    least, partner = np.inf, r
    for s in range(len(totals)):
        loss = pooling(totals[r] ** 2 + TINY, totals[s] ** 2 + TINY) - saving[s]
        loss *= 1 + DOUBT * rng.random()
        saving[s] = 0
        if s != r and loss < least:
            least, partner = loss, s
    return least, partner


@inner
def revive(graph: Graph, stakes: Stakes, plan: Plan, rng: np.random.Generator) -> None:
    """Give each empty community a part of a heavy one."""
    totals = stakes.totals
    for r in range(len(totals)):
        if totals[r] == 0:
            heavy = extreme_community(totals, 1.0, DRAWS_TO_FIND_ANY * len(totals), rng)
            split(graph, plan, heavy, r, rng)
            totals[heavy] = totals[r] = totals[heavy] / math.sqrt(2)


@inner
def perturb(graph: Graph, stakes: Stakes, plan: Plan, scratch: Scratch, rng: np.random.Generator) -> None:
    """Plan one move, drawn from `PERCENT_OF_MOVES`."""
    c, few = len(stakes.totals), signed(FEW)
    light = extreme_community(stakes.totals, -1.0, few, rng)
    hub = signed(graph.neighbours[draw(len(graph.neighbours), rng)])  # drawn by degree
    heavy = signed(plan.labels[hub])
    r = draw(c, rng)
    node, across = border(graph, plan.labels, r, light, rng)
    move, chance = 0, rng.random()
    while chance >= _DRAWN_BELOW[move]:
        move += 1
    if move == SHIFT_BORDER:
        gather(graph, plan, node, across, rng)
    elif move == MOVE_CLUMP:
        gather(graph, plan, draw(len(plan.labels), rng), light, rng)
    elif move == FEED_LIGHT:
        split(graph, plan, heavy, light, rng)
    elif move == RECUT_PAIR:
        merge(stakes, plan, r, across)
        split(graph, plan, across, r, rng)
    else:
        if rng.random() < WEIGHED_MERGES:
            least = np.inf
            for _ in range(few):
                one = draw(c, rng)
                loss, other = cheapest_merge(stakes, one, scratch.pull, rng)
                if loss < least:
                    least, r, across = loss, one, other
            heavy = extreme_community(stakes.totals, 1.0, few, rng)
        merge(stakes, plan, r, across)
        if move == FREE_AND_SPLIT:
            split(graph, plan, heavy, r, rng)
        else:
            gather(graph, plan, hub, r, rng)

"""Random networks whose groups are known in every period, and the measures of how well they are followed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from spaem_core.evaluation.planted import Parameter
from spaem_core.model.levels.search import default_split
from spaem_core.model.tracking.history import History
from spaem_core.network import Bools, Floats, Ints, Network


@dataclass(frozen=True, eq=False)
class Moving:
    networks: tuple[Network, ...]  # each has all n nodes, in one order
    labels: Ints  # (periods, n): each node's group, or −1 where it has no edge


def moving_groups(
    n: int = 400,
    c: int = 8,
    periods: int = 10,
    degree: float = 6,
    mixing: float = 0.25,
    move: float = 0.04,
    *,
    events: bool = False,
    absent: float = 0.0,
    lasting: float = 0.0,
    seed: int = 0,
) -> Moving:
    """Groups of uneven size and nodes of uneven degree, with new edges in every period.

    A node changes group with probability `move`, and sits a period out with probability `absent`. An edge
    ignores the groups with probability `mixing`, and is kept from the period before with probability
    `lasting` unless an end has moved. With `events`, two groups merge after a third of the periods, and
    another splits after two thirds.
    """
    rng = np.random.default_rng(seed)
    activity, sizes = rng.lognormal(0, 0.5, n), rng.uniform(1, 3, c)
    group, names = rng.choice(c, n, p=sizes / sizes.sum()), [str(i + 1) for i in range(n)]
    networks, labels, edges = [], [], np.empty((2, 0), int)
    for t in range(periods):
        last, (alive, rank) = group, np.unique(group, return_inverse=True)
        elsewhere = alive[(rank + rng.integers(1, max(len(alive), 2), n)) % len(alive)]
        group = np.where(rng.random(n) < (move if t else 0), elsewhere, group)
        if events and t == max(periods // 3, 1):
            group[group == 1] = 0
        if events and t == 2 * periods // 3:
            group[(group == 2) & (rng.random(n) < 0.5)] = c
        lasts = (rng.random(edges.shape[1]) < lasting) & (group == last)[edges].all(axis=0)
        need = activity * np.where((group == last) & (t > 0), 1 - lasting, 1)
        new = _edges(group, activity, need, round(n * degree / 2) - lasts.sum(), mixing, rng)
        edges = np.c_[edges[:, lasts], new]
        seen = edges[:, (rng.random(n) >= absent)[edges].all(axis=0)]
        network = Network.from_edges(names, *seen).without_weights()
        networks.append(network)
        labels.append(np.where(network.degrees > 0, group, -1))
    return Moving(tuple(networks), np.array(labels))


def _edges(
    group: Ints, activity: Floats, need: Floats, count: int, mixing: float, rng: np.random.Generator
) -> Ints:
    """Sources drawn by `need`; targets by `activity`, from the source's group unless the edge strays."""
    order = np.argsort(group, kind="stable")
    cumulative = np.append(0, activity[order].cumsum())
    bounds = cumulative[np.searchsorted(group[order], np.arange(group.max() + 2))]
    sources = rng.choice(len(group), count, p=need / need.sum())
    strays = rng.random(count) < mixing
    low = np.where(strays, 0, bounds[group[sources]])
    high = np.where(strays, cumulative[-1], bounds[group[sources] + 1])
    return np.array([sources, order[np.searchsorted(cumulative, rng.uniform(low, high), "right") - 1]])


def moves_in(labels: Sequence[Ints] | Ints, known: Bools) -> Bools:
    """(periods − 1, n): whether at most half of a node's old group, and of its new one, went with it.

    It looks only at the `known` nodes, and needs no match between the numbers of two periods.
    """
    moved = np.zeros((len(known) - 1, known.shape[1]), bool)
    for t, both in enumerate(known[:-1] & known[1:]):
        old, new = (np.unique(labels[at][both], return_inverse=True)[1] for at in (t, t + 1))
        _, pair, counts = np.unique(old * len(new) + new, return_inverse=True, return_counts=True)
        moved[t, both] = 2 * counts[pair] <= np.minimum(np.bincount(old)[old], np.bincount(new)[new])
    return moved


class MoveScore(NamedTuple):
    real: int
    found: int  # of the real ones
    invented: int

    @property
    def f1(self) -> float:
        return 2 * self.found / max(self.real + self.found + self.invented, 1)


def scored_moves(labels: Ints, truth: Moving) -> MoveScore:
    said, real = (moves_in(each, truth.labels >= 0) for each in (labels, truth.labels))
    return MoveScore(int(real.sum()), int((said & real).sum()), int((said & ~real).sum()))


def labels_by_node(history: History, truth: Moving, values: NDArray[Any] | None = None) -> NDArray[Any]:
    """(periods, n): the communities that a history of `truth` found, or other values of its appearances."""
    timeline, position = history.timeline, {node: i for i, node in enumerate(truth.networks[0].nodes)}
    values = history.community if values is None else values
    table = np.zeros(truth.labels.shape, values.dtype)
    table[timeline.period, np.array([position[node] for node in timeline.nodes])[timeline.node]] = values
    return table


def split_alone(truth: Moving) -> Ints:
    """(periods, n): each period's default level, found without regard to the others."""
    return np.array([default_split(network, 0, 1) for network in truth.networks])


PLAYGROUND_PARAMETERS = (
    Parameter("move", "Nodes that move each period (%)", 0, 30, 1, 3),
    Parameter("degree", "Edges a node, each period", 3, 16, 1, 7),
    Parameter("stray", "Edges that ignore the groups (%)", 0, 70, 5, 25),
)


def playground_network(move: float, degree: float, stray: float, *, seed: int = 0) -> Moving:
    return moving_groups(150, 5, 8, degree, stray / 100, move / 100, events=True, seed=seed)

"""The arrays and limits that membership.py shares with its plain reference. It does not import numba."""

from typing import NamedTuple

import numpy as np

from spaem_core.network import Floats, Ints

MOST_MEMBERSHIPS = 8
MOST_CANDIDATES = 12  # other communities weighed for one node
LEAST_PROBABILITY = 0.01  # anything less is stored as 0
HOPELESS = 10.0  # larger sets are not tried once the log-likelihood has fallen this far below its best


class Beliefs(NamedTuple):
    """Each node's possible communities, with its main one first."""

    first: Ints  # (n + 1,): node i's slots are first[i]:first[i + 1]
    end: Ints  # (n,): those before end[i] are in use
    community: Ints
    probability: Floats  # P(r ∈ S_i)
    part: Floats  # a_ir, the expected part of its edges that are not stray which the node gives to r
    set_size: Floats  # (n, MOST_MEMBERSHIPS): P(|S_i| = 1), P(|S_i| = 2), ...

    @classmethod
    def main_only(cls, labels: Ints, room: Ints) -> "Beliefs":
        first, linked = np.append(0, room.cumsum()), labels >= 0
        community, ones = np.repeat(labels, room), np.ones(first[-1])
        set_size = np.zeros((len(labels), MOST_MEMBERSHIPS))
        set_size[linked, 0] = 1
        return cls(first, first[:-1] + linked, community, ones, ones.copy(), set_size)

    @property
    def single(self) -> Floats:
        """(n,): the probability that a node is in its main community alone."""
        return self.set_size[:, 0]

    def used(self) -> tuple[Ints, Ints]:
        """The slots in use, and the node of each."""
        counts = self.end - self.first[:-1]
        nodes = np.repeat(np.arange(len(counts)), counts)
        return np.arange(len(nodes)) + (self.end - counts.cumsum())[nodes], nodes


class Model(NamedTuple):
    """What a node's set is weighed against."""

    first: Ints  # (n + 1,): node i's edges are first[i]:first[i + 1]
    far: Ints  # (edges,)
    evidence: Floats  # (edges,): how many independent observations each is worth
    stray: Floats  # (edges,): μ λ, its likelihood as a stray edge, relative to chance
    lift: Floats  # (c,): (1 − μ) / v_r
    popularity: Floats  # (c,): each community's part of all memberships
    size_prior: Floats  # (MOST_MEMBERSHIPS,)

"""How hard to search, from the size of the problem and the user's `restarts`.

Effort is counted in work, never in seconds, so that a result does not depend on the machine.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from spaem_core.model.options import Search
from spaem_core.network import Network

ALL_STARTS_EDGES = 30_000  # a larger network gets proportionally fewer guided starts than were asked for
FULL_SCAN_WORK = 9_000  # edges × c; above this, one c of a scan gets proportionally fewer
SMALL_EDGES = 5_000  # up to here, it still gets a fifth of them
WORK_PER_EDGE = 9  # what one move may spend on average
MOST_WORK = 20_000_000
WORK_WORTH_THREADS = 3_000  # starts × edges × c
RANKING_TOLERANCE = 0.02  # close enough to tell optima apart


@dataclass(frozen=True)
class Effort:
    """What one climb may spend."""

    moves: int  # the most that it tries
    work: int  # the most stakes that those moves read
    tolerance: float  # the rise of LL/2 in one sweep, at mean weight 1, that counts as converged

    @classmethod
    def to_converge(cls, network: Network) -> Effort:
        # Small networks can afford many digits; large ones spend most of their time on the last few.
        return cls(0, 0, network.n_edges * min(1.5e-8 * network.n_edges**0.5, 2e-5))

    @classmethod
    def to_search(cls, network: Network, moves: int) -> Effort:
        tolerance = max(cls.to_converge(network).tolerance, RANKING_TOLERANCE)
        return cls(moves, min(moves * WORK_PER_EDGE * (network.n_edges + 100), MOST_WORK), tolerance)


def start_count(network: Network, restarts: int) -> int:
    return min(restarts, max(2, math.ceil(restarts * ALL_STARTS_EDGES / network.n_edges)))


def is_worth_threads(network: Network, c: int, restarts: int) -> bool:
    """Whether the starts take long enough to repay the millisecond that a pool of threads costs."""
    return restarts * c * network.n_edges > WORK_WORTH_THREADS


def scan_restarts(network: Network, c: int, restarts: int, search: Search) -> int:
    """The `restarts` for one c of a scan, which has many fits to make."""
    if search == "random" and network.n_edges <= ALL_STARTS_EDGES:
        return restarts
    part = max(FULL_SCAN_WORK / (network.n_edges * c), min(SMALL_EDGES / network.n_edges, 1) / 5)
    return max(1, round(restarts * min(part, 1)))

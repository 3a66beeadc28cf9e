"""Time the fit after an edit against a fresh search with the same c, on the bundled networks.

Each network gets random edits of every kind, one at a time. Times are CPU seconds on one thread. Exits with
status 1 if following an edit is not several times quicker than searching again.
"""

import sys
from collections.abc import Iterator
from functools import partial

import numpy as np
from measuring import cpu_timed, verdict

from spaem_core import Network, fit, load_dataset, select_c
from spaem_core.formats.bundled import catalogue
from spaem_core.model.fit import AGREEMENT
from spaem_core.model.following import follow
from spaem_core.network.edits import AddEdge, Edit, RemoveEdge, RemoveNode

ROUNDS = 5
LEAST_SPEED_UP = 3.0  # over all the networks


def random_edits(network: Network, rng: np.random.Generator) -> Iterator[Edit]:
    names = network.nodes
    for _ in range(ROUNDS):
        edge, node = rng.integers(network.n_edges), rng.integers(network.n_nodes)
        strangers = network.adjacency[[node]].toarray()[0] == 0
        strangers &= (
            np.arange(len(names)) != node if network.sides is None else network.sides != network.sides[node]
        )
        yield RemoveNode(names[node])
        yield RemoveEdge(names[network.sources[edge]], names[network.targets[edge]])
        yield AddEdge(names[node], names[rng.choice(np.flatnonzero(strangers))])


def main() -> int:
    print("| Network | c | Following, median ms | Slowest | Searching, median ms | As likely a fit |")
    print("|---|---|---|---|---|---|")
    totals = np.zeros(2)
    for name in catalogue():
        before, rows = select_c(load_dataset(name)).best(), []
        for edit in random_edits(before.network, np.random.default_rng(0)):
            network = edit.apply(before.network)
            followed, follow_seconds = cpu_timed(partial(follow, before, network))
            fresh, search_seconds = cpu_timed(partial(fit, network, before.c, workers=1))
            gap = (fresh.log_likelihood - followed.log_likelihood) / network.weights.mean()
            rows.append((1000 * follow_seconds, 1000 * search_seconds, gap < AGREEMENT))
        following, searching, as_likely = np.array(rows).T
        totals += following.sum(), searching.sum()
        times = f"{np.median(following):.0f} | {following.max():.0f} | {np.median(searching):.0f}"
        print(f"| {name} | {before.c} | {times} | {as_likely.sum():.0f} of {len(rows)} |")
    speed_up = totals[1] / totals[0]
    print(f"\nFollowing is {speed_up:.0f} times quicker.")
    return 0 if verdict(speed_up >= LEAST_SPEED_UP, f"{LEAST_SPEED_UP:.0f} times") else 1


if __name__ == "__main__":
    sys.exit(main())

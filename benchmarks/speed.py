"""The search against its baselines, measured in one run. Exits with status 1 if a target is missed.

    python benchmarks/speed.py [optimum real planted cdlib] [--real FILE ...] [--small FILE:C ...]

Compilation is left out of every time. `planted` needs igraph and `cdlib` needs CDlib: the benchmark extra.
"""

import random
import sys
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from baselines import BEST_KNOWN, textbook
from measuring import parser_for, timed, verdict
from scaling import scales_well

from spaem_core import Network, fit, load_dataset, read_network
from spaem_core.model.compilation import run_every_kernel
from spaem_core.model.fit import Fit

SEEDS = range(5)
NEAR = 0.5


def optimum() -> bool:
    print("Default fit on the cases with a best known LL, against ten textbook restarts (1e-8)")
    hits, seconds = np.zeros(2, int), np.zeros(2)
    cases = [(load_dataset(name), *case) for name, known in BEST_KNOWN.items() for case in known.items()]
    for network, c, best in cases:
        for seed in SEEDS:
            result, ours = timed(partial(fit, network, c, seed=seed))
            plain, theirs = timed(partial(_ten_restarts, network, c, seed))
            hits += [result.log_likelihood > best - NEAR, plain > best - NEAR]
            seconds += [ours, theirs]
    runs = len(cases) * len(SEEDS)
    for name, found, took in zip(("fit", "textbook"), hits, seconds, strict=True):
        print(f"  {name:9} within {NEAR} in {found} of {runs} runs, {1000 * took / runs:.0f} ms a run")
    print(f"  time ratio {seconds[0] / seconds[1]:.2f}")
    return verdict(hits[0] >= 0.95 * runs and seconds[0] <= seconds[1] / 2, "95% of runs, in half the time")


def _ten_restarts(network: Network, c: int, seed: int) -> float:
    rng = np.random.default_rng(seed)
    return max(textbook(network, c, 1e-8, rng) for _ in range(10))


def real(path: Path) -> bool:
    network = read_network(path)
    print(f"{path.name}, {network.n_edges:,} edges: restarts=1 at c = 32, against one textbook run (1e-6)")
    result, ours = timed(lambda: fit(network, 32, restarts=1), repeats=3)
    plain, theirs = timed(lambda: textbook(network, 32, 1e-6, np.random.default_rng(0)))
    print(f"  fit       {ours:6.2f} s, LL {result.log_likelihood:,.0f}")
    print(f"  textbook  {theirs:6.2f} s, LL {plain:,.0f}\n  {theirs / ours:.0f} times faster")
    return verdict(theirs >= 20 * ours and result.log_likelihood > plain, "20 times faster, at a higher LL")


def planted() -> bool:
    print("Planted overlaps, 50 groups, mean degree 20: restarts=1 at c = 50")
    return scales_well(_one_start, 50, times_leiden=2, gigabytes=1)


def _one_start(network: Network) -> Fit:
    return fit(network, 50, restarts=1)


def cdlib(title: str, network: Network, c: int) -> bool:
    from cdlib.algorithms import principled_clustering

    print(f"{title}, c = {c}: the time to reach the LL of CDlib's principled_clustering")
    graph = nx.Graph(zip(network.sources.tolist(), network.targets.tolist(), strict=True))
    rows = []
    for seed in SEEDS:
        random.seed(seed)  # CDlib draws from the global generator
        found, theirs = timed(lambda: principled_clustering(graph, c))
        reached = _log_likelihood(network, found.allocation_matrix, c)
        ours = 0.0
        for restarts in (1, 2, 5, 10):  # the tries that fall short count too
            result, seconds = timed(partial(fit, network, c, restarts, seed), repeats=3)
            ours += seconds
            if result.log_likelihood >= reached:
                break
        else:
            ours = np.inf
        rows.append((ours, result.log_likelihood, theirs, reached, theirs / ours))
    ours, own, theirs, reached, ratio = np.median(rows, axis=0)
    print(f"  fit    {ours:8.4f} s, LL {own:,.1f}\n  CDlib  {theirs:8.4f} s, LL {reached:,.1f}")
    print(f"  {ratio:.0f} times faster (medians of {len(SEEDS)} seeds; least {np.min(rows, axis=0)[-1]:.0f})")
    return verdict(ratio >= 100, "100 times faster")


def _log_likelihood(network: Network, shares: dict[int, dict[int, float]], c: int) -> float:
    """CDlib reports each node's shares, and a share times the degree is k."""
    ties = np.zeros((network.n_nodes, c))
    for node, own in shares.items():
        ties[node, list(own)] = np.array(list(own.values())) * network.degrees[node]
    theta = ties / np.sqrt(np.maximum(ties.sum(axis=0), 1e-300) * ties.sum())
    return float(2 * np.log((theta[network.sources] * theta[network.targets]).sum(axis=1)).sum())


def main() -> int:
    parser = parser_for(__doc__, ("optimum", "real", "planted", "cdlib"))
    parser.add_argument("--real", nargs="+", type=Path, default=[], metavar="FILE", help="large networks")
    parser.add_argument("--small", nargs="+", default=[], metavar="FILE:C", help="more networks for CDlib")
    args = parser.parse_args()
    wanted, met = args.parts, []
    run_every_kernel()
    if "planted" in wanted:  # first, because a child process inherits its parent's peak memory
        met.append(planted())
    if "optimum" in wanted:
        met.append(optimum())
    if "real" in wanted:
        met += map(real, args.real)
    if "cdlib" in wanted:
        met.append(cdlib("football", load_dataset("football"), 12))
        for path, _, c in (each.rpartition(":") for each in args.small):
            met.append(cdlib(Path(path).name, read_network(path).without_weights(), int(c)))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())

"""The levels against Leiden and Infomap, in one run. Exits with status 1 if a target is missed.

    python benchmarks/levels.py [PART ...] --labelled FOLDER --weighted FILE ... --real FILE ...

labelled   each network of FOLDER, and each kind, beside the peers
constants  the same mean, with each constant of the rule halved and doubled
weighted   the verdict, and how far c moves with the seed
random     the verdict on networks with no groups
real       the time on large networks, against Infomap's
million    the time on a million planted edges, against Leiden's

FOLDER holds NAME.edges.csv.gz and NAME.groups.csv.gz, with a row for each node and group, and may hold
kinds.csv (network,kind). The peers are igraph's, from the benchmark extra. No time includes compilation.
"""

import random
import sys
from collections import Counter
from collections.abc import Iterator
from functools import partial
from importlib import import_module
from itertools import product
from pathlib import Path
from pkgutil import iter_modules
from types import ModuleType
from typing import Any
from unittest.mock import patch

import networkx as nx
import numpy as np
import pandas as pd
from baselines import as_igraph
from inputs import with_groups
from measuring import parser_for, timed, verdict
from scaling import scales_well
from scipy import sparse

from spaem_core import Fit, Network, find_levels, read_network
from spaem_core.evaluation.measures import cover_of, onmi
from spaem_core.model import levels as levels_package
from spaem_core.model.compilation import run_every_kernel
from spaem_core.model.levels.evidence import evidence
from spaem_core.network import Floats, Ints

SEEDS = range(3)
PLANTED_GROUPS = 70
FAR_BEHIND = 0.25
# Names, limits, and what only words a verdict or a notice.
NOT_OF_THE_RULE = {"MAP_EQUATION", "MOST_LEVELS", "MOST_CELLS", "CLEAR", "WEAK", "NEARLY_TIED"}


def labelled(folder: Path) -> bool:
    print(f"ONMI of main communities with the known groups, and between seeds: means of {len(SEEDS)} seeds")
    rows = {name: _scores(network, truth) for name, network, truth in with_groups(folder)}
    table = pd.DataFrame.from_dict(rows, orient="index")
    print(table.round(2).to_string())
    figures = table.drop(columns="levels")
    mean, kinds = figures.mean(), folder / "kinds.csv"
    by_kind = [figures.groupby(pd.read_csv(kinds, index_col=0).kind).mean()] if kinds.exists() else []
    print(pd.concat([*by_kind, mean.to_frame("all").T]).round(3).to_string())
    behind = (table.peer - table.default).sort_values()
    print(f"  furthest behind the better peer: {behind.index[-1]}, by {behind.iloc[-1]:.2f}")
    return all(
        [
            verdict(mean.default >= mean.peer + 0.03, "the default .03 above the better peer"),
            verdict(mean.best >= mean.peer + 0.08, "the best level .08 above the better peer"),
            verdict((behind > FAR_BEHIND).sum() <= 1, f"at most one network over {FAR_BEHIND} behind"),
            verdict(mean.seeds >= 0.95, "two seeds agree at .95"),
        ]
    )


def _scores(network: Network, truth: sparse.csr_array) -> dict[str, Any]:
    found, seconds = zip(*(timed(partial(find_levels, network, seed)) for seed in SEEDS), strict=True)
    score = partial(_against, truth)
    leiden, infomap = (
        np.mean([score(_peer(network, name, seed)) for seed in SEEDS]) for name in ("leiden", "infomap")
    )
    return {
        "default": np.mean([score(levels.default.labels) for levels in found]),
        "best": np.mean([max(score(each.labels) for each in levels.fits) for levels in found]),
        "Leiden": leiden,
        "Infomap": infomap,
        "peer": max(leiden, infomap),
        "seeds": _between([levels.default.labels for levels in found]),
        "seconds": np.mean(seconds),
        "levels": " ".join(f"[{f.c}]" if f is found[0].default else f"{f.c}" for f in found[0].fits),
    }


def _peer(network: Network, name: str, seed: int) -> Ints:
    """Leiden runs until it converges, and Infomap takes the best of its usual ten trials."""
    random.seed(seed)  # igraph draws from the global generator
    graph = as_igraph(network)
    if name == "leiden":
        return np.array(graph.community_leiden("modularity", "weight", n_iterations=-1).membership)
    return np.array(graph.community_infomap("weight").membership)


def _against(truth: sparse.csr_array, labels: Ints) -> float:
    known = np.flatnonzero(truth.sum(axis=0))
    return onmi(cover_of(labels)[:, known], truth[:, known])


def _between(runs: list[Ints]) -> float:
    return float(np.mean([onmi(cover_of(one), cover_of(runs[at - 1])) for at, one in enumerate(runs)]))


def constants(folder: Path) -> bool:
    print("Mean ONMI of the default and of the best level at seed 0, with one constant changed")
    cases = list(with_groups(folder))

    def means() -> Floats:
        found = [(find_levels(network), partial(_against, truth)) for _, network, truth in cases]
        scores = [
            (score(levels.default.labels), max(score(each.labels) for each in levels.fits))
            for levels, score in found
        ]
        return np.mean(scores, axis=0).round(3)

    usual, moves = means(), []
    print(f"  {'as they are':24} {usual}")
    for module, name, value in _constants():
        changed = []
        for other in (type(value)(value / 2), 2 * value):
            with patch.object(module, name, other):
                changed.append(means())
        print(f"  {f'{name} = {value}':24} halved {changed[0]}, doubled {changed[1]}", flush=True)
        moves.append(np.abs(changed - usual).max())
    return verdict(max(moves) <= 0.03, f"no mean moves by over .03 (the most is {max(moves):.3f})")


def _constants() -> Iterator[tuple[ModuleType, str, float]]:
    for found in iter_modules(levels_package.__path__):
        module = import_module(f"{levels_package.__name__}.{found.name}")
        for name, value in vars(module).items():
            if name.isupper() and isinstance(value, int | float) and name not in NOT_OF_THE_RULE:
                yield module, name, value


def weighted(paths: list[Path]) -> bool:
    print("The verdict and the default's c, at ten seeds")
    are_clear, doubles = True, False
    for path in paths:
        found = [find_levels(read_network(path), seed) for seed in range(10)]
        counts, verdicts = [each.default.c for each in found], Counter(each.evidence for each in found)
        print(f"  {path.name:24} {dict(verdicts)} c = {counts}")
        are_clear &= set(verdicts) == {"clear"}
        doubles |= max(counts) >= 2 * min(counts)
    return all([verdict(are_clear, "always clear"), verdict(not doubles, "c never doubles with the seed")])


def noise() -> bool:
    print("Random networks of 100, 300 and 1,000 nodes, with mean degree 4 or 10")
    total: Counter[str] = Counter()
    for hubs, weights in product((False, True), ("none", "random", "follow degree", "follow nodes")):
        cases = enumerate(product((100, 300, 1000), (4, 10), range(4)))
        verdicts = Counter(
            evidence(_random(n, degree, hubs, weights, seed)) for seed, (n, degree, _) in cases
        )
        print(f"  hubs {hubs!s:5} weights {weights:14} {dict(verdicts.most_common())}")
        total += verdicts
    clear, none = (total[name] / total.total() for name in ("clear", "none"))
    print(f"  of {total.total()}: clear in {clear:.1%}, none in {none:.1%}")
    return verdict(clear <= 0.05 and none >= 0.8, "clear in at most 5%, none in at least 80%")


def _random(n: int, degree: int, hubs: bool, weights: str, seed: int) -> Network:
    rng = np.random.default_rng([seed, hubs, *weights.encode()])
    if hubs:
        graph = nx.barabasi_albert_graph(n, degree // 2, rng)
    else:
        graph = nx.gnm_random_graph(n, n * degree // 2, rng)
    ends = np.array(graph.edges).T
    by_node = {"follow degree": np.bincount(ends.ravel()) ** 0.5, "follow nodes": rng.lognormal(size=n)}
    values = by_node.get(weights, np.ones(n))[ends].prod(axis=0) * rng.lognormal(size=ends.shape[1])
    return Network.from_edges(list(map(str, graph)), *ends, None if weights == "none" else values)


def real(path: Path) -> bool:
    network = read_network(path)
    graph = as_igraph(network)
    ours = timed(lambda: _default_with_overlaps(network), repeats=5)[1]
    theirs = timed(lambda: graph.community_infomap(trials=1), repeats=5)[1]
    print(f"{path.name}: {find_levels(network)}")
    print(f"  levels, verdict and overlaps {ours:.2f} s; one run of Infomap {theirs:.2f} s")
    return verdict(ours <= theirs, f"no slower than Infomap ({ours / theirs:.2f}×)")


def million() -> bool:
    print(f"Planted overlaps, {PLANTED_GROUPS} groups, mean degree 20: the levels and the firm overlaps")
    return scales_well(_default_with_overlaps, PLANTED_GROUPS, times_leiden=3, gigabytes=1.5)


def _default_with_overlaps(network: Network) -> Fit:
    result = find_levels(network).default
    result.cover("firm")
    return result


def main() -> int:
    parser = parser_for(__doc__, ("labelled", "constants", "weighted", "random", "real", "million"))
    parser.add_argument("--real", nargs="+", type=Path, default=[], metavar="FILE", help="large networks")
    parser.add_argument("--labelled", type=Path, metavar="FOLDER", help="networks with known groups")
    parser.add_argument("--weighted", nargs="+", type=Path, metavar="FILE", help="real weighted networks")
    args, met = parser.parse_args(), []
    run_every_kernel()
    if "million" in args.parts:  # first, because a child process inherits its parent's peak memory
        met.append(million())
    met += [real(path) for path in args.real if "real" in args.parts]
    met += [
        part(args.labelled) for part in (labelled, constants) if part.__name__ in args.parts and args.labelled
    ]
    if "weighted" in args.parts and args.weighted:
        met.append(weighted(args.weighted))
    if "random" in args.parts:
        met.append(noise())
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())

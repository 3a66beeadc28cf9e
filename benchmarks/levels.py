"""The levels against Leiden and Infomap, in one run. Exits with status 1 if a target is missed.

    python benchmarks/levels.py [labelled random million] --labelled FOLDER

FOLDER holds NAME.edges.csv.gz and NAME.groups.csv.gz, with a row for each node and group. The peers are
igraph's, from the benchmark extra. Compilation is left out of every time.
"""

import random
import sys
from collections import Counter
from functools import partial
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from baselines import parser_for, timed, verdict
from scaling import scales_well
from scipy import sparse

from spaem_core import Network, find_levels, read_network, select_c
from spaem_core.evaluation.agreement import groups_from_lists
from spaem_core.evaluation.measures import cover_of, onmi
from spaem_core.model.compilation import run_every_kernel
from spaem_core.model.fit import Fit
from spaem_core.network import Ints

SEEDS = range(3)
PLANTED_GROUPS = 70


def labelled(folder: Path) -> bool:
    print(f"ONMI of main communities with the known groups, and between seeds: means of {len(SEEDS)} seeds")
    paths = sorted(folder.glob("*.edges.csv.gz"))
    table = pd.DataFrame({path.name.split(".")[0]: _scores(path) for path in paths}).T
    figures = table.drop(columns="levels").astype(float)
    mean = figures.mean()
    print(pd.concat([figures, mean.to_frame("mean").T]).join(table.levels).fillna("").round(3).to_string())
    peer, each_peer = max(mean.Leiden, mean.Infomap), figures[["Leiden", "Infomap"]].max(axis=1).mean()
    ratios = figures.seconds / figures.select_c
    print(f"  time against select_c: {mean.seconds / mean.select_c:.2f} in all, {ratios.max():.2f} at most")
    return all(
        [
            verdict(mean.default >= peer, f"the default at least the better peer's mean, {peer:.3f}"),
            verdict(mean.best >= each_peer + 0.03, f"the best .03 above each better peer, {each_peer:.3f}"),
            verdict(mean.seeds >= mean["Leiden's"], "seeds agree as well as Leiden's"),
            verdict(mean.seconds <= mean.select_c, "no slower than select_c"),
        ]
    )


def _scores(path: Path) -> dict[str, float | str]:
    network = read_network(path)
    rows = pd.read_csv(str(path).replace(".edges.", ".groups."), dtype=str).dropna()
    truth = groups_from_lists(network, rows.groupby("group")["node"].apply(list).to_dict()).cover
    runs = [timed(partial(find_levels, network, seed)) for seed in SEEDS]
    found = [levels for levels, _ in runs]
    scan, scan_seconds = timed(partial(select_c, network))
    leiden, infomap = ([_peer(network, name, seed) for seed in SEEDS] for name in ("leiden", "infomap"))
    score = partial(_against, truth)
    return {
        "default": np.mean([score(levels.default.labels) for levels in found]),
        "best": np.mean([max(score(each.labels) for each in levels.fits) for levels in found]),
        "least H": score(scan.best().labels),
        "Leiden": np.mean(list(map(score, leiden))),
        "Infomap": np.mean(list(map(score, infomap))),
        "seeds": _between([levels.default.labels for levels in found]),
        "Leiden's": _between(leiden),
        "seconds": np.mean([seconds for _, seconds in runs]),
        "select_c": scan_seconds,
        "levels": " ".join(
            f"[{each.c}]" if each is found[0].default else f"{each.c}" for each in found[0].fits
        ),
    }


def _peer(network: Network, name: str, seed: int) -> Ints:
    """Leiden runs until it converges, and Infomap takes the best of its usual ten trials."""
    import igraph

    random.seed(seed)  # igraph draws from the global generator
    graph = igraph.Graph(network.n_nodes, np.column_stack([network.sources, network.targets]))
    weights = network.weights.tolist()
    if name == "leiden":
        return np.array(graph.community_leiden("modularity", weights, n_iterations=-1).membership)
    return np.array(graph.community_infomap(weights).membership)


def _against(truth: sparse.csr_array, labels: Ints) -> float:
    known = np.flatnonzero(truth.sum(axis=0))
    return onmi(cover_of(labels)[:, known], truth[:, known])


def _between(runs: list[Ints]) -> float:
    return float(np.mean([onmi(cover_of(one), cover_of(runs[at - 1])) for at, one in enumerate(runs)]))


def noise() -> bool:
    print("Random networks of 100, 300 and 1,000 nodes, with mean degree 4 or 10")
    total: Counter[str] = Counter()
    for hubs, weighted in product((False, True), repeat=2):
        cases = enumerate(product((100, 300, 1000), (4, 10), range(8)))
        networks = (_random(n, degree, hubs, weighted, seed) for seed, (n, degree, _) in cases)
        verdicts = Counter(find_levels(network).evidence for network in networks)
        print(f"  hubs {hubs!s:5} weights {weighted!s:5} {dict(verdicts.most_common())}")
        total += verdicts
    clear, none = (total[name] / total.total() for name in ("clear", "none"))
    print(f"  of {total.total()}: clear in {clear:.1%}, none in {none:.1%}")
    return verdict(clear <= 0.05 and none >= 0.8, "clear in at most 5%, none in at least 80%")


def _random(n: int, degree: int, hubs: bool, weighted: bool, seed: int) -> Network:
    seed = 4 * seed + 2 * hubs + weighted
    if hubs:
        graph = nx.barabasi_albert_graph(n, degree // 2, seed)
    else:
        graph = nx.gnm_random_graph(n, n * degree // 2, seed)
    weights = np.random.default_rng(seed).lognormal(size=len(graph.edges)) if weighted else None
    return Network.from_edges(list(map(str, graph)), *np.array(graph.edges).T, weights)


def million() -> bool:
    print(f"Planted overlaps, {PLANTED_GROUPS} groups, mean degree 20: the levels and the firm overlaps")
    return scales_well(_default_with_overlaps, PLANTED_GROUPS, times_leiden=4, gigabytes=1.5)


def _default_with_overlaps(network: Network) -> Fit:
    result = find_levels(network).default
    result.cover("firm")
    return result


def main() -> int:
    parser = parser_for(__doc__, ("labelled", "random", "million"))
    parser.add_argument("--labelled", type=Path, metavar="FOLDER", help="networks with known groups")
    args, met = parser.parse_args(), []
    run_every_kernel()
    if "million" in args.parts:  # first, because a child process inherits its parent's peak memory
        met.append(million())
    if "labelled" in args.parts and args.labelled:
        met.append(labelled(args.labelled))
    if "random" in args.parts:
        met.append(noise())
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())

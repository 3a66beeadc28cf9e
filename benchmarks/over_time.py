"""`track` against Infomap on each period and multislice Leiden. Exits with status 1 if a target is missed.

    python benchmarks/over_time.py [accuracy still speed growth] --football FOLDER

FOLDER holds college_football.edges.csv.gz (season, source, target) and college_football.groups.csv.gz
(season, node, group). The peers come from the benchmark extra. Times are CPU seconds, without compilation.
"""

import random
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from baselines import as_igraph
from measuring import cpu_timed, in_new_process, parser_for, peak_bytes, verdict

from spaem_core import Network
from spaem_core.evaluation.measures import nmi
from spaem_core.evaluation.moving import Moving, labels_by_node, moves_in, moving_groups, scored_moves
from spaem_core.model.tracking.history import track
from spaem_core.network import Floats, Ints

COUPLINGS = (0.3, 1, 2)
SEEDS = range(100, 103)  # none was used while the method was made
PLANTED: dict[str, dict] = {
    "moves": {},
    "mean degree 4": {"degree": 4},
    "a merge and a split": {"events": True},
    "45% of edges stray": {"mixing": 0.45, "degree": 8},
    "a quarter move": {"move": 0.25, "degree": 8},
    "30% sit out": {"absent": 0.3, "degree": 8, "events": True},
    "edges last": {"lasting": 0.6, "degree": 7},
    "40 groups": {"n": 1000, "c": 40, "periods": 6, "degree": 7, "events": True},
    "two periods": {"periods": 2, "degree": 8, "move": 0.15},
}
LARGE = {"n": 10_000, "c": 100, "periods": 20, "degree": 10}


def ours(truth: Moving) -> tuple[Ints, Floats]:
    """Each node's community, and the probability of each move that is listed, as (periods, n)."""
    history = track(truth.networks)
    listed = np.zeros(len(history.moved))
    listed[history.movers] = history.moved[history.movers]
    return labels_by_node(history, truth), labels_by_node(history, truth, listed)


def infomap(networks: Sequence[Network]) -> Ints:
    random.seed(0)
    return np.array([graph.community_infomap("weight").membership for graph in map(as_igraph, networks)])


def multislice(networks: Sequence[Network], coupling: float) -> Ints:
    import leidenalg

    graphs, quality = list(map(as_igraph, networks)), leidenalg.RBConfigurationVertexPartition
    return np.array(leidenalg.find_partition_temporal(graphs, quality, coupling, seed=0)[0])


def scores(labels: Ints, truth: Moving) -> tuple[float, float]:
    """The mean NMI of the periods, and the F1 of the moves."""
    known = truth.labels >= 0
    likeness = np.mean(
        [nmi(own[k], other[k]) for own, other, k in zip(labels, truth.labels, known, strict=True)]
    )
    return float(likeness), scored_moves(labels, truth).f1


def football(folder: Path) -> Moving:
    edges, groups = (pd.read_csv(folder / f"college_football.{part}.csv.gz") for part in ("edges", "groups"))
    teams = pd.Index(sorted({*edges.source, *edges.target}))
    networks, labels = [], []
    for season, games in edges.groupby("season"):
        network = Network.from_edges(teams.tolist(), *map(teams.get_indexer, (games.source, games.target)))
        conference = groups[groups.season == season].set_index("node").group.reindex(network.nodes)
        networks.append(network)
        labels.append(np.where(network.degrees > 0, pd.factorize(conference)[0], -1))
    return Moving(tuple(networks), np.array(labels))


def accuracy(folder: Path | None) -> bool:
    print(
        f"The best peer is chosen for each network and measure. Planted rows are means of {len(SEEDS)} draws."
    )
    cases = {name: [moving_groups(**each, seed=seed) for seed in SEEDS] for name, each in PLANTED.items()}
    rows, sure = {}, []
    for name, truths in (({"college football": [football(folder)]} if folder else {}) | cases).items():
        figures = []
        for truth in truths:
            labels, moved = ours(truth)
            peers = [infomap(truth.networks), *(multislice(truth.networks, each) for each in COUPLINGS)]
            figures.append([*scores(labels, truth), *np.max([scores(each, truth) for each in peers], axis=0)])
            if name in cases:
                known = truth.labels >= 0
                sure += moves_in(truth.labels, known)[(moved[1:] >= 0.9) & known[1:] & known[:-1]].tolist()
        rows[name] = np.mean(figures, axis=0)
    table = pd.DataFrame(rows, ["NMI", "F1", "peer's NMI", "peer's F1"]).T
    print(table.round(3).to_string())
    behind = table.index[(table.iloc[:, :2].to_numpy() < table.iloc[:, 2:].to_numpy()).any(axis=1)].tolist()
    return all(
        [
            verdict(not behind, f"at or above the best peer on each; behind on {behind or 'none'}"),
            verdict(np.mean(sure) >= 0.9, f"{np.mean(sure):.1%} of {len(sure):,} moves given 0.9 are real"),
        ]
    )


def still() -> bool:
    results = []
    for options in ({}, {"degree": 4}, {"mixing": 0.45, "degree": 8}, {"absent": 0.3}, {"lasting": 0.6}):
        histories = [track(moving_groups(**options, move=0, seed=seed).networks) for seed in SEEDS]
        rate = np.mean([len(each.movers) / len(each.timeline.later) for each in histories])
        results.append(verdict(rate <= 0.002, f"{rate:.3%} of nodes a period move when none does, {options}"))
    return all(results)


def _timed_track(options: dict) -> tuple[float, float]:
    """CPU seconds, and the peak of memory in GB."""
    track(moving_groups(60, 3, 2).networks)
    networks = moving_groups(**options).networks
    return cpu_timed(lambda: track(networks))[1], peak_bytes() / 1e9


def speed() -> bool:
    seconds, gigabytes = in_new_process(_timed_track, LARGE)
    networks = moving_groups(**LARGE).networks
    peer = cpu_timed(lambda: multislice(networks, 1))[1]
    is_quick = verdict(
        seconds <= peer, f"20 periods of 50,000 edges: {seconds:.1f} s, and multislice {peer:.1f} s"
    )
    return verdict(gigabytes < 1.5, f"{gigabytes:.2f} GB at most") and is_quick


def growth() -> bool:
    few, many = (_timed_track({"n": 1000, "c": 20, "degree": 8, "periods": each})[0] for each in (10, 100))
    return verdict(many <= 12 * few, f"ten times the periods: {many / few:.1f} times {few:.1f} s")


def main() -> int:
    parser = parser_for(__doc__, ("accuracy", "still", "speed", "growth"))
    parser.add_argument("--football", type=Path, metavar="FOLDER")
    args = parser.parse_args()
    parts = {"accuracy": lambda: accuracy(args.football), "still": still, "speed": speed, "growth": growth}
    met = [parts[name]() for name in args.parts]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())

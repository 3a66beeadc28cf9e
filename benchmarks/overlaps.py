"""How accurate the firm overlaps are, and how long they take. Exits with status 1 if a target is missed.

    python benchmarks/overlaps.py [--lfr FOLDER] [--labelled FOLDER] [--circles FOLDER] [--no-speed]

Each folder holds files NAME.edges.csv.gz (source,target). Beside each, --lfr and --labelled need
NAME.groups.csv.gz (node,group), a row for each membership, and --circles NAME.circles.csv.gz (id,circle).
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from inputs import edge_files, with_groups
from measuring import parser_for, timed, verdict

from spaem_core import Fit, Network, find_levels, fit
from spaem_core.evaluation.measures import best_matching, cover_of, onmi, shared_members
from spaem_core.evaluation.methods import slpa
from spaem_core.evaluation.planted import overlaps
from spaem_core.model.membership.probability import membership_probability
from spaem_core.network import Bools, Floats

RULES = ("ratio", "firm")
SEEDS = range(10)
# ONMI of the covers that others published with these networks. OSLOM ran with -fast, so its are floors.
STORED_PEERS = {
    "n700_om2_on140": ("OSLOM", 0.93),
    "n700_om3_on140": ("OSLOM", 0.70),
    "n700_om3_on280": ("OSLOM", 0.43),
    "n700_om5_on140": ("OSLOM", 0.48),
    "svinet": ("SVINET", 0.89),
}
SLPA_THRESHOLDS = 0.05, 0.1, 0.2, 0.3, 0.4, 0.5
LISTED = 0.05  # less likely memberships are so many, and so easy, that they would hide a calibration error


def planted_scores(mu: float, overlapping: float) -> pd.DataFrame:
    rows = []
    for seed in SEEDS:
        truth = overlaps(mu, overlapping, seed=seed)
        result, real = fit(truth.network, truth.c, seed=seed), truth.cover.sum(axis=0) > 1
        for rule in RULES:
            cover = result.cover(rule)
            flagged = cover.sum(axis=0) > 1
            hits = (flagged & real).sum()
            precision, f1 = hits / max(flagged.sum(), 1), 2 * hits / max(flagged.sum() + real.sum(), 1)
            rows.append((rule, flagged.mean(), precision, f1, onmi(cover, truth.cover)))
    return pd.DataFrame(rows, columns=["rule", "flagged", "precision", "F1", "ONMI"]).groupby("rule").mean()


def planted() -> bool:
    print(f"1,000 nodes in 10 groups, mean degree 20, 100 nodes in two; means of {len(SEEDS)} networks")
    scores = pd.concat({mu: planted_scores(mu, 0.1) for mu in (0.1, 0.2, 0.3)}, names=["mu"])
    print(scores.round(3))
    none, firm = planted_scores(0.2, 0).flagged, scores.loc[0.2, "firm"]
    print(f"With no overlap, at mu = 0.2: ratio flags {none['ratio']:.1%} and firm {none['firm']:.1%}")
    met = firm.precision >= 0.95 and firm.F1 >= 0.95 and none["firm"] <= 0.02
    return verdict(met, "at mu = 0.2, precision and F1 of 0.95, and at most 2% flagged when none overlap")


def best_slpa(network: Network, truth: Bools) -> float:
    """At the threshold that suits it best, chosen with the answer in hand."""
    counts = slpa.label_counts(network, 0, lambda _: None)
    return max(onmi(slpa.groups_at(network, counts, each).cover, truth) for each in SLPA_THRESHOLDS)


def second_memberships(result: Fit, truth: Bools) -> tuple[Floats, Bools]:
    """The probability of each, and whether the node is in the true group paired with that community."""
    entries = result.membership_probability().tocoo()
    kept = (entries.col != result.labels[entries.row]) & (entries.data >= LISTED)
    group = best_matching(shared_members(result.cover("firm"), truth))[entries.col[kept]]
    return entries.data[kept], (group >= 0) & truth[group, entries.row[kept]]


def lfr(folder: Path) -> bool:
    print("ONMI on LFR networks, at the default level")
    rows, seconds = {}, []
    for name, network, known in with_groups(folder):
        truth = known.toarray()
        result = find_levels(network).default
        peer, stored = STORED_PEERS.get(name, ("", np.nan))
        rows[name] = {"groups": len(truth), "c": result.c}
        rows[name] |= {rule: onmi(result.cover(rule), truth) for rule in RULES}
        rows[name] |= {"SLPA": best_slpa(network, truth), "stored": stored, "by": peer}
        seconds.append(second_memberships(result, truth))
    scores = pd.DataFrame.from_dict(rows, orient="index")
    print(scores.round(3), f"\nMean: firm {scores.firm.mean():.3f}, SLPA {scores.SLPA.mean():.3f}")
    is_ahead = (scores.firm > scores[["SLPA", "stored"]].max(axis=1)).all()
    accurate = verdict(scores.firm.mean() >= 0.87 and is_ahead, "a mean of 0.87, and above the peers on each")

    given, real = map(np.concatenate, zip(*seconds, strict=True))
    error = np.abs(np.bincount(np.minimum(given * 10, 9).astype(int), given - real)).sum() / len(given)
    sure = real[given >= 0.9]
    print(f"Of {len(sure):,} second memberships given 0.9 or more, {sure.mean():.1%} are real")
    print(f"Calibration error, in ten bins of the {len(given):,} given {LISTED} or more: {error:.3f}")
    return verdict(sure.mean() >= 0.9 and error <= 0.1, "90% real, and an error of at most 0.10") and accurate


def disjoint(folder: Path) -> bool:
    print("ONMI where the known groups do not overlap, at the true c, on the nodes that have a group")
    rows = {}
    for name, network, known in with_groups(folder):
        truth = known.toarray()
        if truth.sum(axis=0).max() == 1:
            result, grouped = fit(network, len(truth)), truth.any(axis=0)
            covers = {"main": cover_of(result.labels).toarray()} | {r: result.cover(r) for r in RULES}
            rows[name] = {key: onmi(cover[:, grouped], truth[:, grouped]) for key, cover in covers.items()}
    scores = pd.DataFrame(rows).T.assign(lost=lambda table: table.main - table.firm)
    scores.loc["mean"] = scores.mean()
    print(scores.round(3))
    return verdict(scores.lost["mean"] <= 0.03, "at most 0.03 lost to false overlaps")


def ego_network(edges_file: Path) -> tuple[Network, Bools]:
    """The network with all its nodes, those in no circle or with no edge too, and its circles."""
    edges = pd.read_csv(edges_file)
    members = pd.read_csv(edges_file.with_name(edges_file.name.replace(".edges.", ".circles.")))
    ids = pd.Index(np.union1d(members.id, edges.to_numpy()))
    network = Network.from_edges(list(map(str, ids)), *(ids.get_indexer(edges[end]) for end in edges))
    return network, pd.crosstab(members.circle, members.id).reindex(columns=ids, fill_value=0).to_numpy() > 0


def circles(folder: Path) -> bool:
    print("ONMI with people's own circles, at the true c; means of 5 seeds")
    rows = {}
    for path in edge_files(folder):
        network, truth = ego_network(path)
        fits = [fit(network, len(truth), seed=seed) for seed in range(5)]
        rows[path.name] = {rule: np.mean([onmi(f.cover(rule), truth) for f in fits]) for rule in RULES}
    scores = pd.DataFrame(rows).T
    scores.loc["mean"] = scores.mean()
    print(scores.round(3))
    return verdict(scores.firm["mean"] >= 0.324, "a mean within 0.01 of release 1.0's 0.334")


def time_against_fit(n: int, c: int) -> float:
    network = overlaps(0.3, n=n, c=c).network
    result, fitting = timed(lambda: fit(network, c))
    weighing = timed(lambda: membership_probability(network, result.ties, compiled=True), 3)[1]
    print(f"  {network.n_edges:>9,} edges, c = {c:>5,}: {weighing:.3f} s against {fitting:.2f} s")
    return weighing / fitting


def speed() -> bool:
    print("Seconds for the probabilities, against the default fit that they follow")
    ratios = [time_against_fit(n, c) for n, c in ((1000, 10), (10_000, 50), (100_000, 70), (100_000, 2000))]
    return verdict(max(ratios) <= 1, "no slower than the fit")


def main() -> int:
    parser = parser_for(__doc__)
    parser.add_argument("--lfr", type=Path, metavar="FOLDER", help="LFR networks with overlapping groups")
    parser.add_argument("--labelled", type=Path, metavar="FOLDER", help="real networks with known groups")
    parser.add_argument("--circles", type=Path, metavar="FOLDER", help="ego networks with known circles")
    parser.add_argument("--no-speed", action="store_true", help="leave out the timings")
    given = parser.parse_args()
    parts = (lfr, given.lfr), (disjoint, given.labelled), (circles, given.circles)
    met = [planted(), *(part(folder) for part, folder in parts if folder), given.no_speed or speed()]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())

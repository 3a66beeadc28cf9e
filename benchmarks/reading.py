"""Reading edges, and building networks from tables, against plain pandas and scikit-learn code."""

import sys
import tempfile
import threading
import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
from measuring import in_new_process, timed, verdict

from spaem_core import read_network

EDGES, NODES = 1_000_000, 100_000
PAPERS, AUTHORS = 20_000, 40_000
ROWS, COLUMNS = 5_000, 200


def edge_lists(rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    numbers = pd.DataFrame(rng.integers(NODES, size=(EDGES, 2)), columns=["source", "target"])
    names = ("gene" + numbers.astype(str)).assign(weight=rng.random(EDGES).round(3) + 0.001)
    return {
        "numbers": numbers,
        "names and weights": names,
        "quoted, with commas": names.assign(source=names.source + ", x"),
        "with type and year": names.assign(
            type=rng.choice(["a", "b"], EDGES), year=rng.integers(1990, 2020, EDGES)
        ),
    }


def papers(rng: np.random.Generator) -> pd.DataFrame:
    teams = [(AUTHORS * rng.random(size) ** 2).astype(int) for size in rng.geometric(0.2, PAPERS)]
    return pd.DataFrame(
        {
            "Authors": ["; ".join(f"Author{i} A." for i in set(team)) for team in teams],
            "Title": [f"On the subject of paper {i}" for i in range(PAPERS)],
            "Year": rng.integers(1990, 2025, PAPERS),
            "Source title": [f"Journal {i}" for i in rng.integers(300, size=PAPERS)],
            "Cited by": rng.geometric(0.05, PAPERS),
            "DOI": [f"10.0000/{i}" for i in range(PAPERS)],
        }
    )


def measurements(rng: np.random.Generator) -> pd.DataFrame:
    values = rng.normal(size=(8, COLUMNS))[rng.integers(8, size=ROWS)] + 2 * rng.normal(size=(ROWS, COLUMNS))
    table = pd.DataFrame(values).add_prefix("gene")
    table.insert(0, "cell", [f"cell{i}" for i in range(ROWS)])
    return table


def plain_coauthors(path: Path) -> pd.Series:
    names = pd.read_csv(path).Authors.str.split("; ").explode().rename_axis("paper").reset_index()
    names["weight"] = 1 / (names.groupby("paper").Authors.transform("size") - 1)
    pairs = names.merge(names[["paper", "Authors"]], on="paper")
    return pairs[pairs.Authors_x < pairs.Authors_y].groupby(["Authors_x", "Authors_y"]).weight.sum()


def plain_neighbours(path: Path) -> object:
    from sklearn.neighbors import kneighbors_graph
    from sklearn.preprocessing import scale

    nearest = kneighbors_graph(scale(pd.read_csv(path, index_col=0)), 10)
    return nearest.maximum(nearest.T)


def plain_correlations(path: Path) -> pd.Series:
    table = pd.read_csv(path, index_col=0)
    sizes = pd.DataFrame(abs(np.corrcoef(table.T)) - np.eye(COLUMNS), table.columns, table.columns)
    return sizes.where(sizes.rank(axis=1, ascending=False) <= 10).stack().dropna()


def peak_megabytes(path: Path, options: dict[str, str]) -> float:
    """Of the whole process while it reads. It is sampled, since the parent's peak would hide it."""
    reading = threading.Thread(target=partial(read_network, path, **options))
    process, peak = psutil.Process(), 0
    reading.start()
    while reading.is_alive():
        peak = max(peak, process.memory_info().rss)
        time.sleep(0.002)
    return peak / 1e6


def ratio(title: str, ours: partial, theirs: partial) -> float:
    own, other = (timed(each, repeats=5)[1] for each in (ours, theirs))
    print(f"{title:22} read_network {own:.2f} s, plain code {other:.2f} s: {own / other:.1f} times")
    return own / other


def main() -> int:
    rng = np.random.default_rng(0)
    builds = {
        "co-authors": (papers(rng), {"members": "Authors"}, plain_coauthors),
        "most alike rows": (cells := measurements(rng), {"similar": "rows"}, plain_neighbours),
        "most alike columns": (cells, {"similar": "columns"}, plain_correlations),
    }
    reading, building, peaks = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        for title, table in edge_lists(rng).items():
            table.to_csv(path, index=False, float_format="%.3f")
            reading.append(ratio(title, partial(read_network, path), partial(pd.read_csv, path, dtype=str)))
        for title, (table, options, plain) in builds.items():
            table.to_csv(path, index=False, float_format="%.3f")
            building.append(ratio(title, partial(read_network, path, **options), partial(plain, path)))
            peaks.append(in_new_process(peak_megabytes, path, options))
            print(f"{'':22} at most {peaks[-1]:.0f} MB")
    verdicts = [
        verdict(max(reading) <= 4, "edges in 4 times the time of pandas"),
        verdict(max(building) < 3, "building in 3 times the time of plain code"),
        verdict(max(peaks) < 1000, "building in 1 GB"),
    ]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())

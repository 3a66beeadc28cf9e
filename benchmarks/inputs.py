"""The files that the benchmarks read and upload."""

import sys
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from scipy import sparse

from spaem_core import Network, read_network
from spaem_core.evaluation.agreement import groups_from_lists


def edge_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.edges.csv.gz")) or sys.exit(f"{folder} holds no NAME.edges.csv.gz.")


def with_groups(folder: Path) -> Iterator[tuple[str, Network, sparse.csr_array]]:
    """Each network's name, the network, and the cover of the known groups in NAME.groups.csv.gz."""
    for path in edge_files(folder):
        name, network = path.name.removesuffix(".edges.csv.gz"), read_network(path)
        rows = pd.read_csv(folder / f"{name}.groups.csv.gz", dtype=str).dropna()
        groups = groups_from_lists(network, rows.groupby("group")["node"].apply(list).to_dict())
        yield name, network, groups.cover


def edge_list(network: Network) -> str:
    ends = zip(network.sources.tolist(), network.targets.tolist(), strict=True)
    return "\n".join(f"n{i} n{j}" for i, j in ends)

"""A network's edges as a file should list them: with their direction, and their other columns."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spaem_core.network.arrays import Floats, Ints
from spaem_core.network.edge_rows import EdgeRows
from spaem_core.network.graph import Network


@dataclass(frozen=True, eq=False)
class ListedEdges:
    """A line for each edge, or several where its directions or its columns differ."""

    edges: Ints  # positions among the network's edges, in order
    sources: Ints
    targets: Ints
    weights: Floats
    columns: dict[str, pd.Categorical]


def listed_edges(network: Network) -> ListedEdges:
    rows = network.edge_rows
    if rows is None and network.arcs is None:
        return ListedEdges(np.arange(network.n_edges), network.sources, network.targets, network.weights, {})
    if rows is None:
        tails, heads = np.asarray(network.arcs)
        rows = EdgeRows(network.edges_between(tails, heads), tails > heads, np.asarray(network.arc_weights))
    if network.arcs is None:
        rows = _in_one_direction(rows)
    cells = {name: rows.column(name) for name in rows.columns}
    keys = [rows.edges, rows.backward, *(codes for _, codes in cells.values())]
    order = np.lexsort((rows.weights, *keys[::-1]))
    starts = np.flatnonzero(np.any([np.diff(key[order].astype(int), prepend=-1) for key in keys], axis=0))
    first, weights = order[starts], np.add.reduceat(rows.weights[order], starts)
    sources, targets = rows.ends(network.sources, network.targets)
    return ListedEdges(
        rows.edges[first],
        sources[first],
        targets[first],
        np.ones(len(first)) if rows.merging == "unweighted" else weights,
        {name: pd.Categorical.from_codes(codes[first], values) for name, (values, codes) in cells.items()},
    )


def _in_one_direction(rows: EdgeRows) -> EdgeRows:
    """Each edge runs as most of its weight was listed. A mirrored list loses the rows that only repeat."""
    turned = np.bincount(rows.edges, np.where(rows.backward, rows.weights, -rows.weights)) > 0
    if rows.merging == "mirrored":
        return rows.take(rows.backward == turned[rows.edges])
    return replace(rows, backward=turned[rows.edges])

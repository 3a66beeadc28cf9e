"""Networks of names that share a record, as the authors of a paper do."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from spaem_core.lazy import cached_property
from spaem_core.network.arrays import Ints, pair_keys
from spaem_core.network.edge_rows import EdgeRows
from spaem_core.network.graph import Network
from spaem_core.network.null_model import NullModel

_REPAIRS = 10


def pairs_within(records: Ints) -> tuple[Ints, Ints]:
    """Every two positions that hold the same number. The numbers must be in order."""
    places = np.arange(len(records))
    later = np.searchsorted(records, records, side="right") - places - 1
    first = np.repeat(places, later)
    return first, first + 1 + np.arange(len(first)) - np.repeat(np.cumsum(later) - later, later)


@dataclass(frozen=True, eq=False)
class ShuffledRecords(NullModel):
    """The names change places among the records. Records keep their sizes, and names their counts.

    The records are read back from the network's own rows, so that they follow every filter and edit.
    """

    network: Network

    def for_network(self, network: Network) -> ShuffledRecords | None:
        has_records = network.edge_rows is not None and network.edge_rows.records is not None
        return ShuffledRecords(replace(network, null_model=None)) if has_records else None

    def sample(self, rng: np.random.Generator) -> Network:
        network, (records, names, ends) = self.network, self._places
        assert network.edge_rows is not None
        names = rng.permutation(names)
        # A name that has come twice into one record changes places again.
        for _ in range(_REPAIRS):
            keys = pair_keys(records, names, network.n_nodes)
            order = np.argsort(keys)
            twice = order[1:][np.diff(keys[order]) == 0]
            if not len(twice):
                break
            moved = np.union1d(twice, rng.integers(len(names), size=2 * len(twice)))
            names[moved] = rng.permutation(names[moved])
        sources, targets = names[ends]
        shuffled = Network.from_edges(network.nodes, sources, targets, network.edge_rows.weights)
        return shuffled.without_weights() if network.edge_rows.merging == "unweighted" else shuffled

    @cached_property
    def _places(self) -> tuple[Ints, Ints, Ints]:
        """The record and the name at each place in the lists, and the two places that each row joins."""
        network, rows = self.network, self.network.edge_rows
        assert rows is not None and rows.records is not None
        ends = np.array([network.sources[rows.edges], network.targets[rows.edges]])
        places, joined = np.unique(pair_keys(rows.records, ends, network.n_nodes), return_inverse=True)
        return places // network.n_nodes, places % network.n_nodes, joined.reshape(2, -1)


def with_records(network: Network, records: Ints, rows: EdgeRows | None = None) -> Network:
    """The network, knowing which record each of its own rows, or of these `rows`, came from."""
    rows = network.edge_rows if rows is None else rows
    assert rows is not None
    network = replace(network, edge_rows=replace(rows, records=records), null_model=None)
    return replace(network, null_model=ShuffledRecords(network))

"""How alike two groupings of the same nodes are, and how modular one is.

A partition is an array of labels, one a node. A cover is a dense or sparse boolean array of shape
(groups, n), in which a node may be in several groups or in none. Nothing here builds an n × n array.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import min_weight_full_bipartite_matching
from scipy.special import entr

from spaem_core.network import Bools, Floats, InputError, Ints, Network

Cover: TypeAlias = Bools | sparse.csr_array

_PAIRS_AT_ONCE = 2_000_000


def cover_of(labels: Ints) -> sparse.csr_array:
    """A partition as a cover, in which a node labelled −1 is in no group."""
    members = np.flatnonzero(labels >= 0)
    shape = (int(labels.max(initial=-1)) + 1, len(labels))
    return sparse.csr_array((np.ones(len(members), dtype=bool), (labels[members], members)), shape=shape)


def shared_members(a: Cover, b: Cover) -> sparse.csr_array:
    """(groups of a, groups of b): how many nodes each pair of groups has in common."""
    rows, columns = _counting_covers(a, b)
    return sparse.csr_array(rows @ columns.T)


def confusion(a: ArrayLike, b: ArrayLike) -> sparse.coo_array:
    """How many nodes have each label of a (rows) and each label of b (columns), in sorted order."""
    rows, columns = (np.unique(np.asarray(labels), return_inverse=True)[1] for labels in (a, b))
    _require_same_nodes(len(rows), len(columns))
    table = sparse.coo_array((np.ones(len(rows), dtype=np.int64), (rows, columns)))
    table.sum_duplicates()
    return table


def best_matching(table: Ints | sparse.sparray) -> Ints:
    """For each row of counts, its column in the one-to-one matching with the largest sum, or −1."""
    entries = sparse.coo_array(table)
    matching = np.full(entries.shape[0], -1)
    # A pair that has no rival needs no search, and separate pieces make thousands of those.
    is_alone = (np.bincount(entries.row)[entries.row] == 1) & (np.bincount(entries.col)[entries.col] == 1)
    matching[entries.row[is_alone]] = entries.col[is_alone]
    if is_alone.all():
        return matching
    rows, row_at = np.unique(entries.row[~is_alone], return_inverse=True)
    columns, column_at = np.unique(entries.col[~is_alone], return_inverse=True)
    # Of equal matchings, the one among the first rows and columns wins. Together these add less than 1.
    earliness = (1 - row_at / len(rows)) * (1 - column_at / len(columns)) / (len(rows) + 1)
    # SciPy matches every row, so each gets a spare column. A weight of 0 would count as no entry.
    places = row_at.astype(np.int32), column_at.astype(np.int32)
    contested = sparse.csr_array((entries.data[~is_alone] + earliness + 1, places))
    choices = sparse.hstack([contested, sparse.eye_array(len(rows), format="csr")], format="csr")
    matched, chosen = min_weight_full_bipartite_matching(choices, maximize=True)
    is_real = chosen < len(columns)
    matching[rows[matched[is_real]]] = columns[chosen[is_real]]
    return matching


def accuracy(a: ArrayLike, b: ArrayLike) -> float:
    """The fraction of nodes that agree under the best one-to-one matching of groups."""
    table = confusion(a, b)
    return float(table.data[best_matching(table)[table.row] == table.col].sum() / table.sum())


def nmi(a: ArrayLike, b: ArrayLike) -> float:
    """Mutual information of two partitions, over the mean of their entropies."""
    table = confusion(a, b)
    if table.shape == (1, 1):
        return 1.0
    n = table.sum()
    both = entr(table.sum(axis=0) / n).sum() + entr(table.sum(axis=1) / n).sum()
    return float(np.clip(2 * (both - entr(table.data / n).sum()) / both, 0, 1))


def ari(a: ArrayLike, b: ArrayLike) -> float:
    """The adjusted Rand index: agreement on which pairs of nodes are together, corrected for chance."""
    table = confusion(a, b)
    in_both, in_a, in_b, total = (
        int(np.sum(counts * (counts - 1) // 2))
        for counts in (table.data, table.sum(axis=1), table.sum(axis=0), table.sum())
    )
    if in_both == in_a == in_b:
        return 1.0
    by_chance = in_a * in_b / total
    return (in_both - by_chance) / ((in_a + in_b) / 2 - by_chance)


def onmi(a: Cover, b: Cover) -> float:
    """Overlapping NMI (McDaid, Greene and Hurley, 2011), normalised by the larger entropy."""
    a, b = _counting_covers(a, b)
    n = a.shape[1]
    size_a, size_b, shared = a.sum(axis=1), b.sum(axis=1), shared_members(a, b)
    entropy_a, entropy_b = _membership_entropy(size_a, n), _membership_entropy(size_b, n)
    gain_a, gain_b = np.zeros(len(size_a)), np.zeros(len(size_b))
    step = max(1, _PAIRS_AT_ONCE // max(len(size_b), 1))
    for rows in (slice(start, start + step) for start in range(0, len(size_a), step)):
        both = shared[rows].toarray()
        only_a, only_b = size_a[rows, None] - both, size_b - both
        alike = entr(both / n) + entr((n - both - only_a - only_b) / n)
        unlike = entr(only_a / n) + entr(only_b / n)
        # A group predicts its complement perfectly, which must not count as a match.
        gain = entropy_a[rows, None] + entropy_b - np.where(alike >= unlike, alike + unlike, np.inf)
        gain_a[rows], gain_b = gain.max(axis=1, initial=0), np.maximum(gain_b, gain.max(axis=0))
    information = (gain_a.sum() + gain_b.sum()) / 2
    largest = max(entropy_a.sum(), entropy_b.sum())
    return float(min(information / largest, 1)) if largest > 0 else 1.0


def omega(a: Cover, b: Cover) -> float:
    """The Omega index (Collins and Dent, 1988): agreement on how many groups each pair of nodes shares.

    It is corrected for chance, and equals the ARI on partitions. Its time grows with the square of the
    number of distinct combinations of memberships.
    """
    pairs = _pairs_by_shared_groups(*_counting_covers(a, b))
    if np.trace(pairs) == pairs.sum():
        return 1.0
    pairs = pairs / pairs.sum()
    by_chance = pairs.sum(axis=0) @ pairs.sum(axis=1)
    return float((np.trace(pairs) - by_chance) / (1 - by_chance))


def modularity(network: Network, labels: Ints) -> float:
    """Newman's weighted Q. A node labelled −1 counts as a group of its own."""
    alone = labels.max() + 1 + np.arange(len(labels))
    labels = np.where(labels >= 0, labels, alone)
    inside = network.weights[labels[network.sources] == labels[network.targets]].sum()
    volumes = np.bincount(labels, network.adjacency.sum(axis=1)) / (2 * network.total_weight)
    return float(inside / network.total_weight - volumes @ volumes)


def _pairs_by_shared_groups(a: sparse.csr_array, b: sparse.csr_array) -> Floats:
    """Entry (j, k) counts the ordered pairs of nodes that share j groups of a and k groups of b."""
    base = int(max(a.sum(axis=0).max(), b.sum(axis=0).max())) + 1
    memberships = sparse.csr_array(sparse.vstack([a, b]).T).sorted_indices()
    # Nodes with the same memberships are interchangeable, so one stands for them all.
    seen: dict[bytes, int] = {}
    rows = np.split(memberships.indices, memberships.indptr[1:-1])
    standing_for = [seen.setdefault(row.tobytes(), node) for node, row in enumerate(rows)]
    standing, counts = np.unique(standing_for, return_counts=True)
    kinds = memberships[standing]
    # Scaling a's groups by `base` packs (j, k) into the one number j × base + k.
    scaled = sparse.csr_array(kinds.multiply(np.repeat([base, 1], [a.shape[0], b.shape[0]])).T)

    pairs = -np.bincount(a.sum(axis=0) * base + b.sum(axis=0), minlength=base**2).astype(float)  # i = j
    step = max(1, _PAIRS_AT_ONCE // len(counts))
    for start in range(0, len(counts), step):
        block = (kinds[start : start + step] @ scaled).tocoo()
        pairs += np.bincount(block.data, counts[start + block.row] * counts[block.col], base**2)
    n = a.shape[1]
    pairs[0] += n * (n - 1) - pairs.sum()
    return pairs.reshape(base, base)


def _membership_entropy(sizes: Ints, n: int) -> Floats:
    return entr(sizes / n) + entr(1 - sizes / n)


def _counting_covers(a: Cover, b: Cover) -> tuple[sparse.csr_array, sparse.csr_array]:
    _require_same_nodes(a.shape[1], b.shape[1])
    return sparse.csr_array(a, dtype=np.int64), sparse.csr_array(b, dtype=np.int64)


def _require_same_nodes(n_a: int, n_b: int) -> None:
    if n_a != n_b:
        raise InputError(f"The two groupings must be of the same nodes, but have {n_a} and {n_b}.")
    if n_a == 0:
        raise InputError("There are no nodes to compare.")

"""The attribute values that a community holds more often than chance would have it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import gammaln

from spaem_core.evaluation.agreement import SEPARATOR
from spaem_core.network import Bools, Floats, Ints, Network

SIGNIFICANCE = 0.05  # the chance allowed of any false finding, over all communities and values
_NEGLIGIBLE = 1e-12


@dataclass(frozen=True, eq=False)
class Finding:
    """One value of one attribute, in one community."""

    attribute: str
    value: str
    holders: Ints  # the community's nodes that have the value
    everywhere: int  # how many have it in all communities
    expected: float  # holders, by chance
    log_p: float  # of so many holders or more, times the number of tests; at most 0

    @property
    def is_significant(self) -> bool:
        return bool(self.log_p < np.log(SIGNIFICANCE))


@dataclass(frozen=True, eq=False)
class _Categories:
    values: tuple[str, ...]
    carriers: sparse.csr_array  # (n, values)
    tested: Bools  # (n,): the nodes that a community is taken to be a random draw from


class Enrichment:
    """A hypergeometric test of every value in every community, with Bonferroni's correction.

    `labels` gives each node's community, or −1. A node with no value takes no part in an attribute's tests.
    """

    def __init__(self, network: Network, labels: Ints) -> None:
        self._labels = labels
        self._attributes = {
            name: categories
            for name, values in network.attributes.items()
            if (categories := _categories(values, labels >= 0)) and not _is_side(network, categories)
        }
        n_values = sum(len(categories.values) for categories in self._attributes.values())
        self.n_tests = n_values * len(np.unique(labels[labels >= 0]))
        self._scores = {name: self._score(categories) for name, categories in self._attributes.items()}

    def findings(self, community: int, most: int) -> list[list[Finding]]:
        """For each attribute, the `most` values that the community is richest in. The richest come first."""
        members = np.flatnonzero(self._labels == community)
        found = [self._findings(name, community, members, most) for name in self._attributes]
        return sorted(filter(None, found), key=lambda findings: findings[0].log_p)

    def _score(self, categories: _Categories) -> tuple[Ints, Ints, Ints, Floats, Floats]:
        """For each value that occurs in a community: the two, and its total, expected count and log p."""
        entries = categories.carriers.tocoo()
        pairs, counts = np.unique(
            self._labels[entries.row].astype(np.int64) * len(categories.values) + entries.col,
            return_counts=True,
        )
        communities, values = np.divmod(pairs, len(categories.values))
        sizes = np.bincount(self._labels[categories.tested])[communities]
        totals, population = categories.carriers.sum(axis=0)[values], int(categories.tested.sum())
        expected = sizes * (totals / population)
        log_p = np.zeros(len(pairs))
        rich = counts > expected
        log_p[rich] = log_upper_tail(counts[rich], sizes[rich], totals[rich], population)
        return communities, values, totals, expected, log_p

    def _findings(self, attribute: str, community: int, members: Ints, most: int) -> list[Finding]:
        communities, values, totals, expected, log_p = self._scores[attribute]
        categories = self._attributes[attribute]
        own = np.arange(*np.searchsorted(communities, [community, community + 1]))
        carriers = categories.carriers[members].tocoo()
        return [
            Finding(
                attribute,
                categories.values[values[at]],
                members[carriers.row[carriers.col == values[at]]],
                int(totals[at]),
                float(expected[at]),
                min(0.0, float(log_p[at] + np.log(self.n_tests))),
            )
            for at in own[np.lexsort((-expected[own], log_p[own]))[:most]]
        ]


def log_upper_tail(hits: Ints, draws: Ints, marked: Ints, population: int) -> Floats:
    """ln P(X ≥ hits) for a hypergeometric X, where `hits` is above its mean, so that the terms fall.

    SciPy's `hypergeom.sf` underflows on large networks, and its `logsf` loops in Python.
    """
    k, n, total = (np.asarray(counts, dtype=float) for counts in (hits, draws, marked))
    first = _log_choose(total, k) + _log_choose(population - total, n - k) - _log_choose(population, n)
    term, tail = np.ones(len(k)), np.ones(len(k))
    while (term > _NEGLIGIBLE).any():
        term = term * (total - k) * (n - k) / ((k + 1) * (population - total - n + k + 1))
        tail, k = tail + term, k + 1
    return first + np.log(tail)


def _log_choose(n: Floats | int, k: Floats) -> Floats:
    return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)


def _categories(cells: Sequence[str], is_member: Bools) -> _Categories | None:
    """The values that several members share, or None if the cells are names or measurements."""
    parts = {cell: {part.strip() for part in cell.split(SEPARATOR)} - {""} for cell in set(cells)}
    distinct = set().union(*parts.values())
    if any(map(_is_fraction, distinct)):
        return None
    pairs = [(node, value) for node in np.flatnonzero(is_member).tolist() for value in parts[cells[node]]]
    shared = sorted(value for value, count in Counter(value for _, value in pairs).items() if count > 1)
    if not shared:
        return None
    column = {value: index for index, value in enumerate(shared)}
    nodes, columns = np.array([(node, column[value]) for node, value in pairs if value in column]).T
    carriers = sparse.csr_array((np.ones(len(nodes), np.int64), (nodes, columns)), (len(cells), len(shared)))
    # With one value the attribute is a tick, and a blank means "no" where otherwise it means "unknown".
    has_value = np.array([bool(parts[cell]) for cell in cells]) | (len(distinct) == 1)
    return _Categories(tuple(shared), carriers, is_member & has_value)


def _is_fraction(text: str) -> bool:
    try:
        return float(text) % 1 > 0
    except ValueError:
        return False


def _is_side(network: Network, categories: _Categories) -> bool:
    """Whether the attribute only says which side of a two-mode network a node is on."""
    if network.sides is None or len(categories.values) != 2:
        return False
    entries = categories.carriers.tocoo()
    return len(np.unique(entries.col == network.sides[entries.row])) == 1

"""A fitted model, and everything that follows from it without a new fit."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, fields
from typing import Any, TypeVar, get_args

import numpy as np
from scipy import sparse

from spaem_core.lazy import cached_property
from spaem_core.model import arguments
from spaem_core.model.membership.probability import membership_probability
from spaem_core.model.options import EVEN_ODDS, PAPER_THRESHOLD, Rule, epsilon_for
from spaem_core.model.overlap import firm_members, ratio_members
from spaem_core.model.sparse_rows import row_fractions, row_largest
from spaem_core.network import Bools, Floats, Ints, Network

Array = TypeVar("Array", bound=np.ndarray)

AGREEMENT = 0.5  # two starts agree if their LL, at mean weight 1, differs by less
_EDGES_AT_ONCE = 20_000
_SIZES_SHOWN = 12


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """π and β for one network and one c, as numbers only. `spaem_core.Fit` adds tables, pictures and files.

    It is read-only, and keeps nothing of size c × n: `u` and `beta` are built each time they are read.
    """

    network: Network
    ties: sparse.csr_array
    log_likelihood: float
    converged: bool
    starts: int = 1
    starts_agreeing: int = 1
    weights_are_counts: bool = False
    steadiness: Floats | None = None  # (c,), for a level: how well each community survives noise

    def __post_init__(self) -> None:
        object.__setattr__(self, "ties", _frozen_matrix(sparse.csr_array(self.ties, dtype=float, copy=True)))
        if self.steadiness is not None:
            object.__setattr__(self, "steadiness", _frozen(np.array(self.steadiness, dtype=float)))

    def __reduce__(self) -> tuple[Any, ...]:
        # Leaves the cached arrays behind, and makes the copy read-only too.
        values = tuple(getattr(self, each.name) for each in fields(self))
        return type(self), values

    def __repr__(self) -> str:
        sizes = np.bincount(self.labels[self.labels >= 0], minlength=self.c).tolist()
        listed = ", ".join(map(str, sizes[:_SIZES_SHOWN])) + ", ..." * (self.c > _SIZES_SHOWN)
        return (
            f"Fit(c={self.c}, nodes={self.network.n_nodes}, edges={self.network.n_edges}, sizes=[{listed}], "
            f"log_likelihood={self.log_likelihood:.6g}, converged={self.converged})"
        )

    @property
    def c(self) -> int:
        """The number of communities."""
        return int(self.ties.shape[1])

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """(n,): the nodes, in the order of every array."""
        return self.network.nodes

    @cached_property
    def pi(self) -> Floats:
        """(c,): the probability that an edge belongs to each community."""
        return _frozen(self._community_ties / self._community_ties.sum())

    @property
    def u(self) -> Floats:
        """(c, n): u_ri = π_r β_ri."""
        return _frozen(self._dense(self.ties.data / self._community_ties.sum()))

    @property
    def beta(self) -> Floats:
        """(c, n): each row sums to 1. That of an emptied community is even over the nodes with an edge."""
        beta, linked = self._dense(self._stored_beta()), self.network.degrees > 0
        beta[self.pi == 0] = linked / linked.sum()
        return _frozen(beta)

    @cached_property
    def shares(self) -> sparse.csr_array:
        """(n, c): u_ri / Σ_s u_si. The row of a node with no edge is empty."""
        return _frozen_matrix(self._like_ties(row_fractions(self.ties)))

    @cached_property
    def labels(self) -> Ints:
        """(n,): the community of each node's largest u, or −1 for a node with no edge.

        Of equals it is the one with the larger π, so that renumbering the communities moves no node.
        """
        ranks = row_largest(self.ties[:, self._by_size])[0]
        return _frozen(np.where(ranks < 0, -1, self._by_size[ranks]))

    @cached_property
    def main_share(self) -> Floats:
        """(n,): each node's share in the community of its label."""
        return _frozen(row_largest(self.shares)[1])

    def runner_up(self) -> tuple[Ints, Floats]:
        """Each node's second community and its share there, or −1 and 0 if it has none.

        Returns
        -------
        communities, shares : ndarray of shape (n,)

        Examples
        --------
        >>> communities, shares = fit(load_dataset("karate"), c=2).runner_up()
        >>> shares[2].round(2).item()
        0.49
        """
        is_first = self.shares.indices == np.repeat(self.labels, np.diff(self.shares.indptr))
        return row_largest(self._like_ties(np.where(is_first, 0, self.shares.data)))

    def q(self, edges: Ints | slice = slice(None)) -> sparse.csr_array:
        """The probability that an edge belongs to each community.

        Parameters
        ----------
        edges : array of int or slice
            Positions in `network.sources` and `network.targets`; all unless given.

        Returns
        -------
        sparse array of shape (edges, c)

        Examples
        --------
        >>> fit(load_dataset("karate"), c=2).q().shape
        (78, 2)
        """
        sources, targets = self.network.sources[edges], self.network.targets[edges]
        beta = self._like_ties(self._stored_beta())
        # In blocks, because each edge of a hub copies the hub's whole row.
        blocks = [
            slice(start, start + _EDGES_AT_ONCE) for start in range(0, len(sources) or 1, _EDGES_AT_ONCE)
        ]
        joint = sparse.vstack([self.shares[sources[b]].multiply(beta[targets[b]]) for b in blocks], "csr")
        joint.data = row_fractions(joint)
        return joint

    def description_parts(self, epsilon: float | None = None) -> tuple[float, float]:
        """The two parts of H.

        Parameters
        ----------
        epsilon : float, optional
            As in `description_length`.

        Returns
        -------
        data, parameters : float
            The length of the data, and the length of the parameters.

        Examples
        --------
        >>> round(fit(load_dataset("karate"), c=2).description_parts()[0])
        473
        """
        epsilon = epsilon_for(self.network) if epsilon is None else arguments.fraction("epsilon", epsilon)
        unit = 1 if self.weights_are_counts else self.network.weights.mean()
        parameters = np.concatenate([self.pi, self._stored_beta()])
        coded = np.log(parameters[parameters >= epsilon]) - np.log(epsilon)
        return float(-self.log_likelihood / 2 / unit), float(coded.sum())

    def description_length(self, epsilon: float | None = None) -> float:
        """H = −LL/2 + Σ ln(p/ε) over the π and β that are at least ε.

        LL is taken at mean weight 1 unless the weights are counts. An emptied community costs nothing.

        Parameters
        ----------
        epsilon : float, optional
            ε, the precision at which the parameters are coded; 1/(3n) unless given.

        Returns
        -------
        float

        Examples
        --------
        >>> karate = load_dataset("karate")
        >>> fit(karate, c=2).description_length() < fit(karate, c=1).description_length()
        True
        """
        return sum(self.description_parts(epsilon))

    def membership_probability(self) -> sparse.csr_array:
        """The probability that each node is in each community. A row need not sum to 1.

        It takes the main community, `labels`, as given: that entry is the probability of being in any
        community at all. Entries under 0.01 are left out.

        Returns
        -------
        sparse array of shape (n, c)

        Examples
        --------
        >>> probability = fit(load_dataset("karate"), c=2).membership_probability()
        >>> (probability.toarray()[2] > 0.5).tolist()  # member 3
        [True, True]
        """
        return self._membership

    def cover(
        self, rule: Rule = "ratio", threshold: float = PAPER_THRESHOLD, *, certainty: float = EVEN_ODDS
    ) -> Bools:
        """Who is in which community, with overlaps.

        Parameters
        ----------
        rule : "ratio" or "firm"
            The paper's rule, or a cut of `membership_probability`, which allows for stray edges.
        threshold : float
            For "ratio": a node is in each community whose u exceeds this fraction of its largest.
        certainty : float
            For "firm": the probability that an overlap needs. A main community needs 0.5.

        Returns
        -------
        ndarray of bool, of shape (c, n)
            For thousands of communities, `members` holds the same in far less memory.

        Examples
        --------
        >>> cover = fit(load_dataset("karate"), c=2).cover()
        >>> int((cover.sum(axis=0) > 1).sum())
        6
        """
        return self.members(rule, threshold, certainty=certainty).T.toarray(order="C")

    def members(
        self, rule: Rule = "ratio", threshold: float = PAPER_THRESHOLD, *, certainty: float = EVEN_ODDS
    ) -> sparse.csr_array:
        """Who is in which community, as a sparse array with a row for each node.

        Parameters
        ----------
        rule, threshold, certainty
            As in `cover`.

        Returns
        -------
        sparse array of bool, of shape (n, c)

        Examples
        --------
        >>> members = fit(load_dataset("karate"), c=2).members()
        >>> int((members.sum(axis=1) > 1).sum())
        6
        """
        arguments.one_of("rule", rule, get_args(Rule))
        threshold = arguments.fraction("threshold", threshold, closed=True)
        if rule == "firm":
            return firm_members(self._membership, self.labels, arguments.fraction("certainty", certainty))
        return ratio_members(self.ties, threshold)

    @cached_property
    def _membership(self) -> sparse.csr_array:
        return _frozen_matrix(self._find_membership())

    def _find_membership(self) -> sparse.csr_array:
        in_use = self._by_size[: np.count_nonzero(self.pi)]  # empty communities would dilute the prior
        ranked = membership_probability(self.network, self.ties[:, in_use].sorted_indices())
        return sparse.csr_array((ranked.data, in_use[ranked.indices], ranked.indptr), self.ties.shape)

    @cached_property
    def _by_size(self) -> Ints:
        return np.argsort(-self.pi.round(12), kind="stable")

    @cached_property
    def _community_ties(self) -> Floats:
        return np.bincount(self.ties.indices, self.ties.data, self.c).astype(float)

    def _stored_beta(self) -> Floats:
        return self.ties.data / self._community_ties[self.ties.indices]

    def _like_ties(self, values: Floats) -> sparse.csr_array:
        return sparse.csr_array((values, self.ties.indices, self.ties.indptr), shape=self.ties.shape)

    def _dense(self, values: Floats) -> Floats:
        return self._like_ties(values).T.toarray(order="C")


def _frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array


def _frozen_matrix(matrix: sparse.csr_array) -> sparse.csr_array:
    """Put in canonical form first, so that SciPy never needs to sort it in place."""
    matrix.sum_duplicates()
    if matrix.indices.flags.writeable:
        matrix.eliminate_zeros()
    for array in (matrix.data, matrix.indices, matrix.indptr):
        _frozen(array)
    return matrix

"""A fitted model, and everything that follows from it without a new fit."""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, TypeVar, get_args

import numpy as np
from scipy import sparse

from spaem_core.formats.objects.converted import Converted
from spaem_core.lazy import cached_property
from spaem_core.model import arguments
from spaem_core.model.membership.probability import membership_probability
from spaem_core.model.overlap import as_cover, firm_members, ratio_members
from spaem_core.model.settings import EVEN_ODDS, PAPER_THRESHOLD, Rule, Settings, epsilon_for
from spaem_core.model.sparse_rows import row_fractions, row_largest
from spaem_core.network import Bools, Floats, Ints, Network

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from matplotlib.axes import Axes

    from spaem_core.export.notebook.pictures import InteractiveGraph
    from spaem_core.export.printed_graph import Labels

Array = TypeVar("Array", bound=np.ndarray)

AGREEMENT = 0.5  # two starts agree if their LL, at mean weight 1, differs by less
_EDGES_AT_ONCE = 20_000
_SIZES_SHOWN = 12


@dataclass(frozen=True, eq=False)
class Origin:
    """Where a fit that a public function returned came from."""

    settings: Settings
    converted: Converted | None = None  # the caller's object, unless that was a Network
    levels: Any = None  # the Levels that it is one of
    saved: Any = None  # the saved analysis that it was read from


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """π and β for one network and one c. Communities are numbered by falling π.

    A fit is read-only, and keeps nothing of size c × n: `u` and `beta` are built each time they are read.
    Arrays follow the order of `nodes` and count communities from 0; tables and pictures count from 1.

    Attributes
    ----------
    network : Network
        What was fitted. Its `notes` say what was changed on the way in.
    ties : sparse array of shape (n, c)
        k_ri, the weight of node i's edges that community r explains.
    log_likelihood : float
    converged : bool
    starts, starts_agreeing : int
        How many starts were made, and how many of them ended at this optimum.
    weights_are_counts : bool

    Examples
    --------
    >>> from spaem_core import fit, load_dataset
    >>> result = fit(load_dataset("karate"), c=2)
    >>> result.pi.round(2), result.labels[:4]
    (array([0.53, 0.47]), array([1, 1, 1, 1]))
    """

    network: Network
    ties: sparse.csr_array
    log_likelihood: float
    converged: bool
    starts: int = 1
    starts_agreeing: int = 1
    weights_are_counts: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "ties", _frozen_matrix(sparse.csr_array(self.ties, dtype=float, copy=True)))

    def __reduce__(self) -> tuple[Any, ...]:
        # Leaves the cached arrays behind, and makes the copy read-only too.
        values = tuple(getattr(self, each.name) for each in fields(self))
        return Fit, values, {"origin": self.origin}

    def __repr__(self) -> str:
        sizes = np.bincount(self.labels[self.labels >= 0], minlength=self.c).tolist()
        listed = ", ".join(map(str, sizes[:_SIZES_SHOWN])) + ", ..." * (self.c > _SIZES_SHOWN)
        return (
            f"Fit(c={self.c}, nodes={self.network.n_nodes}, edges={self.network.n_edges}, sizes=[{listed}], "
            f"log_likelihood={self.log_likelihood:.6g}, converged={self.converged})"
        )

    @property
    def origin(self) -> Origin | None:
        """For internal use: the call that returned this fit. It is no field, so a changed copy has none."""
        return vars(self).get("origin")

    @property
    def c(self) -> int:
        """The number of communities."""
        return int(self.ties.shape[1])

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """(n,): your own nodes, in the order of every array. Those of a Network are its names."""
        return self.origin.converted.nodes if self.origin and self.origin.converted else self.network.nodes

    @property
    def names(self) -> tuple[str, ...]:
        """(c,): what pictures and files call the communities: the saved names, or those the app proposes."""
        from spaem_core.export.notebook.presenting import analysis_of

        return analysis_of(self).names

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

        Examples
        --------
        >>> cover = fit(load_dataset("karate"), c=2).cover()
        >>> int((cover.sum(axis=0) > 1).sum())
        6
        """
        arguments.one_of("rule", rule, get_args(Rule))
        threshold = arguments.fraction("threshold", threshold, closed=True)
        if rule == "firm":
            certainty = arguments.fraction("certainty", certainty)
            return as_cover(firm_members(self._membership, self.labels, certainty))
        return as_cover(ratio_members(self.ties, threshold))

    def communities(
        self, rule: Rule | None = None, threshold: float = PAPER_THRESHOLD, *, certainty: float = EVEN_ODDS
    ) -> list[set[Any]]:
        """The communities as sets of your own nodes, which networkx's and CDlib's measures take as they are.

        Parameters
        ----------
        rule : None, "ratio" or "firm"
            None gives a partition, as modularity needs: each node is in its main community, and a node
            with no edge is in a set of its own at the end. A rule gives the overlapping sets of `cover`.
        threshold, certainty
            As in `cover`.

        Returns
        -------
        list of set
            In the communities' order, without any that is empty.

        Examples
        --------
        >>> import networkx as nx
        >>> G = nx.barbell_graph(5, 0)
        >>> round(nx.community.modularity(G, fit(G, c=2).communities()), 2)
        0.45
        """
        from spaem_core.export.notebook.node_sets import overlapping_sets, partition

        if rule is None:
            return partition(self)
        return overlapping_sets(self, self.cover(rule, threshold, certainty=certainty))

    def to_frame(
        self, rule: Rule = "ratio", threshold: float = PAPER_THRESHOLD, *, certainty: float = EVEN_ODDS
    ) -> pd.DataFrame:
        """One row a node: two of its communities, numbered from 1, with their u and share.

        `ratio` is the second u over the first, and `overlapping` follows the rule. Up to c = 50, `u_r`
        and `share_r` follow for every community. A community that a node lacks is left blank.

        Under "ratio" the two are the node's largest. Under "firm" they are communities that it is firmly
        in, and `probability`, `second_probability` and `communities`, a tuple of them all, are added.

        Parameters
        ----------
        rule, threshold, certainty
            As in `cover`.

        Returns
        -------
        pandas.DataFrame

        Examples
        --------
        >>> table = fit(load_dataset("karate"), c=2).to_frame()
        >>> table.node[table.overlapping].tolist()
        ['3', '9', '14', '20', '31', '32']
        """
        from spaem_core.export.notebook.node_frame import node_frame

        return node_frame(self, self.cover(rule, threshold, certainty=certainty), rule)

    def to_networkx(
        self, rule: Rule = "ratio", threshold: float = PAPER_THRESHOLD, *, certainty: float = EVEN_ODDS
    ) -> nx.Graph:
        """A copy of your networkx graph, or else of the network, with the memberships as node attributes.

        `community` is the main one, numbered from 1, or 0 for a node with no edge, and `share` is the
        node's share in it. `communities` lists all of them under the rule, as in "1; 3", and
        `overlapping` says whether those are several. Every one of networkx's writers takes these.

        Parameters
        ----------
        rule, threshold, certainty
            As in `cover`.

        Returns
        -------
        networkx.Graph

        Examples
        --------
        >>> fit(load_dataset("karate"), c=2).to_networkx().nodes["3"]["communities"]
        '1; 2'
        """
        from spaem_core.export.notebook.networkx_graph import networkx_graph

        return networkx_graph(self, self.cover(rule, threshold, certainty=certainty))

    def plot(
        self,
        ax: Axes | None = None,
        *,
        rule: Rule | None = None,
        threshold: float | None = None,
        certainty: float | None = None,
        names: Sequence[str] | None = None,
        labels: Labels = "many",
        legend: bool = True,
    ) -> Axes:
        """Draw the app's picture with matplotlib. An overlapping node is a pie of its shares.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; a new figure unless given.
        rule, threshold, certainty : optional
            As in `cover`. Unless given, they are those of a saved analysis; otherwise the rule is "firm"
            for a level, as in the app, and the paper's for any other fit.
        names : sequence of str, optional
            One for each community, in place of `names`.
        labels : "many", "firm" or "none"
            Which nodes are named: as many as fit, the firm overlaps, or none.
        legend : bool

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> ax = fit(load_dataset("karate"), c=2).plot(rule="firm", names=["Officers", "Mr. Hi"])
        """
        from spaem_core.export.notebook.pictures import plot
        from spaem_core.export.notebook.presenting import analysis_of

        return plot(analysis_of(self, rule, threshold, certainty, names), ax, labels, legend)

    def show(
        self,
        *,
        rule: Rule | None = None,
        threshold: float | None = None,
        certainty: float | None = None,
        names: Sequence[str] | None = None,
        height: int = 520,
    ) -> InteractiveGraph:
        """The app's interactive graph, for a notebook. It needs no connection and no extension.

        Parameters
        ----------
        rule, threshold, certainty, names : optional
            As in `plot`.
        height : int
            In pixels.

        Returns
        -------
        InteractiveGraph
            It appears when it ends a cell, or is passed to `display`.

        Examples
        --------
        >>> graph = fit(load_dataset("karate"), c=2).show(height=400)
        """
        from spaem_core.export.notebook.pictures import interactive_graph
        from spaem_core.export.notebook.presenting import analysis_of

        return interactive_graph(analysis_of(self, rule, threshold, certainty, names), height)

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        table: str | None = None,
        rule: Rule | None = None,
        threshold: float | None = None,
        certainty: float | None = None,
        names: Sequence[str] | None = None,
        title: str | None = None,
        labels: Labels = "many",
    ) -> None:
        """Write any of the app's exports.

        Parameters
        ----------
        path : str or path
            Its extension chooses: .csv, .gexf, .graphml, .png, .svg, .html, or .spaem.json for an
            analysis that the app and `read_analysis` open.
        table : str, optional
            Which table a .csv holds: "nodes" unless given, "edges", "communities", "memberships",
            "overlaps", or "stability" (the intervals from resampling, which takes a while).
        rule, threshold, certainty, names, labels : optional
            As in `plot`.
        title : str, optional
            Of a picture, which otherwise states the finding, or of a saved analysis.

        Returns
        -------
        None

        Examples
        --------
        >>> result = fit(load_dataset("karate"), c=2)
        >>> result.save("karate.gexf")
        >>> result.save("karate-edges.csv", table="edges")
        """
        from spaem_core.export.notebook.files import write_export
        from spaem_core.export.notebook.presenting import analysis_of

        write_export(analysis_of(self, rule, threshold, certainty, names), path, table, title, labels)

    @cached_property
    def _sorted(self) -> Fit:
        assert self.origin and self.origin.converted
        converted = self.origin.converted
        return replace(self, network=converted.network, ties=self.ties[np.argsort(converted.positions)])

    @cached_property
    def _membership(self) -> sparse.csr_array:
        if self.origin and (converted := self.origin.converted):
            return _frozen_matrix(self._sorted.membership_probability()[converted.positions])
        ranked = membership_probability(self.network, self.ties[:, self._by_size].sorted_indices())
        return _frozen_matrix(ranked[:, np.argsort(self._by_size)])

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


def with_origin(found: Fit, origin: Origin) -> Fit:
    """A fit as its caller gets it, in the order of the caller's nodes."""
    if converted := origin.converted:
        result = replace(found, network=converted.reordered, ties=found.ties[converted.positions])
    else:
        result = object.__new__(Fit)
        vars(result).update(vars(found))  # shares the arrays, and what has been worked out
    vars(result)["origin"] = origin
    return result


def sorted_fit(result: Fit) -> Fit:
    """The same fit on the network sorted by name, which is the one that the app would make."""
    return result._sorted if result.origin and result.origin.converted else result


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

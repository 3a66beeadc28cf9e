"""The public Fit: the model's numbers in the caller's order, with tables, pictures and files.

The methods import what draws when they are called, so that importing spaem_core stays quick.
"""

from __future__ import annotations

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.analysis.settings import Settings
from spaem_core.api.origin import Origin
from spaem_core.formats.objects.converted import Converted
from spaem_core.lazy import cached_property
from spaem_core.model.fit import Fit as NumericalFit
from spaem_core.model.options import EVEN_ODDS, PAPER_THRESHOLD, Rule

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd
    from matplotlib.axes import Axes

    from spaem_core.api.pictures import InteractiveGraph
    from spaem_core.export.printed_graph import Labels


@dataclass(frozen=True, eq=False, repr=False)
class Fit(NumericalFit):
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

    def __reduce__(self) -> tuple[Any, ...]:
        return *super().__reduce__(), {"origin": self.origin}

    @property
    def origin(self) -> Origin | None:
        """For internal use: the call that returned this fit. It is no field, so a changed copy has none."""
        return vars(self).get("origin")

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """(n,): your own nodes, in the order of every array. Those of a Network are its names."""
        return self._converted.nodes if self._converted else self.network.nodes

    @property
    def names(self) -> tuple[str, ...]:
        """(c,): what pictures and files call the communities: the saved names, or those the app proposes."""
        return analysis_of(self).names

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
        from spaem_core.api.node_sets import overlapping_sets, partition

        if rule is None:
            return partition(self)
        return overlapping_sets(self, self.members(rule, threshold, certainty=certainty))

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
        from spaem_core.api.node_frame import node_frame

        return node_frame(self, self.members(rule, threshold, certainty=certainty), rule)

    def to_networkx(
        self,
        rule: Rule = "ratio",
        threshold: float = PAPER_THRESHOLD,
        *,
        certainty: float = EVEN_ODDS,
        directed: bool = False,
    ) -> nx.Graph:
        """A copy of your networkx graph, or else of the network, with the memberships as node attributes.

        `community` is the main one, numbered from 1, or 0 for a node with no edge, and `share` is the
        node's share in it. `communities` lists all of them under the rule, as in "1; 3", and
        `overlapping` says whether those are several. Every one of networkx's writers takes these.

        Parameters
        ----------
        rule, threshold, certainty
            As in `cover`.
        directed : bool, default False
            For a network that was no networkx graph: give the edges as the file listed them, with their
            direction and their other columns. The graph is a MultiDiGraph if some then run side by side.

        Returns
        -------
        networkx.Graph

        Examples
        --------
        >>> fit(load_dataset("karate"), c=2).to_networkx().nodes["3"]["communities"]
        '1; 2'
        """
        from spaem_core.api.networkx_graph import networkx_graph

        return networkx_graph(
            self, self.members(rule, threshold, certainty=certainty), self._converted, directed
        )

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
        from spaem_core.api.pictures import plot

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
        from spaem_core.api.pictures import interactive_graph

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
        from spaem_core.api.files import write_export

        write_export(analysis_of(self, rule, threshold, certainty, names), path, table, title, labels)

    def report(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        rule: Rule | None = None,
        threshold: float | None = None,
        certainty: float | None = None,
        names: Sequence[str] | None = None,
        title: str | None = None,
    ) -> str:
        """A report for a paper: the communities, overlaps and evidence, the methods and the references.

        For a fit that is no level, it first refits a few disturbed copies of the network to measure
        steadiness, and runs the test against chance.

        Parameters
        ----------
        path : str or path, optional
            Also write it there, with the figure: as one .html file, or as .md with a PNG beside it.
        rule, threshold, certainty, names : optional
            As in `plot`.
        title : str, optional
            What the report calls the network.

        Returns
        -------
        str
            Markdown without the figure, which a notebook shows formatted.

        Examples
        --------
        >>> text = fit(load_dataset("karate"), c=2).report("karate.html", title="the karate club")
        >>> text.splitlines()[0]
        '# Communities in the karate club'
        """
        from spaem_core.api.report import report

        analysis = analysis_of(self, rule, threshold, certainty, names)
        # A changed copy has no origin, and a period's fit came from its history's search.
        is_search_known = self.origin is not None and self.origin.names is None
        return report(analysis, path, title, is_search_known=is_search_known)

    @property
    def _converted(self) -> Converted | None:
        return self.origin.converted if self.origin else None

    @cached_property
    def _sorted(self) -> NumericalFit:
        """The same fit on the network sorted by name, which is the one that the app would make."""
        assert self._converted
        ties = self.ties[np.argsort(self._converted.positions)]
        return replace(self, network=self._converted.network, ties=ties)

    def _find_membership(self) -> sparse.csr_array:
        if not self._converted:
            return super()._find_membership()
        return self._sorted.membership_probability()[self._converted.positions]


def public_fit(found: NumericalFit, origin: Origin | None) -> Fit:
    """A fit as its caller gets it, in the order of the caller's nodes."""
    if origin and (converted := origin.converted):
        found = replace(found, network=converted.reordered, ties=found.ties[converted.positions])
    result = object.__new__(Fit)
    vars(result).update(vars(found), origin=origin)  # shares the arrays, and what has been worked out
    return result


def analysis_of(
    result: Fit,
    rule: Rule | None = None,
    threshold: float | None = None,
    certainty: float | None = None,
    names: Sequence[str] | None = None,
) -> Analysis:
    """The fit as the app would show it. An argument that is None keeps its saved value, or its default."""
    from spaem_core.api.presenting import presented

    origin = result.origin or Origin(Settings(c=result.c, weights_are_counts=result.weights_are_counts))
    fitted = result._sorted if origin.converted else result
    return presented(fitted, origin, rule, threshold, certainty, origin.names if names is None else names)

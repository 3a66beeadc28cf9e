"""Who overlaps with what, and why: the one source for the node card, the pies and the Overlaps page."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from spaem_core.analysis.palette import NO_COMMUNITY
from spaem_core.analysis.result import Analysis
from spaem_core.network import Floats, Ints, counted
from spaem_core.reports.legend import shown_labels, swatch
from spaem_core.reports.wording import amount, proportion, sentence

NEAR_MISS = 0.05  # the least probability that is worth a mention
_THINNEST_SLICE = 0.15  # before the pie is scaled to a whole


def other_communities(analysis: Analysis, nodes: Ints, *, firm: bool = False) -> tuple[Ints, Ints]:
    """Pairs of a position in `nodes` and a community that the node is in besides its main one.

    They follow the chosen rule or, with `firm`, the firm rule. A node's surest comes first: by probability
    under the firm rule, else by share.
    """
    result, firm = analysis.fit, firm or analysis.settings.rule == "firm"
    members = (analysis.firm_members if firm else analysis.members)[nodes].tocoo()
    is_other = members.col != result.labels[nodes[members.row]]
    at, communities = members.row[is_other], members.col[is_other]
    merit = entries(result.shares, nodes[at], communities)
    if firm:
        merit = entries(result.membership_probability(), nodes[at], communities) + 1e-6 * merit
    order = np.lexsort((-merit, at))
    return at[order], communities[order]


def pie_slices(analysis: Analysis, nodes: Ints) -> sparse.csr_array:
    """(nodes, c): their shares, except that a firm pie is sliced by the edges to each of its communities.

    Shares would not do for it: the fit may credit an edge to the community of its far end alone, so a firm
    community can have no share.
    """
    shares = analysis.fit.shares[nodes]
    if analysis.settings.rule != "firm":
        return shares
    is_pie = analysis.memberships[nodes] > 1
    at, communities = analysis.members[nodes[is_pie]].nonzero()
    at = np.flatnonzero(is_pie)[at]
    edges = edges_into(analysis, nodes[at], communities)
    slices = np.maximum(edges / np.maximum(np.bincount(at, edges), 1)[at], _THINNEST_SLICE)
    pies = sparse.csr_array((slices / np.bincount(at, slices)[at], (at, communities)), shares.shape)
    return sparse.csr_array(pies + shares.multiply(~is_pie[:, None]))


def pie_swatches(analysis: Analysis, nodes: Ints) -> list[str]:
    """HTML for each node as the graph draws it."""
    slices, labels, drawn = pie_slices(analysis, nodes), shown_labels(analysis), []
    for node, (start, end) in zip(nodes.tolist(), pairwise(slices.indptr), strict=True):
        fill = analysis.colours[labels[node]] if labels[node] >= 0 else NO_COMMUNITY
        if analysis.memberships[node] > 1:
            order = start + np.argsort(-slices.data[start:end], kind="stable")
            stops = zip(slices.indices[order], np.cumsum(slices.data[order]), strict=True)
            fill = f"conic-gradient({', '.join(f'{analysis.colours[r]} 0 {to:.1%}' for r, to in stops)})"
        drawn.append(swatch(fill))
    return drawn


@dataclass(frozen=True)
class Reason:
    """A node's edges into a community, against what stray edges would give.

    An edge goes into the main community of its far end, which is the colour that a reader sees there.
    """

    edges: int
    degree: int
    weight: float | None  # their part of the node's weight, if the network has weights
    chance: float  # the part of its edges, or of its weight, that strays would give
    to_overlaps: int  # edges to nodes that are in the community without its being their main one

    def sentence(self, name: str) -> str:
        if not self.edges:
            said = sentence(f"None of its edges goes to a node whose main community is {name}")
        else:
            weight = "" if self.weight is None else f", with {proportion(self.weight)} of the weight,"
            verb = "goes" if self.edges == 1 else "go"
            said = f"{self._counted}{weight} {verb} to {name}, where chance would give {self._by_chance}."
        if self.to_overlaps <= self.edges:
            return said
        others = counted(self.to_overlaps, "neighbour is", "neighbours are")
        return f"{said} {others} in it as an overlap."

    @property
    def brief(self) -> str:
        """For a table, in which the community has a column of its own."""
        if not self.edges:
            return f"{counted(self.to_overlaps, 'edge')} to its overlaps, none to the rest"
        weight = "" if self.weight is None else f" ({proportion(self.weight)} by weight)"
        return f"{self.edges:,} of {counted(self.degree, 'edge')}{weight}; by chance {self._by_chance}"

    @property
    def _counted(self) -> str:
        if self.edges < self.degree:
            return f"{self.edges:,} of its {self.degree:,} edges"
        return "Its one edge" if self.degree == 1 else f"All {self.degree:,} of its edges"

    @property
    def _by_chance(self) -> str:
        if self.weight is not None:
            return proportion(self.chance)
        expected = self.chance * self.degree
        return amount(round(expected, 1)) if expected >= 0.05 else "almost none"


def reasons_for(analysis: Analysis, nodes: Ints, communities: Ints) -> list[Reason]:
    """One for each pair of a node and a community."""
    network, labels = analysis.fit.network, shown_labels(analysis)
    edges, strengths = network.adjacency[nodes].tocoo(), network.adjacency.sum(axis=1)
    to_member = labels[edges.col] == communities[edges.row]
    to_overlap = (entries(analysis.members, edges.col, communities[edges.row]) > 0) & ~to_member
    counts, guests = (np.bincount(edges.row[each], minlength=len(nodes)) for each in (to_member, to_overlap))
    weights = np.bincount(edges.row, edges.data * to_member, len(nodes)) / strengths[nodes]
    volumes = np.bincount(labels[labels >= 0], strengths[labels >= 0], analysis.fit.c)
    chances = _stray_rate(analysis, strengths) * volumes[communities] / strengths.sum()
    parts = weights.tolist() if network.is_weighted else [None] * len(nodes)
    degrees = network.degrees[nodes]
    return list(map(Reason, counts.tolist(), degrees.tolist(), parts, chances.tolist(), guests.tolist()))


def reasons(analysis: Analysis, nodes: Ints, communities: Ints) -> list[str]:
    found = zip(reasons_for(analysis, nodes, communities), communities.tolist(), strict=True)
    return [reason.sentence(analysis.names[community]) for reason, community in found]


def edges_into(analysis: Analysis, nodes: Ints, communities: Ints) -> Ints:
    """For each pair of a node and a community, its edges to the nodes whose main community that is."""
    edges = analysis.fit.network.adjacency[nodes].tocoo()
    is_into = shown_labels(analysis)[edges.col] == communities[edges.row]
    return np.bincount(edges.row[is_into], minlength=len(nodes))


def whole_percent(probability: Floats) -> Floats:
    """Rounded down and never 100, so that no figure claims more certainty than there is."""
    return np.minimum(np.floor(100 * probability + 1e-9), 99)


def percent(probability: float) -> str:
    """A probability, as every card and table gives it."""
    return "under 1%" if probability < 0.01 else f"{whole_percent(np.array(probability)):.0f}%"


def entries(matrix: sparse.csr_array, rows: Ints, columns: Ints) -> Floats:
    """One entry for each pair. SciPy itself would return a sparse matrix if there were no pairs."""
    return matrix[rows, columns] if len(rows) else np.empty(0)


def _stray_rate(analysis: Analysis, strengths: Floats) -> float:
    """The part of all edges that fall at random, judged by those between nodes that do not overlap firmly."""
    network, labels, single = analysis.fit.network, analysis.fit.labels, analysis.firm_memberships == 1
    crosses = labels[network.sources] != labels[network.targets]
    crossing = 2 * network.weights[crosses & single[network.sources] & single[network.targets]].sum()
    volumes = np.bincount(labels[single], strengths[single])
    at_random = (volumes.sum() ** 2 - volumes @ volumes) / strengths.sum()
    return float(crossing / max(at_random, crossing, 1e-300))

"""A history as a person sees it: with its periods' labels, and a name and a colour for each community."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from spaem_core.analysis.look import Look
from spaem_core.analysis.palette import common_members, counterparts, default_colours
from spaem_core.analysis.proposed_names import proposed_names
from spaem_core.analysis.result import Analysis
from spaem_core.analysis.shades import contrasting_colours
from spaem_core.lazy import cached_property
from spaem_core.model.fit import Fit
from spaem_core.model.following import labels_by_name
from spaem_core.model.levels.thinning import is_dense, strongest_edges
from spaem_core.model.progress import OnProgress
from spaem_core.model.tracking.events import Event, events_of
from spaem_core.model.tracking.history import History, track
from spaem_core.network import Network
from spaem_core.network.periods.cutting import Periods

_AKIN = 2 / 3  # of the larger of two communities: what they must have in common to share a name


@dataclass(frozen=True, eq=False)
class HistoryAnalysis:
    periods: Periods
    history: History
    names: tuple[str, ...]  # one a community
    colours: tuple[str, ...]

    @classmethod
    def of(cls, periods: Periods, history: History) -> HistoryAnalysis:
        look = Look(default_colours(history.c), ("",) * history.c)
        return cls(periods, history, look.names_over(_proposed_names(history)), look.colours)

    @property
    def labels(self) -> tuple[str, ...]:
        return self.periods.labels

    @property
    def is_comparison(self) -> bool:
        """Whether these are two conditions, of which neither comes first."""
        return len(self.labels) == 2 and not self.periods.is_ordered

    @cached_property
    def events(self) -> list[Event]:
        return events_of(self.history.lineage)

    def matched_to(self, whole: Analysis) -> HistoryAnalysis:
        """In the colours of the whole network's communities, and under their names where they are alike."""
        history, timeline = self.history, self.history.timeline
        theirs = labels_by_name(whole.fit, timeline.nodes)[timeline.node]
        pairs = counterparts(history.community, history.c, theirs, whole.fit.c) if whole.fit.c > 1 else {}
        pairs = {own: other for own, other in pairs.items() if not whole.small_pieces[other]}
        common = common_members(history.community, history.c, theirs, whole.fit.c)
        given = [""] * history.c
        for own, other in pairs.items():
            if common[own, other] >= _AKIN * max(common[own].sum(), common[:, other].sum()):
                given[own] = whole.names[other]
        spare = iter(
            contrasting_colours([whole.colours[other] for other in pairs.values()], history.c - len(pairs))
        )
        colours = tuple(
            whole.colours[pairs[own]] if own in pairs else next(spare) for own in range(history.c)
        )
        return replace(self, names=Look(colours, tuple(given)).names_over(self.names), colours=colours)


def analyse_periods(
    periods: Periods,
    seed: int = 0,
    use_weights: bool = True,
    thin: bool = True,
    progress: OnProgress | None = None,
) -> HistoryAnalysis:
    networks = periods.networks if use_weights else [each.without_weights() for each in periods.networks]
    if thin and 2 * sum(map(is_dense, networks)) >= len(networks):  # all or none, so that they compare
        networks = [strongest_edges(each) for each in networks]
        note = "The periods are dense, so each node keeps only its strongest edges in each."
        periods = replace(periods, notes=(*periods.notes, note))
    return HistoryAnalysis.of(periods, track(networks, seed, progress))


def _proposed_names(history: History) -> tuple[str, ...]:
    """As for one fit, in which a node stands once for each community that it is a lasting member of."""
    timeline = history.timeline
    pairs = timeline.node * history.c + history.community
    _, first, member, periods = np.unique(pairs, return_index=True, return_inverse=True, return_counts=True)
    inside = np.bincount(member, timeline.weights.sum(axis=1) * (history.inside[1] + 1e-3))
    longest = np.zeros(history.c, int)
    np.maximum.at(longest, history.community[first], periods)
    lasts = 2 * periods >= longest[history.community[first]]
    first, inside, none = first[lasts], inside[lasts], np.empty(0, np.int32)
    attributes = {
        name: tuple(np.concatenate([_values(network, name) for network in history.networks])[first])
        for name in dict.fromkeys(name for network in history.networks for name in network.attributes)
    }
    members = Network(
        tuple(timeline.nodes[node] for node in timeline.node[first]), none, none, np.empty(0), attributes
    )
    ties = sparse.csr_array(
        (inside, history.community[first], np.arange(len(first) + 1)), shape=(len(first), history.c)
    )
    return proposed_names(members, Fit(members, ties, 0.0, True))


def _values(network: Network, attribute: str) -> np.ndarray:
    """Of the nodes that have an edge."""
    values = network.attributes.get(attribute, ("",) * network.n_nodes)
    return np.array(values, dtype=object)[network.degrees > 0]

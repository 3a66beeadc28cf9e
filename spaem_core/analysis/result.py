"""A fit as a person sees it: with its settings, names and colours."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from scipy import sparse

from spaem_core.analysis.presets import withholds
from spaem_core.analysis.settings import Route, Settings
from spaem_core.lazy import cached_property
from spaem_core.model import overlap, pieces
from spaem_core.model.fit import Fit
from spaem_core.model.levels.evidence import ChanceTest, Evidence
from spaem_core.model.levels.levels import Levels, name_of
from spaem_core.model.options import Level, epsilon_for
from spaem_core.network import Bools, Ints, Network


def default_name(community: int) -> str:
    return f"Community {community + 1}"


@dataclass(frozen=True, eq=False)
class Analysis:
    title: str
    network: Network  # as read; fit.network may be this without its weights, or thinned
    settings: Settings
    fit: Fit  # in the app, renumbered to follow the fit shown before it, so π need not fall
    names: tuple[str, ...]  # one a community
    colours: tuple[str, ...]  # one a community, as #rrggbb
    levels: Levels | None = field(default=None, kw_only=True)  # None until they have been looked for
    evidence: Evidence | None = field(default=None, kw_only=True)  # None until it has been weighed
    chance_test: ChanceTest | None = field(default=None, kw_only=True)  # its numbers, unless an old file's
    # The analysis before some edits, if the fit climbed from that one and came from no search of its own.
    followed_from: "Analysis | None" = field(default=None, kw_only=True)

    def parts(self) -> dict[str, Any]:
        """The fields of an Analysis, without those that a subclass adds."""
        return {each.name: getattr(self, each.name) for each in fields(Analysis)}

    @property
    def route(self) -> Route:
        """How the fit was reached, or the one that it followed from."""
        return self.settings.route

    @property
    def family(self) -> tuple[Fit, ...]:
        """The levels, from broad to fine, if `fit` is one of them."""
        return self.levels.fits if self.levels and self.fit in self.levels.fits else ()

    @property
    def epsilon(self) -> float:
        return epsilon_for(self.network, self.settings.precision)

    @property
    def is_thinned(self) -> bool:
        """Whether the fit is of a dense network's strongest edges alone."""
        return self.fit.network.n_edges < self.network.n_edges

    @property
    def is_withheld(self) -> bool:
        """Whether one community stands in for a level that is no better than chance."""
        return self.fit.c == 1 and withholds(self.settings, self.evidence)

    @property
    def level(self) -> Level | None:
        """The name of the level that `fit` is, if it is one."""
        if self.settings.c or not (self.levels and self.settings.level) or self.is_withheld:
            return None
        return name_of(self.levels, self.levels.at(self.settings.level))

    @cached_property
    def small_pieces(self) -> Bools:
        """(c,): the communities that are small separate pieces, which are listed under one heading."""
        return pieces.small_pieces(self.fit)

    @cached_property
    def n_communities(self) -> int:
        """The count that every page shows. It leaves out empty communities and small separate pieces."""
        return int(pieces.listed_communities(self.fit).sum())

    @cached_property
    def ratio_members(self) -> sparse.csr_array:
        return overlap.ratio_members(self.fit.ties, self.settings.threshold)

    @cached_property
    def firm_members(self) -> sparse.csr_array:
        return overlap.firm_members(
            self.fit.membership_probability(), self.fit.labels, self.settings.certainty
        )

    @property
    def members(self) -> sparse.csr_array:
        """(n, c): who is in what, under the rule that the settings choose."""
        return self.firm_members if self.settings.rule == "firm" else self.ratio_members

    @cached_property
    def cover(self) -> sparse.csr_array:
        """(c, n): `members` with a row for each community."""
        return sparse.csr_array(self.members.T)

    @cached_property
    def memberships(self) -> Ints:
        """(n,): how many communities each node is in, under the rule that the settings choose."""
        return np.diff(self.members.indptr)

    @cached_property
    def firm_memberships(self) -> Ints:
        return np.diff(self.firm_members.indptr)

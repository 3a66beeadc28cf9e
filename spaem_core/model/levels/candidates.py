"""The rule that picks the levels among the splits of a network. docs/levels.md gives the reasons."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import entr

from spaem_core.lazy import cached_property
from spaem_core.model.levels.levels import MOST_LEVELS
from spaem_core.model.levels.splits import Split
from spaem_core.model.levels.steadiness import steadiness
from spaem_core.model.pieces import is_small
from spaem_core.network import Floats, Ints

STEADINESS_POWER = 3.0
APART = 1.5  # the least ratio between the numbers of groups at two levels
WORTH_OFFERING = 0.3  # the least score of a level, as a fraction of the default's
NEARLY_TIED = 0.9  # from this fraction on, the user is told
READABLE = 20  # the most groups that a person can take in at once


@dataclass(frozen=True, eq=False)
class Candidate:
    """A split of the network, and what the same search finds in each shaken copy."""

    resolution: float
    split: Split
    copies: tuple[Ints, ...]
    searches: int = 1  # how many were made on the network itself
    agreeing: int = 1  # and how many of those found this split

    @cached_property
    def score(self) -> float:
        """Steadiness³ × modularity × √entropy, rounded so that equal splits tie on every processor."""
        modularity, entropy = max(self.split.quality(1), 0), self._information.sum()
        return round(float(self.steadiness**STEADINESS_POWER * modularity * np.sqrt(entropy)), 9)

    @cached_property
    def steadiness(self) -> float:
        if not self._information.any():
            return 0.0
        of_groups = steadiness(self.split.labels, self.split.count, self.copies)
        return float(np.average(of_groups, weights=self._information))

    @property
    def count(self) -> int:
        """The number of groups, without those in small separate pieces."""
        return int(np.count_nonzero(self._sizes))

    @cached_property
    def _sizes(self) -> Ints:
        """Small separate pieces are the same at every scale, so their groups count as empty."""
        pieces = self.split.components
        return self.split.sizes * ~is_small(np.bincount(pieces, self.split.sizes))[pieces]

    @cached_property
    def _information(self) -> Floats:
        """Each group's term in the entropy of the sizes."""
        return entr(self._sizes / self._sizes.sum())


def ranked(candidates: list[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda each: -each.score)


def chosen_levels(candidates: list[Candidate]) -> list[Candidate]:
    """The default, which has the best score, and then the best of those that differ enough from it."""
    default, *others = ranked(candidates)
    others = [each for each in others if each.score and are_apart(each.count, default.count)]
    readable = [each for each in others if each.count <= READABLE < default.count]
    chosen = [default, *readable[:1]]
    for each in others:
        if each.score >= WORTH_OFFERING * default.score and all(
            are_apart(each.count, level.count) for level in chosen
        ):
            chosen.append(each)
    chosen = chosen[:MOST_LEVELS]
    return [each for each in chosen if each is default or each in readable[:1] or not _is_a_dip(each, chosen)]


def _is_a_dip(candidate: Candidate, levels: list[Candidate]) -> bool:
    """Between two steadier levels, it only joins some of the finer one's groups by chance."""
    steadier = [each.count for each in levels if each.steadiness > candidate.steadiness]
    return min(steadier, default=candidate.count) < candidate.count < max(steadier)


def are_apart(count: int, other: int) -> bool:
    return max(count, other) >= APART * min(count, other) and count != other


def is_nearly_tied(default: Candidate, other: Candidate) -> bool:
    return other.score >= NEARLY_TIED * default.score

"""The levels of one network."""

from __future__ import annotations

from dataclasses import dataclass
from typing import get_args

from spaem_core.model import arguments
from spaem_core.model.fit import Fit
from spaem_core.model.levels.evidence import ChanceTest, Evidence
from spaem_core.model.options import Level

MOST_LEVELS = 3
_NAMES: dict[int, tuple[Level, ...]] = {1: ("medium",), 2: ("broad", "fine"), 3: ("broad", "medium", "fine")}


@dataclass(frozen=True, eq=False, repr=False)
class Levels:
    """One to three fits from coarse to fine, the one to look at first, and the evidence for any."""

    fits: tuple[Fit, ...]
    default: Fit
    evidence: Evidence
    chance_test: ChanceTest | None = None  # the numbers behind the evidence, which old saved analyses lack
    close_second: Level | None = None  # the level that scored nearly as well as the default

    def __repr__(self) -> str:
        counts = ", ".join(f"{name}={each.c}" for name, each in zip(self.names, self.fits, strict=True))
        return f"Levels({counts}, default={self.default.c}, evidence={self.evidence!r})"

    @property
    def names(self) -> tuple[Level, ...]:
        """A name for each fit: "broad", "medium" and "fine". Two are the outer ones, and one is "medium"."""
        return _NAMES[len(self.fits)]

    def at(self, level: Level) -> Fit:
        """The fit at one level.

        Parameters
        ----------
        level : "broad", "medium", "fine" or "default"

        Returns
        -------
        Fit
            The default, if this network has no level of that name.

        Examples
        --------
        >>> from spaem_core import find_levels, load_dataset
        >>> levels = find_levels(load_dataset("football"))
        >>> levels.at("broad") is levels.fits[0]
        True
        """
        arguments.one_of("level", level, get_args(Level))
        return dict(zip(self.names, self.fits, strict=True)).get(level, self.default)


def name_of(levels: Levels, level: Fit) -> Level:
    return levels.names[levels.fits.index(level)]

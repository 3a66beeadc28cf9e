"""A result that is ready to be drawn."""

from dataclasses import dataclass

from spaem_core.analysis.settings import Settings
from spaem_core.model.fit import Fit
from spaem_core.model.levels.levels import Evidence, Levels
from spaem_core.network import Floats


@dataclass(frozen=True, eq=False)
class Placed:
    """A fit with its nodes' positions, and the settings that led to it."""

    settings: Settings
    fit: Fit
    positions: Floats
    is_final: bool
    levels: Levels | None = None  # of this very network, under these settings
    evidence: Evidence | None = None

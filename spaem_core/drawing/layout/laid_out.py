"""An analysis whose nodes have places, which is what a picture needs."""

from dataclasses import dataclass

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.layout.nesting import other_levels
from spaem_core.network import Floats, Ints


@dataclass(frozen=True, eq=False)
class LaidOut(Analysis):
    positions: Floats  # (n, 2), with y growing downwards

    def other_levels(self) -> tuple[list[Ints], list[Ints]]:
        """The labels of the levels broader than the fit, and of the finer ones; none if it is no level."""
        return other_levels(self.fit, self.levels.fits if self.levels and self.level else ())

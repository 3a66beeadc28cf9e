"""An analysis whose nodes have places, which is what a picture needs."""

from dataclasses import dataclass

from spaem_core.analysis.result import Analysis
from spaem_core.network import Floats


@dataclass(frozen=True, eq=False)
class LaidOut(Analysis):
    positions: Floats  # (n, 2), with y growing downwards

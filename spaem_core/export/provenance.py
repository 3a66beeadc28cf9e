"""How an analysis came about, which a saved file and the Python snippet both need."""

from __future__ import annotations

from dataclasses import dataclass, field

from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.styling import Styling
from spaem_core.network import Network
from spaem_core.network.steps import Step


@dataclass(frozen=True, eq=False)
class Anchor:
    """An analysis of the network after some steps. The fits after further edits follow from it."""

    steps: tuple[Step, ...]
    analysis: LaidOut


@dataclass(frozen=True, eq=False)
class Provenance:
    title: str  # of the whole network
    unfiltered: Network
    steps: tuple[Step, ...] = ()
    styling: Styling = field(default_factory=Styling)
    given_names: tuple[str, ...] | None = None  # "" where a name was only proposed; None if all are given
    before_edits: Anchor | None = None  # what the fit followed from, if it did
    whole: tuple[LaidOut, Provenance] | None = None  # of a part that is analysed alone: what it came from
    is_reproducible: bool = True  # False if the fit came from elsewhere, so that a search may find another

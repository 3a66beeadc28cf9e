"""What is on screen of the open network. Another network gets a new View."""

from dataclasses import dataclass, field

from spaem_core.analysis.look import Look
from spaem_core.analysis.result import Analysis
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.export.provenance import Provenance
from spaem_core.model.fit import Fit
from spaem_core.network import Floats, Network
from spaem_core.network.steps import Step
from spaem_core.ui.state.work import Work

# What can be picked of a fit, and goes when the fit does. Each is a parameter of the link: the opened
# community or pair, the first of the cards shown, the flow's community and band, and whether to resample.
PICKS = "community", "cards", "follow", "band", "resample"


@dataclass(frozen=True, eq=False)
class Result:
    """What `analyse` gave, before it is numbered and named for the screen."""

    analysis: Analysis
    positions: Floats  # before any edits that it followed
    searched_steps: tuple[Step, ...]  # those before these edits
    is_final: bool


@dataclass
class View:
    # Written by `refresh_analysis` alone.
    result: Result | None = None
    look: Look | None = None
    analysis: LaidOut | None = None  # the result with its look; until there is one, the network's before it
    provenance: Provenance | None = None  # how `analysis` came about
    is_current: bool = False  # whether `analysis` is the finished answer to the settings
    settled_for: Work | None = None  # the work for which nothing is left to compute

    # Written by the user's clicks.
    selected: str | None = None  # a node's name
    pinned: str | None = None  # the node brought to the top of the table
    zoom_to: str | None = None  # the node found by name
    picks: dict[str, tuple[int, ...]] = field(default_factory=dict)  # by their names in PICKS
    picked_on: Fit | None = None  # None while those from a link wait for the final fit

    def picked(self, name: str) -> tuple[int, ...]:
        """The communities picked under this name, if the fit on screen has them."""
        picked = self.picks.get(name, ())
        return picked if self.analysis and all(0 <= each < self.analysis.fit.c for each in picked) else ()

    def pick(self, name: str, *numbers: int) -> None:
        self.picks.pop(name, None)
        if numbers:
            self.picks[name] = numbers
        self.picked_on = self.result.analysis.fit if self.result else None

    def carried_to(self, network: Network) -> "View":
        """The view after a filter or an edit. The last picture stays, so that the page does not go blank."""
        view = View()
        if self.selected in network.nodes:
            view.selected = view.pinned = self.selected
        if self.zoom_to in network.nodes:
            view.zoom_to = self.zoom_to
        if self.analysis and self.analysis.fit.c <= (network.degrees > 0).sum():
            view.analysis, view.provenance = self.analysis, self.provenance
        return view

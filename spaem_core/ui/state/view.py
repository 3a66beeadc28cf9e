"""What is on screen of the open network. Another network gets a new View."""

from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

from spaem_core.analysis.look import Look
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.scenes.excerpts import Excerpt
from spaem_core.model.fit import Fit
from spaem_core.ui.state.placed import Placed


@dataclass
class View:
    placed: Placed | None = None
    analysis: LaidOut | None = None
    assembled_from: tuple[Any, ...] | None = None  # all that `analysis` was made of
    scan_options: dict[str, Any] | None = None  # what the scan on the Choose c page was asked for
    is_current: bool = False  # whether `analysis` is the finished answer to the settings
    looks: WeakKeyDictionary[Fit, Look] = field(default_factory=WeakKeyDictionary)
    linked_look: Look | None = None  # from the URL, until there is a fit to put it on
    selected: str | None = None  # a node's name
    pinned: str | None = None  # the node brought to the top of the table
    opened: tuple[int, tuple[int, ...]] | None = None  # a fit's token, and one community or two that overlap
    zoom_to: str | None = None  # the node found by name
    mapped: tuple[int, Excerpt] | None = None  # a fit's token, and what is picked on its map
    resampled: int | None = None  # the token of the fit that the user asked to resample

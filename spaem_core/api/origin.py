"""What a public result remembers of the call that returned it."""

from dataclasses import dataclass, replace
from typing import Any

from spaem_core.analysis.result import Analysis
from spaem_core.analysis.settings import Settings
from spaem_core.formats.objects.converted import Converted
from spaem_core.model.levels.levels import Levels


@dataclass(frozen=True, eq=False)
class Origin:
    """Where a fit that a public function returned came from."""

    settings: Settings
    converted: Converted | None = None  # the caller's object, unless that was a Network
    levels: Levels | None = None  # if it is a level, all the levels
    saved: Analysis | None = None  # its whole analysis, if it was read from a file or came from `analyse`
    names: tuple[str, ...] | None = None  # if it is a period of a History, the names in that

    def at(self, **settings: Any) -> "Origin":
        return replace(self, settings=replace(self.settings, **settings))

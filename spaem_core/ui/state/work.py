"""The open network and all that a user has done to it, as one value."""

from __future__ import annotations

import hashlib
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from spaem_core.analysis.look import Look
from spaem_core.analysis.settings import Settings
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.styling import Styling
from spaem_core.export.provenance import Anchor
from spaem_core.export.saved import Reopened
from spaem_core.formats.reading import Reading, ReadOptions
from spaem_core.lazy import cached_property
from spaem_core.model.fit import Fit
from spaem_core.network import InputError, Network
from spaem_core.network.filters import steps_of_whole, title_after
from spaem_core.network.steps import MAX_STEPS, Step, apply_steps, same_edges
from spaem_core.server.cache import remembered


@dataclass(frozen=True, eq=False)
class Upload:
    files: tuple[tuple[str, bytes], ...]  # the network and, perhaps, its node table
    options: ReadOptions = field(default_factory=ReadOptions)

    @cached_property
    def cache_key(self) -> Hashable:
        return tuple((name, hashlib.sha256(data).digest()) for name, data in self.files), self.options


@dataclass(frozen=True, eq=False)
class Source:
    """A network as it was read, and where it came from."""

    title: str
    network: Network
    dataset: str | None = None  # its name, if it is bundled
    reading: Reading | None = None  # if it was read from an upload
    upload: Upload | None = None
    saved: Reopened | None = None  # if it came in a saved analysis


@dataclass(frozen=True, eq=False)
class Work:
    source: Source
    unfiltered: Network  # the source's, with the attributes added since
    network: Network  # what is shown: `unfiltered` after the steps
    to_fit: Network  # `network`, or an earlier one with the same edges, whose fits are already made
    settings: Settings = field(default_factory=Settings)
    steps: tuple[Step, ...] = ()
    styling: Styling = field(default_factory=Styling)
    look: tuple[Fit, Look] | None = None  # what the next fit takes its colours and names from
    anchors: tuple[Anchor, ...] = ()  # results that need no search, with the fewest steps first
    whole: Work | None = None  # while a part is analysed alone, what to go back to
    whole_shown: LaidOut | None = None  # its result, to save with the part

    @classmethod
    def on(cls, source: Source, **fields: Any) -> Work:
        return cls(source, source.network, source.network, source.network, **fields)

    @property
    def title(self) -> str:
        return title_after(self.source.title, self.steps)

    @property
    def first_own_step(self) -> int:
        """The steps before this one made the part that is analysed alone, and are changed from `whole`."""
        count = steps_of_whole(self.steps)
        return 0 if count is None else count + 1

    def after(self, count: int) -> Network:
        """The network after the first `count` steps."""
        return self.network if count == len(self.steps) else _after(self.unfiltered, self.steps[:count])

    def with_steps(self, steps: tuple[Step, ...]) -> Work:
        """Raises InputError if they cannot be taken, or would leave no edge."""
        if len(steps) > MAX_STEPS:
            raise InputError(f"A network takes up to {MAX_STEPS} filters and edits. Export it to go on.")
        network = _after(self.unfiltered, steps)
        to_fit = next(
            each for each in (self.to_fit, self.source.network, network) if same_edges(each, network)
        )
        settings = self.settings
        if settings.c and settings.c > (network.degrees > 0).sum():
            settings = replace(settings, c=None)
        return replace(self, steps=steps, network=network, to_fit=to_fit, settings=settings)

    def with_attributes(self, columns: Mapping[str, tuple[str, ...]]) -> Work:
        """`columns` have a value for each node of `unfiltered`."""
        unfiltered = replace(self.unfiltered, attributes={**self.unfiltered.attributes, **columns})
        whole = self.whole and self.whole.with_attributes(columns)
        # New values can change what a filter by attribute keeps.
        anchors = tuple(
            a for a in self.anchors if same_edges(_after(unfiltered, a.steps), a.analysis.network)
        )
        shown = self.whole_shown
        shown = shown if shown and whole and same_edges(whole.network, shown.network) else None
        changed = replace(self, unfiltered=unfiltered, anchors=anchors, whole=whole, whole_shown=shown)
        return changed.with_steps(self.steps)


def _after(network: Network, steps: tuple[Step, ...]) -> Network:
    for step in steps:
        network = remembered(apply_steps, network, (step,))
    return network

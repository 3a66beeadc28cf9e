"""The open network and all that a user has done to it, as one value."""

from __future__ import annotations

import hashlib
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from spaem_core.analysis.settings import Settings
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.styling import Styling
from spaem_core.export.provenance import Provenance
from spaem_core.export.saved import Reopened
from spaem_core.formats.reading import Reading, ReadOptions
from spaem_core.lazy import cached_property
from spaem_core.model.fit import Fit
from spaem_core.network import InputError, Network
from spaem_core.network.edits import Edit
from spaem_core.network.filters import OneSide, steps_of_whole, title_after
from spaem_core.network.steps import MAX_STEPS, Step, apply_steps, same_edges
from spaem_core.server.cache import remembered
from spaem_core.ui.state.looks import Looks

PASTED = "Pasted edges"  # in place of a file's name


@dataclass(frozen=True, eq=False)
class Upload:
    files: tuple[tuple[str, bytes], ...]  # the network and, perhaps, its node table
    options: ReadOptions = field(default_factory=ReadOptions)

    @property
    def n_bytes(self) -> int:
        return sum(len(data) for _, data in self.files)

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
    searched: Network  # likewise, the network before the edits that the fit follows
    settings: Settings = field(default_factory=Settings)
    steps: tuple[Step, ...] = ()
    searched_afresh: tuple[Step, ...] = ()  # the steps after which the user last asked for a new search
    styling: Styling = field(default_factory=Styling)
    looks: Looks = field(default_factory=Looks)
    stored: tuple[LaidOut, ...] = ()  # results that came in a saved analysis, numbered as they were found
    stored_is_reproducible: bool = False  # whether a search of today's would give the same
    whole: Work | None = None  # while a part is analysed alone, what to go back to
    whole_shown: tuple[LaidOut, Provenance] | None = None  # its result, to save with the part

    @classmethod
    def on(cls, source: Source, network: Network | None = None, **fields: Any) -> Work:
        network = network or source.network
        return cls(source, network, network, network, network, **fields)

    @cached_property
    def is_in_link(self) -> bool:
        """Whether it is a bundled network of which the URL says all that there is to say."""
        is_dragged = self.looks.last and self.looks.last[1].moved
        is_changed = self.steps or self.styling != Styling() or is_dragged or self.stored
        return (
            bool(self.source.dataset)
            and not is_changed
            and self.unfiltered.attributes == self.source.network.attributes
        )

    @property
    def searched_steps(self) -> tuple[Step, ...]:
        """The steps before the search. The rest are edits, which the fit follows from there."""
        count, afresh = len(self.steps), self.searched_afresh
        while count and isinstance(self.steps[count - 1], Edit) and self.steps[:count] != afresh:
            count -= 1
        return self.steps[:count]

    def stored_for(self, network: Network, followed_from: Fit | None = None) -> LaidOut | None:
        """The saved result for `network` that came from a search, or else that followed from this fit."""
        for each in self.stored:
            origin = each.followed_from and each.followed_from.fit
            if origin is followed_from and same_edges(each.network, network):
                return each
        return None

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
        changed = replace(self, steps=steps, network=_after(self.unfiltered, steps))
        # Results are cached by a network's identity, so an earlier one with the same edges is preferred.
        earlier = [self.to_fit, self.searched, self.source.network, changed.network]
        to_fit, searched = (
            next(each for each in (*earlier, network) if same_edges(each, network))
            for network in (changed.network, changed.after(len(changed.searched_steps)))
        )
        return replace(changed, to_fit=to_fit, searched=searched, settings=self._settings_for(changed))

    def _settings_for(self, changed: Work) -> Settings:
        settings = self.settings
        if settings.c and settings.c > (changed.network.degrees > 0).sum():
            settings = settings.at_c(None)
        was_one_side, is_one_side = (any(isinstance(s, OneSide) for s in w.steps) for w in (self, changed))
        if was_one_side != is_one_side:  # one side has weights of its own, which count shared neighbours
            settings = replace(settings, use_weights=True, weights_are_counts=is_one_side)
        return settings

    def begun_anew(self) -> Work:
        """Without the c, the looks and the results that belonged to another set of nodes."""
        return replace(self, settings=self.settings.at_c(None), looks=Looks(), stored=())

    def with_attributes(self, columns: Mapping[str, tuple[str, ...]]) -> Work:
        """`columns` have a value for each node of `unfiltered`."""
        unfiltered = replace(self.unfiltered, attributes={**self.unfiltered.attributes, **columns})
        whole = self.whole and self.whole.with_attributes(columns)
        # New values can change what a filter by attribute keeps.
        shown = self.whole_shown
        shown = shown if shown and whole and same_edges(whole.network, shown[0].network) else None
        return replace(self, unfiltered=unfiltered, whole=whole, whole_shown=shown).with_steps(self.steps)


def _after(network: Network, steps: tuple[Step, ...]) -> Network:
    for step in steps:
        network = remembered(apply_steps, network, (step,))
    return network

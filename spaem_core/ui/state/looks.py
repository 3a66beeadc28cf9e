"""The numbers, colours and names of the fits that a user has seen, and how they carry over to the next."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from spaem_core.analysis.look import (
    Look,
    first_look,
    following_look,
    renumbered,
    with_changes,
    with_revisions,
)
from spaem_core.model.fit import Fit
from spaem_core.server.cache import remembered

_MOST_SEEN = 20


def as_shown(found: Fit, look: Look) -> Fit:
    return remembered(renumbered, found, look.order) if look.order else found


@dataclass(frozen=True)
class Looks:
    """Each look is kept under its fit as it was found: before renumbering, and before any edits."""

    seen: tuple[tuple[Fit, Look], ...] = ()  # the one shown last comes last
    linked: Look | None = None  # from the URL, until there is a fit to put it on

    @property
    def last(self) -> tuple[Fit, Look] | None:
        return self.seen[-1] if self.seen else None

    def of(self, found: Fit, levels: Sequence[Fit] = ()) -> Look:
        """The look that follows from the last one shown. `levels` are those that `found` is one of."""
        levels, last = tuple(levels) or (found,), self.last
        if self.linked and len(self.linked.colours) == found.c:
            return self.linked
        if not last:
            return remembered(first_look, found, levels[: levels.index(found)])
        if last[0] is found:
            return last[1]
        # From broad to fine by way of medium, so that a level looks the same however it is reached.
        path = levels if last[0] in levels else (last[0], found)
        return self._along(path, path.index(last[0]), last[1])[path.index(found)]

    def after_showing(self, found: Fit, look: Look) -> Looks:
        others = [each for each in self.seen if each[0] is not found]
        return Looks((*others[1 - _MOST_SEEN :], (found, look)))

    def after_revising(self, found: Fit, before: Look, after: Look) -> Looks:
        """A name or colour that the user changes is changed too wherever it has been handed on."""
        revised = tuple((each, with_revisions(own, before, after)) for each, own in self.seen)
        return Looks(revised).after_showing(found, after)

    def around(self, fits: Sequence[Fit], nearest: int, shown: tuple[Fit, Look]) -> tuple[Look, ...]:
        """The looks that a series of fits would get next. `fits[nearest]` is most like `shown`."""
        is_shown = fits[nearest] is shown[0]
        look = shown[1] if is_shown else self._along((shown[0], fits[nearest]), 0, shown[1])[1]
        return self._along(fits, nearest, look)

    def _along(self, fits: Sequence[Fit], start: int, look: Look) -> tuple[Look, ...]:
        """A look for each of a series of fits, handed on in both directions from that of `fits[start]`."""
        looks = {start: look}
        for at in [*range(start + 1, len(fits)), *range(start - 1, -1, -1)]:
            inner = at - 1 if at > start else at + 1
            looks[at] = self._after(fits[at], as_shown(fits[inner], looks[inner]), looks[inner])
        return tuple(looks[at] for at in range(len(fits)))

    def _after(self, found: Fit, earlier: Fit, look: Look) -> Look:
        seen = dict(self.seen)
        own = seen.get(found) or remembered(following_look, found, earlier, look)
        # Names given at this scale must come back, though the fit just before was at another.
        named = [each for each in reversed(seen) if each is not found and any(seen[each].given_names)]
        if alike := min(named, key=lambda each: abs(each.c - found.c), default=None):
            own = remembered(
                with_changes, own, as_shown(found, own), as_shown(alike, seen[alike]), seen[alike]
            )
        return remembered(with_changes, own, as_shown(found, own), earlier, look)

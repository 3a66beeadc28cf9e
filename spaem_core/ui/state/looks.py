"""The look of each fit that a user has seen, kept under the fit as it was found, before renumbering."""

from collections.abc import Sequence

from spaem_core.analysis.look import Look, carried_look, first_look, following_look, renumbered, with_changes
from spaem_core.model.fit import Fit
from spaem_core.server.cache import remembered
from spaem_core.ui.state.placed import Placed
from spaem_core.ui.state.session import amend_work, session


def as_shown(found: Fit, look: Look) -> Fit:
    return remembered(renumbered, found, look.order) if look.order else found


def look_for(placed: Placed, *, is_numbered: bool = False) -> Look:
    """The look that follows from the last one shown. A fit that `is_numbered` keeps its numbers."""
    view, last, found = session().view, session().work.look, placed.fit
    levels = placed.levels.fits if placed.levels and found in placed.levels.fits else (found,)
    if last and last[0] is found:
        look = last[1]
    elif view.linked_look and len(view.linked_look.colours) == found.c:
        look = view.linked_look
    elif not last:
        look = remembered(first_look, found, levels[: levels.index(found)])
    elif is_numbered:
        look = remembered(carried_look, found, as_shown(*last), last[1])
    else:
        view.looks[last[0]] = last[1]
        # From broad to fine by way of medium, so that a level looks the same however it is reached.
        path = levels if last[0] in levels else (last[0], found)
        look = _looks_along(path, path.index(last[0]), last[1])[path.index(found)]
    # Colours handed down through provisional results would depend on how fast the machine is.
    if placed.is_final:
        view.looks[found], view.linked_look = look, None
        amend_work(look=(found, look))
    return look


def looks_around(
    fits: Sequence[Fit], nearest: int, is_in_use: bool
) -> tuple[tuple[Fit, ...], tuple[Look, ...]]:
    """A series of fits, with the looks that they would have if they were shown next.

    `fits[nearest]` is most like the fit on screen, which takes its place if it `is_in_use`.
    """
    last, series = session().work.look, list(fits)
    if not last:
        look = remembered(first_look, fits[nearest])
    elif is_in_use and last[0].c == fits[nearest].c:
        series[nearest], look = last
    else:
        look = _looks_along((last[0], fits[nearest]), 0, last[1])[1]
    return tuple(series), tuple(_looks_along(series, nearest, look))


def _looks_along(fits: Sequence[Fit], start: int, look: Look) -> list[Look]:
    """A look for each of a series of fits, handed on in both directions from that of `fits[start]`."""
    looks = {start: look}
    for at in [*range(start + 1, len(fits)), *range(start - 1, -1, -1)]:
        inner = at - 1 if at > start else at + 1
        looks[at] = _look_after(fits[at], as_shown(fits[inner], looks[inner]), looks[inner])
    return [looks[at] for at in range(len(fits))]


def _look_after(found: Fit, earlier: Fit, look: Look) -> Look:
    seen = dict(session().view.looks)
    if not (own := seen.get(found)):
        own = remembered(following_look, found, earlier, look)
    # Names given at this scale must come back, though the fit just before was at another.
    named = [each for each in reversed(seen) if each is not found and any(seen[each].given_names)]
    if alike := min(named, key=lambda each: abs(each.c - found.c), default=None):
        own = remembered(with_changes, own, as_shown(found, own), as_shown(alike, seen[alike]), seen[alike])
    return remembered(with_changes, own, as_shown(found, own), earlier, look)

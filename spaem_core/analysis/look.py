"""The colours, names and numbers of a fit's communities, and how they carry over to the next fit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from spaem_core.analysis.palette import (
    NO_COMMUNITY,
    SMALL_PIECE,
    common_members,
    counterparts,
    default_colours,
)
from spaem_core.analysis.result import default_name
from spaem_core.analysis.shades import family_colours, is_picked
from spaem_core.model.fit import Fit
from spaem_core.model.following import labels_by_name
from spaem_core.model.pieces import community_sizes, listed_communities, small_pieces
from spaem_core.model.sparse_rows import row_largest
from spaem_core.network import Bools, Floats, Ints

MAX_NAME_LENGTH = 60
_AKIN = 1 / 3  # of the larger of two communities: what they must have in common to share a name
_NEIGHBOURS = 5  # the communities most tied to one, which the layout puts beside it


@dataclass(frozen=True)
class Look:
    """Colours and names go by the number shown."""

    colours: tuple[str, ...]
    given_names: tuple[str, ...]  # "" leaves a community its proposed or numbered name
    moved: tuple[tuple[int, float, float], ...] = ()  # node, x, y
    order: tuple[int, ...] = ()  # for each number shown, the community as it was fitted; () if the same

    @property
    def names(self) -> tuple[str, ...]:
        return self.names_over(("",) * len(self.given_names))

    def names_over(self, proposed: Sequence[str]) -> tuple[str, ...]:
        """Distinct names, in which given ones win. One that is taken gets its community's number."""
        names: dict[int, str] = {}
        taken: set[str] = set()
        for community in sorted(range(len(proposed)), key=lambda each: not self.given_names[each]):
            name = self.given_names[community] or proposed[community] or default_name(community)
            while name in taken:
                name = f"{name} ({community + 1})"
            names[community] = name
            taken.add(name)
        return tuple(name for _, name in sorted(names.items()))


def default_look(c: int) -> Look:
    return Look(default_colours(c), ("",) * c)


def first_look(result: Fit, coarser: Sequence[Fit] = ()) -> Look:
    """The look of a fit with none before it. A level takes after the `coarser` ones, broadest first."""
    if coarser:
        return carried_look(result, coarser[-1], first_look(coarser[-1], coarser[:-1]))
    is_piece = small_pieces(result)
    return Look(_around_pieces(default_colours(int((~is_piece).sum())), is_piece), ("",) * result.c)


def renumbered(result: Fit, order: Sequence[int]) -> Fit:
    """The same fit, in which community r is the one that was `order[r]`."""
    if not order:
        return result
    steadiness = None if result.steadiness is None else result.steadiness[list(order)]
    return replace(result, ties=result.ties[:, list(order)], steadiness=steadiness)


def following_look(result: Fit, earlier: Fit, look: Look) -> Look:
    """Like `carried_look`, and with an `order` under which communities keep their numbers too.

    `earlier` is numbered as it was shown. Communities that are listed take the numbers from 1 up, so one
    whose number no longer exists takes one that has come free.
    """
    pairs = counterparts(result.labels, result.c, labels_by_name(earlier, result.network.nodes), earlier.c)
    is_listed = listed_communities(result)
    listed = np.flatnonzero(is_listed).tolist()
    holders = {pairs[each]: each for each in listed if pairs.get(each, len(listed)) < len(listed)}
    waiting = iter(
        sorted(set(listed) - set(holders.values()), key=lambda each: pairs.get(each, earlier.c + each))
    )
    order = [holders[number] if number in holders else next(waiting) for number in range(len(listed))]
    order += np.flatnonzero(~is_listed).tolist()
    changed = () if order == sorted(order) else tuple(order)
    return replace(carried_look(renumbered(result, changed), earlier, look), order=changed)


def carried_look(result: Fit, earlier: Fit, look: Look) -> Look:
    """Each community takes the colour and name of the earlier one that it most resembles.

    One that has split off takes a shade of the colour of the community that it came from.
    """
    before = labels_by_name(earlier, result.network.nodes)
    pairs = counterparts(result.labels, result.c, before, earlier.c)
    parents, inherited = row_largest(common_members(result.labels, result.c, before, earlier.c))
    is_piece = small_pieces(result)
    own = np.flatnonzero(~is_piece).tolist()
    usable = [None if colour in (SMALL_PIECE, NO_COMMUNITY) else colour for colour in look.colours]
    has_families = listed_communities(earlier).sum() > 1
    coloured = family_colours(
        [usable[pairs[each]] if each in pairs else None for each in own],
        [usable[parents[each]] if has_families and inherited[each] else None for each in own],
        (_neighbours(result) + _siblings(parents, inherited))[own][:, own],
        community_sizes(result)[own],
    )
    unnamed = Look(_around_pieces(coloured, is_piece), ("",) * result.c)
    return with_changes(unnamed, result, earlier, look)


def with_changes(own: Look, result: Fit, earlier: Fit, look: Look) -> Look:
    """`own`, the look of `result`, with the names and colours that a person gave to an earlier fit.

    They replace none that the person gave to `own`.
    """
    before = labels_by_name(earlier, result.network.nodes)
    common = common_members(result.labels, result.c, before, earlier.c)
    sizes, earlier_sizes = common.sum(axis=1), common.sum(axis=0)
    colours, names = list(own.colours), list(own.given_names)
    for each, other in counterparts(result.labels, result.c, before, earlier.c).items():
        name, colour = look.given_names[other], look.colours[other]
        may_take_name = name and not names[each] and name not in own.given_names
        if may_take_name and common[each, other] >= _AKIN * max(sizes[each], earlier_sizes[other]):
            names[each] = name
        if is_picked(colour) and not is_picked(colours[each]) and colour not in own.colours:
            colours[each] = colour
    return replace(own, colours=tuple(colours), given_names=tuple(names))


def with_revisions(own: Look, before: Look, after: Look) -> Look:
    """`own`, with what it inherited from `before` changed as a person has changed that into `after`."""
    names = {
        old: new for old, new in zip(before.given_names, after.given_names, strict=True) if old and old != new
    }
    colours = {
        old: new
        for old, new in zip(before.colours, after.colours, strict=True)
        if old != new and is_picked(old)
    }
    return replace(
        own,
        colours=tuple(colours.get(colour, colour) for colour in own.colours),
        given_names=tuple(names.get(name, name) for name in own.given_names),
    )


def _around_pieces(colours: Sequence[str], is_piece: Bools) -> tuple[str, ...]:
    others = iter(colours)
    return tuple(SMALL_PIECE if piece else next(others) for piece in is_piece)


def _neighbours(result: Fit) -> sparse.csr_array:
    """(c, c): the pairs in which either community is among those most tied to the other, for their size."""
    network, c = result.network, result.c
    tails, heads = result.labels[network.sources], result.labels[network.targets]
    crossing = tails != heads
    counts = sparse.csr_array((np.ones(crossing.sum()), (tails[crossing], heads[crossing])), shape=(c, c))
    links = (counts + counts.T).tocoo()
    order = np.lexsort((-links.data / np.sqrt(community_sizes(result)[links.col]), links.row))
    rows, columns = links.row[order], links.col[order]
    near = np.arange(len(rows)) - np.searchsorted(rows, rows) < _NEIGHBOURS
    nearest = sparse.csr_array((np.ones(near.sum()), (rows[near], columns[near])), shape=(c, c))
    return nearest + nearest.T


def _siblings(parents: Ints, inherited: Floats) -> sparse.csr_array:
    """(c, c): the pairs that have one parent, within which they are drawn, and are near in size."""
    order = np.lexsort((-inherited, parents))
    first, second = np.concatenate([(order[:-step], order[step:]) for step in range(1, _NEIGHBOURS)], axis=1)
    akin = parents[first] == parents[second]
    pairs = sparse.csr_array((np.ones(akin.sum()), (first[akin], second[akin])), shape=(len(order),) * 2)
    return pairs + pairs.T

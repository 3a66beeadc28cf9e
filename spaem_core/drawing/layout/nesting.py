"""Groups within groups: unconnected pieces, then the communities of each level from broad to fine."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from spaem_core.drawing.layout.groups import commonest, of_groups, renumbered
from spaem_core.model.fit import Fit
from spaem_core.network import Ints


@dataclass(frozen=True, eq=False)
class Nesting:
    # Each node's group in each tier. The first tier is the pieces, and every other divides the one before.
    tiers: tuple[Ints, ...]
    own: int  # the tier of the communities that are shown
    labels: Ints  # each node's main one among them, or −1

    def groups_of(self, nodes: Ints, communities: Ints) -> Ints:
        """The group that each community forms in each node's piece, or −1 if it leads no node there."""
        if not len(nodes):
            return nodes
        pieces, groups = self.tiers[0], self.tiers[self.own]
        where = of_groups(pieces, groups), of_groups(self.labels, groups) + 1
        shape = pieces.max() + 1, max(self.labels.max(), communities.max()) + 2
        numbers = sparse.csr_array((np.arange(1, groups.max() + 2), where), shape=shape)
        return numbers[pieces[nodes], communities + 1] - 1


def other_levels(result: Fit, levels: Sequence[Fit]) -> tuple[list[Ints], list[Ints]]:
    """The labels of the levels broader than `result`, and of the finer ones."""
    broader = [each.labels for each in levels if each.c < result.c]
    finer = [each.labels for each in levels if each.c > result.c]
    return broader, finer


def nested(pieces: Ints, labels: Ints, broader: Sequence[Ints] = (), finer: Sequence[Ints] = ()) -> Nesting:
    """Levels need not nest. The shown communities stay whole, and the other levels give way."""
    tiers = [_crossed(pieces, labels)]
    for level in reversed(broader):
        tiers.insert(0, _crossed(pieces, commonest(level, tiers[0])[tiers[0]]))
    for level in finer:
        outer, parts = tiers[-1], _crossed(tiers[-1], level)
        is_splinter = commonest(outer, level + 1)[level + 1] != outer
        tiers.append(_crossed(outer, np.where(is_splinter, commonest(parts, outer)[outer], parts)))
    return Nesting((pieces, *tiers), len(broader) + 1, labels)


def divided(groups: Ints, count: int = 0) -> list[Ints]:
    """The members of each group."""
    return np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups, minlength=count))[:-1])


def _crossed(groups: Ints, labels: Ints) -> Ints:
    """A group for each pair of a group and a label that occurs."""
    return renumbered(groups.astype(np.int64) * (labels.max() + 2) + labels + 1)

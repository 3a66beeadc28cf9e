"""The parts of a network that can be drawn on their own."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.positions import MAX_DRAWN_NODES, is_drawn_whole, largest_ties
from spaem_core.drawing.scenes.community_map import whole_map
from spaem_core.drawing.scenes.network_scene import network_scene, part_scene
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.drawing.scenes.styling import styled
from spaem_core.drawing.styling import Styling
from spaem_core.network import Ints
from spaem_core.reports.opened_community import ranked_members

_MAX_CONTEXT = 300


@dataclass(frozen=True)
class Excerpt:
    kind: Literal["community", "overlap", "neighbourhood"]
    of: tuple[int, ...]  # one community, two communities or one node

    def title(self, analysis: LaidOut) -> str:
        if self.kind == "neighbourhood":
            return f"{analysis.network.nodes[self.of[0]]} and its neighbours"
        names = " and ".join(analysis.names[community] for community in self.of)
        return names if self.kind == "community" else f"Where {names} overlap"

    def members(self, analysis: LaidOut) -> Ints:
        """The nodes that the part is about, most tied first."""
        if self.kind == "neighbourhood":
            return np.array(self.of)
        return ranked_members(analysis, self.of)

    def nodes(self, analysis: LaidOut) -> Ints:
        """The members, followed by the neighbours that explain them."""
        members = self.members(analysis)
        if self.kind == "community":
            return members
        links = np.bincount(analysis.network.adjacency[members].indices, minlength=analysis.network.n_nodes)
        links[members] = 0
        if self.kind == "overlap":
            links *= analysis.cover[list(self.of)].any(axis=0)
        around = np.flatnonzero(links)
        around = around[np.lexsort((-largest_ties(analysis.fit)[around], -links[around]))]
        return np.concatenate([members, around[:_MAX_CONTEXT] if self.kind == "overlap" else around])


def scene_for(
    analysis: LaidOut,
    part: Excerpt | None = None,
    outlines: bool = False,
    styling: Styling | None = None,
    marked: tuple[int, ...] = (),
) -> Scene:
    """A part if one is asked for, else the whole network, or its map of communities if it is too large.

    `marked` are the nodes that an edit changed.
    """
    boxed = np.zeros(analysis.network.n_nodes, dtype=bool)
    boxed[list(marked)] = True
    if part and len(nodes := part.nodes(analysis)):
        scene = part_scene(analysis, nodes, outlines=outlines, marked=boxed, most=MAX_DRAWN_NODES)
    elif is_drawn_whole(analysis.network):
        scene = network_scene(analysis, outlines=outlines, marked=boxed)
    else:
        return whole_map(analysis)
    return styled(replace(scene, marked_as="Changed by the edit"), analysis.network, styling or Styling())

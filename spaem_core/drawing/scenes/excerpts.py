"""The parts of a network that can be drawn on their own."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.positions import MAX_DRAWN_NODES, is_drawn_whole, largest_ties
from spaem_core.drawing.scenes.community_map import whole_map
from spaem_core.drawing.scenes.network_scene import network_scene, part_scene
from spaem_core.drawing.scenes.pair import pair_scene
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.drawing.scenes.styling import styled
from spaem_core.drawing.styling import Styling
from spaem_core.network import Ints
from spaem_core.reports.opened_community import ranked_members


@dataclass(frozen=True)
class Excerpt:
    kind: Literal["community", "overlap", "neighbourhood"]
    of: tuple[int, ...]  # one community, two communities or one node

    def title(self, analysis: LaidOut) -> str:
        if self.kind == "neighbourhood":
            return f"{analysis.network.nodes[self.of[0]]} and its neighbours"
        return " and ".join(analysis.names[community] for community in self.of)

    def nodes(self, analysis: LaidOut) -> Ints:
        """Those of a community or a neighbourhood, from the most central."""
        if self.kind == "community":
            return ranked_members(analysis, self.of)
        around = analysis.fit.network.adjacency[list(self.of)].indices
        return np.concatenate(
            [self.of, around[np.argsort(-largest_ties(analysis.fit)[around], kind="stable")]]
        )


def scene_for(
    analysis: LaidOut,
    part: Excerpt | None = None,
    outlines: bool = False,
    styling: Styling | None = None,
    marked: tuple[int, ...] = (),
    faded: bool = False,
) -> Scene:
    """A part if one is asked for, else the whole network, or its map of communities if it is too large.

    `marked` are the nodes that an edit changed, and `faded` makes all but the overlaps faint.
    """
    if part and part.kind == "overlap":
        return styled(pair_scene(analysis, *part.of), analysis.network, styling or Styling())
    boxed = np.zeros(analysis.network.n_nodes, dtype=bool)
    boxed[list(marked)] = True
    if part and len(nodes := part.nodes(analysis)):
        scene = part_scene(analysis, nodes, outlines=outlines, marked=boxed, most=MAX_DRAWN_NODES)
    elif is_drawn_whole(analysis.network):
        scene = network_scene(analysis, outlines=outlines, marked=boxed)
    else:
        return whole_map(analysis)
    scene = replace(scene, marked_as="Changed by the edit", faded=faded and bool(scene.nodes.pies.any()))
    return styled(scene, analysis.network, styling or Styling())

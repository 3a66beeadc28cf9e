"""Groupings of one network drawn side by side, on one layout and with matched colours."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from spaem_core.analysis.palette import default_colours, matched_colours, unused_colours
from spaem_core.analysis.shades import is_one_family
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.scenes.captions import captions
from spaem_core.drawing.scenes.network_scene import groups_scene, network_scene, part_scene
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.evaluation.agreement import Agreement
from spaem_core.evaluation.comparison import Run, differing, spaem_grouping
from spaem_core.evaluation.methods import METHODS
from spaem_core.model.sparse_rows import row_columns
from spaem_core.network import Bools, Ints, counted
from spaem_core.reports.summary import count_of_communities

_MAX_PANEL_NODES, _MAX_PANEL_EDGES = 5_000, 25_000  # beyond them, half a page shows only a blot
_MAX_DRAWN_GROUPS = 500
_MAX_CAPTIONS = 12


@dataclass(frozen=True)
class Panel:
    title: str
    note: str
    scene: Scene | None = None  # without one, the note says why


def group_names(c: int) -> list[str]:
    return [f"Group {group + 1}" for group in range(c)]


def spaem_panel(analysis: LaidOut, marked: Bools | None = None) -> Panel:
    membership = spaem_grouping(analysis.fit, analysis.cover).membership
    scene = groups_scene(
        analysis.fit.network, analysis.positions, membership, analysis.names, analysis.colours, marked=marked
    )
    return Panel("SPAEM", count_of_communities(analysis.n_communities), _captioned(scene))


def method_panel(analysis: LaidOut, key: str, run: Run | None) -> Panel:
    """Boxes mark the nodes that are `differing`."""
    title = METHODS[key].title
    if not (run and run.grouping):
        return Panel(title, run.refusal if run else "Not run yet.")
    grouping, c = run.grouping, run.grouping.cover.shape[0]
    if not (grouping.labels >= 0).any():
        return Panel(title, "It found no group.")
    colours = matched_colours(grouping.labels, c, analysis.fit.labels, analysis.colours)
    network, marked = analysis.fit.network, differing(grouping, analysis.fit)
    scene = groups_scene(
        network, analysis.positions, grouping.membership, group_names(c), colours, marked=marked
    )
    note = counted(marked.sum(), "node differs", "nodes differ") if marked.any() else "no node differs"
    return Panel(title, note, scene)


def known_panels(analysis: LaidOut, agreement: Agreement, boxes: bool = True) -> list[Panel]:
    """The known groups and the communities. With `boxes`, both mark the nodes that disagree."""
    marked, groups = agreement.astray if boxes else None, agreement.groups
    if analysis.network.n_nodes > _MAX_PANEL_NODES or analysis.network.n_edges > _MAX_PANEL_EDGES:
        nodes = np.flatnonzero(agreement.astray)
        nodes = nodes[np.argsort(-analysis.network.degrees[nodes], kind="stable")]
        return [Panel("SPAEM", "the nodes that disagree", part_scene(analysis, nodes))] if len(nodes) else []
    if len(groups.names) > _MAX_DRAWN_GROUPS:
        scene = network_scene(analysis, marked=marked)
        return [Panel("SPAEM", count_of_communities(analysis.n_communities), scene)]
    colours = _colours_of(agreement.matching, len(groups.names), analysis.colours)
    known = groups_scene(
        analysis.fit.network, analysis.positions, groups.cover, groups.names, colours, marked=marked
    )
    note = counted(len(groups.names), "group")
    return [Panel("Known groups", note, _captioned(known)), spaem_panel(analysis, marked)]


def disagreements(analysis: LaidOut, agreement: Agreement) -> pd.DataFrame:
    """One row for each node that the agreement finds `astray`."""
    nodes, result = np.flatnonzero(agreement.astray), analysis.fit
    known = agreement.groups.cover[:, nodes].T.tolil().rows
    names = np.array(analysis.names, dtype=object)
    memberships = zip(row_columns(analysis.members[nodes]), result.labels[nodes], strict=True)
    others = [[each for each in communities if each != main] for communities, main in memberships]
    return pd.DataFrame(
        {
            "Node": [analysis.network.nodes[node] for node in nodes],
            "Known group": ["; ".join(agreement.groups.names[group] for group in row) for row in known],
            "Community": names[result.labels[nodes]],
            "Share": result.main_share[nodes].round(2),
            "Also in": ["; ".join(names[row]) for row in others],
        }
    )


def _captioned(scene: Scene) -> Scene:
    few = len(scene.community_names) <= _MAX_CAPTIONS
    return replace(scene, captions=captions(scene.nodes, scene.community_names)) if few else scene


def _colours_of(matching: Ints, count: int, colours: Sequence[str]) -> list[str]:
    """Each group takes the colour of the community that stands for it, or else a new one."""
    taken = dict(zip(matching.tolist(), colours, strict=True))
    spare = unused_colours(colours)
    matched = [taken.get(group) or next(spare) for group in range(count)]
    return list(default_colours(count)) if is_one_family(matched) else matched

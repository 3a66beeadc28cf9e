"""Planted networks drawn with their truth: the playground, and the two-sided example."""

import numpy as np
from scipy import sparse

from spaem_core.analysis.palette import default_colours, matched_colours
from spaem_core.drawing.layout.positions import node_radii, place_nodes
from spaem_core.drawing.scenes.network_scene import groups_scene
from spaem_core.drawing.scenes.panels import Panel, group_names
from spaem_core.evaluation.agreement import Groups, compare
from spaem_core.evaluation.comparison import spaem_grouping
from spaem_core.evaluation.measures import cover_of, modularity, onmi
from spaem_core.evaluation.methods.grouping import Grouping
from spaem_core.evaluation.trial import Trial, overlap_score
from spaem_core.network import Bools, Floats, counted


def trial_positions(trial: Trial) -> Floats:
    """Laid out by the truth, so that a mistake shows as a node of the wrong colour."""
    network, cover = trial.truth.network, trial.truth.cover
    shares = sparse.csr_array((cover / cover.sum(axis=0)).T)
    return place_nodes(network.adjacency, shares, node_radii(network.degrees.astype(float)))


def trial_panels(trial: Trial, positions: Floats, cover: Bools | None) -> list[Panel]:
    """The truth and the result. With a `cover` the overlaps are judged; without, the main communities."""
    truth, result, network = trial.truth, trial.fit, trial.truth.network
    names, colours = group_names(truth.c), default_colours(truth.c)
    planted_note = f"{counted(truth.c, 'group')}, {counted(network.n_edges, 'edge')}"
    if cover is not None:
        score = overlap_score(truth.cover, cover)
        membership = spaem_grouping(result, cover).membership
        wrong = np.maximum(cover.sum(axis=0), 1) != truth.cover.sum(axis=0)
        planted_note += f", {counted(score.planted, 'node')} in several"
        note = (
            f"{score.flagged} flagged, {score.rightly} of them rightly; ONMI {onmi(cover, truth.cover):.2f}"
        )
    else:
        main = cover_of(result.labels)
        main.resize(truth.cover.shape)
        membership = main.toarray()
        agreement = compare(result.labels, main, Groups(tuple(names), sparse.csr_array(truth.cover)))
        wrong = agreement.disagreeing
        right = agreement.compared - int(wrong.sum())
        note = f"{right} of {network.n_nodes} nodes right; accuracy {right / network.n_nodes:.2f}"
    found_colours = matched_colours(result.labels, result.c, truth.labels, colours)
    return [
        Panel("Planted", planted_note, groups_scene(network, positions, truth.cover, names, colours)),
        Panel(
            "SPAEM", note, groups_scene(network, positions, membership, names, found_colours, marked=wrong)
        ),
    ]


def two_sided_panels(trial: Trial, mixture: Grouping) -> list[Panel]:
    """Both models on a network of two sides, drawn as two rows in the order of SPAEM's shares."""
    network, sides, result = trial.truth.network, trial.truth.labels, trial.fit
    place = np.argsort(np.lexsort((result.shares.toarray()[:, 1], sides))) % (network.n_nodes // 2)
    positions = np.column_stack([place * 0.8, sides * 9 + place % 2 * 1.1])
    groupings = {
        "Mixture model": mixture,
        "SPAEM": spaem_grouping(result, result.cover()),
    }
    panels = []
    for title, grouping in groupings.items():
        inside = (grouping.labels[network.sources] == grouping.labels[network.targets]).mean()
        note = f"{inside:.0%} of edges stay in a group; modularity {modularity(network, grouping.labels):.2f}"
        scene = groups_scene(network, positions, grouping.membership, group_names(2), default_colours(2))
        panels.append(Panel(title, note.replace("-", "−"), scene))
    return panels

"""Recorded runs of EM, for playback in the browser."""

import base64
import json
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy import sparse

from spaem_core.analysis.palette import counterparts, matched_colours
from spaem_core.analysis.result import default_name
from spaem_core.drawing.scenes.browser import scene_data
from spaem_core.drawing.scenes.network_scene import groups_scene
from spaem_core.drawing.scenes.scene import edge_colours
from spaem_core.model.equations import Step
from spaem_core.model.fit import Fit
from spaem_core.model.recording import Frame
from spaem_core.network import Floats, Ints

MAX_NODES, MAX_EDGES, MAX_C = 400, 2_000, 40


def can_follow(result: Fit) -> bool:
    return result.network.n_nodes <= MAX_NODES and result.network.n_edges <= MAX_EDGES and result.c <= MAX_C


def film_json(
    best: Fit,
    positions: Floats,
    names: tuple[str, ...],
    colours: tuple[str, ...],
    recordings: Mapping[int, list[Frame]],
) -> str:
    """The recording of each start, in the colours that the communities it finds have in `best`."""
    network, c = best.network, len(next(iter(recordings.values()))[0].before.pi)
    runs = []
    for start, frames in recordings.items():
        u = _u(frames[-1].after)
        labels = np.where(network.degrees > 0, u.argmax(axis=0), -1)
        pairs = counterparts(labels, c, best.labels, best.c)
        spare = iter(sorted(set(range(c)) - set(pairs.values())))
        stands_for = [pairs[r] if r in pairs else next(spare) for r in range(c)]
        run_names = [names[r] if r < best.c else default_name(r) for r in stands_for]
        scene = groups_scene(
            network, positions, u, run_names, matched_colours(labels, c, best.labels, colours)
        )
        scene = replace(scene, edges=replace(scene.edges, details=("Edge between",) * network.n_edges))
        runs.append(
            {
                "start": start,
                "scene": scene_data(scene),
                "largestU": u.max(),
                "frames": [_frame_data(frame, labels[scene.edges.ends]) for frame in frames],
            }
        )
    return json.dumps(
        {
            "c": c,
            "weights": network.weights.tolist(),
            "best": best.log_likelihood if best.c == c else None,
            # Two runs at one optimum end closer than this; it scales with the unit of the weights.
            "sameOptimum": 0.5 * network.weights.mean(),
            "example": _example(best),
            "runs": runs,
        }
    )


def _u(step: Step) -> Floats:
    return step.pi[:, None] * step.beta


def _frame_data(frame: Frame, end_communities: Ints) -> dict[str, object]:
    communities, splits = edge_colours(sparse.csr_array(frame.before.q.T), end_communities)
    return {
        "iteration": frame.iteration,
        "before": _packed(_u(frame.before)),
        "after": _packed(_u(frame.after)),
        "logLikelihoods": [frame.before.log_likelihood, frame.after.log_likelihood],
        "edgeCommunities": communities.ravel().tolist(),
        "edgeSplits": splits.round(2).tolist(),
    }


def _packed(values: Floats) -> str:
    return base64.b64encode(values.astype("<f4").tobytes()).decode()


def _example(result: Fit) -> int:
    """The most divided node among those with few enough edges to write out its sum."""
    degrees = result.network.degrees
    return int(np.where(degrees > 0, result.main_share + (degrees > 6), np.inf).argmin())

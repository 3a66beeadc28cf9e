"""From probabilities to one path for each node."""

import numpy as np

from spaem_core.model.tracking.chain import Sweep
from spaem_core.model.tracking.timeline import Timeline
from spaem_core.network import Floats, Ints


def best_paths(timeline: Timeline, result: Sweep) -> tuple[Ints, Floats]:
    """Each appearance's group and its probability, on the paths with the fewest errors to be expected.

    A wrong group and a wrong or missed move are one error each. The likeliest group of each appearance,
    taken alone, would make a node that sits between two flicker.
    """
    worth = 2 * result.moved[timeline.later] - 1
    score, came_from = result.posterior.copy(), np.zeros(result.groups.shape, int)
    for step in timeline.steps:
        now = timeline.later[step]
        arriving = score[timeline.before[now]][:, :, None] + worth[step, None, None] * ~result.linked[step]
        came_from[now] = arriving.argmax(axis=1)
        score[now] += np.where(result.posterior[now] > 0, arriving.max(axis=1), -np.inf)
    chosen = score.argmax(axis=1)
    for step in reversed(timeline.steps):
        now = timeline.later[step]
        chosen[timeline.before[now]] = came_from[now, chosen[now]]
    rows = np.arange(len(chosen))
    return result.groups[rows, chosen], result.posterior[rows, chosen]

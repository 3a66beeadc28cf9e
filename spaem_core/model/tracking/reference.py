"""One sweep of the chain, written plainly over all groups. `chain.py` is tested against this."""

import numpy as np

from spaem_core.model.tracking.chain import NEGLIGIBLE, Rates
from spaem_core.model.tracking.lineage import Lineage
from spaem_core.network import Floats


def plain_sweep(lineage: Lineage, counts: Floats, beliefs: Floats, rates: Rates) -> tuple[Floats, Floats]:
    """The posterior, of shape (appearances, groups), and each appearance's probability of a move."""
    timeline = lineage.timeline
    prior = (beliefs.sum(axis=0) + NEGLIGIBLE) / np.diff(timeline.first)[lineage.period]
    volume = timeline.reach @ beliefs
    posterior, moved = np.zeros_like(beliefs), np.zeros(len(beliefs))
    for node in range(len(timeline.nodes)):
        path = np.flatnonzero(timeline.node == node)
        periods = timeline.period[path]
        groups = [np.flatnonzero(lineage.period == t) for t in periods]
        evidence = [
            _evidence(counts[at], beliefs[:, own] / volume[own], prior[own], rates.stray[t], rates.divided)
            for at, t, own in zip(path, periods, groups, strict=True)
        ]
        links, transitions = [], []
        for k in range(1, len(path)):
            linked = lineage.are_linked(groups[k - 1][None, :, None], groups[k][None, None, :])[0]
            kept = (1 - rates.jump[periods[k]]) * (1 - rates.jump.mean()) ** (periods[k] - periods[k - 1] - 1)
            links.append(linked)
            transitions.append(np.array([_transition(row, prior[groups[k]], kept) for row in linked]))

        forward, backward = [prior[groups[0]] * evidence[0]], [np.ones(len(groups[-1]))]
        for k in range(1, len(path)):
            forward.append(forward[-1] @ transitions[k - 1] * evidence[k])
            backward.insert(0, transitions[-k] @ (evidence[-k] * backward[0]))
        likelihood = forward[-1].sum()
        for k, at in enumerate(path):
            posterior[at, groups[k]] = forward[k] * backward[k] / likelihood
            if k:
                steps = np.outer(forward[k - 1], evidence[k] * backward[k]) * transitions[k - 1]
                moved[at] = steps[~links[k - 1]].sum() / likelihood
    return posterior, moved


def _evidence(counts: Floats, x: Floats, prior: Floats, stray: float, divided: float) -> Floats:
    """E(r) = (1 − ω) F_r(1) + ω F_r(½) Σ_{s≠r} p_s F_s(½); F_r(a) = Π_j (1 + a x_jr (1 − μ) / μ)^e_j."""
    whole, half = (((1 + a * x * (1 - stray) / stray) ** counts[:, None]).prod(axis=0) for a in (1, 0.5))
    evidence = (1 - divided) * whole + divided * half * (prior @ half - prior * half)
    return evidence / evidence.max()


def _transition(linked: np.ndarray, prior: Floats, kept: float) -> Floats:
    """Stay among the linked groups with probability `kept`, and otherwise draw any group by its size."""
    if not linked.any():
        return prior
    return kept * linked * prior / (linked @ prior) + (1 - kept) * prior

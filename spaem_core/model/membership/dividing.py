"""Nodes that divide their edges evenly among a set of communities, with stray edges besides."""

from collections.abc import Callable

import numpy as np

from spaem_core.model.kernels.beliefs import MOST_CANDIDATES, MOST_MEMBERSHIPS, Beliefs, Model
from spaem_core.model.membership.contacts import Contacts
from spaem_core.model.membership.strays import Strays
from spaem_core.network import Floats

WeighSets = Callable[[Model, Beliefs, Beliefs], None]

MOST_SWEEPS = 8
MOST_DISCOUNTED_SWEEPS = 4
SETTLED = 0.002  # the mean change in a node's number of communities
FIRST_SIZE_PRIOR = np.append(0.8, 0.2 * 0.5 ** np.arange(1, MOST_MEMBERSHIPS))
PRIOR_NODES = 20  # how many nodes that first guess counts for, which keeps it alive in a small network


def divided_beliefs(contacts: Contacts, weigh_sets: WeighSets) -> Beliefs:
    """The posterior over each node's set S, given that S holds its main community.

    Edges count as independent at first. Only once the overlaps are known can it be seen whether the other
    nodes differ in how much they stray, and then each node's evidence is discounted for that.
    """
    roots = np.sqrt(contacts.weights)  # so that a few heavy edges do not hide many light ones
    strays = Strays(contacts, roots / roots.mean())
    room = np.minimum(1 + 2 * np.diff(contacts.first), min(1 + MOST_CANDIDATES, contacts.c))
    beliefs, spare = (Beliefs.main_only(contacts.labels, room) for _ in range(2))
    size_prior = FIRST_SIZE_PRIOR

    def sweep(evidence: Floats) -> bool:
        nonlocal beliefs, spare, size_prior
        weigh_sets(_model(strays, beliefs, evidence, size_prior), beliefs, spare)
        beliefs, spare = spare, beliefs
        size_prior = beliefs.set_size.sum(axis=0) + PRIOR_NODES * FIRST_SIZE_PRIOR
        size_prior /= size_prior.sum()
        change = (beliefs.set_size - spare.set_size) @ np.arange(MOST_MEMBERSHIPS)
        return bool(np.abs(change[contacts.linked]).mean() < SETTLED)

    for _ in range(MOST_SWEEPS):
        if sweep(strays.counts):
            break
    correlation, trials = 0.0, contacts.by_node(strays.counts)
    for _ in range(MOST_DISCOUNTED_SWEEPS):
        correlation = max(correlation, strays.correlation(beliefs.single))
        if not correlation or sweep(strays.counts / (1 + correlation * (trials - 1))[contacts.near]):
            break
    return beliefs


def _model(strays: Strays, beliefs: Beliefs, evidence: Floats, size_prior: Floats) -> Model:
    contacts, (slots, nodes) = strays.contacts, beliefs.used()
    mu, ratios = strays.rates(beliefs.single)
    volumes = np.bincount(beliefs.community[slots], beliefs.part[slots] * strays.strengths[nodes], contacts.c)
    members = np.bincount(beliefs.community[slots], beliefs.probability[slots], contacts.c)
    return Model(
        contacts.first,
        contacts.far,
        evidence,
        stray=(mu * ratios)[contacts.contact],
        lift=(1 - mu) * volumes.sum() / np.maximum(volumes, 1e-100),
        popularity=members / members.sum(),
        size_prior=size_prior,
    )

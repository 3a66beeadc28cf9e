"""Nodes that are too loosely attached to be in any community."""

import numpy as np
from scipy.special import expit

from spaem_core.model.membership.contacts import Contacts
from spaem_core.network import Floats

OUTSIDERS = 0.02  # the prior probability of being in no community
OUTSIDER_STRENGTH = 2.0  # an outsider's mean strength, in edges of the usual weight
LEAST_SPREAD = 0.4  # of the members' log strengths


def attached_probability(contacts: Contacts) -> Floats:
    """(n,): whether a node's strength is a member's, log-normal in its community, or an outsider's."""
    linked, labels = contacts.linked, contacts.labels
    logs = np.log(np.where(linked, contacts.by_node(contacts.weights) / np.median(contacts.weights), 1))
    sizes = np.maximum(contacts.sizes, 1)
    deviations = logs - (contacts.by_community(logs) / sizes)[labels]
    variance = (contacts.by_community(deviations**2) / sizes + LEAST_SPREAD**2)[labels]
    as_member = -(np.minimum(deviations, 0) ** 2) / (2 * variance) - np.log(2 * np.pi * variance) / 2
    scaled = logs - np.log(OUTSIDER_STRENGTH)
    as_outsider = scaled - np.exp(scaled)  # an exponential distribution, on the log scale
    return np.where(linked, expit(as_member - as_outsider + np.log(1 / OUTSIDERS - 1)), 0)

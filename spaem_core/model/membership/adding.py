"""Nodes that add a community: they have edges to much of a close-knit group, whatever else they have."""

import numpy as np
from scipy import sparse
from scipy.special import expit

from spaem_core.model.membership.contacts import Contacts
from spaem_core.network import Floats

# Chosen on networks with known groups, as docs/method.md says.
JOINER_DENSITY = 0.6  # of the density among the community's own members
DENSITY_RANGE = 0.3, 0.9  # so that nobody joins by knowing a few of a large, sparse community
OUTSIDER_RATE = 2 / 3  # of the edges that degrees alone would give
NEIGHBOURLY = 0.4  # of a joiner's density: two communities that are closer than this may be one group
PRIOR_JOINS = 2.0  # the prior odds, summed over the other communities, if each kept all its edges inside


def added_probability(contacts: Contacts, pi: Floats, single: Floats) -> sparse.csr_array:
    """(n, c), for the communities other than a node's main one.

    A community's members count by `single`, their probability of dividing their edges with no other.
    """
    c, weights, strengths = contacts.c, contacts.weights, contacts.by_node(contacts.weights)
    to, inside = contacts.labels[contacts.far], contacts.is_home[contacts.contact] * weights
    internal = np.bincount(to, inside, c)
    # An edge counts in full if it is as heavy as those that hold the community together.
    unit = np.divide(np.bincount(to, inside * weights, c), internal, out=np.ones(c), where=internal > 0)
    neighbours = contacts.by_contact(np.minimum(weights / unit[to], 1) * single[contacts.far])

    sizes = np.maximum(contacts.by_community(single), 1e-9)
    pairs = np.maximum(sizes**2 - contacts.by_community(single**2), 1)
    at_home = neighbours * contacts.is_home * single[contacts.node]
    density = np.bincount(contacts.community, at_home, c) / pairs
    volumes = np.maximum(contacts.by_community(strengths), 1e-300)
    # π is the larger where a community's edges end at hubs whose main community is another.
    reach = np.maximum(volumes / volumes.sum(), pi) * contacts.by_community(single * strengths) / volumes

    weighed = ~contacts.is_home & (internal > 0)[contacts.community]
    expected = _expected_neighbours(contacts, neighbours, strengths, single)[weighed]
    node, r, neighbours = contacts.node[weighed], contacts.community[weighed], neighbours[weighed]
    by_chance = np.maximum(-np.expm1(-OUTSIDER_RATE * strengths[node] * (reach / unit / sizes)[r]), 1e-12)
    as_member = np.clip(JOINER_DENSITY * density, *DENSITY_RANGE)[r]
    by_chance = np.maximum(by_chance, np.minimum(expected / sizes[r], NEIGHBOURLY * as_member))
    log_odds = np.log(PRIOR_JOINS * (internal / volumes)[r] / max(c - 1, 1))
    log_odds += neighbours * np.log1p(as_member * (1 - by_chance) / by_chance)
    log_odds += (sizes[r] - neighbours) * np.log1p(-as_member)
    return sparse.csr_array((expit(log_odds), (node, r)), (len(single), c))


def _expected_neighbours(contacts: Contacts, neighbours: Floats, strengths: Floats, single: Floats) -> Floats:
    """(contacts,): how many neighbours it would have there if it were like the rest of its main community."""
    pair, counted, mass = contacts.pairs[0], neighbours * single[contacts.node], single * strengths
    of_others = np.maximum(contacts.by_community(mass)[contacts.labels] - mass, strengths)[contacts.node]
    return (np.bincount(pair, counted)[pair] - counted) * strengths[contacts.node] / of_others

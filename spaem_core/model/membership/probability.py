"""The two ways to overlap, and the chance of being in nothing, as one matrix."""

import numpy as np
from scipy import sparse

from spaem_core.model.kernels.beliefs import LEAST_PROBABILITY
from spaem_core.model.kernels.stamps import all_are_cached
from spaem_core.model.membership import sets
from spaem_core.model.membership.adding import added_probability
from spaem_core.model.membership.attachment import attached_probability
from spaem_core.model.membership.contacts import Contacts
from spaem_core.model.membership.dividing import WeighSets, divided_beliefs
from spaem_core.model.sparse_rows import ROUNDING, row_largest
from spaem_core.network import Network

MOST_PLAIN_NODES = 130  # up to here the plain code is quicker than waiting for the compiler


def membership_probability(
    network: Network, ties: sparse.csr_array, *, compiled: bool | None = None
) -> sparse.csr_array:
    """(n, c): the probability that each node is in each community, given the fit's main communities.

    No entry exceeds that of the node's main community. The compiled and the plain code agree to rounding;
    unless `compiled` chooses, the plain code serves a small network until the kernels are cached.
    """
    if compiled is None:
        compiled = network.n_nodes > MOST_PLAIN_NODES or all_are_cached()
    contacts = Contacts.of(network, row_largest(ties)[0], ties.shape[1])
    beliefs = divided_beliefs(contacts, _compiled_sets() if compiled else sets.weigh_sets)
    slots, nodes = beliefs.used()
    divided = sparse.csr_array((beliefs.probability[slots], (nodes, beliefs.community[slots])), ties.shape)
    # Both accounts read the same edges, so their evidence must not add up.
    either = divided.maximum(added_probability(contacts, ties.sum(axis=0) / ties.sum(), beliefs.single))
    either = either.multiply(_reachable(contacts)).tocsr()
    majority = _majority_share(contacts)
    attached = np.maximum(attached_probability(contacts), majority.sum(axis=1))
    either.data = np.minimum(either.data, 1) * np.repeat(attached, np.diff(either.indptr))
    either = either.maximum(majority)
    either.data[either.data < LEAST_PROBABILITY] = 0
    either.eliminate_zeros()
    return either


def _reachable(contacts: Contacts) -> sparse.csr_array:
    """(n, c): a node's main community and those of its neighbours, which are the only ones reported.

    The sweeps also weigh its neighbours' further communities, but a reader could not check those by counting.
    """
    linked = np.flatnonzero(contacts.linked)
    places = np.append(contacts.node, linked), np.append(contacts.community, contacts.labels[linked])
    return sparse.csr_array((np.ones(len(places[0]), bool), places), (len(contacts.labels), contacts.c))


def _majority_share(contacts: Contacts) -> sparse.csr_array:
    """(n, c): the share of a node's edges that lead to another community than its main one, if over half.

    The fit can credit those edges to the hubs at their far ends, but anyone who counts them sees a member.
    """
    shares = contacts.by_contact(contacts.weights) / contacts.by_node(contacts.weights)[contacts.node]
    is_majority = (shares > 0.5 + ROUNDING) & ~contacts.is_home
    places = contacts.node[is_majority], contacts.community[is_majority]
    return sparse.csr_array((shares[is_majority], places), (len(contacts.labels), contacts.c))


def _compiled_sets() -> WeighSets:
    from spaem_core.model.kernels.membership import weigh_sets

    return weigh_sets

"""What there is to say about each community, for its card and for the community table."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.network import Floats, Ints, Network

_LEADERS = 5


@dataclass(frozen=True)
class Profile:
    members: int  # under the rule that the settings choose, as are the next two
    shared: int  # members that are also in another community
    internal_share: float  # of the edge weight that touches a member; NaN without members
    pi: float
    leaders: tuple[tuple[str, float], ...]  # members and their β, from the largest
    steadiness: float | None  # only a level has one


def profiles(analysis: Analysis) -> list[Profile]:
    result, members = analysis.fit, analysis.members
    sizes, shared = members.sum(axis=0), shared_members(members)
    internal, totals = _internal_shares(result.network, members), result.ties.sum(axis=0)
    ties = result.ties.multiply(members).tocsc()  # a hub can have a high β in a community that it is not in
    found = []
    for community in range(result.c):
        own = slice(*ties.indptr[community : community + 2])
        nodes, k = ties.indices[own], ties.data[own]
        ranked = np.argsort(-k, kind="stable")
        leaders = tuple(
            (result.network.nodes[nodes[entry]], float(k[entry] / totals[community]))
            for entry in ranked[:_LEADERS]
        )
        steadiness = None if result.steadiness is None else float(result.steadiness[community])
        counts = int(sizes[community]), int(shared[community])
        shares = float(internal[community]), float(result.pi[community])
        found.append(Profile(*counts, *shares, leaders, steadiness))
    return found


def shared_members(members: sparse.csr_array) -> Ints:
    """How many members of each community are also in another."""
    return members[members.sum(axis=1) > 1].sum(axis=0)


def _internal_shares(network: Network, members: sparse.csr_array) -> Floats:
    inside = members[network.sources].multiply(members[network.targets]).T @ network.weights
    touching = members.T @ network.adjacency.sum(axis=1) - inside
    return inside / np.where(touching > 0, touching, np.nan)

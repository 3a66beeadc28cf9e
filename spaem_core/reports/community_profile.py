"""What there is to say about each community, for its card and for the community table."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.network import Bools, Floats, Ints, Network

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
    result, cover = analysis.fit, analysis.cover
    members, shared = cover.sum(axis=1), shared_members(cover)
    internal = _internal_shares(result.network, cover)
    ties = result.ties.tocsc()
    found = []
    for community in range(result.c):
        own = slice(*ties.indptr[community : community + 2])
        nodes, k = ties.indices[own], ties.data[own]
        # A hub can have a high β in a community that it is not in.
        ranked = np.argsort(-k, kind="stable")
        leaders = tuple(
            (result.network.nodes[nodes[entry]], float(k[entry] / k.sum()))
            for entry in ranked[cover[community, nodes[ranked]]][:_LEADERS]
        )
        steadiness = None if result.steadiness is None else float(result.steadiness[community])
        counts = int(members[community]), int(shared[community])
        shares = float(internal[community]), float(result.pi[community])
        found.append(Profile(*counts, *shares, leaders, steadiness))
    return found


def shared_members(cover: Bools) -> Ints:
    """How many members of each community are also in another."""
    return cover[:, cover.sum(axis=0) > 1].sum(axis=1)


def _internal_shares(network: Network, cover: Bools) -> Floats:
    member_of = sparse.csr_array(cover.T)
    inside = member_of[network.sources].multiply(member_of[network.targets]).T @ network.weights
    touching = member_of.T @ network.adjacency.sum(axis=1) - inside
    return inside / np.where(touching > 0, touching, np.nan)

"""The fit of an edited network, reached from the fit before the edit, and how the two differ."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from spaem_core.model import arguments
from spaem_core.model.fit import Fit
from spaem_core.model.levels.levels import Levels
from spaem_core.model.search import Problem
from spaem_core.network import Ints, Network

_NEW_TIE = 0.05  # of an edge's weight
_EVEN_SHARES = 0.01  # between shares as close as this, rounding picks the main community


@dataclass(frozen=True)
class Consequences:
    """Nodes, by position in the edited network. None is in two of the lists."""

    moved: tuple[int, ...]  # to another main community
    overlap_changed: tuple[int, ...]  # kept their main community, and joined or left another
    stranded: tuple[int, ...]  # lost their last edge

    @property
    def nodes(self) -> tuple[int, ...]:
        return tuple(sorted(self.moved + self.overlap_changed + self.stranded))


def follow(earlier: Fit, network: Network, *, is_level: bool = False) -> Fit:
    """Climb from `earlier` to the nearest optimum for `network`. Communities keep their numbers.

    A level holds each node to its own and its neighbours' communities, or it would drift to another scale.
    So the climb from one does too.
    """
    arguments.network_with_edges(network)
    problem = Problem.of(network, weights_are_counts=earlier.weights_are_counts)
    # The climb takes the communities by size, or rounding would depend on how they happen to be numbered.
    by_size = np.argsort(-earlier.pi, kind="stable")
    start = _start(replace(earlier, ties=earlier.ties[:, by_size]), network)
    result = problem.refit(start[network.degrees > 0], closed=is_level, renumber=False)
    return replace(result, ties=result.ties[:, np.argsort(by_size)])


def level_of(result: Fit, levels: Levels | None) -> Fit | None:
    """The level that the fit is, however its communities are numbered."""
    fits = levels.fits if levels else ()
    return next((f for f in fits if (f.c, f.log_likelihood) == (result.c, result.log_likelihood)), None)


def consequences(
    earlier: Fit, earlier_members: sparse.csr_array, result: Fit, members: sparse.csr_array
) -> Consequences:
    """How `result`, which followed from `earlier`, differs from it. Both have members by the same rule."""
    before = _positions_in(earlier.network, result.network.nodes)
    labels = labels_by_name(earlier, result.network.nodes)
    stranded = (labels >= 0) & (result.labels < 0)
    kept_share = result.shares[np.arange(len(labels)), np.maximum(labels, 0)] * (labels >= 0)
    moved = result.main_share - kept_share > _EVEN_SHARES
    has_other_communities = (earlier_members[before] != members).sum(axis=1) > 0
    overlap_changed = has_other_communities & (labels == result.labels) & (labels >= 0)
    return Consequences(
        *(tuple(np.flatnonzero(is_so).tolist()) for is_so in (moved, overlap_changed, stranded))
    )


def _start(earlier: Fit, network: Network) -> sparse.csr_array:
    """The earlier ties. A node whose edges have changed also gets a small tie to each neighbour's community.

    Without that, a new edge between two communities would have probability zero.
    """
    before = _positions_in(earlier.network, network.nodes)
    is_known, sources, targets = before >= 0, network.sources, network.targets
    ties = sparse.diags_array(is_known.astype(float)) @ earlier.ties[before]
    is_touched = network.degrees != np.where(is_known, earlier.network.degrees[before], 0)
    is_unexplained = (ties[sources] > 0).multiply(ties[targets] > 0).sum(axis=1) == 0
    is_touched[sources[is_unexplained]] = is_touched[targets[is_unexplained]] = True

    labels = labels_by_name(earlier, network.nodes)
    edges = network.adjacency.tocoo()
    own, offered = labels[edges.row], labels[edges.col]
    offered = np.where(offered >= 0, offered, np.where(own >= 0, own, earlier.pi.argmax()))
    new_ties = _NEW_TIE * edges.data * is_touched[edges.row]
    start = ties + sparse.csr_array((new_ties, (edges.row, offered)), shape=ties.shape)
    start.eliminate_zeros()
    return start


def labels_by_name(result: Fit, nodes: tuple[str, ...]) -> Ints:
    """The main community of each named node, or −1 if the fit has no such node."""
    positions = _positions_in(result.network, nodes)
    return np.where(positions >= 0, result.labels[positions], -1)


def _positions_in(network: Network, nodes: tuple[str, ...]) -> Ints:
    """Where each named node is in `network`, or −1."""
    if nodes == network.nodes:
        return np.arange(len(nodes))
    position = {name: node for node, name in enumerate(network.nodes)}
    return np.array([position.get(name, -1) for name in nodes])

"""Known groups, and how well the communities found agree with them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import filterfalse

import numpy as np
from scipy import sparse

from spaem_core.evaluation import measures
from spaem_core.formats.columns.vocabulary import is_partition_name, is_statistic_name
from spaem_core.lazy import cached_property
from spaem_core.model.sparse_rows import row_largest
from spaem_core.network import Bools, InputError, Ints, Network

SEPARATOR = ";"  # between the groups of a node whose attribute names several
MAX_GROUPS = 5_000
OMEGA_SAMPLE = 5_000  # Omega looks at pairs of nodes, so beyond this many it is taken on a sample
_MAX_GUESSED_GROUPS = 200


@dataclass(frozen=True, eq=False)
class Groups:
    """Known groups, largest first. A node may be in several or in none."""

    names: tuple[str, ...]
    cover: sparse.csr_array  # bool (groups, n)


def grouping_attribute(network: Network, preferred: tuple[str, ...] = ()) -> str | None:
    """The first attribute that reads as groups, and not as names, measurements or the two sides.

    After the `preferred` ones comes any partition that another program has made.
    """
    n = network.n_nodes
    most = min(max(_MAX_GUESSED_GROUPS, n / 4), n / 2, MAX_GROUPS)
    names = dict.fromkeys([*preferred, *filter(is_partition_name, network.attributes), *network.attributes])
    for name in filterfalse(is_statistic_name, names):
        values = network.attributes[name]
        distinct = {part.strip() for value in set(values) for part in value.split(SEPARATOR)} - {""}
        is_measurement = any(
            "." in value and value.strip("-").replace(".", "").isdigit() for value in distinct
        )
        if 2 <= len(distinct) <= most and not is_measurement and not _is_side(network, values):
            return name
    return None


def _is_side(network: Network, values: tuple[str, ...]) -> bool:
    """Whether there are two values and every edge joins one to the other, as in a two-mode network."""
    kinds = np.unique(values, return_inverse=True)[1]
    tails, heads = kinds[network.sources], kinds[network.targets]
    return bool((tails != heads).all()) and len(np.union1d(tails, heads)) == 2


def groups_from_attribute(network: Network, name: str) -> Groups:
    """One group for each value of a node attribute. "a; b" is two groups, and "" is none."""
    if name not in network.attributes:
        known = ", ".join(network.attributes) or "none"
        raise InputError(f"The nodes have no attribute {name!r}. Their attributes are: {known}.")
    members: dict[str, list[int]] = {}
    for node, value in enumerate(network.attributes[name]):
        for part in value.split(SEPARATOR):
            if group := part.strip():
                members.setdefault(group, []).append(node)
    if not members:
        raise InputError(f"No node has a value for the attribute {name!r}.")
    return _groups(members, network.n_nodes, f"The attribute {name!r}")


def groups_from_lists(network: Network, mapping: Mapping[str, Iterable[str]]) -> Groups:
    """Groups given as lists of node names. A group in which no name is a node is left out."""
    position = {name: node for node, name in enumerate(network.nodes)}
    members: dict[str, list[int]] = {}
    unmatched: dict[str, None] = {}
    for group, names in mapping.items():
        for name in map(str, names):
            if name in position:
                members.setdefault(str(group), []).append(position[name])
            else:
                unmatched[name] = None
    if not members:
        listed = f"It has names such as {next(iter(unmatched))!r}" if unmatched else "It is empty"
        raise InputError(
            f"No name in the list of groups is a node of this network. {listed}, "
            f"and the network has names such as {network.nodes[0]!r}."
        )
    return _groups(members, network.n_nodes, "The list")


def _groups(members: dict[str, list[int]], n: int, source: str) -> Groups:
    if len(members) > MAX_GROUPS:
        raise InputError(
            f"{source} has {len(members):,} different groups, and at most {MAX_GROUPS:,} can be compared. "
            "It may hold names or measurements instead of groups."
        )
    distinct = {name: np.unique(nodes) for name, nodes in members.items()}
    names = sorted(distinct, key=lambda name: (-len(distinct[name]), len(name), name))
    nodes = np.concatenate([distinct[name] for name in names])
    starts = np.cumsum([0, *(len(distinct[name]) for name in names)])
    cover = sparse.csr_array((np.ones(len(nodes), dtype=bool), nodes, starts), shape=(len(names), n))
    return Groups(tuple(names), cover)


@dataclass(frozen=True, eq=False)
class Agreement:
    """Communities against known groups, on the nodes that have both. Each figure is computed when asked for.

    NMI and ARI are defined for partitions, so they use the nodes that are in exactly one group, and are
    NaN if there is none. ONMI and Omega count every membership.
    """

    labels: Ints
    cover: sparse.csr_array
    groups: Groups
    nodes: Ints  # those compared

    @property
    def compared(self) -> int:
        return len(self.nodes)

    @cached_property
    def confusion(self) -> sparse.csr_array:
        """(c, groups): the members of each group whose main community is each community."""
        main = measures.cover_of(self.labels)
        main.resize(self.cover.shape)
        return measures.shared_members(main, self.groups.cover)

    @cached_property
    def matching(self) -> Ints:
        """For each community, the group it stands for under the best one-to-one matching, or −1."""
        return measures.best_matching(self.confusion)

    @cached_property
    def disagreeing(self) -> Bools:
        """(n,): the compared nodes that are not in the group that their main community stands for."""
        return self._all_but(self.matching[self._communities] == self._memberships.row)

    @cached_property
    def homes(self) -> Ints:
        """For each community, the group that most of its members are in, or −1. Several may have the same."""
        return row_largest(self.confusion)[0]

    @cached_property
    def is_broader(self) -> bool:
        """Whether the groups nest in the communities better than the communities do in the groups."""
        return bool(self._away_from_group.sum() < self._in_foreign_community.sum())

    @property
    def astray(self) -> Bools:
        """(n,): the compared nodes that break the nesting, whichever way round it is.

        Unlike `disagreeing`, it does not count a group that is cleanly split, or groups joined whole.
        """
        return self._away_from_group if self.is_broader else self._in_foreign_community

    @cached_property
    def nmi(self) -> float:
        return measures.nmi(*self._partitions) if self._partitions[0].size else np.nan

    @cached_property
    def ari(self) -> float:
        return measures.ari(*self._partitions) if self._partitions[0].size else np.nan

    @cached_property
    def onmi(self) -> float:
        return measures.onmi(self.cover[:, self.nodes], self.groups.cover[:, self.nodes])

    @cached_property
    def omega(self) -> float:
        nodes = np.random.default_rng(0).permutation(self.nodes)[:OMEGA_SAMPLE]
        return measures.omega(self.cover[:, nodes], self.groups.cover[:, nodes])

    @cached_property
    def _memberships(self) -> sparse.coo_array:
        return self.groups.cover.tocoo()

    @property
    def _communities(self) -> Ints:
        """The main community of the node of each of `_memberships`."""
        return self.labels[self._memberships.col]

    @cached_property
    def _in_foreign_community(self) -> Bools:
        return self._all_but(self.homes[self._communities] == self._memberships.row)

    @cached_property
    def _away_from_group(self) -> Bools:
        communities = row_largest(sparse.csr_array(self.confusion.T))[0]
        return self._all_but(communities[self._memberships.row] == self._communities)

    def _all_but(self, agreeing: Bools) -> Bools:
        """(n,): the compared nodes, less those for which one of `_memberships` agrees."""
        result = np.zeros(len(self.labels), dtype=bool)
        result[self.nodes] = True
        result[self._memberships.col[agreeing]] = False
        return result

    @cached_property
    def _partitions(self) -> tuple[Ints, Ints]:
        memberships = self._memberships
        in_one = self.groups.cover.sum(axis=0) == 1
        keep = (in_one & (self.labels >= 0))[memberships.col]
        return self.labels[memberships.col[keep]], memberships.row[keep]


def compare(labels: Ints, cover: measures.Cover, groups: Groups) -> Agreement:
    """Compare communities, given as main labels (−1 for none) and as a cover, with known groups."""
    n = groups.cover.shape[1]
    if len(labels) != n or cover.shape[1] != n:
        raise InputError(f"The groups are for a network of {n} nodes, but the communities for {len(labels)}.")
    nodes = np.flatnonzero((groups.cover.sum(axis=0) > 0) & (labels >= 0))
    if nodes.size == 0:
        raise InputError("No node that has a known group is in a community, so there is nothing to compare.")
    return Agreement(labels, sparse.csr_array(cover), groups, nodes)

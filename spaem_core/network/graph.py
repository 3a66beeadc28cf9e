"""The one form in which every part of the project sees a network."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from types import MappingProxyType
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from spaem_core.lazy import cached_property
from spaem_core.network.arrays import Bools, Floats, Ints, add_repeats, pair_keys, read_only, run_starts
from spaem_core.network.edge_rows import EdgeRows, encoded
from spaem_core.network.edge_weights import DEFAULT_WEIGHT, edge_weights
from spaem_core.network.errors import InputError, counted
from spaem_core.network.null_model import NullModel


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A read-only undirected network with positive weights and no self-loops.

    Nodes are sorted by name and edges by (source, target) with source < target, so that
    nothing computed from a network depends on the order of a file's rows. Only the network of a fit
    to a graph, a matrix or a DataFrame has its nodes in another order: the caller's.

    Make one with `load_dataset`, `read_network`, `Network.from_networkx` or `Network.from_edges`.

    Attributes
    ----------
    nodes : tuple of str
        Unique names, in the order of every array.
    sources, targets, weights : ndarray of shape (edges,)
        The positions of each edge's ends, and its weight.
    attributes : mapping of str to tuple of str
        One value a node, which is "" where it has none.
    notes : tuple of str
        What reading changed or guessed.
    arcs : ndarray of shape (2, arcs), or None
        The edges with their direction, if they may have one. `arc_weights` has their weights.
    sides : ndarray of shape (n,), or None
        0 or 1 for each node, if the network was declared two-mode.
    edge_rows : EdgeRows or None
        The rows that the edges were added up from, if they say more than the edges do.
    null_model : NullModel or None
        What the test against chance shuffles, if the network was built from a table.

    Examples
    --------
    >>> from spaem_core import load_dataset
    >>> network = load_dataset("karate")
    >>> network, network.nodes[:3], network.is_weighted
    (Network(34 nodes, 78 edges), ('1', '2', '3'), False)
    """

    nodes: tuple[str, ...]
    sources: Ints
    targets: Ints
    weights: Floats
    attributes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    arcs: Ints | None = None
    sides: Ints | None = None
    edge_rows: EdgeRows | None = None
    null_model: NullModel | None = None

    def __post_init__(self) -> None:
        for name in ("sources", "targets", "weights", "arcs", "sides"):
            if (array := getattr(self, name)) is not None:
                object.__setattr__(self, name, read_only(array))
        object.__setattr__(self, "attributes", MappingProxyType(dict(self.attributes)))

    def __reduce__(self) -> tuple[Any, ...]:
        # Leaves the cached arrays behind, and makes the copy read-only too.
        edges = self.sources, self.targets, self.weights
        others = self.notes, self.arcs, self.sides, self.edge_rows, self.null_model
        return Network, (self.nodes, *edges, dict(self.attributes), *others)

    @classmethod
    def from_edges(
        cls,
        nodes: Sequence[str],
        sources: ArrayLike,
        targets: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        attributes: Mapping[str, Sequence[str]] | None = None,
        directed: bool | None = False,
        notes: Sequence[str] = (),
        sides: ArrayLike | None = None,
        columns: Mapping[str, Sequence[Any]] | None = None,
    ) -> Network:
        """Build a network from unique names and the positions of each edge's ends among them.

        Self-loops and zero weights are dropped, and repeats add up. The two directions of a pair
        add up too, unless every pair is mirrored with equal weight. Each change adds a note.

        Parameters
        ----------
        nodes : sequence of str
        sources, targets : array of int
            Positions in `nodes`.
        weights : array of float, optional
            1 for every edge unless given.
        attributes : mapping of str to sequence of str, optional
            One value for each of `nodes`.
        directed : bool or None
            None says that direction may be meant: `arcs` keeps it, without a note.
        notes : sequence of str
            Notes to put before those made here.
        sides : array of 0 and 1, optional
            Declares a two-mode network, with the side of each of `nodes`.
        columns : mapping of str to sequence, optional
            Other facts about each edge as it is given, such as its type or year. They are kept as text.

        Returns
        -------
        Network
            With its nodes sorted by name.

        Examples
        --------
        >>> Network.from_edges(["b", "a", "c"], [0, 1, 2], [1, 2, 2]).notes
        ('Dropped 1 self-loop.',)
        """
        names, order = _sorted_names(nodes)
        n = len(names)
        rank = np.empty(n, np.int32)
        rank[order] = np.arange(n)
        tails, heads = (rank[ends] for ends in _checked_ends(sources, targets, n))
        given = _checked_weights(weights, names, tails, heads)

        is_loop, is_zero = tails == heads, given == 0
        keep = ~(is_loop | is_zero)
        tails, heads, given = tails[keep], heads[keep], given[keep]
        # The last bit of a key is the direction, so the two directions of a pair sort side by side.
        keys, backward = 2 * pair_keys(np.minimum(tails, heads), np.maximum(tails, heads), n), tails > heads
        arc_keys, arc_weights, by_key = add_repeats(keys + backward, given)
        pairs, pair_weights, mirrored = _join_directions(arc_keys, arc_weights)

        arcs = None
        if directed or (directed is None and not mirrored):
            ends = np.array(np.divmod(arc_keys // 2, n), np.int32)
            arcs = np.where(arc_keys % 2, ends[::-1], ends)
        low, high = np.array(np.divmod(pairs, max(n, 1)), np.int32)
        rows = None
        if columns or (arcs is not None and backward.any()):
            edges = np.empty(len(keys), np.int32)
            edges[by_key] = np.cumsum(np.diff(keys[by_key], prepend=-1) > 0, dtype=np.int32) - 1
            cells = _edge_columns(columns or {}, keep)
            rows = EdgeRows(edges, backward, given, cells, "mirrored" if mirrored else "sum")
        of_nodes, sides = _sorted_attributes(attributes or {}, order), _sorted_sides(sides, order)
        network = cls(names, low, high, pair_weights, of_nodes, (), arcs, sides, rows)

        both_ways = "counted each once" if mirrored else "added their two weights"
        changes = [
            (is_loop.sum(), "self-loop", "Dropped {}."),
            ((is_zero & ~is_loop).sum(), "edge", "Dropped {} of weight zero."),
            (len(keys) - len(arc_keys), "repeated edge", "Merged {}; the weights add up."),
            (
                len(arc_keys) if directed else 0,
                "directed edge",
                "Kept the direction of {}. The fit ignores it.",
            ),
            (len(arc_keys) - len(pairs), "pair", f"Found {{}} listed in both directions, and {both_ways}."),
            ((network.degrees == 0).sum(), "isolated node", "Kept {} with no edge."),
        ]
        said = [sentence.format(counted(count, noun)) for count, noun, sentence in changes if count]
        return replace(network, notes=(*notes, *said))

    @classmethod
    def from_networkx(cls, graph: Any, weight: Hashable | None = DEFAULT_WEIGHT) -> Network:
        """Copy any kind of networkx graph, under the policies of `from_edges`.

        The nodes become text and are sorted. To keep your own, give the graph to `fit` directly.

        Parameters
        ----------
        graph : networkx.Graph
        weight : str or None
            The edge attribute that holds the weight, which is 1 where it is missing. None ignores
            weights. If no edge has it, though it was asked for or another looks like a weight,
            there is a warning.

        Returns
        -------
        Network

        Examples
        --------
        >>> import networkx as nx
        >>> Network.from_networkx(nx.Graph([("b", "a"), ("b", 3)])).nodes
        ('3', 'a', 'b')
        """
        if not hasattr(graph, "is_directed") or not hasattr(graph, "nodes"):
            raise InputError(f"Expected a networkx graph, not a {type(graph).__name__}.")
        position = {node: i for i, node in enumerate(graph)}
        edges = list(graph.edges(data=True))
        return from_records(
            dict(graph.nodes(data=True)),
            [(position[source], position[target]) for source, target, _ in edges],
            [data for _, _, data in edges],
            weight,
            directed=graph.is_directed(),
            side_key="bipartite",
        )

    @property
    def n_nodes(self) -> int:
        """The number of nodes, with or without an edge."""
        return len(self.nodes)

    @property
    def n_edges(self) -> int:
        """The number of pairs of nodes that are joined."""
        return len(self.weights)

    @cached_property
    def total_weight(self) -> float:
        """The sum of the edges' weights."""
        return float(self.weights.sum())

    @cached_property
    def is_weighted(self) -> bool:
        """Whether any weight differs from 1."""
        return bool((self.weights != 1).any())

    @property
    def edge_columns(self) -> tuple[str, ...]:
        """The names of the edges' other columns, such as a type or a year."""
        return () if self.edge_rows is None else tuple(self.edge_rows.columns)

    @cached_property
    def arc_weights(self) -> Floats | None:
        """The weight of each of `arcs`, if there are any."""
        if self.arcs is None:
            return None
        tails, heads = self.arcs
        edges = self.edges_between(tails, heads)
        if self.edge_rows is None:  # nothing says how the two directions of a pair share its weight
            return read_only(self.weights[edges] / np.bincount(edges)[edges])
        listed, backward, weights = self.edge_rows.arcs()
        by_direction = np.zeros((2, self.n_edges))
        by_direction[backward.astype(int), listed] = weights
        return read_only(by_direction[(tails > heads).astype(int), edges])

    @cached_property
    def adjacency(self) -> sparse.csr_array:
        """The symmetric weighted adjacency matrix."""
        upper = sparse.csr_array((self.weights, (self.sources, self.targets)), shape=(self.n_nodes,) * 2)
        matrix = upper + upper.T
        matrix.sum_duplicates()  # marks it canonical, so that SciPy never sorts it in place
        matrix.data.flags.writeable = False
        return matrix

    @cached_property
    def degrees(self) -> Ints:
        """Each node's number of edges."""
        return read_only(np.bincount(np.concatenate([self.sources, self.targets]), minlength=self.n_nodes))

    @cached_property
    def components(self) -> Ints:
        """Each node's connected component, numbered from 0 by falling size."""
        labels = connected_components(self.adjacency, directed=False)[1]
        return read_only(np.argsort(np.argsort(-np.bincount(labels), kind="stable"))[labels])

    def without_weights(self) -> Network:
        """The same network with every weight 1.

        Returns
        -------
        Network

        Examples
        --------
        >>> Network.from_edges("ab", [0], [1], [2.5]).without_weights().total_weight
        1.0
        """
        if not self.is_weighted:
            return self
        rows = None if self.edge_rows is None else replace(self.edge_rows, merging="unweighted")
        return self._changed(weights=np.ones(self.n_edges), edge_rows=rows)

    def edges_between(self, first: Ints, second: Ints) -> Ints:
        """The position among the edges of each pair of nodes, which must be joined.

        Parameters
        ----------
        first, second : ndarray of int
            Positions in `nodes`, in either order.

        Returns
        -------
        ndarray of int

        Examples
        --------
        >>> Network.from_edges("abc", [0, 1], [1, 2]).edges_between([2], [1]).tolist()
        [1]
        """
        wanted = pair_keys(np.minimum(first, second), np.maximum(first, second), self.n_nodes)
        return np.searchsorted(pair_keys(self.sources, self.targets, self.n_nodes), wanted)

    def with_rows(self, rows: Bools) -> Network:
        """All the nodes, with the edges that some of `edge_rows` add up to.

        Parameters
        ----------
        rows : ndarray of bool, of shape (rows,)
            The rows to keep.

        Returns
        -------
        Network

        Examples
        --------
        >>> calls = Network.from_edges("ab", [0, 0], [1, 1], [2, 5], columns={"year": [2019, 2020]})
        >>> years, codes = calls.edge_rows.column("year")
        >>> calls.with_rows(codes == years.index("2020")).total_weight
        5.0
        """
        if self.edge_rows is None:
            raise InputError("The edges have no columns, and so no rows to choose from.")
        kept = self.edge_rows.take(_checked_mask("rows", rows, len(self.edge_rows)))
        remains = np.bincount(kept.edges, minlength=self.n_edges) > 0
        kept, sources, targets = kept.of_edges(remains), self.sources[remains], self.targets[remains]
        arcs = None
        if self.arcs is not None:
            edges, backward, _ = kept.arcs()
            ends = np.array([sources[edges], targets[edges]])
            arcs = np.where(backward, ends[::-1], ends)
        weights = kept.edge_weights()
        return self._changed(sources=sources, targets=targets, weights=weights, arcs=arcs, edge_rows=kept)

    def _changed(self, **changes: Any) -> Network:
        """Like `replace`, for other nodes or edges, which the null model must follow."""
        changed = replace(self, **changes, null_model=None)
        return (
            replace(changed, null_model=self.null_model.for_network(changed)) if self.null_model else changed
        )

    def largest_component(self) -> Network:
        """The connected component with the most nodes, with a note on what it leaves out.

        Returns
        -------
        Network

        Examples
        --------
        >>> Network.from_edges("abcde", [0, 2, 3], [1, 3, 4]).largest_component().nodes
        ('c', 'd', 'e')
        """
        inside = self.components == 0
        if inside.all():
            return self
        part = self.subnetwork(inside)
        nodes, edges = self.n_nodes - part.n_nodes, self.n_edges - part.n_edges
        left_out = f"{counted(nodes, 'node')} and {counted(edges, 'edge')}"
        note = f"Kept only the largest component, which leaves out {left_out}."
        return replace(part, notes=(*self.notes, note))

    def subnetwork(self, nodes: Bools, edges: Bools | None = None) -> Network:
        """Some of the nodes, with the edges among them.

        Parameters
        ----------
        nodes : ndarray of bool, of shape (n,)
            The nodes to keep.
        edges : ndarray of bool, of shape (edges,), optional
            Keep only these of their edges.

        Returns
        -------
        Network

        Examples
        --------
        >>> path = Network.from_edges("abcd", [0, 1, 2], [1, 2, 3])
        >>> path.subnetwork(path.degrees > 1).nodes
        ('b', 'c')
        """
        nodes = _checked_mask("nodes", nodes, self.n_nodes)
        kept = nodes[self.sources] & nodes[self.targets]
        if edges is not None:
            kept &= _checked_mask("edges", edges, self.n_edges)
        position = (np.cumsum(nodes) - 1).astype(np.int32)
        return self._changed(
            nodes=tuple(compress(self.nodes, nodes)),
            sources=position[self.sources[kept]],
            targets=position[self.targets[kept]],
            weights=self.weights[kept],
            attributes={name: tuple(compress(values, nodes)) for name, values in self.attributes.items()},
            arcs=None if self.arcs is None else position[self.arcs[:, kept[self.edges_between(*self.arcs)]]],
            sides=None if self.sides is None else self.sides[nodes],
            edge_rows=None if self.edge_rows is None else self.edge_rows.of_edges(kept),
        )

    def __repr__(self) -> str:
        return f"Network({self.n_nodes} nodes, {self.n_edges} edges)"


def from_records(
    nodes: Mapping[Hashable, Mapping[Any, Any]],
    ends: Sequence[tuple[int, int]],
    edges: Sequence[Mapping[Any, Any]],
    weight: Hashable | None,
    *,
    directed: bool,
    side_key: str,
) -> Network:
    """From a graph library's attributes of each node and each edge, with `ends` as positions in `nodes`."""
    (names, notes), records = names_of(list(nodes)), list(nodes.values())
    sources, targets = np.array(ends, dtype=int).reshape(-1, 2).T
    weights, weight_notes = edge_weights(edges, weight)
    return Network.from_edges(
        names,
        sources,
        targets,
        weights,
        attributes=_attribute_columns(records),
        directed=directed,
        notes=notes + weight_notes,
        sides=_declared_sides([record.get(side_key) for record in records], sources, targets),
        columns=_attribute_columns(edges, but=weight),
    )


def names_of(nodes: Sequence[Hashable]) -> tuple[list[str], list[str]]:
    """Distinct text for any Python objects, and a note if some printed alike."""
    labels = [str(node).strip() for node in nodes]
    return (labels, []) if len(set(labels)) == len(labels) else distinct_names(labels, [*map(repr, nodes)])


def _attribute_columns(records: Sequence[Mapping[Any, Any]], but: Hashable = None) -> dict[str, list[str]]:
    """From the attributes of each node or edge to each attribute's text."""
    keys = dict.fromkeys(key for data in records for key in data if key != but)
    return {str(key): ["" if data.get(key) is None else str(data[key]) for data in records] for key in keys}


def _declared_sides(marks: Sequence[object], sources: Ints, targets: Ints) -> Bools | None:
    """The sides that a graph library's attribute declares, if it marks all nodes and every edge crosses."""
    if not all(isinstance(mark, int | np.integer | np.bool_) and mark in (0, 1) for mark in marks):
        return None
    sides = np.array(marks, dtype=bool)
    return sides if (sides[sources] != sides[targets]).all() else None


def distinct_names(labels: Sequence[str], ids: Sequence[str]) -> tuple[list[str], list[str]]:
    """Names that tell apart the nodes that share a label, by adding their ids; and a note if any did."""
    uses = Counter(labels)
    shared = sorted((ids[i], i) for i, label in enumerate(labels) if uses[label] > 1)
    names, taken = list(labels), set(labels)
    for node_id, i in shared:
        name, copy = f"{labels[i]} ({node_id})", 1
        while name in taken:
            copy += 1
            name = f"{labels[i]} ({node_id}, {copy})"
        names[i] = name
        taken.add(name)
    if not shared:
        return names, []
    return names, [f"Kept apart {len(shared):,} nodes that share a label, as in “{names[shared[0][1]]}”."]


def _checked_mask(name: str, mask: ArrayLike, size: int) -> Bools:
    if np.shape(mask) != (size,) or np.asarray(mask).dtype != bool:
        raise InputError(f"{name} must hold True or False for each of the {size:,} {name}.")
    return np.asarray(mask)


def _edge_columns(columns: Mapping[str, Sequence[Any]], keep: Bools) -> dict[str, pa.DictionaryArray]:
    for name, cells in columns.items():
        if len(cells) != len(keep):
            raise InputError(f"The column “{name}” has {len(cells):,} values for {len(keep):,} edges.")
    return {name: encoded(cells).filter(keep) for name, cells in columns.items()}


def _sorted_names(nodes: Sequence[str]) -> tuple[tuple[str, ...], Ints]:
    """The names in canonical order (whole numbers by length first, then text), and that order."""
    try:
        names = nodes if isinstance(nodes, pa.Array) else pa.array(list(nodes), pa.large_string())
    except (pa.ArrowException, UnicodeError, TypeError) as error:
        raise InputError("Every node name must be text.") from error
    if names.null_count:
        raise InputError("Every node name must be text, not None.")
    length = pc.if_else(pc.ascii_is_decimal(names), pc.binary_length(names), np.iinfo(np.int32).max)
    keys = pa.table({"length": length, "name": names})
    order = pc.sort_indices(keys, [("length", "ascending"), ("name", "ascending")])
    names = names.take(order)
    repeated = names[1:].filter(pc.equal(names[1:], names[:-1]))
    if len(repeated):
        raise InputError(f"Two nodes are called “{repeated[0]}”. Each needs a name of its own.")
    return tuple(names.to_pylist()), order.to_numpy()


def _sorted_attributes(attributes: Mapping[str, Sequence[str]], order: Ints) -> dict[str, tuple[str, ...]]:
    for name, values in attributes.items():
        if len(values) != len(order):
            raise InputError(f"The attribute “{name}” has {len(values):,} values for {len(order):,} nodes.")
    positions = order.tolist() if attributes else []
    return {name: tuple(str(values[i]) for i in positions) for name, values in attributes.items()}


def _sorted_sides(sides: ArrayLike | None, order: Ints) -> Ints | None:
    if sides is None:
        return None
    given = np.asarray(sides)
    if given.shape != order.shape or not np.isin(given, (0, 1)).all():
        raise InputError(f"sides must hold 0 or 1 for each of the {len(order):,} nodes.")
    return given[order].astype(np.int8)


def _checked_ends(sources: ArrayLike, targets: ArrayLike, n: int) -> list[Ints]:
    both = [np.asarray(sources), np.asarray(targets)]
    if both[0].ndim != 1 or both[0].shape != both[1].shape:
        raise InputError("The sources and the targets must be two lists of the same length.")
    if not len(both[0]):
        return [np.empty(0, np.int32)] * 2
    if any(ends.dtype.kind not in "iu" or ends.min() < 0 or ends.max() >= n for ends in both):
        raise InputError(f"Each end of an edge must be a node's position, from 0 to {n - 1}.")
    return both


def _checked_weights(weights: ArrayLike | None, names: Sequence[str], tails: Ints, heads: Ints) -> Floats:
    try:
        given = np.ones(len(tails)) if weights is None else np.asarray(weights, dtype=np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"Every weight must be a number ({error}).") from error
    if given.shape != tails.shape:
        raise InputError(f"There are {given.size:,} weights for {len(tails):,} edges.")
    if len(bad := np.flatnonzero(~np.isfinite(given) | (given < 0))):
        i = bad[0]
        raise InputError(
            f"The edge from “{names[tails[i]]}” to “{names[heads[i]]}” has weight {given[i]:g}. "
            "A weight must be a finite number, and not negative."
        )
    with np.errstate(over="ignore"):
        if not np.isfinite(2 * given.sum()):
            raise InputError("The weights are too large to add up. Divide them all by the same number.")
    return given


def _join_directions(arc_keys: Ints, weights: Floats) -> tuple[Ints, Floats, bool]:
    """Each pair, its weight, and whether every pair is mirrored with equal weight."""
    starts = run_starts(arc_keys // 2)
    mirrored = 2 * len(starts) == len(weights) and np.allclose(weights[::2], weights[1::2], rtol=1e-9, atol=0)
    return arc_keys[starts] // 2, weights[::2] if mirrored else np.add.reduceat(weights, starts), mirrored

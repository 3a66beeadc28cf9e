"""A draft to a Network: the policies on names and weights that all formats share."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats import matching
from spaem_core.formats.columns.vocabulary import names_a_kind
from spaem_core.formats.draft import Draft, NodeList, two_sided_nodes
from spaem_core.formats.findings import PREVIEW_ROWS, Findings, Question, quoted
from spaem_core.formats.limits import check_count
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.built.name_lists import folded
from spaem_core.formats.text.numbers import parse_numbers
from spaem_core.formats.text.table import Texts, is_blank, texts
from spaem_core.network import Floats, InputError, Ints, Network, counted, distinct_names
from spaem_core.network.null_model import NullModel
from spaem_core.network.records import with_records
from spaem_core.network.similarity import NoiseCorrelations, observations_behind

_MOST_KINDS = 20
_RECORD = ""  # a column name that no file can have
_CORRELATIONS = (
    "These look like correlations, and some are negative. The method needs positive weights, so it can take "
    "their absolute values, or only the positive ones."
)


def build(draft: Draft, node_table: NodeList | None, options: ReadOptions, findings: Findings) -> Network:
    check_count(len(draft.sources), "edges")
    if options.weight is False:
        draft = replace(draft, weights=None)
    if not findings.first_rows:
        _preview(draft, findings)
    if not len(draft.sources):
        raise InputError("The file has no edges.")
    weights = _weights(draft, options, findings)
    if draft.sides:
        draft = _keep_sides_apart(draft, draft.sides, findings)

    declared = texts(draft.nodes.ids if draft.nodes else [])
    encoded = pa.concat_arrays([declared, draft.sources, draft.targets]).dictionary_encode()
    ids, positions = encoded.dictionary, encoded.indices.to_numpy()
    check_count(len(ids), "nodes")
    sources, targets = positions[len(declared) :].reshape(2, -1)
    _check_ends_are_named(draft, ids, sources, targets)
    if not draft.nodes:
        _note_near_duplicates(ids, findings)

    columns, noise = dict(draft.columns), None
    if draft.records is not None:
        columns[_RECORD] = pa.array(draft.records)
    if weights is not None and findings.has_negative_weights:
        noise = _noise_model(len(ids), sources, targets, weights, options)
        weights = np.abs(weights) if options.absolute else weights
        columns = {name: cells.filter(weights >= 0) for name, cells in columns.items()}
        sources, targets, weights = (values[weights >= 0] for values in (sources, targets, weights))

    names: Texts | list[str] = ids
    attributes: dict[str, list[str]] = {}
    if node_table or (draft.nodes and (draft.nodes.labels or draft.nodes.attributes)):
        names, attributes = _describe(ids.to_pylist(), draft.nodes, node_table, findings)
    sides = None
    if draft.nodes and draft.nodes.sides is not None:
        sides = np.zeros(len(names), np.int8)
        sides[positions[: len(declared)]] = draft.nodes.sides
    elif set(attributes.get("bipartite", ())) == {"0", "1"}:  # as networkx marks the two sides
        sides = np.array(attributes["bipartite"]).astype(np.int8)
    directed = draft.directed if options.directed is None or draft.records is not None else options.directed
    network = Network.from_edges(
        names,
        sources,
        targets,
        weights,
        attributes=attributes,
        directed=directed,
        notes=findings.notes,
        sides=sides,
        columns=columns,
    )
    if not network.n_edges:
        raise InputError("No edge is left once self-loops and edges without a positive weight are dropped.")
    if draft.records is not None:
        return _with_records(network)
    network = replace(network, notes=(*network.notes, *_notes_on_kinds(network)))
    if null_model := draft.null_model or noise:
        nodes = names.to_pylist() if isinstance(names, pa.Array) else names
        network = replace(network, null_model=null_model(nodes=tuple(nodes[: len(ids)])))
    if directed is None and network.arcs is not None and network.arcs.shape[1] == network.n_edges:
        return replace(network, arcs=None)  # every pair is listed once, as in any undirected list
    return network


def _notes_on_kinds(network: Network) -> Iterator[str]:
    """Kinds of edge that mean different things, such as two kinds of synapse, are all added up."""
    for name in filter(names_a_kind, network.edge_columns):
        assert network.edge_rows is not None
        if 1 < len(kinds := network.edge_rows.column(name)[0]) <= _MOST_KINDS:
            yield f"Used all {len(kinds)} kinds of edge in {quoted(name)}. A filter can keep some of them."


def _with_records(network: Network) -> Network:
    """The records' numbers went through `from_edges` as a column, to stay with their rows."""
    rows = network.edge_rows
    assert rows is not None
    columns = dict(rows.columns)
    return with_records(network, columns.pop(_RECORD).indices.to_numpy(), replace(rows, columns=columns))


def _noise_model(
    n: int, sources: Ints, targets: Ints, weights: Floats, options: ReadOptions
) -> Callable[..., NullModel] | None:
    """The null model of a whole matrix of correlations, be it written as a matrix or as a list."""
    if n < 4 or np.abs(weights).max() > 1 or 2 * len(weights) < 0.9 * n * (n - 1):
        return None
    observations = observations_behind(n, sources, targets, weights)
    return partial(
        NoiseCorrelations, likeness="absolute" if options.absolute else "positive", observations=observations
    )


def _preview(draft: Draft, findings: Findings) -> None:
    columns = {"source": draft.sources, "target": draft.targets, "weight": draft.weights}
    shown = {name: cells[:PREVIEW_ROWS].to_pylist() for name, cells in columns.items() if cells is not None}
    findings.header = list(shown)
    findings.first_rows = [list(row) for row in zip(*shown.values(), strict=True)]


def _check_ends_are_named(draft: Draft, ids: Texts, sources: Ints, targets: Ints) -> None:
    blank = is_blank(ids)
    if blank.any() and len(edges := np.flatnonzero(blank[sources] | blank[targets])):
        raise InputError(f"The edge on {draft.place(edges[0])} lacks a node at one end.")


def _note_near_duplicates(ids: Texts, findings: Findings) -> None:
    """Names are never merged, since `Abc1` and `ABC1` may be two genes, but a slip is likelier."""
    keys = folded(pc.utf8_normalize(ids, "NFKC"))
    if keys.equals(ids):
        return
    firsts = ids.take(pc.index_in(keys, keys))
    if count := (differs := pc.not_equal(firsts, ids)).true_count:
        example = " and ".join(quoted(names.filter(differs)[0].as_py()) for names in (firsts, ids))
        findings.notes.append(
            f"Kept apart {counted(count, 'pair')} of names that are spelt almost alike, such as {example}. "
            "If they are one node, spell them the same."
        )


def _weights(draft: Draft, options: ReadOptions, findings: Findings) -> Floats | None:
    cells = draft.weights
    if cells is None or isinstance(cells, np.ndarray):
        return cells
    weights = parse_numbers(cells, draft.separator, findings.notes)
    blank = is_blank(cells)
    weights[blank] = 1
    if 0 < blank.sum() < len(blank):
        findings.notes.append(f"Gave weight 1 to {counted(blank.sum(), 'edge')} with a blank weight.")

    def refuse(edge: int, fault: str, advice: str) -> InputError:
        ends = f"{quoted(draft.sources[edge].as_py())} to {quoted(draft.targets[edge].as_py())}"
        weight = quoted(cells[edge].as_py())
        return InputError(f"The weight {weight} on {draft.place(edge)} ({ends}) is {fault}. {advice}")

    negative = weights < 0
    findings.has_negative_weights = bool(negative.any())
    if len(bad := np.flatnonzero(~np.isfinite(weights))):
        fault = "infinite" if np.isinf(weights[bad[0]]) else "not a number"
        raise refuse(bad[0], fault, "Correct it, or choose another weight or none.")
    if not negative.any():
        return weights
    if options.absolute and options.drop_non_positive:
        raise InputError("Choose either absolute values or to drop non-positive edges, and not both.")
    if options.absolute is None and not options.drop_non_positive:
        advice = "Weights must be positive: choose to drop non-positive edges, absolute values, or no weight."
        error = refuse(int(negative.argmax()), "negative", advice)
        if np.abs(weights).max() <= 1 and len(np.unique(weights[:1000])) > 3:
            findings.question = Question(_CORRELATIONS, {"absolute": True})
            raise InputError(f"{error} For correlations, pass absolute=True or drop_non_positive=True.")
        raise error
    done = "Took the absolute value of" if options.absolute else "Dropped"
    findings.notes.append(f"{done} {counted(negative.sum(), 'edge')} of negative weight.")
    return weights


def _keep_sides_apart(draft: Draft, sides: tuple[str, str], findings: Findings) -> Draft:
    """Where a name occurs on both sides, every name gets its side added."""
    ends = [draft.sources, draft.targets]
    members = [set(pc.unique(cells).to_pylist()) for cells in ends]
    if draft.nodes:
        for node, side in zip(draft.nodes.ids, draft.nodes.attributes["side"], strict=True):
            members[sides.index(side)].add(node)
    ids = [sorted(side) for side in members]
    labels = None
    if draft.nodes and draft.nodes.labels:
        declared = zip(draft.nodes.attributes["side"], draft.nodes.ids, strict=True)
        given = dict(zip(declared, draft.nodes.labels, strict=True))
        labels = [given.get((side, node), "") for side, own in zip(sides, ids, strict=True) for node in own]
    if members[0] & members[1]:
        marks = [f" ({side})" for side in sides]
        ids = [[node + mark for node in side] for side, mark in zip(ids, marks, strict=True)]
        ends = [pc.binary_join_element_wise(e, *texts([m, ""])) for e, m in zip(ends, marks, strict=True)]
    findings.notes.append(two_sides_note(len(ids[0]), len(ids[1])))
    nodes = replace(two_sided_nodes(ids[0], ids[1], sides), labels=labels)
    return replace(draft, sources=ends[0], targets=ends[1], nodes=nodes, directed=False)


def two_sides_note(first: int, second: int) -> str:
    return f"The network is bipartite: kept its two sides apart, with {first:,} and {second:,} nodes."


def _describe(
    ids: list[str], declared: NodeList | None, table: NodeList | None, findings: Findings
) -> tuple[list[str], dict[str, list[str]]]:
    """Each node's name and attributes. Nodes that only the table knows join the end of the list."""
    labels, attributes = list(ids), dict[str, list[str]]()
    if declared:
        _copy(declared, {node: i for i, node in enumerate(ids)}, labels, attributes)
    if table:
        found = _match(table, ids, labels)
        table, position = found.table, dict(found.position)
        findings.matches[findings.detected.get("Node table", "")] = found.tally
        if missing := len(ids) - found.matched:
            findings.notes.append(f"The node table has no row for {counted(missing, 'node')}.")
        if table.only_describes and found.unmatched:
            left_out = counted(len(found.unmatched), "name")
            findings.notes.append(f"Left out {left_out} in the groups that no edge has.")
        extra = [] if table.only_describes else list(found.unmatched)
        position |= {node: i for i, node in enumerate(extra, len(ids))}
        ids, labels = ids + extra, labels + extra
        check_count(len(ids), "nodes")
        attributes = {name: values + [""] * len(extra) for name, values in attributes.items()}
        _copy(table, position, labels, attributes)
    names, notes = distinct_names(labels, ids)
    findings.notes += notes
    if names != ids:
        findings.names_by_id = dict(zip(ids, names, strict=True))
    return names, {name: values for name, values in attributes.items() if any(values)}


def _copy(nodes: NodeList, position: dict[str, int], labels: list[str], into: dict[str, list[str]]) -> None:
    rows = [position.get(node) for node in nodes.ids]
    columns = [(labels, nodes.labels)] if nodes.labels else []
    columns += [(into.setdefault(k, [""] * len(labels)), values) for k, values in nodes.attributes.items()]
    for known, values in columns:
        for row, value in zip(rows, values, strict=True):
            if value and row is not None:
                known[row] = value


def _match(table: NodeList, ids: list[str], labels: list[str]) -> matching.Match:
    keys = [ids] if ids == labels else [ids, labels]
    return matching.match(table, [*map(matching.positions, keys)], len(ids))


def names_in(draft: Draft) -> set[str]:
    """Whatever another file might call the draft's nodes."""
    names = set(pc.unique(draft.ends).to_pylist())
    return names.union(draft.nodes.ids, draft.nodes.labels or ()) if draft.nodes else names


def check_belongs(table: NodeList, draft: Draft) -> None:
    if names := sorted(names_in(draft)):
        _match(table, names, names)

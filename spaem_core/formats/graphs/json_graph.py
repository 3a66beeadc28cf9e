"""Graphs in JSON: node-link (D3, networkx, graphology, vis.js, JSON Graph Format) and Cytoscape."""

import json
import re
from collections.abc import Callable
from itertools import compress
from operator import not_
from typing import Any

from spaem_core.formats.columns.vocabulary import named_ends
from spaem_core.formats.draft import Draft
from spaem_core.formats.findings import Findings, NotANetwork, quoted
from spaem_core.formats.graphs.json_dialects import translate
from spaem_core.formats.graphs.records import Records
from spaem_core.formats.limits import MAX_DEPTH, check_count, check_depth
from spaem_core.formats.options import ReadOptions
from spaem_core.network import InputError

_START = re.compile(r'((?:\s++|//[^\n]*+|/\*.*?\*/)*+)(?:\{\s*["}]|\[\s*[\[{\]])', re.DOTALL)
_END_KEYS = [("source", "target"), ("from", "to"), ("src", "dst"), ("Source", "Target")]
_ID_KEYS = ["id", "key", "Id", "ID"]
_WRAPPERS = ["data", "attributes", "metadata", "properties"]
_KINDS_READ = (
    "The kinds read are node-link, Cytoscape, CX, Gephi Lite, Kumu and VOSviewer. "
    "Export any other as GraphML or a CSV edge list."
)

Record = dict[str, Any]


def is_json(text: str, name: str) -> bool:
    return _START.match(text, 0, 2**16) is not None


def read_json(text: str, options: ReadOptions, findings: Findings) -> Draft:
    comments = start[1] if (start := _START.match(text)) else ""
    document = _parse("\n" * comments.count("\n") + text[len(comments) :])  # lines keep their numbers
    _check_nesting(document)
    if dialect := translate(document):
        findings.format, graph = dialect
    else:
        graph = _graph(document, findings)
        findings.format = "Cytoscape JSON" if "elements" in graph else "Node-link JSON"
    nodes, edges = _nodes_and_edges(graph)
    check_count(len(nodes), "nodes")
    check_count(len(edges), "edges")
    first = list(edges[0])[:50] if edges else []
    end_keys = list(_END_KEYS)
    if (pair := named_ends(first)) and not any({*keys} <= {*first} for keys in _END_KEYS):
        end_keys.append((first[pair[0]], first[pair[1]]))
        findings.notes.append(f"Took {quoted(first[pair[0]])} and {quoted(first[pair[1]])} for the ends.")
    ends = [_ends(edge, end_keys, number) for number, edge in enumerate(edges, 1)]
    ids, id_of = _identify(nodes, [end for pair in ends for end in pair])

    records = Records("entry")
    records.declared_weight = graph.get("weight") if dialect else None
    settings = graph.get("options")
    is_directed = isinstance(settings, dict) and settings.get("type") == "directed"
    stated = graph.get("directed")
    records.directed = is_directed or (stated if isinstance(stated, bool) else None)
    parents = {_text(node["parent"]) for node in nodes if "parent" in node} if "elements" in graph else set()
    for number, (node_id, node) in enumerate(zip(ids, nodes, strict=True), 1):
        records.add_node(node_id, _attributes(node), number, node_id in parents)
    for number, ((source, target), edge) in enumerate(zip(ends, edges, strict=True), 1):
        records.add_edge(id_of(source), id_of(target), _attributes(edge), number)
    return records.draft(options, findings)


def _parse(text: str) -> Any:
    try:
        return json.loads(text, parse_float=str, parse_constant=str, strict=False)
    except RecursionError:
        check_depth(MAX_DEPTH + 1)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and text[error.pos] in "{[":
            raise InputError(
                f"Another JSON document starts on line {error.lineno:,}. Save the graph as one, or as CSV."
            ) from None
        is_cut = error.pos >= len(text.rstrip()) or not text.rstrip().endswith(("}", "]"))
        raise InputError(
            f"The JSON is {'cut off' if is_cut else 'damaged'} at line {error.lineno:,}."
        ) from None
    except ValueError:
        raise InputError("The JSON holds a number that is too long to read.") from None


def _check_nesting(document: Any) -> None:
    level, depth = [document], 0
    while level:
        check_depth(depth := depth + 1)
        insides = (each.values() if isinstance(each, dict) else each for each in level)
        level = [each for inside in insides for each in inside if isinstance(each, (dict, list))]


def _graph(document: Any, findings: Findings) -> Record:
    if isinstance(document, list):
        is_elements = bool(document) and isinstance(document[0], dict) and "data" in document[0]
        return {"elements" if is_elements else "edges": document}
    graphs = document.get("graphs")
    if isinstance(graphs, list) and graphs and isinstance(graphs[0], dict):
        if len(graphs) > 1:
            findings.notes.append(f"The file holds {len(graphs):,} graphs. Read the first.")
        return graphs[0]
    if not {"nodes", "edges", "links", "elements"} & document.keys():
        for inner in document.values():
            if isinstance(inner, dict) and {"nodes", "elements"} & inner.keys():
                return inner
    return document


def _nodes_and_edges(graph: Record) -> tuple[list[Record], list[Record]]:
    holder = graph.get("elements", graph)
    if isinstance(holder, list):
        elements = [_flat(element) for element in holder if isinstance(element, dict)]
        is_edge = [{"source", "target"} <= element.keys() for element in elements]
        return [*compress(elements, map(not_, is_edge))], [*compress(elements, is_edge)]
    if not isinstance(holder, dict):
        holder = {}
    nodes = holder.get("nodes") or holder.get("vertices") or []
    if isinstance(nodes, dict):
        nodes = [{**(node if isinstance(node, dict) else {}), "id": key} for key, node in nodes.items()]
    edges = holder.get("links") or holder.get("edges") or []
    if isinstance(edges, dict):
        edges = list(edges.values())
    if not isinstance(nodes, list) or not isinstance(edges, list) or not (nodes or edges):
        raise NotANetwork(f"Found no lists of “nodes” and “links” or “edges” in this JSON. {_KINDS_READ}")
    nodes = [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    if not edges and isinstance(lists := holder.get("adjacency"), list):  # networkx's adjacency_data
        edges = [
            {**other, "source": node.get("id"), "target": other.get("id")}
            for node, others in zip(nodes, lists, strict=False)
            if isinstance(others, list)
            for other in others
            if isinstance(other, dict)
        ]
    return nodes, [_edge(edge) for edge in edges]


def _edge(edge: Any) -> Record:
    if isinstance(edge, list) and len(edge) in (2, 3):
        extra = edge[2] if edge[2:] else {}
        return {
            **(extra if isinstance(extra, dict) else {"weight": extra}),
            "source": edge[0],
            "target": edge[1],
        }
    return _flat(edge) if isinstance(edge, dict) else {}


def _flat(record: Record) -> Record:
    for wrapper in _WRAPPERS:
        if isinstance(inner := record.get(wrapper), dict):
            # Cytoscape's "group" beside "data" says only whether this is a node or an edge.
            outer = {k: v for k, v in record.items() if k != wrapper and v not in ("nodes", "edges")}
            record = inner if wrapper == "data" and not {"id", "source"} & outer.keys() else inner | outer
    return record


def _ends(edge: Record, end_keys: list[tuple[str, str]], number: int) -> tuple[Any, Any]:
    for keys in end_keys:
        if keys[0] in edge and keys[1] in edge:
            source, target = (edge.pop(key) for key in keys)
            return _reference(source), _reference(target)
    fault = f"Entry {number:,} in the JSON's list of edges has no “source” and “target”."
    raise NotANetwork(f"{fault} {_KINDS_READ}") if number == 1 else InputError(fault)


def _reference(end: Any) -> Any:
    """A running D3 layout puts the node itself in place of its id."""
    if isinstance(end, dict):
        return next((end[key] for key in (*_ID_KEYS, "index", "name") if key in end), None)
    return end


def _identify(nodes: list[Record], ends: list[Any]) -> tuple[list[str], Callable[[Any], str]]:
    """Each node's id, and how to get one from an end: an id, a place in the list, or a name."""
    used = set(map(_text, ends))
    are_places = all(type(end) is int and 0 <= end < len(nodes) for end in ends)

    def column(keys: list[str]) -> list[str] | None:
        key = next((key for key in keys if all(key in node for node in nodes)), None)
        return None if key is None else [_text(node[key]) for node in nodes]

    ids, names = column(_ID_KEYS), column(["name", "label"])
    if ids is not None and not used <= set(ids) and {*map(_without_float_tail, used)} <= set(ids):
        return ids, _without_float_tail
    if ids is not None and (used <= set(ids) or not (are_places or used <= set(names or []))):
        return ids, _text
    if are_places:
        places = ids or [str(i) for i in range(len(nodes))]
        return places, places.__getitem__
    return names or [_text(node.get("id")) for node in nodes], _text


def _without_float_tail(end: Any) -> str:
    """In a row with a fractional weight, pandas turns node 7 into 7.0."""
    return _text(end).removesuffix(".0")


def _attributes(record: Record) -> dict[str, str]:
    skipped = ("id", "key", "index", "parent")
    return {k: _text(v) for k, v in record.items() if k not in skipped and not isinstance(v, dict | list)}


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list):  # a tuple, before networkx wrote it
        return f"({', '.join(map(str, value))})"
    return "" if value is None else str(value).lower()

"""The JSON of VOSviewer, Gephi Lite, Kumu and Cytoscape's CX, each put into node-link form."""

from collections.abc import Callable
from typing import Any

from spaem_core.network import InputError

Record = dict[str, Any]


def translate(document: Any) -> tuple[str, Record] | None:
    """The dialect's name and the graph, whose "weight" names the attribute that the program weighs by."""
    for name, read in _DIALECTS.items():
        try:
            if (graph := read(document)) is not None:
                return name, graph
        except (AttributeError, KeyError, TypeError) as error:
            raise InputError(f"This is {name}, but a node or an edge in it is damaged.") from error
    return None


def _at(value: Any, *path: str) -> Any:
    for key in path:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _vosviewer(document: Any) -> Record | None:
    if (items := _at(document, "network", "items")) is None:
        return None
    if not (links := _at(document, "network", "links")):
        raise InputError("This VOSviewer map has items but no links. Save it again with its network.")
    return {
        "nodes": [item.get("scores", {}) | item.get("weights", {}) | item for item in items],
        "edges": [
            {"source": link["source_id"], "target": link["target_id"], "strength": link.get("strength")}
            for link in links
        ],
        "directed": False,
        "weight": "strength",
    }


def _gephi_lite(document: Any) -> Record | None:
    """A workspace keeps the attributes apart from the graph. Before version 1 it kept labels apart too."""
    dataset = _at(document, "graphDataset") or document
    if (graph := _at(dataset, "fullGraph")) is None:
        return None

    def described(kind: str, drawn: str) -> list[Record]:
        return [
            {drawn: _at(dataset, f"{kind}RenderingData", item.get("key"), drawn)}
            | (_at(dataset, f"{kind}Data", item.get("key")) or {})
            | item
            for item in graph[f"{kind}s"]
        ]

    nodes = [node | {"id": node["key"]} for node in described("node", "label")]
    if isinstance(shown := _at(document, "appearance", "nodesLabel", "field", "id"), str):
        nodes = [node | {"label": node.get(shown)} for node in nodes]
    kind = _at(dataset, "metadata", "type") or _at(graph, "options", "type")
    return {"nodes": nodes, "edges": described("edge", "weight"), "directed": kind == "directed"}


def _kumu(document: Any) -> Record | None:
    """A blueprint's connections name elements by id or by label. A whole project's use `_id`."""
    connections = _at(document, "connections")
    if not isinstance(connections, list) or {"nodes", "edges", "links"} & document.keys():
        return None

    def fields(item: Record) -> Record:
        return {name.lower(): value for name, value in (item.get("attributes", {}) | item).items()}

    if not all(isinstance(item, dict) and {"from", "to"} <= fields(item).keys() for item in connections[:1]):
        return None
    nodes, edges = [*map(fields, document.get("elements", []))], [*map(fields, connections)]
    for number, node in enumerate(nodes, 1):
        node["id"] = node.pop("_id", None) or node.get("id") or node.get("label") or f"element {number}"
    ids = {str(node.get("label")).lower(): node["id"] for node in nodes}
    ids |= {str(node["id"]): node["id"] for node in nodes}
    for edge in edges:
        for end in ("from", "to"):
            edge[end] = ids.get(str(edge[end]), ids.get(str(edge[end]).lower(), edge[end]))
    is_directed = any(edge.get("direction") == "directed" for edge in edges)
    return {"nodes": nodes, "edges": edges, "directed": is_directed or None}


def _aspects(document: Any) -> dict[str, list[Record]]:
    """CX is a list of named parts, any of which may come in several pieces."""
    aspects: dict[str, list[Record]] = {}
    for piece in document if isinstance(document, list) else []:
        if not isinstance(piece, dict) or not ("CXVersion" in piece or len(piece) == 1):
            return {}
        for name, items in piece.items():
            aspects.setdefault(name, []).extend(items if isinstance(items, list) else [])
    return aspects


def _cx2(document: Any) -> Record | None:
    if "CXVersion" not in (aspects := _aspects(document)):
        return None

    def values(kind: str) -> list[Record]:
        declared = {
            k: v for part in aspects.get("attributeDeclarations", []) for k, v in part.get(kind, {}).items()
        }
        names = {about["a"]: name for name, about in declared.items() if "a" in about}  # by alias
        defaults = {name: about["v"] for name, about in declared.items() if "v" in about}
        return [
            defaults | {names.get(k, k): v for k, v in item.get("v", {}).items()}
            for item in aspects.get(kind, [])
        ]

    nodes, edges = (zip(aspects.get(kind, []), values(kind), strict=True) for kind in ("nodes", "edges"))
    return {
        "nodes": [own | {"id": node["id"]} for node, own in nodes],
        "edges": [own | {"source": edge["s"], "target": edge["t"]} for edge, own in edges],
    }


def _cx(document: Any) -> Record | None:
    aspects = _aspects(document)
    if not any(_at(node, "@id") is not None for node in aspects.get("nodes", [])[:1]):
        return None
    nodes = {node["@id"]: {"name": node.get("n"), "represents": node.get("r")} for node in aspects["nodes"]}
    edges = {edge["@id"]: {"interaction": edge.get("i")} for edge in aspects.get("edges", [])}
    for items, aspect in (nodes, "nodeAttributes"), (edges, "edgeAttributes"):
        for attribute in aspects.get(aspect, []):
            for owner in attribute["po"] if isinstance(attribute["po"], list) else [attribute["po"]]:
                items.get(owner, {})[str(attribute["n"])] = attribute.get("v")
    return {
        "nodes": [own | {"id": node} for node, own in nodes.items()],
        "edges": [edges[e["@id"]] | {"source": e["s"], "target": e["t"]} for e in aspects.get("edges", [])],
    }


_DIALECTS: dict[str, Callable[[Any], Record | None]] = {
    "VOSviewer JSON": _vosviewer,
    "Gephi Lite JSON": _gephi_lite,
    "Kumu JSON": _kumu,
    "Cytoscape CX2": _cx2,
    "Cytoscape CX": _cx,
}

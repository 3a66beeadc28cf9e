"""GraphML, as igraph, networkx, graph-tool, Gephi, Cytoscape and yEd write it."""

import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from spaem_core.formats.draft import Draft
from spaem_core.formats.findings import Findings
from spaem_core.formats.graphs.records import Records
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.text.xml_elements import root_tag, stream
from spaem_core.network import InputError


def is_graphml(text: str, name: str) -> bool:
    return root_tag(text) == "graphml"


def read_graphml(text: str, options: ReadOptions, findings: Findings) -> Draft:
    reader = _Reader(has_several=len(re.findall(r"<(?:\w+:)?graph[\s>]", text)) > 1)
    stream(text, ("key", "node", "edge", "hyperedge", "graph"), reader.take)
    graphs = [graph for graph in reader.graphs if graph.nodes or graph.edges]
    # Graphs of the same nodes are versions of one network. Interviews are each of other people.
    people = [
        (node, values.get("label") or values.get("name"))
        for each in graphs
        for node, values, *_ in each.nodes
    ]
    are_apart = len(graphs) > 1 and (len(set(people)) == len(people) > 0 or "networkCanvas" in text[: 2**14])
    if len(graphs) > 1:
        done = "Read them all, and kept their nodes apart" if are_apart else "Read the first"
        findings.notes.append(f"The file holds {len(graphs):,} graphs. {done}.")
    ids_recur = len({node for node, _ in people}) < len(people)
    for number, graph in enumerate(graphs if are_apart else graphs[:1], 1):
        mark = f" (graph {number})" * (are_apart and ids_recur)
        for node, values, line, is_box in graph.nodes:
            reader.records.add_node(
                node + mark, values | ({"graph": str(number)} if are_apart else {}), line, is_box
            )
        for source, target, values, line in graph.edges:
            reader.records.add_edge(source + mark, target + mark, values, line)
    return reader.records.draft(options, findings)


@dataclass
class _Graph:
    """What `Records` is to be given, once it is known how several graphs belong together."""

    nodes: list[tuple[str, dict[str, str], int, bool]] = field(default_factory=list)
    edges: list[tuple[str, str, dict[str, str], int]] = field(default_factory=list)

    def add_node(self, node: str, values: dict[str, str], line: int, is_box: bool) -> None:
        self.nodes.append((node, values, line, is_box))

    def add_edge(self, source: str, target: str, values: dict[str, str], line: int) -> None:
        self.edges.append((source, target, values, line))


class _Reader:
    def __init__(self, has_several: bool) -> None:
        self.records = Records()
        self.graphs = [_Graph()] if has_several else []
        self._names: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def take(self, element: Element, line: int, parent: Element) -> None:
        graph = self.graphs[-1] if self.graphs else self.records
        if element.tag == "graph":
            if parent.tag == "graphml" and self.graphs:
                self.graphs.append(_Graph())
            parent.set("holds a graph", "yes")
        elif element.tag == "key":
            self._declare(element)
        elif element.tag == "node":
            is_box = "holds a graph" in element.attrib or "yfiles.foldertype" in element.attrib
            graph.add_node(element.get("id", ""), self._values(element), line, is_box)
        elif element.tag == "edge":
            by_default = "true" if parent.get("edgedefault") == "directed" else "false"
            if element.get("directed", by_default) == "true":
                self.records.directed = True
            graph.add_edge(element.get("source", ""), element.get("target", ""), self._values(element), line)
        else:
            raise InputError(f"Line {line:,} has a hyperedge. Only edges between two nodes can be analysed.")

    def _declare(self, key: Element) -> None:
        name = key.get("attr.name") or key.get("id", "")
        for kind, defaults in self._defaults.items():
            if key.get("for", "all") in (kind, "all"):
                self._names[kind, key.get("id", "")] = name
                if kind == "edge" and key.get("id") == "weight":  # as Gephi knows it, whatever its name
                    self.records.declared_weight = name
                if default := key.findtext("default", "").strip():
                    defaults[name] = default

    def _values(self, element: Element) -> dict[str, str]:
        values = dict(self._defaults[element.tag])
        if weight := element.get("weight"):
            values["weight"] = weight
        for data in element.findall("data"):
            if len(data):  # yEd keeps the name inside the drawing instructions
                drawn = (label.text or "" for tag in ("NodeLabel", "Label.Text") for label in data.iter(tag))
                if label := next(filter(str.strip, drawn), ""):
                    values.setdefault("label", label)
            else:
                key = data.get("key", "")
                values[self._names.get((element.tag, key), key)] = data.text or ""
        return values

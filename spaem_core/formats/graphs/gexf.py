"""GEXF, Gephi's format, in any version."""

from xml.etree.ElementTree import Element

from spaem_core.formats.draft import Draft
from spaem_core.formats.findings import Findings
from spaem_core.formats.graphs.gexf_times import Spell, cells, shared, spells_of
from spaem_core.formats.graphs.records import Records
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.text.xml_elements import root_tag, stream


def is_gexf(text: str, name: str) -> bool:
    return root_tag(text) == "gexf"


def read_gexf(text: str, options: ReadOptions, findings: Findings) -> Draft:
    reader = _Reader()
    stream(text, ("attribute", "node", "edge", "graph"), reader.take)
    if reader.weights_change:
        findings.notes.append("Some weights change over time. Each value counts as one repeat of its edge.")
    return reader.records.draft(options, findings)


class _Reader:
    def __init__(self) -> None:
        self.records = Records()
        self.weights_change = False
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._node_spells: dict[str, list[Spell]] = {}
        self._edge_types: set[str | None] = set()

    def take(self, element: Element, line: int, parent: Element) -> None:
        if element.tag == "attribute":
            kind, name = parent.get("class", "node"), element.get("title") or element.get("id", "")
            if (kind, element.get("id")) == ("edge", "weight"):  # as Gephi knows it, whatever its title
                name = "weight"
            self._titles[kind, element.get("id", "")] = name
            if kind in self._defaults and (default := element.findtext("default", "").strip()):
                self._defaults[kind][name] = default
        elif element.tag == "node":
            values = self._defaults["node"] | dict(self._values(element))
            label = element.get("label", "")
            if label not in ("", element.get("id")):  # then an attribute of that title is something else
                values = {f"{k} (attribute)" if k.lower() == "label" else k: v for k, v in values.items()}
            values = {"label": label} | values
            if spells := spells_of(element):
                self._node_spells[element.get("id", "")] = spells
            self.records.add_node(element.get("id", ""), values, line, element.find("nodes") is not None)
        elif element.tag == "edge":
            self._add_edge(element, line)
        else:
            types = {kind or element.get("defaultedgetype") for kind in self._edge_types}
            self.records.directed = "directed" in types

    def _values(self, element: Element) -> list[tuple[str, str]]:
        pairs = [(v.get("for") or v.get("id", ""), v.get("value", "")) for v in element.iter("attvalue")]
        return [(self._titles.get((element.tag, key), key), value) for key, value in pairs]

    def _add_edge(self, edge: Element, line: int) -> None:
        self._edge_types.add(edge.get("type"))
        given = self._values(edge)
        values = {k: v for k, v in [*self._defaults["edge"].items(), *given] if k.lower() != "weight"}
        weights = [value for name, value in given if name.lower() == "weight"]
        self.weights_change |= len(weights) > 1
        default = next((v for k, v in self._defaults["edge"].items() if k.lower() == "weight"), "")
        source, target = edge.get("source", ""), edge.get("target", "")
        spells = spells_of(edge) or shared(*(self._node_spells.get(end, []) for end in (source, target)))
        # A weight that changes says when it holds.
        timed = [
            spells_of(each)
            for each, (name, _) in zip(edge.iter("attvalue"), given, strict=True)
            if name.lower() == "weight"
        ]
        for weight, own in zip(weights or [edge.get("weight", default)], timed or [[]], strict=True):
            self.records.add_edge(source, target, values | cells(own or spells) | {"weight": weight}, line)

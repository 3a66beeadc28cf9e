"""Collects the nodes and edges of formats that give each its own named attributes."""

import sys
import unicodedata
from array import array
from collections.abc import Mapping

from spaem_core.formats.columns.contents import are_flags, holds_weights, note_unused_numbers
from spaem_core.formats.columns.vocabulary import (
    LABEL_NAMES,
    is_never_weight,
    is_surely_weight,
    is_weight_word,
    key,
    named_weights,
)
from spaem_core.formats.draft import Draft, NodeList
from spaem_core.formats.findings import Findings, NotANetwork, quoted, quoted_list
from spaem_core.formats.limits import check_attributes, check_cells, check_count
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import texts
from spaem_core.network import InputError, counted

# How a program drew or tracked a node says nothing about the node.
_BOOKKEEPING = {"suid", "selected", "x", "y", "z", "r", "g", "b", "id", "sharedname", "pos"}
_OF_FORMAT = {"source", "target", "from", "to", "src", "dst", "sharedinteraction", "networkxkey"}


class _Columns:
    """Attributes by name, blank where a record lacks one."""

    def __init__(self) -> None:
        self._values: dict[str, list[str]] = {}
        self._count = 0

    def add(self, record: Mapping[str, str]) -> None:
        for name, value in record.items():
            if (column := self._values.get(name)) is None:
                column = self._values[name] = []
                check_attributes(len(self._values))
            if len(column) < self._count:
                check_cells(self._count * len(self._values))
                column += [""] * (self._count - len(column))
            column.append(_clean(value))
        self._count += 1

    def filled(self) -> dict[str, list[str]]:
        check_cells(self._count * len(self._values))
        return {k: v + [""] * (self._count - len(v)) for k, v in self._values.items() if any(v)}


def _clean(value: str) -> str:
    if not value.isascii():  # escapes can spell what decoding never yields
        value = unicodedata.normalize("NFC", value.encode(errors="replace").decode()).replace("\xa0", " ")
    return sys.intern(value.strip())


class Records:
    def __init__(self, unit: str = "line") -> None:
        self.directed: bool | None = False
        self.declared_weight: str | None = None  # the attribute that the format itself takes for the weight
        self._unit = unit
        self._ids: dict[str, None] = {}
        self._containers: set[str] = set()
        self._sources: list[str] = []
        self._targets: list[str] = []
        self._places = array("q")
        self._of_nodes, self._of_edges = _Columns(), _Columns()

    def add_node(self, node: str, attributes: Mapping[str, str], place: int, container: bool = False) -> None:
        """A container is a box drawn round other nodes. It counts only if an edge touches it."""
        node = _clean(node)
        if not node:
            raise InputError(f"The node at {self._unit} {place:,} has no id.")
        if node in self._ids:
            raise InputError(
                f"The id {quoted(node)} at {self._unit} {place:,} belongs to an earlier node too."
            )
        self._ids[node] = None
        check_count(len(self._ids), "nodes")
        self._of_nodes.add(attributes)
        if container:
            self._containers.add(node)

    def add_edge(self, source: str, target: str, attributes: Mapping[str, str], place: int) -> None:
        self._sources.append(_clean(source))
        self._targets.append(_clean(target))
        self._places.append(place)
        check_count(len(self._places), "edges")
        self._of_edges.add(attributes)

    def draft(self, options: ReadOptions, findings: Findings) -> Draft:
        if not self._ids and not self._places:
            raise NotANetwork("The file has no nodes and no edges.")
        columns = self._of_edges.filled()
        weight = self._weight(columns, options, findings)
        others = [name for name in columns if name != weight and key(name) not in _BOOKKEEPING | _OF_FORMAT]
        return Draft(
            texts(self._sources),
            texts(self._targets),
            None if weight is None else texts(columns[weight]),
            lambda edge: f"{self._unit} {self._places[edge]:,}",
            self._nodes(findings),
            self.directed,
            columns={name: texts(columns[name]) for name in others},
        )

    def _weight(self, columns: dict[str, list[str]], options: ReadOptions, findings: Findings) -> str | None:
        names = findings.columns = list(columns)
        chosen = None
        if options.weight is None and self.declared_weight in columns:
            chosen = self.declared_weight
        elif options.weight is None:
            samples = {name: [*filter(None, values)][:200] for name, values in columns.items()}
            usual = (names[i] for i in named_weights(names))
            usual = (name for name in usual if is_weight_word(name) or not are_flags(columns[name]))
            chosen = next((name for name in usual if holds_weights(name, samples[name])), None)
            if chosen and not is_surely_weight(chosen):
                findings.notes.append(f"Took {quoted(chosen)} for the weight.")
            if chosen is None:
                numeric = [n for n in names if not is_never_weight(n) and all(map(is_number, samples[n]))]
                note_unused_numbers(numeric, findings)
        elif options.weight is not False:
            chosen = next((name for name in names if name.lower() == str(options.weight).lower()), None)
            if chosen is None:
                known = quoted_list(names) or "none"
                raise InputError(
                    f"No edge has the attribute {quoted(str(options.weight))}. They have: {known}."
                )
        findings.detected["Weight"] = chosen or "none"
        return chosen

    def _nodes(self, findings: Findings) -> NodeList:
        ids, columns = list(self._ids), self._of_nodes.filled()
        touched = {*self._sources, *self._targets}
        if ids and (undeclared := sorted(touched - self._ids.keys() - {""})):
            if len(undeclared) == len(touched):
                raise InputError(f"The edges join ids such as {quoted(undeclared[0])}, which no node has.")
            added = counted(len(undeclared), "node")
            findings.notes.append(f"Added {added} that only edges name, such as {quoted(undeclared[0])}.")
        if boxes := self._containers - touched:
            findings.notes.append(f"Left out {counted(len(boxes), 'box', 'boxes')} drawn round other nodes.")
            kept = [i for i, node in enumerate(ids) if node not in boxes]
            ids = [ids[i] for i in kept]
            columns = {name: [values[i] for i in kept] for name, values in columns.items()}
        label = best_label(ids, columns)
        own_ids = columns.get("id", [])
        if not label and len(set(own_ids)) == len(ids) and not all(map(is_number, own_ids)):
            label = "id"  # igraph numbers the nodes itself, and keeps the user's ids as an attribute
        findings.detected["Names"] = label or "id"
        labels = columns.pop(label) if label else None
        return NodeList(ids, labels, {k: v for k, v in columns.items() if not is_bookkeeping(k)})


def is_bookkeeping(name: str) -> bool:
    return key(name) in _BOOKKEEPING


def best_label(ids: list[str], columns: Mapping[str, list[str]]) -> str | None:
    """The attribute to show as the name. A `label` that few values fill is a class, not a name."""
    named = sorted((LABEL_NAMES.index(key(name)), name) for name in columns if key(name) in LABEL_NAMES)
    for _, name in named:
        values = [value for value in columns[name] if value]
        if columns[name] != ids and 2 * len(set(values)) > len(values):
            return name
    return next((name for _, name in named if columns[name] == ids), None)

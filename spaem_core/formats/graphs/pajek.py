"""Pajek networks and projects: edges, arcs, lists and matrices, in one mode or two."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.builder import two_sides_note
from spaem_core.formats.draft import Draft, NodeList, numbered_nodes
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.limits import MAX_MEMBERS, check_count
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.matrix import are_nonzero
from spaem_core.formats.text.numbers import is_whole
from spaem_core.formats.text.splitting import split
from spaem_core.formats.text.table import Texts, TextTable, flags, texts
from spaem_core.network import InputError, Ints

_START = re.compile(r"^[ \t]*\*(?:vertices[ \t]+\d|vertices[ \t]*$)", re.IGNORECASE | re.MULTILINE)
_HEADING = re.compile(r"^[ \t]*\*([a-z]+)(.*)", re.IGNORECASE | re.MULTILINE)
# A line may go straight on to how or when the edge is drawn.
_NO_WEIGHT = r"^((?i:c|w|p|l|s|a|ap|lp|lr|lphi|lc|la|fos|font|h1|h2|a1|a2|k1|k2)|\[.*|%.*)?$"
# A label without quotes runs on until the coordinates, the shape, a time span or a drawing parameter.
_AFTER_LABEL = (
    r"[-+.\d][-+.\deE]*+(?!\S)|[\[%]|(?:ellipse|box|diamond|triangle|cross|empty|house|man|woman)(?!\S)"
    r"|(?:ic|bc|lc|font|shape|sh|url) +\S|(?:[xy]_fact|s_size|size|phi|r|q|bw|la|lr|lphi|fos) +[-.\d]"
)
_SPACED_LABEL = re.compile(
    rf'^([ \t]*+\d++[ \t]++)([^\s"]++(?: ++(?!{_AFTER_LABEL})[^\s"]++)++)(?!\S)', re.MULTILINE
)

# "links" and "bipartite" are Infomap's.
_LINKS = {"edges", "arcs", "edgeslist", "arcslist", "matrix", "links", "bipartite"}
_LAYERED = {"multilayer", "multiplex", "intra", "inter", "states"}
_ENTITY = re.compile(r"&#\d{1,7};|&(?:quot|amp|lt|gt);")

Edges = tuple[Texts, Texts, Texts, Ints]  # sources, targets, weights, lines


@dataclass(frozen=True)
class _Section:
    kind: str
    title: str
    line: int
    rows: TextTable


def is_pajek(text: str, name: str) -> bool:
    return _START.search(text, 0, 2**16) is not None


def read_pajek(text: str, options: ReadOptions, findings: Findings) -> Draft:
    vertices, links, attributes = _first_network(text, findings)
    counts = [int(word) for word in vertices.title.split()[:2] if is_whole(word)]
    if not vertices.title and len(vertices.rows):  # Infomap gives no count
        counts = [len(vertices.rows)]
    if not counts:
        raise InputError(f"The *Vertices on line {vertices.line:,} has no usable count.")
    n, first_mode = counts[0], counts[1] if counts[1:] and 0 < counts[1] < counts[0] else 0
    if not links:
        raise InputError(
            "The Pajek file has no *Edges, *Arcs or *Matrix. If it is a partition or a vector, open the "
            "network that it belongs to, or a project (.paj) that holds both."
        )
    ids, labels = _nodes(vertices.rows, n)
    if second := next((s.title for s in links if s.kind == "bipartite" and is_whole(s.title)), None):
        # Infomap's heading gives the first id of the second side.
        label_of, ids = dict(zip(ids, labels, strict=True)), sorted(ids, key=int)
        labels = [label_of[node] for node in ids]
        first_mode = sum(int(node) < int(second) for node in ids) % n
    attributes = {name: values for name, values in attributes.items() if len(values) == n}
    if first_mode:
        attributes["side"] = ["first"] * first_mode + ["second"] * (n - first_mode)
        findings.notes.append(two_sides_note(first_mode, n - first_mode))
    if len(relations := {section.title.split()[0] for section in links if section.title.startswith(":")}) > 1:
        findings.notes.append(f"The file holds {len(relations):,} relations. Read them as one network.")

    known = texts(ids)
    parts = [_matrix(s, known, first_mode) if s.kind == "matrix" else _edges(s) for s in links]
    sources, targets, weights = (pa.concat_arrays([part[i] for part in parts]) for i in range(3))
    lines = np.concatenate([part[3] for part in parts])
    sources, targets = (_resolve(ends, known, labels, lines) for ends in (sources, targets))
    kinds = {section.kind for section in links if len(section.rows)}
    directed = True if kinds & {"arcs", "arcslist"} else None if kinds & {"matrix", "links"} else False
    return Draft(
        sources,
        targets,
        weights,
        lambda edge: f"line {lines[edge]:,}",
        NodeList(ids, labels, attributes, sides=[i >= first_mode for i in range(n)] if first_mode else None),
        False if first_mode else directed,
    )


def _sections(text: str) -> Iterator[_Section]:
    headings = []
    for heading in _HEADING.finditer(text):
        headings.append(heading)
        if len(headings) > MAX_MEMBERS:
            raise InputError(f"The Pajek file has more than the limit of {MAX_MEMBERS:,} sections.")
    line = text.count("\n", 0, headings[0].start()) + 1
    for heading, following in zip(headings, [*headings[1:], None], strict=True):
        kind, title = heading[1].lower(), heading[2].strip()
        if kind == "vertices":
            check_count(_stated_count(title), "nodes, by its own header")
        body = text[heading.end() : following.start() if following else None]
        rows = split(_SPACED_LABEL.sub(r'\1"\2"', body) if kind == "vertices" else body, " ")
        rows = replace(rows, lines=rows.lines + line - 1)
        # Infomap comments with #, which may also start the label at the end of an edge.
        is_comment = flags(pc.match_substring_regex(rows.column(0), r"^(%|#+$|#(?i:source|node|id|from))"))
        yield _Section(kind, title, line, rows.select(~is_comment))
        line += body.count("\n")


def _first_network(text: str, findings: Findings) -> tuple[_Section, list[_Section], dict[str, list[str]]]:
    """Its vertices and links, and the partitions and vectors of a project."""
    networks: list[tuple[_Section, list[_Section]]] = []
    attributes: dict[str, list[str]] = {}
    previous = None
    for section in _sections(text):
        if section.kind == "vertices" and previous and previous.kind in ("partition", "vector"):
            # Below a second network, it is the first one's only if its size rules the others out.
            name = previous.title.strip('"') or previous.kind
            if len(section.rows) not in (_stated_count(other.title) for other, _ in networks[1:]):
                attributes.setdefault(name, section.rows.column(0).to_pylist())
        elif section.kind == "vertices" and not (previous and previous.kind in ("permutation", "cluster")):
            networks.append((section, []))
        elif section.kind in _LINKS and networks:
            networks[-1][1].append(section)
        elif section.kind in _LAYERED:
            raise InputError(
                f"This is a multilayer or state network for Infomap (*{section.kind.title()} on line "
                f"{section.line:,}). Export one layer, or the links between its nodes, as a CSV edge list."
            )
        elif section.kind.startswith(("edg", "arc")):
            raise InputError(
                f"Line {section.line:,} starts a section, *{section.kind[:20]}, that cannot be read."
            )
        previous = section
    if not networks:
        raise InputError("The Pajek file holds partitions or vectors, but no network with edges.")
    if len(networks) > 1:
        findings.notes.append(f"The file holds {len(networks):,} networks. Read the first.")
    return *networks[0], attributes


def _stated_count(title: str) -> int:
    count = "".join(title.split()[:1])
    return int(count) if is_whole(count) else 0


def _unpadded(numbers: Texts) -> Texts:
    if not flags(pc.starts_with(numbers, "0")).any():
        return numbers
    return pc.replace_substring_regex(numbers, r"^0+(\d+)$", r"\1")


def _nodes(rows: TextTable, n: int) -> tuple[list[str], list[str]]:
    listed = _unpadded(rows.column(0)).to_pylist()
    ids = listed if len(set(listed)) == len(listed) == n else numbered_nodes(n)
    labels = dict.fromkeys(ids, "")
    for row, (node, label) in enumerate(zip(listed, rows.column(1).to_pylist(), strict=True)):
        if node not in labels or not is_whole(node):
            raise InputError(
                f"Expected a vertex from 1 to {n:,} on {rows.place(row)}, but found {quoted(node)}."
            )
        labels[node] = _ENTITY.sub(lambda entity: html.unescape(entity[0]), label)  # as igraph writes a quote
    return ids, list(labels.values())


def _edges(section: _Section) -> Edges:
    rows = section.rows
    in_relation = flags(pc.ends_with(rows.column(0), ":"))
    rows = replace(rows, starts=rows.starts + in_relation, widths=rows.widths - in_relation)
    if section.kind.endswith("list"):
        targets, at, _ = rows.from_column(1).flatten()
        return rows.column(0).take(at), pc.utf8_ltrim(targets, "-"), texts([""] * len(at)), rows.lines[at]
    if len(short := np.flatnonzero(rows.widths < 2)):
        raise InputError(f"The edge on {rows.place(short[0])} has only one end. Is the file cut off?")
    if rows.ends_mid_line and len(rows) > 2 and rows.widths[-1] < 3 <= rows.widths[:-1].min():
        raise InputError(f"The file is cut off: it ends part of the way through {rows.place(len(rows) - 1)}.")
    if section.kind != "bipartite" and is_whole(section.title) and 0 < len(rows) < int(section.title):
        raise InputError(
            f"The file is cut off: line {section.line:,} promises {int(section.title):,} edges, "
            f"but there are {len(rows):,}."
        )
    third = rows.column(2)
    weights = pc.if_else(pc.match_substring_regex(third, _NO_WEIGHT), texts([""])[0], third)
    return rows.column(0), rows.column(1), weights, rows.lines


def _matrix(section: _Section, ids: Texts, first_mode: int) -> Edges:
    values, rows, _ = section.rows.flatten()
    if len(values) == len(ids) ** 2:
        first_mode = 0
    height, width = first_mode or len(ids), len(ids) - first_mode
    if len(values) != height * width:
        raise InputError(
            f"The *Matrix on line {section.line:,} is cut off or damaged: it has {len(values):,} values, "
            f"not {height:,} × {width:,}."
        )
    at = np.flatnonzero(are_nonzero(values))
    row, column = np.divmod(at, max(width, 1))
    return ids.take(row), ids.take(column + first_mode), values.take(at), section.rows.lines[rows[at]]


def _resolve(ends: Texts, ids: Texts, labels: list[str], lines: Ints) -> Texts:
    """The ids of the ends, which some programs write as labels."""
    position = pc.index_in(_unpadded(ends), ids)
    if position.null_count:
        position = pc.coalesce(position, pc.index_in(ends, texts(labels)))
    if position.null_count:
        edge = int(flags(position.is_null()).argmax())
        raise InputError(
            f"The edge on line {lines[edge]:,} names vertex {quoted(ends[edge].as_py())}, "
            f"which is not among the {len(ids):,} declared."
        )
    return ids.take(position)

"""Network Canvas's CSV export: for each interview, a file for each kind of node and each kind of edge."""

import re

from spaem_core.formats.containers.parts import Part
from spaem_core.formats.draft import Draft
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.graphs.records import Records
from spaem_core.formats.options import ReadOptions
from spaem_core.network import InputError, counted

_FILE_NAME = re.compile(r"_(?P<role>ego|attributeList|edgeList)(?:_(?P<kind>[^/]+))?\.csv$")
_EGO, _NODE = "networkCanvasEgoUUID", "networkCanvasUUID"
_ENDS = "networkCanvasSourceUUID", "networkCanvasTargetUUID"
_OWN = re.compile(r"networkCanvas\w+|nodeID|edgeID|from|to|.+_[xy]")


def is_network_canvas(parts: list[Part]) -> bool:
    """Whether there are files of both nodes and edges."""
    roles = {
        found["role"]
        for part in parts
        if (found := _FILE_NAME.search(part.member))
        and isinstance(part.content, bytes)
        and _NODE.encode() in part.content[:2000]
    }
    return roles >= {"attributeList", "edgeList"}


def read_network_canvas(parts: list[Part], options: ReadOptions, findings: Findings) -> Draft:
    """One network of all interviews. People are known by their UUIDs, since each interview counts from 1."""
    rows: dict[str, list[dict[str, str]]] = {"ego": [], "attributeList": [], "edgeList": []}
    for part in parts:
        if found := _FILE_NAME.search(part.member):
            table = part.table(ReadOptions(encoding=options.encoding, separator=","), Findings())
            header, *body = table.rows()
            for cells in body:
                rows[found["role"]].append(
                    {"type": found["kind"] or "", **dict(zip(header, cells, strict=False))}
                )
    cases = {row.get(_EGO): row.get("networkCanvasCaseID", "") for row in rows["ego"]}
    records = Records("row")
    try:
        for place, row in enumerate(rows["attributeList"], 1):
            interview = cases.get(row[_EGO]) or row[_EGO][:8]
            records.add_node(row[_NODE], _answers(row) | {"interview": interview}, place)
        for place, row in enumerate(rows["edgeList"], 1):
            records.add_edge(row[_ENDS[0]], row[_ENDS[1]], _answers(row), place)
    except KeyError as error:
        raise InputError(f"The Network Canvas export lacks the column {quoted(error.args[0])}.") from error
    findings.format = "Network Canvas"
    interviews = counted(len({row[_EGO] for row in rows["attributeList"]}), "interview")
    findings.notes.append(f"Read the people of {interviews}, with every kind of edge between them.")
    return records.draft(options, findings)


def _answers(row: dict[str, str]) -> dict[str, str]:
    return {name: value for name, value in row.items() if not _OWN.fullmatch(name)}

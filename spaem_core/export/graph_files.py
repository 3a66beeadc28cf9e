"""GEXF and GraphML with memberships, colours and positions.

Both are written a line at a time: a tree of a million edges would take gigabytes.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from io import BytesIO

import numpy as np
import pandas as pd

from spaem_core.analysis.palette import NO_COMMUNITY
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.positions import largest_ties, node_radii
from spaem_core.export.tables import edge_table, node_table
from spaem_core.export.xml_text import escaped
from spaem_core.network import Ints

_SCALE = 50  # from the layout's unit to one in which both programs' default labels suit the nodes
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_GEXF = "http://www.gexf.net/1.2draft"
_EDGE_COLUMNS = ["community", "community_name", "probability"]
# Gephi or Cytoscape would take an attribute of one of these names for the node's own.
_RESERVED = (
    "id",
    "label",
    "nodelabel",
    "name",
    "shared name",
    "selected",
    "suid",
    "timeset",
    "color",
    "size",
)
_RESERVED_FOR_DRAWING = ("x", "y", "z", "xpos", "ypos", "zpos", "r", "g", "b")


@dataclass(frozen=True)
class _Column:
    title: str  # escaped, as are the texts
    kind: str  # a type that both formats know
    texts: list[str]  # "" where there is no value


def gexf(analysis: LaidOut) -> bytes:
    """GEXF 1.2, the version that Gephi, Gephi Lite and networkx all read."""
    return _encoded(_gexf_lines(analysis))


def graphml(analysis: LaidOut) -> bytes:
    return _encoded(_graphml_lines(analysis))


def _gexf_lines(analysis: LaidOut) -> Iterator[str]:
    nodes, edges = _node_data(analysis), edge_table(analysis)
    node_columns, edge_columns = _columns(nodes), _columns(edges[_EDGE_COLUMNS])
    yield _DECLARATION
    yield f'<gexf xmlns="{_GEXF}" xmlns:viz="{_GEXF}/viz" version="1.2">'
    yield "<meta><creator>SPAEM Explorer</creator>"
    yield f"<description>{escaped(analysis.title)}</description></meta>"
    yield '<graph mode="static" defaultedgetype="undirected">'
    for owner, columns in (("node", node_columns), ("edge", edge_columns)):
        yield f'<attributes class="{owner}">'
        for key, column in enumerate(columns):
            yield f'<attribute id="{owner}{key}" title="{column.title}" type="{column.kind}"/>'
        yield "</attributes>"

    yield "<nodes>"
    values = _rows(node_columns, '<attvalue for="node{key}" value="{text}"/>')
    for node, (look, data) in enumerate(zip(_node_looks(analysis).itertuples(), values, strict=True)):
        yield (
            f'<node id="n{node}" label="{escaped(look.label)}"><attvalues>{data}</attvalues>'
            f'<viz:color r="{look.r}" g="{look.g}" b="{look.b}"/>'
            f'<viz:position x="{look.x}" y="{look.y}" z="0"/><viz:size value="{look.size}"/></node>'
        )
    yield "</nodes>"

    yield "<edges>"
    palette = [f'<viz:color r="{r}" g="{g}" b="{b}"/>' for r, g, b in _channels(analysis)]
    values = _rows(edge_columns, '<attvalue for="edge{key}" value="{text}"/>')
    rows = zip(_ends(analysis), edges.weight, values, _edge_communities(edges), strict=True)
    for ends, weight, data, community in rows:
        yield f'<edge {ends} weight="{weight}"><attvalues>{data}</attvalues>{palette[community]}</edge>'
    yield from ("</edges>", "</graph>", "</gexf>")


def _graphml_lines(analysis: LaidOut) -> Iterator[str]:
    looks, edges = _node_looks(analysis), edge_table(analysis)
    # Gephi shows `label`, and Cytoscape `name`.
    node_columns = _columns(looks.assign(name=looks.label)) + _columns(_node_data(analysis))
    edge_colours = np.array(_colours(analysis), dtype=object)[_edge_communities(edges)]
    edge_columns = _columns(edges[["weight", *_EDGE_COLUMNS]].assign(color=edge_colours))
    yield _DECLARATION
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield '<key id="title" for="graph" attr.name="name" attr.type="string"/>'
    # Keys are not called d0, d1 and so on, because Gephi takes d3 and d7 for yEd's labels.
    for owner, columns in (("node", node_columns), ("edge", edge_columns)):
        for key, column in enumerate(columns):
            meaning = f'attr.name="{column.title}" attr.type="{column.kind}"'
            yield f'<key id="{owner[0]}_{key}" for="{owner}" {meaning}/>'
    yield f'<graph id="G" edgedefault="undirected"><data key="title">{escaped(analysis.title)}</data>'
    for node, data in enumerate(_rows(node_columns, '<data key="n_{key}">{text}</data>')):
        yield f'<node id="n{node}">{data}</node>'
    for ends, data in zip(
        _ends(analysis), _rows(edge_columns, '<data key="e_{key}">{text}</data>'), strict=True
    ):
        yield f"<edge {ends}>{data}</edge>"
    yield from ("</graph>", "</graphml>")


def _node_data(analysis: LaidOut) -> pd.DataFrame:
    return node_table(analysis, _RESERVED + _RESERVED_FOR_DRAWING).drop(columns="node")


def _node_looks(analysis: LaidOut) -> pd.DataFrame:
    """Under the names that Gephi's GraphML reader knows. Its y grows upwards."""
    communities = np.where(analysis.cover.any(axis=0), analysis.fit.labels, -1)
    x, y = (analysis.positions * (_SCALE, -_SCALE)).round(2).T
    return pd.DataFrame(
        {
            "label": analysis.network.nodes,
            "x": x,
            "y": y,
            "size": (node_radii(largest_ties(analysis.fit)) * _SCALE).round(2),
            "color": np.array(_colours(analysis))[communities],
            **dict(zip("rgb", _channels(analysis)[communities].T, strict=True)),
        }
    )


def _colours(analysis: LaidOut) -> tuple[str, ...]:
    """Grey comes last, for community −1."""
    return (*analysis.colours, NO_COMMUNITY)


def _channels(analysis: LaidOut) -> Ints:
    return np.array([list(bytes.fromhex(colour[1:])) for colour in _colours(analysis)])


def _edge_communities(edges: pd.DataFrame) -> Ints:
    return edges.community.to_numpy(int, na_value=0) - 1


def _ends(analysis: LaidOut) -> Iterator[str]:
    ends = zip(analysis.network.sources.tolist(), analysis.network.targets.tolist(), strict=True)
    return (f'id="e{edge}" source="n{one}" target="n{other}"' for edge, (one, other) in enumerate(ends))


def _columns(table: pd.DataFrame) -> list[_Column]:
    columns = []
    for title, column in table.items():
        kind = {"b": "boolean", "i": "long", "f": "double"}.get(column.dtype.kind, "string")
        if title in ("r", "g", "b"):
            kind = "int"
        codes, values = pd.factorize(column)
        texts = [escaped(value) if kind == "string" else str(value).lower() for value in values.tolist()]
        columns.append(
            _Column(escaped(str(title)), kind, np.array([*texts, ""], dtype=object)[codes].tolist())
        )
    return columns


def _rows(columns: list[_Column], element: str) -> Iterator[str]:
    """For each row, one `element` for each value that it has."""
    tags = [element.replace("{key}", str(key)).split("{text}") for key in range(len(columns))]
    for row in zip(*(column.texts for column in columns), strict=True):
        yield "".join([start + text + end for (start, end), text in zip(tags, row, strict=True) if text])


def _encoded(lines: Iterable[str]) -> bytes:
    file = BytesIO()
    file.writelines(f"{line}\n".encode() for line in lines)
    return file.getvalue()

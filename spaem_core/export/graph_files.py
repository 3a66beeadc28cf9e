"""GEXF and GraphML with memberships, colours and positions.

Both are written a line at a time: a tree of a million edges would take gigabytes.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from io import BytesIO

import numpy as np
import pandas as pd

from spaem_core.analysis.palette import NO_COMMUNITY
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.scenes.network_scene import scene_edges, scene_nodes
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.drawing.scenes.styling import styled
from spaem_core.drawing.styling import Styling
from spaem_core.export.tables import edge_table, node_table
from spaem_core.export.typed_cells import typed
from spaem_core.export.xml_text import escaped
from spaem_core.network import Ints

_SCALE = 50  # from the layout's unit to one in which both programs' default labels suit the nodes
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_GEXF = "http://www.gexf.net/1.2draft"
_ENDS = ["source", "target"]
_OF_SECOND_COMMUNITY = ["second_community", "second_community_name", "second_probability"]
# Gephi or Cytoscape would take an attribute of one of these names for the node's own.
_RESERVED_FOR_NODES = (
    *("id", "label", "nodelabel", "name", "shared name", "selected", "suid", "timeset"),
    *("color", "size", "x", "y", "z", "xpos", "ypos", "zpos", "r", "g", "b"),
)
_RESERVED_FOR_EDGES = ("id", "label", "key", "color", "timeset", "suid", "selected")


@dataclass(frozen=True)
class _Column:
    title: str  # escaped, as are the texts
    kind: str  # a type that both formats know
    texts: list[str]  # "" where there is no value


def gexf(analysis: LaidOut, styling: Styling | None = None) -> bytes:
    """GEXF 1.2, the version that Gephi, Gephi Lite and networkx all read."""
    return _encoded(_gexf_lines(analysis, styling or Styling()))


def graphml(analysis: LaidOut, styling: Styling | None = None) -> bytes:
    return _encoded(_graphml_lines(analysis, styling or Styling()))


def _gexf_lines(analysis: LaidOut, styling: Styling) -> Iterator[str]:
    (looks, colours), edges = _looks(analysis, styling), _edge_data(analysis)
    node_columns = _columns(_node_data(analysis))
    edge_columns = _columns(edges.drop(columns=[*_ENDS, "weight"]))
    yield _DECLARATION
    yield f'<gexf xmlns="{_GEXF}" xmlns:viz="{_GEXF}/viz" version="1.2">'
    yield "<meta><creator>SPAEM Explorer</creator>"
    yield f"<description>{escaped(analysis.title)}</description></meta>"
    yield f'<graph mode="static" defaultedgetype="{_direction(analysis)}">'
    for owner, columns in (("node", node_columns), ("edge", edge_columns)):
        yield f'<attributes class="{owner}">'
        for key, column in enumerate(columns):
            yield f'<attribute id="{owner}{key}" title="{column.title}" type="{column.kind}"/>'
        yield "</attributes>"

    yield "<nodes>"
    values = _rows(node_columns, '<attvalue for="node{key}" value="{text}"/>')
    for node, (look, data) in enumerate(zip(looks.itertuples(), values, strict=True)):
        yield (
            f'<node id="n{node}" label="{escaped(look.label)}"><attvalues>{data}</attvalues>'
            f'<viz:color r="{look.r}" g="{look.g}" b="{look.b}"/>'
            f'<viz:position x="{look.x}" y="{look.y}" z="0"/><viz:size value="{look.size}"/></node>'
        )
    yield "</nodes>"

    yield "<edges>"
    palette = [f'<viz:color r="{r}" g="{g}" b="{b}"/>' for r, g, b in _channels(colours)]
    values = _rows(edge_columns, '<attvalue for="edge{key}" value="{text}"/>')
    rows = zip(_ends(edges), edges.weight, values, _edge_communities(edges), strict=True)
    for ends, weight, data, community in rows:
        yield f'<edge {ends} weight="{weight}"><attvalues>{data}</attvalues>{palette[community]}</edge>'
    yield from ("</edges>", "</graph>", "</gexf>")


def _graphml_lines(analysis: LaidOut, styling: Styling) -> Iterator[str]:
    (looks, colours), edges = _looks(analysis, styling), _edge_data(analysis)
    # Gephi shows `label`, and Cytoscape `name`.
    node_columns = _columns(looks.assign(name=looks.label)) + _columns(_node_data(analysis))
    edge_colours = np.array(colours, dtype=object)[_edge_communities(edges)]
    edge_columns = _columns(edges.drop(columns=_ENDS).assign(color=edge_colours))
    yield _DECLARATION
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield '<key id="title" for="graph" attr.name="name" attr.type="string"/>'
    # Keys are not called d0, d1 and so on, because Gephi takes d3 and d7 for yEd's labels.
    for owner, columns in (("node", node_columns), ("edge", edge_columns)):
        for key, column in enumerate(columns):
            meaning = f'attr.name="{column.title}" attr.type="{column.kind}"'
            yield f'<key id="{owner[0]}_{key}" for="{owner}" {meaning}/>'
    yield f'<graph id="G" edgedefault="{_direction(analysis)}">'
    yield f'<data key="title">{escaped(analysis.title)}</data>'
    for node, data in enumerate(_rows(node_columns, '<data key="n_{key}">{text}</data>')):
        yield f'<node id="n{node}">{data}</node>'
    for ends, data in zip(
        _ends(edges), _rows(edge_columns, '<data key="e_{key}">{text}</data>'), strict=True
    ):
        yield f"<edge {ends}>{data}</edge>"
    yield from ("</graph>", "</graphml>")


def _direction(analysis: LaidOut) -> str:
    return "undirected" if analysis.network.arcs is None else "directed"


def _node_data(analysis: LaidOut) -> pd.DataFrame:
    table = node_table(analysis, _RESERVED_FOR_NODES).drop(columns="node")
    return _with_last_typed(table, len(analysis.network.attributes))


def _edge_data(analysis: LaidOut) -> pd.DataFrame:
    table = edge_table(analysis, _RESERVED_FOR_EDGES).drop(columns=_OF_SECOND_COMMUNITY)
    return _with_last_typed(table, len(analysis.network.edge_columns))


def _with_last_typed(table: pd.DataFrame, count: int) -> pd.DataFrame:
    """The last `count` columns are the user's own, which are held as text."""
    for name in table.columns[table.shape[1] - count :]:
        table[name] = typed(table[name])
    return table


def _looks(analysis: LaidOut, styling: Styling) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """The nodes as they are on screen, and the colour of each community's edges, with grey last for −1.

    The columns have the names that Gephi's GraphML reader knows. Its y grows upwards.
    """
    everyone = np.arange(analysis.network.n_nodes)
    nodes, no_edges = scene_nodes(analysis, everyone, analysis.positions, None), everyone[:0]
    scene = Scene(nodes, scene_edges(analysis.fit, everyone, no_edges), analysis.names, analysis.colours)
    scene = styled(scene, analysis.network, replace(styling, arrows=False))
    nodes, colours = scene.nodes, (*scene.colours, NO_COMMUNITY)
    palette, fills = (
        (colours, nodes.communities) if nodes.fills is None else (scene.fill_colours, nodes.fills)
    )
    x, y = (analysis.positions * (_SCALE, -_SCALE)).round(2).T
    looks = {
        "label": analysis.network.nodes,
        "x": x,
        "y": y,
        "size": (nodes.radii * _SCALE).round(2),
        "color": np.array(palette)[fills],
        **dict(zip("rgb", _channels(palette)[fills].T, strict=True)),
    }
    return pd.DataFrame(looks), colours


def _channels(colours: Sequence[str]) -> Ints:
    return np.array([list(bytes.fromhex(colour[1:])) for colour in colours])


def _edge_communities(edges: pd.DataFrame) -> Ints:
    return edges.community.to_numpy(int, na_value=0) - 1


def _ends(edges: pd.DataFrame) -> Iterator[str]:
    ends = zip(*(edges[end].cat.codes.tolist() for end in _ENDS), strict=True)
    return (f'id="e{edge}" source="n{one}" target="n{other}"' for edge, (one, other) in enumerate(ends))


def _columns(table: pd.DataFrame) -> list[_Column]:
    columns = []
    for title, column in table.items():
        kind = {"b": "boolean", "i": "long", "f": "double"}.get(column.dtype.kind, "string")
        if title in ("r", "g", "b") and kind == "long":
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

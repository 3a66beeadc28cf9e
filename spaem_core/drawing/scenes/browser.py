"""What the browser is sent: the drawing code, and scenes as packed fields that web/scene.js unpacks."""

import base64
import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from spaem_core.analysis.palette import NO_COMMUNITY
from spaem_core.drawing.javascript import bundled
from spaem_core.drawing.scenes.scene import SHAPES, SMALLEST_SLICE, Scene

_WEB = Path(__file__).parents[1] / "web"
_WHOLE_TYPES = (np.uint8, np.int8, np.uint16, np.int16, np.int32)

Packed = dict[str, object]


def web_file(name: str) -> str:
    return (_WEB / name).read_text("utf-8")


@cache
def graph_script(entry: str) -> str:
    """vis-network, then the module web/ENTRY.js with all that it imports."""
    pyvis = find_spec("pyvis")  # importing it would also import IPython
    assert pyvis and pyvis.origin
    bundle = (Path(pyvis.origin).parent / "lib/vis-9.1.2/vis-network.min.js").read_text("utf-8")
    vis = bundle.partition("//# sourceMappingURL")[0]
    return f"{vis}\n;{bundled(_WEB / f'{entry}.js')}"


def compact_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def scene_data(scene: Scene) -> dict[str, object]:
    nodes, edges = scene.nodes, scene.edges
    return {
        "kind": scene.kind,
        "ids": packed(nodes.ids),
        "names": nodes.names,
        "positions": {"columns": [packed(axis, 100) for axis in nodes.positions.T]},
        "radii": packed(nodes.radii, 1000),
        "communities": packed(nodes.communities),
        "shares": _packed_shares(nodes.shares),
        "slices": None
        if nodes.slices is None
        else _packed_shares(nodes.slices.multiply(nodes.pies[:, None])),
        "overlaps": {"columns": [packed(column) for column in nodes.overlaps.T]},
        "strongest": packed(nodes.strongest),
        "pointers": scene.pointers,
        "faded": scene.faded,
        "pies": packed(nodes.pies),
        "firm": packed(nodes.firm),
        "marked": packed(nodes.marked),
        "markedAs": scene.marked_as,
        "details": nodes.details,
        "shapes": None if nodes.shapes is None else packed(nodes.shapes),
        "shapeCorners": list(SHAPES.values()),
        "fills": None if nodes.fills is None else packed(nodes.fills),
        "fillColours": scene.fill_colours,
        "edgeEnds": packed(edges.ends),
        "edgeCommunities": packed(edges.communities),
        "edgeSplits": packed(edges.splits, 100),
        "edgeWidths": packed(edges.widths, 10),
        "edgeHeads": None if edges.heads is None else packed(edges.heads),
        "edgeDetails": edges.details,
        "communityNames": scene.community_names,
        "colours": scene.colours,
        "grey": NO_COMMUNITY,
        "captions": [vars(caption) for caption in scene.captions],
        "regions": [vars(region) for region in scene.regions],
        "outlines": [
            {"community": outline.community, "rings": [ring.round(2).tolist() for ring in outline.rings]}
            for outline in scene.outlines
        ],
    }


def packed(values: ArrayLike, scale: int = 1) -> Packed:
    """Numbers rounded to multiples of 1 / `scale`, in the fewest bytes that hold them."""
    whole = np.asarray(values) if scale == 1 else np.rint(np.multiply(values, scale))
    low, high = int(whole.min(initial=0)), int(whole.max(initial=0))
    kind = next(
        np.dtype(each) for each in _WHOLE_TYPES if np.iinfo(each).min <= low <= high <= np.iinfo(each).max
    )
    data = base64.b64encode(whole.astype(kind.newbyteorder("<")).tobytes())
    return {"type": kind.name, "scale": scale, "base64": data.decode()}


def _packed_shares(shares: sparse.csr_array) -> Packed:
    """For each node, its pairs of community and share, from the largest."""
    entries = shares.tocoo()
    rows, columns, values = (each[entries.data >= SMALLEST_SLICE] for each in (*entries.coords, entries.data))
    order = np.argsort(2 * rows - values, kind="stable")
    return {
        "lengths": packed(np.bincount(rows, minlength=shares.shape[0])),
        "items": {"columns": [packed(columns[order]), packed(values[order], 1000)]},
    }

"""The graph view, as a widget."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import streamlit as st

from spaem_core.drawing.scenes.browser import compact_json, packed, scene_data
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.network import Ints, counted
from spaem_core.server.cache import remembered, token
from spaem_core.ui.widgets.components import component, last_event

_ALWAYS_SENT = 4_000  # characters; a longer field of a scene is sent only when it changes


@dataclass(frozen=True)
class Pick:
    """A node (on a map, a disc), a link between two, a community, or nothing: a click on the background."""

    node: int | None = None
    link: tuple[int, int] | None = None
    community: int | None = None
    nodes: tuple[int, ...] | None = None  # any nodes; these can be selected, but no click picks them


@dataclass(frozen=True)
class _Field:
    text: str
    digest: str


def graph_view(
    scene: Scene,
    key: str,
    *,
    height: int | str = 420,
    selection: Pick | None = None,
    dims: bool = True,
    inline: bool = True,
    focus: Sequence[int] | Ints | None = None,
    picks: Literal["any", "node", "edge"] = "any",
    prompt: str = "",
    on_pick: Callable[[Pick], None] | None = None,
    on_move: Callable[[int, float, float], None] | None = None,
) -> None:
    """Draw a scene, and say what it leaves out. Get it from `remembered`, or each rerun will redraw it.

    An `inline` graph lets the wheel and a swipe scroll the page. The view zooms to the nodes in `focus`
    whenever they change. `picks` limits what a click can pick, and `prompt` says why.
    """
    selection = selection or Pick()

    def picked() -> None:
        event = last_event(key, "pick")
        # A click on a picture that has since been replaced means nothing in the new one.
        if on_pick and event and event["scene"] == token(scene):
            link = tuple(event["link"]) if "link" in event else None
            on_pick(Pick(event.get("node"), link, event.get("community")))

    def moved() -> None:
        event = last_event(key, "move")
        if on_move and event and event["scene"] == token(scene):
            on_move(int(event["node"]), float(event["x"]), float(event["y"]))

    things = "node" if scene.kind == "nodes" else "community", scene.kind
    fields = remembered(_fields, scene) | {"focus": _field(None if focus is None else packed(focus))}
    sent = st.session_state.setdefault(f"sent_to_{key}", {})
    data: dict[str, Any] = {
        "name": key,
        "token": token(scene),
        "digests": {name: field.digest for name, field in fields.items()},
        "fields": {
            name: field.text
            for name, field in fields.items()
            if len(field.text) < _ALWAYS_SENT or sent.get(name) != field.digest
        },
        "selection": vars(selection),
        "picks": picks,
        "prompt": prompt,
        "dims": dims,
        "inline": inline,
        "height": f"{height}px" if isinstance(height, int) else height,
        "listens": on_pick is not None,
        "movable": on_move is not None,
        "description": f"Graph of {counted(len(scene.nodes.ids), *things)}. Arrow keys pan; + and − zoom.",
    }
    with st.container(gap="xsmall"):
        # A rerun can overtake a message on its way, and then the browser says that a field is missing.
        component("graph")(
            key=key, data=data, on_pick_change=picked, on_move_change=moved, on_missing_change=sent.clear
        )
        sent.update(data["digests"])
        if scene.left_out:
            st.caption(scene.left_out)


def _fields(scene: Scene) -> dict[str, _Field]:
    return {name: _field(value) for name, value in scene_data(scene).items()}


def _field(value: object) -> _Field:
    text = compact_json(value)
    return _Field(text, hashlib.sha256(text.encode()).hexdigest()[:16])

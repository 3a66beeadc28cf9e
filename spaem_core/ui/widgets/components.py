"""Our own browser components. They share one copy of the drawing code, which is sent once."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from spaem_core.drawing.javascript import bundled
from spaem_core.drawing.scenes.browser import graph_script, web_file

WEB = Path(__file__).parents[1] / "web"


@cache
def component(name: str) -> Callable[..., Any]:
    """The component made of web/NAME.js, the modules that it imports, and web/NAME.css if there is one."""
    styles = WEB / f"{name}.css"
    return st.components.v2.component(
        f"spaem_{name}",
        html='<div class="root">\n</div>',
        css=web_file("graph.css") + (styles.read_text("utf-8") if styles.exists() else ""),
        js=bundled(WEB / f"{name}.js"),
    )


def last_event(key: str, name: str) -> Any:
    """In a callback, what the component with this key has just sent under `name`."""
    return st.session_state.get(key, {}).get(name)


@cache
def _library() -> Callable[..., Any]:
    script = bundled(WEB / "phone_menu.js") + graph_script("library")
    return st.components.v2.component("spaem_library", js=script)


def load_graph_library() -> None:
    """Its message never changes, so Streamlit's cache keeps it from being sent on each rerun."""
    _library()(key="graph_library")

"""Our own browser components. They share one copy of the drawing code, which is sent once."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from spaem_core.drawing.scenes.browser import graph_library, web_file

WEB = Path(__file__).parents[1] / "web"


@cache
def component(name: str, *parts: str) -> Callable[..., Any]:
    """The component made of web/NAME.js, the scripts that it builds on, and web/NAME.css if there is one."""
    styles = WEB / f"{name}.css"
    return st.components.v2.component(
        f"spaem_{name}",
        html='<div class="root">\n</div>',
        css=web_file("graph.css") + (styles.read_text("utf-8") if styles.exists() else ""),
        js="\n".join((WEB / f"{script}.js").read_text("utf-8") for script in ("when_loaded", *parts, name)),
    )


@cache
def _library() -> Callable[..., Any]:
    announce = 'dispatchEvent(new Event("spaem-loaded"));\nexport default function () {}\n'
    phone_menu = (WEB / "phone_menu.js").read_text("utf-8")
    return st.components.v2.component("spaem_library", js=phone_menu + graph_library() + announce)


def load_graph_library() -> None:
    """Its message never changes, so Streamlit's cache keeps it from being sent on each rerun."""
    _library()(key="graph_library")

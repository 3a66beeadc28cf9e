"""The pages. Each URL path is its file's name, which is what a link to a fresh server needs."""

from copy import copy
from functools import cache

import streamlit as st

from spaem_core.formats.bundled import APP_FOLDER

TITLES = {
    "explore": "Explore",
    "overlaps": "Overlaps",
    "over_time": "Over time",
    "choose_c": "Choose c",
    "watch_em": "Watch EM",
    "compare": "Compare",
    "benchmarks": "Benchmarks",
    "data": "Data",
}
_TEACHING = "choose_c", "watch_em", "benchmarks"


class EndOfPage(Exception):
    """A page has nothing more to show. `st.stop` would also discard a click that is waiting for its run."""


def page(name: str) -> st.Page:
    """For `st.switch_page` and `st.page_link`."""
    return copy(_page(name))  # a run marks the one that it shows


@cache
def _page(name: str) -> st.Page:
    """Made once, since that looks at the disk."""
    return st.Page(APP_FOLDER / "pages" / f"{name}.py", title=TITLES[name], default=name == "explore")


def navigation() -> st.Page:
    sections = {
        "": [page(name) for name in TITLES if name not in _TEACHING],
        "Learn": [page(name) for name in _TEACHING],
    }
    return st.navigation(sections, position="top")

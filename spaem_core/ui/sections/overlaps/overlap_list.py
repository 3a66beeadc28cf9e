"""A list of overlaps whose lines open their nodes in Explore."""

import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.server.cache import token
from spaem_core.ui.navigation import page
from spaem_core.ui.sections.explore.cards import follow_links


def overlap_list(analysis: Analysis, html: str, most_pixels: int) -> None:
    style = f"max-height:{most_pixels}px"
    st.html(f'<div class="scrolling listing" style="{style}" data-fit="{token(analysis.fit)}">{html}</div>')


def open_clicked_nodes(analysis: Analysis) -> None:
    with st.container(key="links"):
        if follow_links(analysis):
            st.switch_page(page("explore"))

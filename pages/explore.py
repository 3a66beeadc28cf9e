"""What are the communities, and who sits between them?"""

import streamlit as st

from spaem_core.ui.sections.explore.cards import follow_links
from spaem_core.ui.sections.explore.explorer import current_scene, explorer
from spaem_core.ui.sections.explore.export_menu import export_menu
from spaem_core.ui.sections.explore.node_table import overlap_table
from spaem_core.ui.sections.explore.side_panel import side_panel
from spaem_core.ui.sections.headline import show_headline
from spaem_core.ui.sections.working.strip import changes_strip
from spaem_core.ui.sections.working.toolbar import tools
from spaem_core.ui.state.results import require_analysis
from spaem_core.ui.widgets.components import WEB

st.html(WEB / "explore.css")  # lays the containers out by their keys, so that they fill the window
analysis = require_analysis()
with st.container(key="first_screen"):
    top = st.container(key="top", horizontal=True, vertical_alignment="center", wrap=False)
    with top:
        show_headline(analysis)
        tools()
    with st.container(key="stage"):
        with st.container(key="graph"):
            changes_strip()
            scene = current_scene(analysis)
            explorer(analysis, scene)
        with st.container(key="side"):
            side_panel(analysis, scene)
    with top:
        export_menu(analysis, scene)
with st.container(key="links"):
    follow_links(analysis)
overlap_table(analysis)

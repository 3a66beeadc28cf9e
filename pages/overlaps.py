"""Which overlaps are real, and which communities do they join?"""

import streamlit as st

from spaem_core.drawing.charts.heat_map import heat_map
from spaem_core.reports.bridges import overlaps_caption, overlaps_headline
from spaem_core.server.cache import remembered
from spaem_core.ui.sections.overlaps.cards import community_cards
from spaem_core.ui.sections.overlaps.flows import flows_section
from spaem_core.ui.sections.overlaps.many_communities import many_communities
from spaem_core.ui.sections.overlaps.overlap_list import open_clicked_nodes
from spaem_core.ui.sections.overlaps.shared_nodes import shared_nodes
from spaem_core.ui.sections.overlaps.stability import stability_section
from spaem_core.ui.state.results import require_analysis
from spaem_core.ui.widgets.chart import show_chart
from spaem_core.ui.widgets.overlap_rule import certainty_choice, rule_choice

analysis = require_analysis()
with st.container(horizontal=True, vertical_alignment="center"):
    with st.container(gap=None):
        st.title(remembered(overlaps_headline, analysis), anchor=False)
        st.caption(remembered(overlaps_caption, analysis))
    with st.container(width=250, gap="xsmall"):
        rule_choice()
        certainty_choice()
shared_nodes(analysis)
open_clicked_nodes(analysis)
many_communities(analysis)
flows_section(analysis)

st.header("Every node's shares", anchor=False)
chart, how_to_read = remembered(heat_map, analysis)
st.caption(how_to_read)
show_chart(chart, "heat_map", "Heat map of each node's share in each community")

community_cards(analysis)
stability_section(analysis)

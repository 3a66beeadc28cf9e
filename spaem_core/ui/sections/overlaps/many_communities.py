"""The nodes that are in three or more communities, if there are any."""

import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.charts.combinations import upset_plot
from spaem_core.network import counted
from spaem_core.reports.bridges import bridge_frame
from spaem_core.server.cache import remembered
from spaem_core.ui.sections.overlaps.bridge_table import bridge_download, bridge_table
from spaem_core.ui.widgets.chart import show_chart


def many_communities(analysis: Analysis) -> None:
    if analysis.memberships.max() < 3:
        return
    frame = remembered(bridge_frame, analysis, (), 3)
    chart, how_to_read = remembered(upset_plot, analysis)
    st.header(f"{counted(len(frame), 'node is', 'nodes are')} in three or more communities", anchor=False)
    st.caption(how_to_read)
    left, right = st.columns([4, 5])
    with left:
        show_chart(chart, "combinations", "The combinations of three or more communities that have members")
    with right:
        bridge_table(frame, "The nodes in three or more communities", max(chart.layout.height - 50, 220))
        bridge_download(frame, "Download these nodes", "-three-or-more.csv")

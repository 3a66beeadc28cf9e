"""The nodes that are in three or more communities, if there are any."""

import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.charts.combinations import upset_plot
from spaem_core.network import counted
from spaem_core.reports.bridges import bridge_frame
from spaem_core.reports.overlap_list import overlaps_html
from spaem_core.server.cache import remembered
from spaem_core.ui.sections.overlaps.overlap_list import overlap_list
from spaem_core.ui.widgets.chart import show_chart
from spaem_core.ui.widgets.downloads import download_button


def many_communities(analysis: Analysis) -> None:
    if analysis.memberships.max() < 3:
        return
    count = int((analysis.memberships > 2).sum())
    chart, how_to_read = remembered(upset_plot, analysis)
    st.header(f"{counted(count, 'node is', 'nodes are')} in three or more communities", anchor=False)
    st.caption(how_to_read)
    left, right = st.columns([5, 4])
    with left:
        show_chart(chart, "combinations", "The combinations of three or more communities that have members")
    with right:
        overlap_list(analysis, remembered(overlaps_html, analysis, (), 3), max(chart.layout.height - 50, 220))
        download_button("Download these nodes", "-three-or-more.csv", bridge_frame, analysis, (), 3)

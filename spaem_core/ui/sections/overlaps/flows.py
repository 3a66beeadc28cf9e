"""Which communities send to which, if the edges have a direction."""

import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.charts.flows_between import MAX_COMMUNITIES, flow_matrix
from spaem_core.reports.direction import UNDIRECTED_FIT, flow_frame, flows_sentence, is_directed, unit_of_flow
from spaem_core.reports.markdown import plain
from spaem_core.server.cache import remembered
from spaem_core.ui.widgets.chart import show_chart
from spaem_core.ui.widgets.downloads import download_button


def flows_section(analysis: Analysis) -> None:
    if not is_directed(analysis) or analysis.fit.c < 2:
        return
    st.header("Who sends to whom", anchor=False)
    st.markdown(plain(remembered(flows_sentence, analysis)))
    busiest = f" These are the {MAX_COMMUNITIES} busiest communities." * (analysis.fit.c > MAX_COMMUNITIES)
    st.caption(
        f"Each cell has the {remembered(unit_of_flow, analysis)} from its row's community to its column's, "
        f"with every node counted for its main community.{busiest} {UNDIRECTED_FIT}"
    )
    show_chart(remembered(flow_matrix, analysis), "flows", "What each community sends to each other")
    download_button("Download the flows", "-flows.csv", flow_frame, analysis)

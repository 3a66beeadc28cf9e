"""What was read, and what came of it."""

import streamlit as st

from spaem_core.drawing.charts.network_profile import (
    components_sentence,
    degree_chart,
    first_edges,
    rows_as_read,
)
from spaem_core.formats.reading import Findings
from spaem_core.network import Network
from spaem_core.reports.markdown import bullets, plain
from spaem_core.reports.wording import amount
from spaem_core.server.cache import remembered
from spaem_core.ui.widgets.chart import show_chart

_MAX_ATTRIBUTES = 20


def file_report(findings: Findings | None, network: Network | None) -> None:
    """The first rows beside what was detected. Without a network, the file could not be read."""
    rows, facts = st.columns([3, 2], gap="medium")
    with rows.container(gap="xsmall"):
        if findings and findings.first_rows:
            st.markdown("**The first rows, as read**")
            st.dataframe(rows_as_read(findings), hide_index=True, row_height=27, alt="The first rows")
        elif network:
            st.markdown("**The first edges**")
            st.dataframe(first_edges(network), hide_index=True, row_height=27, alt="The first edges")
    detected = {"Format": findings.format, **findings.detected} if findings else {}
    if network:
        names = list(network.attributes)
        more = "…" if len(names) > _MAX_ATTRIBUTES else ""
        detected["Node attributes"] = ", ".join(names[:_MAX_ATTRIBUTES]) + more or "none"
        if network.edge_columns:
            detected["Edge columns"] = ", ".join(network.edge_columns[:_MAX_ATTRIBUTES])
    notes = network.notes if network else findings.notes if findings else ()
    with facts.container(gap="xsmall"):
        if lines := [f"{name}: {value}" for name, value in detected.items() if value]:
            st.markdown(f"**Detected**\n{bullets(lines)}")
        if notes or network:
            st.markdown(f"**Notes**\n{bullets(notes or ['Reading changed nothing.'])}")


def network_report(network: Network, heading: str) -> None:
    st.header(heading, anchor=False)
    figures, chart = st.columns([2, 3], gap="medium")
    counts = {
        "Nodes": f"{network.n_nodes:,}",
        "Edges": f"{network.n_edges:,}",
        "Components": f"{network.components.max() + 1:,}",
        "Mean degree": amount(network.degrees.mean()),
        "Largest degree": f"{network.degrees.max():,}",
        "Total weight": amount(network.total_weight),
    }
    with figures:
        with st.container(horizontal=True):
            for label, value in counts.items():
                st.metric(label, value, width=120)
        st.markdown(plain(remembered(components_sentence, network)))
    with chart:
        show_chart(remembered(degree_chart, network), "degrees", "The degree distribution")

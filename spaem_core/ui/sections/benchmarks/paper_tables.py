"""The sections of Benchmarks that recompute one of the paper's tables."""

import streamlit as st

from spaem_core.drawing.charts.benchmarks import recomputed_beside_printed
from spaem_core.evaluation.tables import TABLES, gaps_to_paper, recompute, side_by_side, summarise
from spaem_core.server.cache import remembered
from spaem_core.ui.state.background import in_background
from spaem_core.ui.widgets.chart import show_chart

_SIZES = (5, 20, 100)


def paper_table(name: str) -> None:
    table = TABLES[name]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(table.description, width="stretch")
        networks = st.segmented_control(
            "Networks for each point",
            _SIZES,
            default=_SIZES[0],
            required=True,
            key=f"networks_{name}",
            persist_state="session",
            help="The paper used 100. More networks take longer and shorten the error bars.",
        )
    outcome = in_background("benchmarks", "Recomputing", recompute, table, networks, size="patient")
    cells = remembered(summarise, table, []) if outcome.value is None else outcome.value
    show_chart(remembered(recomputed_beside_printed, cells, table.quantity), "cells", table.quantity)
    st.table(remembered(side_by_side, cells), hide_index=True, border="horizontal")
    gaps = remembered(gaps_to_paper, cells)
    distance = f" SPAEM is {gaps.mean():.3f} from the paper on average, and {gaps.max():.3f} at most."
    st.caption(f"Bars and ± are one standard error.{distance if outcome.is_final and len(gaps) else ''}")

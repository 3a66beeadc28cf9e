"""The sections of Benchmarks that recompute one of the paper's tables."""

import pandas as pd
import streamlit as st

from spaem_core.analysis.domains import OneOf
from spaem_core.drawing.charts.benchmarks import recomputed_beside_printed
from spaem_core.evaluation.tables import TABLES, gaps_to_paper, recompute, side_by_side, summarise
from spaem_core.network import counted
from spaem_core.server.cache import remembered
from spaem_core.ui.state.background import finished, in_background
from spaem_core.ui.widgets.chart import show_chart
from spaem_core.ui.widgets.linked import linked

_SIZES = (5, 20, 100)


def paper_table(name: str) -> None:
    table = TABLES[name]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(table.description, width="stretch")
        networks = st.segmented_control(
            "Networks for each point",
            _SIZES,
            required=True,
            help="The paper used 100. More networks take longer and shorten the error bars.",
            **linked("networks", OneOf(_SIZES), _SIZES[0], "default"),
        )
    outcome = in_background("benchmarks", "Recomputing", recompute, table, networks, size="patient")
    # Until a larger run has overtaken it, the largest finished one is the better answer.
    runs = [outcome.value, *(finished(recompute, table, size) for size in _SIZES if size < networks)]
    none_yet = remembered(summarise, table, [])
    cells = max((each for each in (*runs, none_yet) if each is not None), key=_networks_behind)
    count = _networks_behind(cells)
    if 0 < count < networks:
        st.warning(
            f"These figures rest on {counted(count, 'network')} for each point, not on all {networks}."
        )
    show_chart(remembered(recomputed_beside_printed, cells, table.quantity), "cells", table.quantity)
    st.table(remembered(side_by_side, cells), hide_index=True, border="horizontal")
    gaps = remembered(gaps_to_paper, cells)
    distance = f" SPAEM is {gaps.mean():.3f} from the paper on average, and {gaps.max():.3f} at most."
    st.caption(f"Bars and ± are one standard error.{distance if outcome.is_final and len(gaps) else ''}")


def _networks_behind(cells: pd.DataFrame) -> int:
    return int(cells.attrs["networks"])

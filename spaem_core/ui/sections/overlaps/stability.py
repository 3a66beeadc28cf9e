"""Resampling, on request."""

import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.charts.stability import least_stable, stability_frame
from spaem_core.export.tables import to_csv
from spaem_core.model.resampling import COVERAGE, ROUNDS, most_rounds, resample
from spaem_core.server.cache import remembered
from spaem_core.ui.state.background import in_background, job_size, release
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.chart import show_chart
from spaem_core.ui.widgets.downloads import download_button

_COLUMNS = {
    **dict.fromkeys(("Node", "Community"), st.column_config.TextColumn(width=140)),
    "Stability": st.column_config.ProgressColumn(format="%.2f", min_value=0, max_value=1, width=110),
    **dict.fromkeys(("Share", "Low", "High"), st.column_config.NumberColumn(format="%.2f", width=55)),
}


def stability_section(analysis: Analysis) -> None:
    state, result = session(), analysis.fit
    rounds = max(2, min(ROUNDS, most_rounds(result)))
    st.header("How sure are the shares?", anchor=False)
    st.caption(
        f"The edges are resampled {rounds} times and the fit is adjusted to each sample. A share's interval "
        f"holds {COVERAGE:.0%} of its values, and a node's stability is the part of the samples in which it "
        "keeps its main community."
    )
    if "resample" not in state.view.picks:
        release("resample")
        st.button("Resample the edges", on_click=state.view.pick, args=("resample", 0))
        return
    arguments = result, rounds, analysis.settings.seed
    size, is_level = job_size(result.network), analysis.level is not None
    found = in_background("resample", "Resampling", resample, *arguments, size=size, closed=is_level)
    if not found.value:
        return
    frame = remembered(stability_frame, analysis, found.value)
    chart, table = st.columns([2, 3])
    with chart:
        show_chart(remembered(least_stable, frame, analysis.colours), "stability", "The least stable nodes")
    with table:
        st.dataframe(frame, hide_index=True, height=340, column_config=_COLUMNS, alt="Every share's interval")
        download_button("Download intervals", "-stability.csv", to_csv, frame)

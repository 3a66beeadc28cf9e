"""The description length against c."""

from collections.abc import Callable

import streamlit as st

from spaem_core.drawing.charts import choice_of_c as charts
from spaem_core.model.scan import Scan
from spaem_core.server.cache import remembered
from spaem_core.ui.state.editing import adopt_c
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.chart import show_chart


def lengths_section(heading: Callable[..., object], scan: Scan | None) -> None:
    state = session()
    if scan is None:
        st.info("The curve will appear here as soon as the first values of c have been tried.")
        return
    settings, analysis = state.work.settings, state.view.analysis
    precision = settings.precision
    in_use = settings.c or (analysis.fit.c if analysis and not analysis.settings.level else None)

    heading(remembered(charts.choice_sentence, scan, precision), anchor=False)
    st.caption(
        "Look for the lowest point: past it, a better fit no longer pays for its parameters. Click any point."
    )
    doubts = st.empty()
    if sentences := remembered(charts.doubts, scan, precision, analysis.evidence if analysis else None):
        doubts.warning(" ".join(sentences))
    curve = remembered(charts.description_length, scan, precision, in_use)
    show_chart(curve, "length", "H against c", on_click=adopt_c)

    parts, sensitivity = st.columns(2)
    with parts:
        st.markdown("**The two parts of H.** More communities fit better, but cost more to describe.")
        chart = remembered(charts.description_parts, scan, precision)
        show_chart(chart, "parts", "The two parts of H against c")
    with sensitivity:
        st.markdown(f"**Dependence on ε.** {remembered(charts.sensitivity_sentence, scan)}")
        chart = remembered(charts.best_c_by_precision, scan, precision)
        show_chart(chart, "best", "The best c for each ε", on_click=adopt_c)

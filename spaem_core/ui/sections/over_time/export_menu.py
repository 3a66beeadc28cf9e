"""The export menu of a history."""

from dataclasses import replace

import streamlit as st

from spaem_core.analysis.history import HistoryAnalysis
from spaem_core.api.presenting import picture_of
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.export import saved
from spaem_core.export.history import flow_figure, table_csv
from spaem_core.export.provenance import Provenance
from spaem_core.export.report import periods
from spaem_core.export.report.contents import report_html
from spaem_core.export.snippet import history_snippet
from spaem_core.ui.state.periods import shown_whole
from spaem_core.ui.state.snippet import opening_of
from spaem_core.ui.state.work import Work
from spaem_core.ui.widgets.downloads import download_button
from spaem_core.ui.widgets.python_lines import show_python

_TABLES = {"nodes": "Nodes", "moves": "Moves", "events": "Events", "communities": "Communities"}


def export_menu(work: Work, analysis: HistoryAnalysis) -> None:
    menu = st.popover("Export", icon=":material/download:", key="export_history", on_change="rerun")
    choice = analysis.periods.choice
    if not (menu.open and choice):
        return
    with menu, st.container(width=440, gap="xsmall"):
        st.caption("The flow diagram")
        with st.container(horizontal=True):
            for extension in (".png", ".svg"):
                download_button(extension[1:].upper(), f"-flow{extension}", flow_figure, analysis, extension)
        st.caption("Tables of all periods, as CSV")
        with st.container(horizontal=True):
            for table, label in _TABLES.items():
                download_button(label, f"-{table}-by-period.csv", table_csv, analysis, table)
        if whole := shown_whole():
            st.caption("To write it up, or to open it here again with these periods")
            chosen = replace(whole[0], settings=whole[0].settings.with_periods(choice))
            with st.container(horizontal=True):
                download_button("Report", "-report.html", _report, *whole, analysis)
                download_button("Save the analysis", ".spaem.json", saved.save, chosen, whole[1])
        show_python(history_snippet(work.settings.with_periods(choice), work.steps, opening_of(work)))


def _report(whole: LaidOut, provenance: Provenance, analysis: HistoryAnalysis) -> bytes:
    return report_html(whole, picture_of(whole), provenance, None, periods.section(analysis))

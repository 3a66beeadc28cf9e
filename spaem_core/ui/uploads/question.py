"""Asking which columns are meant, when reading cannot tell."""

from typing import Any

import streamlit as st

from spaem_core.drawing.charts.network_profile import rows_as_read
from spaem_core.formats.findings import Findings, Question
from spaem_core.reports.markdown import plain
from spaem_core.ui.state.session import session
from spaem_core.ui.uploads.inbox import change_reading


def ask(findings: Findings, question: Question) -> None:
    """The first rows and a picker for each role, set to the likeliest answer."""
    st.markdown(plain(question.text))
    st.dataframe(rows_as_read(findings), hide_index=True, row_height=27, alt="The first rows")
    names, likeliest = findings.columns, question.candidates[0]
    key = f"question_{hash((question.text, *names))}"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if question.option == "columns":
            ends = tuple(
                st.selectbox(label, names, names.index(name), key=f"{key}_{label}", width=220)
                for label, name in zip(("One end", "The other end"), likeliest, strict=True)
            )
            choice, is_valid = {"columns": ends}, ends[0] != ends[1]
        else:
            # In boxes, since a selectbox takes False for 0.
            labels: dict[Any, str] = {box: box[0] for box in question.candidates}
            labels[False,] = "None: every row is an edge"
            tie = st.selectbox(
                "The ties are in", list(labels), format_func=labels.__getitem__, key=key, width=260
            )
            choice, is_valid = {"weight": tie[0]}, True
        if st.button("Read the network", type="primary", disabled=not is_valid):
            change_reading(**choice)
            st.rerun()


def ask_in_dialog(findings: Findings, question: Question) -> None:
    st.dialog("Choose the columns", width="medium", on_dismiss=_give_up)(ask)(findings, question)


def _give_up() -> None:
    state = session()
    state.upload, state.upload_error = state.work.source.upload, None

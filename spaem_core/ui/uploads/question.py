"""The dialog that asks what a table's rows are, and shows the network that each answer would give."""

from dataclasses import dataclass, replace

import numpy as np
import streamlit as st

from spaem_core.drawing.charts.network_profile import rows_as_read
from spaem_core.formats.reading import Findings, ReadError, ReadOptions, read_files
from spaem_core.model.progress import OnProgress
from spaem_core.network import Network, counted
from spaem_core.reports.markdown import plain
from spaem_core.ui.state.background import in_background, job_size, release
from spaem_core.ui.state.session import session
from spaem_core.ui.state.work import Upload
from spaem_core.ui.uploads.inbox import read_again
from spaem_core.ui.uploads.row_pickers import Pickers

_ASKING, _SLOT = "asking_about_rows", "read preview"
_EXAMPLES = 3
_ROWS_SHOWN = 4


@dataclass
class _Asking:
    upload: Upload  # with the answer as it stands
    findings: Findings  # of the latest reading, for the pickers
    text: str = ""
    error: ReadError | None = None  # that raised the question; None if the user opened the dialog


@dataclass(frozen=True)
class _Preview:
    options: ReadOptions  # with the likeliest answer to any further question
    findings: Findings
    sentences: tuple[str, ...]
    is_network: bool


def reopen_question(upload: Upload, findings: Findings) -> None:
    st.session_state[_ASKING] = _Asking(upload, findings)


def ask_if_needed() -> None:
    state, asking = session(), st.session_state.get(_ASKING)
    error = state.upload_error
    if error and state.upload and (question := error.findings.question):
        if not (asking and asking.error is error):
            upload = replace(state.upload, options=replace(state.upload.options, **question.likeliest))
            asking = st.session_state[_ASKING] = _Asking(upload, error.findings, question.text, error)
    elif asking and asking.error:  # another file or network has come since
        _close()
        return
    if asking:
        st.dialog("What are the rows of this table?", width="large", on_dismiss=_give_up)(_ask)(asking)


def _ask(asking: _Asking) -> None:
    with st.container(gap="xsmall"):
        if asking.text:
            st.markdown(plain(asking.text))
        rows = st.container()
    pickers, foot = st.container(), st.container(horizontal=True, vertical_alignment="center", wrap=False)
    with foot.container(gap=None, width="stretch"):
        size = job_size(asking.upload)
        preview = in_background(_SLOT, "Trying it", _preview, asking.upload, size=size).value
        if preview:
            asking.findings = preview.findings if preview.findings.first_rows else asking.findings
            first, *others = map(plain, preview.sentences)
            if preview.is_network:
                st.markdown(f"**{first}**")
            else:
                st.warning(first)
            if others:
                st.caption(" ".join(others))
    rows.dataframe(
        rows_as_read(asking.findings)[:_ROWS_SHOWN], hide_index=True, row_height=27, alt="The first rows"
    )
    options = preview.options if preview else asking.upload.options

    def change(new: ReadOptions) -> None:
        asking.upload = replace(asking.upload, options=new)

    with pickers:
        is_about_edges = bool(
            asking.error and (asked := asking.error.findings.question) and "weight" in asked.likeliest
        )
        Pickers(options, asking.findings, change, "The edges are in" if is_about_edges else "Weight").show()
    if foot.button("Read the network", type="primary", disabled=not (preview and preview.is_network)):
        _close()
        read_again(asking.upload, options)
        st.rerun()


def _preview(upload: Upload, progress: OnProgress) -> _Preview:
    options = upload.options
    while True:
        try:
            reading = read_files(upload.files, options)
        except ReadError as error:
            question = error.findings.question
            if not question or all(getattr(options, name) is not None for name in question.likeliest):
                return _Preview(options, error.findings, (str(error),), False)
            options = replace(options, **question.likeliest)
        else:
            findings = replace(reading.findings, names_by_id={})
            return _Preview(options, findings, _described(reading.network), True)


def _described(network: Network) -> tuple[str, ...]:
    """Its size, a few of its edges, and the first thing that reading did."""
    heaviest = np.argsort(-network.weights, stable=True)[:_EXAMPLES]
    pairs = (
        f"{network.nodes[network.sources[i]][:40]} – {network.nodes[network.targets[i]][:40]}"
        for i in heaviest
    )
    size = f"This gives {counted(network.n_nodes, 'node')} and {counted(network.n_edges, 'edge')}."
    return size, f"For example: {'; '.join(pairs).rstrip('.')}.", *network.notes[:2]


def _close() -> None:
    st.session_state.pop(_ASKING, None)
    release(_SLOT)


def _give_up() -> None:
    state = session()
    if (asking := st.session_state.get(_ASKING)) and asking.error:
        state.upload, state.upload_error = state.work.source.upload, None
    _close()

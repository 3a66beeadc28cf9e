"""Bringing a network in, and what reading had to say about it."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.typing import UploadedFile

from spaem_core.formats.reading import File
from spaem_core.network import counted
from spaem_core.reports.markdown import bullets, plain
from spaem_core.server.internals import drop_uploads
from spaem_core.ui.navigation import page
from spaem_core.ui.state.session import session
from spaem_core.ui.state.work import PASTED
from spaem_core.ui.uploads.inbox import Receipt, add_instead, current_receipt, drop, open_instead
from spaem_core.ui.uploads.question import ask_if_needed
from spaem_core.ui.widgets.controlled import renew_widget, widget_key

_OTHER_WAY = ":material/swap_horiz:"


def upload_box() -> None:
    with st.container(gap="xsmall"):
        file_field("Open your own", drop, several=True)
        _paste_menu()
        with st.container(gap="xsmall"):
            if receipt := current_receipt():
                _show_receipt(receipt)
        with st.container():
            _show_error()


def _paste_menu() -> None:
    """Empty until it is first opened. From then on it stays, so that closing it loses no text."""
    opened = partial(st.session_state.update, has_opened_paste=True)
    menu = st.popover("Paste an edge list", type="tertiary", key="paste_menu", on_change=opened)
    if st.session_state.get("has_opened_paste"):
        with menu, st.form("paste", border=False):
            st.text_area("One edge a line: two names and, if you like, a weight", key="pasted", height=180)
            st.form_submit_button("Read", on_click=_take_text)


def _show_receipt(receipt: Receipt) -> None:
    """What became of the last files, with the other reading one click away."""
    for sentence in receipt.sentences:
        (st.success if receipt.outcome == "added" else st.warning)(plain(sentence))
    if receipt.outcome != "opened" and len(receipt.files) == 1:
        st.button(
            "Open it as a network instead",
            type="tertiary",
            icon=_OTHER_WAY,
            on_click=open_instead,
            args=(receipt,),
        )
    if receipt.outcome != "added" and receipt.can_be_added:
        label = "Add it anyway" if receipt.sentences else "Use it as groups instead"
        about = f"Adds it to {plain(receipt.before.source.title)}."
        st.button(label, help=about, type="tertiary", icon=_OTHER_WAY, on_click=add_instead, args=(receipt,))


def _show_error() -> None:
    ask_if_needed()
    if error := session().upload_error:
        if not error.findings.question:
            st.error(plain(str(error)))
        _link_to_data()


def reading_notes() -> None:
    """They can be long, so the sidebar has them below its controls."""
    state = session()
    source = state.work.source
    matches = source.reading.findings.matches if source.reading else {}
    notes = [f"{name}: {sentence}" for name, sentence in matches.items()]
    notes += source.network.notes if source.dataset is None else ()
    if state.upload_error or not (notes or source.reading):
        return
    with st.container(gap="xsmall"):
        if notes:
            with st.expander(f"{counted(len(notes), 'note')} on reading", expanded=True):
                st.caption(bullets(notes))
        if source.reading:
            _link_to_data()


def _link_to_data() -> None:
    st.page_link(page("data"), label="Check how it was read", icon=":material/table_view:")


def file_field(
    label: str, on_files: Callable[[tuple[File, ...]], None], about: str | None = None, several: bool = False
) -> None:
    """An uploader that hands its files over once, and is then empty again."""
    key = widget_key(label)

    def take() -> None:
        chosen = st.session_state.get(key)
        files = [f for f in (chosen if isinstance(chosen, list) else [chosen]) if isinstance(f, UploadedFile)]
        if not files or key != widget_key(label):
            return
        renew_widget(label)
        # A browser sends a quotation mark in a file's name as %22.
        on_files(tuple((file.name.replace("%22", '"'), file.getvalue()) for file in files))
        drop_uploads(files)

    st.file_uploader(label, accept_multiple_files=several, key=key, on_change=take, help=about)


def _take_text() -> None:
    drop(((PASTED, st.session_state["pasted"].encode()),))

"""Correcting what reading guessed. Each change reads the upload again."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from spaem_core.formats.options import SEPARATORS
from spaem_core.formats.reading import Findings, ReadOptions
from spaem_core.ui.state.session import session
from spaem_core.ui.state.work import Upload
from spaem_core.ui.uploads.inbox import add_node_files, change_reading, read_again
from spaem_core.ui.uploads.question import reopen_question
from spaem_core.ui.uploads.upload_box import file_field
from spaem_core.ui.widgets.controlled import controlled, controlled_choice

_ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "mac_roman": "Old Mac",
    "cp850": "DOS",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_BUILT = ("records", "survey", "measurements")


def read_options(upload: Upload, findings: Findings) -> None:
    options = upload.options
    st.header("Change how it is read", anchor=False)
    is_built = findings.used.get("layout") in _BUILT
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if findings.is_table or is_built:
            st.button(
                "Say what the rows are",
                icon=":material/table_rows:",
                on_click=reopen_question,
                args=(upload, findings),
            )
        for label, field, names in ("File", "member", findings.members), ("Sheet", "sheet", findings.sheets):
            if len(names) > 1 or getattr(options, field):
                _choice(label, field, {name: name for name in names})
        if findings.is_table or options.layout or options.header is not None:
            _choice("The first row is", "header", {True: "A header", False: "Data"})
        if findings.is_table and not is_built:
            _choice("The two ends are", "two_mode", {False: "One kind of node", True: "Two kinds of node"})
        _choice(
            "Weight", "weight", {False: "None", **{name: name for name in findings.columns if not is_built}}
        )
        if not is_built:
            _choice("Direction", "directed", {True: "From first to second", False: "None"})
        if "Separator" in findings.detected or options.separator:
            _choice("Separator", "separator", {name: name.capitalize() for name in SEPARATORS})
        if "Encoding" in findings.detected or options.encoding:
            _choice("Encoding", "encoding", _ENCODINGS)
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        _switch("Keep only the largest component", "largest_component")
        if findings.has_negative_weights or options.drop_non_positive:
            _switch("Drop non-positive edges", "drop_non_positive", absolute=None)
            _switch("Take absolute values", "absolute", drop_non_positive=False)
        if options != ReadOptions():
            st.button("Undo all changes", on_click=read_again, args=(upload, ReadOptions()))


def node_files_field() -> None:
    file_field(
        "Add a node table",
        add_node_files,
        several=True,
        about="A table with a row for each node: its id, and any names or attributes. Or a list of groups.",
    )


def _value(field: str) -> Any:
    upload = session().upload
    return getattr(upload.options, field) if upload else None


def _choice(label: str, field: str, names: Mapping[Any, str]) -> None:
    value = _value(field)
    # Options go in boxes, since a selectbox takes None for "nothing chosen" and False for 0.
    labels = {(None,): "Automatic", **{(key,): name for key, name in names.items()}}
    labels.setdefault((value,), str(value))
    st.selectbox(
        label,
        format_func=labels.__getitem__,
        width=190,
        **controlled_choice(
            f"read_{field}", list(labels), (value,), lambda new: change_reading(**{field: new[0]})
        ),
    )


def _switch(label: str, field: str, **others: Any) -> None:
    """`others` are the options that must give way to it."""
    off = getattr(ReadOptions, field)
    st.toggle(
        label,
        **controlled(
            f"read_{field}", bool(_value(field)), lambda on: change_reading(**others, **{field: on or off})
        ),
    )

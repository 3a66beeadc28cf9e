"""A table of ranked bridges, and its download."""

from functools import partial

import pandas as pd
import streamlit as st

from spaem_core.export.tables import to_csv
from spaem_core.ui.sections.explore.downloads import download_button

_ROW_PIXELS = 35
_TALL_ROW_PIXELS = 66  # enough for Streamlit to wrap the text
_COLUMNS = {
    "Node": st.column_config.TextColumn(width=100, pinned=True),
    "Community": st.column_config.TextColumn(width=120),
    **dict.fromkeys(("Also in", "Nearly in"), st.column_config.TextColumn(width=170)),
    "Probability": st.column_config.ProgressColumn(
        format="%.2f",
        min_value=0,
        max_value=1,
        width=90,
        help="That it is in the community named under Why.",
    ),
    "Ties across": st.column_config.NumberColumn(
        width=80, help="Its ties to nodes whose main community is one that it is also in."
    ),
    "Ties": st.column_config.NumberColumn(width=50),
    "Why": st.column_config.TextColumn(width=620),
}


def bridge_table(frame: pd.DataFrame, description: str, most_pixels: int) -> None:
    shares = {name: st.column_config.NumberColumn(format="%.2f") for name in frame if name not in _COLUMNS}
    row = _TALL_ROW_PIXELS if _TALL_ROW_PIXELS * len(frame) + _ROW_PIXELS < most_pixels else _ROW_PIXELS
    height = min(row * len(frame) + _ROW_PIXELS + 3, most_pixels)
    st.dataframe(
        frame,
        hide_index=True,
        height=height,
        row_height=row,
        column_config=_COLUMNS | shares,
        alt=description,
    )


def bridge_download(frame: pd.DataFrame, label: str, suffix: str) -> None:
    download_button(label, suffix, partial(to_csv, frame.reset_index(drop=True)))

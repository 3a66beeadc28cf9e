"""Download buttons. A file is only made when its button is pressed."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.export.tables import member_table, to_csv
from spaem_core.ui.state.background import job_size, waited_for
from spaem_core.ui.state.session import session


def download_button(
    label: str, suffix: str, make: Callable[..., bytes | pd.DataFrame], *args: object
) -> None:
    """Offers `make(*args)`, and a table as CSV. A worker process may make it, so all of that must pickle."""
    work = session().work
    contents = partial(waited_for, partial(_contents, make, *args), job_size(work.network))
    stem = work.source.dataset or _file_word(work.source.title.partition(".")[0]) or "network"
    st.download_button(label, contents, stem + suffix, key=f"download_{label}", on_click="ignore")


def members_button(analysis: Analysis, communities: tuple[int, ...], label: str = "") -> None:
    """Downloads the members of one community, or the nodes that two share."""
    kind = "members" if len(communities) == 1 else "shared nodes"
    about = _file_word(" and ".join(analysis.names[r] for r in communities) + f" {kind}")
    download_button(label or f"Download {kind}", f"-{about}.csv", member_table, analysis, communities)


def _contents(make: Callable[..., bytes | pd.DataFrame], *args: object) -> bytes:
    made = make(*args)
    return made if isinstance(made, bytes) else to_csv(made)


def _file_word(text: str) -> str:
    return "-".join("".join(char if char.isalnum() else " " for char in text).split())[:60]

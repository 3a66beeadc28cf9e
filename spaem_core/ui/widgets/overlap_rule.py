"""The controls that say which nodes count as overlapping."""

from typing import Literal

import streamlit as st

from spaem_core.reports.summary import RULE_NAMES
from spaem_core.ui.state.session import change_settings, session
from spaem_core.ui.widgets.controlled import controlled_choice, setting

_CERTAINTIES = 0.1, 0.25, 0.5, 0.75, 0.9, 0.99


def rule_choice() -> None:
    st.segmented_control(
        "Overlaps shown",
        list(RULE_NAMES),
        format_func=RULE_NAMES.__getitem__,
        required=True,
        width="stretch",
        label_visibility="collapsed",
        **setting("rule", "default"),
    )


def certainty_choice(width: int | Literal["stretch"] = "stretch") -> None:
    """Shown under the firm rule only."""
    settings = session().work.settings
    if settings.rule != "firm":
        return
    options = sorted({*_CERTAINTIES, settings.certainty})  # a link or a saved file may hold any value
    st.selectbox(
        "How sure an overlap must be",
        format_func=lambda certainty: f"Overlaps at least {100 * certainty:.4g}% sure",
        label_visibility="collapsed",
        filter_mode=None,
        width=width,
        **controlled_choice(
            "setting_certainty", options, settings.certainty, lambda new: change_settings(certainty=new)
        ),
    )

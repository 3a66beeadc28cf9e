"""The sidebar's choice of how many communities: a recommended level, or as in the paper."""

from typing import Literal

import streamlit as st

from spaem_core.analysis.presets import PRESETS
from spaem_core.analysis.settings import bounds
from spaem_core.drawing.charts.choice_of_c import precision_label
from spaem_core.model.options import PRECISIONS, Level
from spaem_core.reports.summary import level_labels
from spaem_core.server.cache import remembered, token
from spaem_core.ui.shell.about import the_paper
from spaem_core.ui.state.session import change_settings, session, use_level, use_preset
from spaem_core.ui.widgets.controlled import controlled, setting

_UNCOUNTED: dict[Level, str] = {"broad": "Broad", "medium": "Medium", "fine": "Fine"}


def method_controls() -> None:
    is_recommended = session().work.settings.level is not None
    with st.container(key="method", gap="xsmall"):
        st.segmented_control(
            "Communities",
            list(PRESETS),
            required=True,
            width="stretch",
            **controlled(
                "way", "Recommended" if is_recommended else "As in the paper", use_preset, "default"
            ),
        )
        if is_recommended:
            _level()
            _c_field(session().work.settings.c, "Type your own number")
        else:
            _c_by_description_length()
            with st.container(horizontal=True, wrap=False):
                precision_slider()
                restarts_field(width=72)
        the_paper()


def precision_slider() -> None:
    st.select_slider("Precision (ε)", PRECISIONS, format_func=precision_label, **setting("precision"))


def restarts_field(width: int | Literal["stretch"] = "stretch") -> None:
    st.number_input("Restarts", *bounds("restarts"), width=width, **setting("restarts"))


def _level() -> None:
    analysis, settings = session().view.analysis, session().work.settings
    if analysis and analysis.is_withheld:
        return
    labels = remembered(level_labels, analysis.levels) if analysis and analysis.levels else _UNCOUNTED
    shown = settings.level if settings.level in labels else analysis and analysis.level
    st.segmented_control(
        "Level",
        list(labels),
        format_func=labels.__getitem__,
        required=True,
        width="stretch",
        label_visibility="collapsed",
        # The browser knows an option by its text, so other counts need another widget.
        **controlled(
            f"level_{'_'.join(labels.values())}", None if settings.c else shown, use_level, "default"
        ),
    )


def _c_by_description_length() -> None:
    analysis, chosen = session().view.analysis, session().work.settings.c
    # While c is automatic the field shows the c found, so that stepping starts from there.
    shown = chosen or (analysis.fit.c if analysis and not analysis.settings.level else None)
    _c_field(shown, "Automatic")
    st.toggle(
        "Choose c automatically",
        **controlled("automatic", chosen is None, lambda on: _automatic(on, shown)),
    )


def _automatic(is_on: bool, shown: int | None) -> None:
    """Switching it off keeps the very fit that is on screen."""
    change_settings(c=None if is_on else shown or 2, from_scan=not is_on and shown is not None)


def _c_field(shown: int | None, placeholder: str) -> None:
    work = session().work
    st.number_input(
        "Communities (c)",
        min_value=1,
        max_value=int((work.network.degrees > 0).sum()),
        step=1,
        placeholder=placeholder,
        label_visibility="collapsed",
        **controlled(f"c_{token(work.to_fit)}", shown, lambda c: change_settings(c=c)),
    )

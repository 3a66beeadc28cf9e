"""A row of options whose choice is kept in the URL, so that a link can open it."""

from collections.abc import Mapping

import streamlit as st

from spaem_core.reports.markdown import plain
from spaem_core.ui.widgets.controlled import controlled


def linked_choice(label: str, parameter: str, options: Mapping[str, str]) -> str:
    """The key of the chosen option; the first by default.

    Streamlit's own binding would put the labels in the URL, and links would break when one is reworded.
    """
    default = next(iter(options))
    memory = f"chosen_{label}"  # outlives the widget, and so a page switch
    asked = st.query_params.get(parameter, st.session_state.get(memory, default))
    if asked not in options:
        st.toast(plain(f"The link's {parameter}={asked[:40]} cannot be used, so the default applies."))
        asked = default

    def choose(key: str) -> None:
        st.session_state[memory] = key
        if key == default:
            st.query_params.pop(parameter, None)
        elif st.query_params.get(parameter) != key:
            st.query_params[parameter] = key

    choose(asked)
    st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **controlled(f"choice_{label}", asked, choose, "default"),
    )
    return asked

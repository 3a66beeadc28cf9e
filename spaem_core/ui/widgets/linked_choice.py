"""A row of options whose choice is kept in the URL, so that a link can open it."""

from collections.abc import Collection, Mapping

import streamlit as st

from spaem_core.analysis.domains import OneOf
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.controlled import controlled
from spaem_core.ui.widgets.linked import page_choice


def linked_choice(
    label: str, parameter: str, options: Mapping[str, str], resets: Collection[str] = ()
) -> str:
    """The key of the chosen option; the first by default. Choosing another drops the parameters `resets`.

    Streamlit's own binding would put the labels in the URL, and links would break when one is reworded.
    """
    chosen, choose = page_choice(parameter, OneOf(options), next(iter(options)))
    choices = session().page_choices[session().page]

    def changed(key: str) -> None:
        choose(key)
        for name in resets:
            choices.pop(name, None)

    st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **controlled(f"choice_{label}", chosen, changed, "default"),
    )
    return chosen

"""A page's own choices, which its link carries and which outlast a visit to another page."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

import streamlit as st

from spaem_core.analysis.domains import Domain, OneOf
from spaem_core.reports.markdown import plain
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.controlled import controlled


def page_choice(parameter: str, domain: Domain, default: Any) -> tuple[Any, Callable[[Any], None]]:
    """The value that is chosen, and a callback that chooses another."""
    choices = session().page_choices[session().page]
    try:
        value = domain.parse(choices[parameter]) if parameter in choices else default
    except ValueError:
        text = choices.pop(parameter)[:40]  # so that it is said once
        st.toast(plain(f"The link's {parameter}={text} cannot be used, so the default applies."))
        value = default

    def choose(new: Any) -> None:
        choices.pop(parameter, None)
        if new != default:
            choices[parameter] = domain.spell(new)

    return value, choose


def linked(parameter: str, domain: Domain, default: Any, argument: str = "value") -> dict[str, Any]:
    """Arguments that tie a widget to one of the page's choices. `argument` is as in `controlled`."""
    value, choose = page_choice(parameter, domain, default)
    return controlled(f"linked_{session().page}_{parameter}_{domain}", value, choose, argument)


def linked_choice(
    label: str, parameter: str, options: Mapping[str, str], resets: Collection[str] = ()
) -> str:
    """A row of options. Returns the chosen key, at first the first. A choice drops the parameters `resets`.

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

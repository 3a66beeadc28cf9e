"""Widgets that show a value of the session's, and change it through a callback."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from spaem_core.ui.state.session import change_settings, session


def widget_key(name: str) -> str:
    return f"{name}_{session().widget_versions[name]}"


def renew_widget(name: str) -> None:
    """Replace a widget by a fresh one, which has forgotten what the user did."""
    session().widget_versions[name] += 1


def controlled(
    name: str, value: Any, on_change: Callable[[Any], None], argument: str = "value"
) -> dict[str, Any]:
    """Arguments that make a widget show `value` and hand each new value to `on_change`.

    `argument` is the widget's name for its first value: "default" for a segmented control. A selectbox or
    radio takes `controlled_choice`. A value put into session state instead would be sent only once, and
    a browser that is still loading the widget would miss it.
    """
    state = session()
    # A value changed from outside gets a new widget. Otherwise a browser that has not yet heard of the
    # change would send the old value back, and that would pass for the user's choice.
    if state.widget_values.get(name, value) != value:
        renew_widget(name)
    state.widget_values[name] = value
    key = widget_key(name)

    def changed() -> None:
        # Streamlit also calls back when a browser repeats the value of a widget that has left the page.
        new = st.session_state.get(key, state.widget_values[name])
        if key == widget_key(name) and new != state.widget_values[name]:
            state.widget_values[name] = new
            on_change(new)

    return {"key": key, argument: value, "on_change": changed}


def controlled_choice(
    name: str, options: Sequence[Any], value: Any, on_change: Callable[[Any], None]
) -> dict[str, Any]:
    """`controlled` for a selectbox or radio, options included. A value that is no option shows as none."""
    value = value if value in options else None
    index = None if value is None else options.index(value)
    return controlled(name, value, on_change, "index") | {"options": options, "index": index}


def setting(name: str, argument: str = "value") -> dict[str, Any]:
    """Arguments that tie a widget to one of the settings."""
    value = getattr(session().work.settings, name)
    return controlled(f"setting_{name}", value, lambda new: change_settings(**{name: new}), argument)

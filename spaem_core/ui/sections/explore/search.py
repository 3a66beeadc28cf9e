"""Finding a node by its name."""

import heapq

import streamlit as st

from spaem_core.network import Network
from spaem_core.reports.markdown import plain
from spaem_core.server.cache import remembered, token
from spaem_core.ui.sections.explore.selection import select
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.controlled import controlled_choice, renew_widget, widget_key

_MAX_NAMES_SENT = 5_000
_MAX_MATCHES = 200


def node_search(network: Network) -> None:
    names, placeholder = network.nodes, "Find a node"
    if network.n_nodes > _MAX_NAMES_SENT:
        # Too many names to send to the browser, so the server narrows them first.
        key, asked = widget_key("search"), f"searched_{token(network)}"

        def search() -> None:
            st.session_state[asked] = text = st.session_state.get(key, "")
            renew_widget("search")  # an emptied field can take the same name again
            select(network, next(iter(remembered(matches, network, text)), None), visit=True)

        st.text_input(
            "Search for a node",
            key=key,
            placeholder="Find a node",
            icon=":material/search:",
            label_visibility="collapsed",
            on_change=search,
        )
        text = st.session_state.get(asked, "")
        names = remembered(matches, network, text)
        if text and not names:
            st.caption(f"No node's name contains “{plain(text)}”.")
        if len(names) < 2 or session().view.selected not in names:
            return
        placeholder = "Other matches"
    st.selectbox(
        "Find a node",
        placeholder=placeholder,
        icon=":material/search:",
        label_visibility="collapsed",
        **controlled_choice(
            f"find_{token(network)}",
            names,
            session().view.selected,
            lambda name: select(network, name, visit=True),
        ),
    )


def matches(network: Network, text: str) -> tuple[str, ...]:
    """The names that contain `text`, the closest first."""
    if not (wanted := text.strip().casefold()):
        return ()
    found = (name for name in network.nodes if wanted in name.casefold())
    return tuple(heapq.nsmallest(_MAX_MATCHES, found, lambda name: (len(name), name != text.strip(), name)))

"""Which attribute of the nodes a user takes for their known groups."""

import streamlit as st

from spaem_core.evaluation.agreement import grouping_attribute
from spaem_core.network import Network
from spaem_core.server.cache import remembered, token
from spaem_core.ui.state.session import session


def known_attribute(network: Network) -> str | None:
    """The one chosen, or else the first that reads as groups. Those added to an open network come first."""
    source = session().work.source
    owner, chosen = st.session_state.get("known_attribute", (None, None))
    if owner == token(session().work.unfiltered) and chosen in network.attributes:
        return chosen
    added = tuple(
        name for name in reversed(list(network.attributes)) if name not in source.network.attributes
    )
    return remembered(grouping_attribute, network, added)


def choose_known_attribute(name: str) -> None:
    st.session_state["known_attribute"] = token(session().work.unfiltered), name

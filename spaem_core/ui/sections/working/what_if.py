"""What if: removing the selected node, or adding or removing one of its edges."""

from typing import Any, Literal

import numpy as np
import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.model.following import Consequences
from spaem_core.network import Network
from spaem_core.network.edits import AddEdge, RemoveEdge, RemoveNode
from spaem_core.reports.changes import consequences_of
from spaem_core.server.cache import remembered, token
from spaem_core.ui.sections.working.node_field import node_field
from spaem_core.ui.state.editing import make_edit
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.graph import Pick

_WEIGHT = "new_edge_weight"


def what_if_buttons(analysis: Analysis) -> None:
    """For the selected node."""
    state, network = session(), analysis.network
    if (name := state.view.selected) is None or name not in network.nodes:
        return
    with st.container(key="what_if", gap="xsmall"):
        if state.edge_edit:
            _other_end(network, name, state.edge_edit)
            return
        is_waiting = not state.view.is_current
        with st.container(horizontal=True, gap="xxsmall", vertical_alignment="center"):
            st.caption("What if", width="content")
            st.button("Remove it", on_click=make_edit, args=(RemoveNode(name),), disabled=is_waiting)
            for label, kind in (("Add edge", "add"), ("Cut edge", "remove")):
                is_idle = is_waiting or not remembered(_candidates, network, name, kind)
                st.button(label, on_click=_choose_edge, args=(kind,), disabled=is_idle)


def editing(analysis: Analysis) -> dict[str, Any]:
    """Arguments of `graph_view` that take the place of the usual ones while an edge is being chosen."""
    state, network = session(), analysis.network
    name, kind = state.view.selected, state.edge_edit
    if name is None or name not in network.nodes or not kind:
        return {}

    def picked(pick: Pick) -> None:
        _choose_edge(None)
        if kind == "remove" and pick.link:
            make_edit(RemoveEdge(*(network.nodes[end] for end in pick.link)))
        elif pick.node is not None and network.nodes[pick.node] != name:
            _edit_edge(network, name, network.nodes[pick.node], kind)

    prompt = f"Click the node to join to {name}" if kind == "add" else "Click the edge to cut"
    return {"picks": "node" if kind == "add" else "edge", "prompt": prompt, "on_pick": picked}


def shown_consequences(analysis: Analysis) -> Consequences | None:
    """Of all the edits since the last search, if the fit on screen followed from them."""
    earlier = analysis.followed_from
    return remembered(consequences_of, earlier, analysis) if earlier else None


def marked_nodes(analysis: Analysis) -> tuple[int, ...]:
    found = shown_consequences(analysis)
    return found.nodes if found else ()


def _choose_edge(kind: Literal["add", "remove"] | None) -> None:
    session().edge_edit = kind


def _other_end(network: Network, name: str, kind: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False):
        node_field(
            "Join it to" if kind == "add" else "Cut its edge to",
            remembered(_candidates, network, name, kind),
            f"other_end_{token(network)}_{kind}_{name}",
            on_choice=lambda other: _edit_edge(network, name, other, kind),
        )
        if kind == "add" and network.is_weighted:
            typical = float(np.median(network.weights))
            st.number_input("Weight", value=typical, format="%g", key=f"{_WEIGHT}_{token(network)}", width=80)
        st.button("Stop", on_click=_choose_edge, args=(None,))


def _edit_edge(network: Network, name: str, other: str, kind: str | None) -> None:
    are_joined = bool(network.adjacency[network.nodes.index(name), network.nodes.index(other)])
    if are_joined == (kind == "add"):
        session().tell(f"{name} and {other} are {'already' if are_joined else 'not'} joined.")
    elif kind == "add":
        make_edit(AddEdge(name, other, st.session_state.get(f"{_WEIGHT}_{token(network)}", 1.0)))
    else:
        make_edit(RemoveEdge(name, other))


def _candidates(network: Network, name: str, kind: str) -> tuple[str, ...]:
    """The nodes to which an edge can be added, or from which one can be removed."""
    node = network.nodes.index(name)
    is_neighbour = network.adjacency[[node]].toarray()[0] > 0
    can_join = (
        np.arange(network.n_nodes) != node if network.sides is None else network.sides != network.sides[node]
    )
    chosen = ~is_neighbour & can_join if kind == "add" else is_neighbour
    return tuple(network.nodes[other] for other in np.flatnonzero(chosen))

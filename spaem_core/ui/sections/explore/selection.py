"""The selected node and the opened community, which the graph, the side panel and the table all share."""

from spaem_core.analysis.result import Analysis
from spaem_core.network import Network
from spaem_core.reports.opened_community import ranked_members
from spaem_core.server.cache import remembered
from spaem_core.ui.state.session import session


def selected_node(network: Network) -> int | None:
    return position(network, session().view.selected)


def position(network: Network, name: str | None) -> int | None:
    return None if name is None else remembered(_position, network, name)


def select(network: Network, name: str | None, *, pin: bool = True, visit: bool = False) -> None:
    """`pin` brings the node to the top of the table; `visit` leaves the opened community and zooms to it."""
    view = session().view
    if not (view.analysis and view.analysis.network is network):
        return
    view.selected = name
    if name is None:
        view.zoom_to = None
        return
    if pin:
        view.pinned = name
    if visit:
        view.zoom_to = name
        view.pick("community")


def opened_communities(analysis: Analysis) -> tuple[int, ...]:
    """None, one, or two that are drawn face to face. What the overlap rule leaves empty closes."""
    communities = tuple(dict.fromkeys(session().view.picked("community")))[:2]
    while communities and not all(len(remembered(ranked_members, analysis, (r,))) for r in communities):
        communities = communities[:-1]
    return communities


def open_communities(analysis: Analysis, *communities: int) -> None:
    """With none, go back to the whole network."""
    view = session().view
    if view.analysis and view.analysis.fit is analysis.fit:
        view.pick("community", *communities)
        view.selected = view.pinned = view.zoom_to = None


def _position(network: Network, name: str) -> int | None:
    return network.nodes.index(name) if name in network.nodes else None

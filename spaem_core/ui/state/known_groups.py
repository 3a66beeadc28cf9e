"""Which attribute of the nodes a user takes for their known groups."""

from spaem_core.evaluation.agreement import grouping_attribute
from spaem_core.network import Network
from spaem_core.server.cache import remembered
from spaem_core.ui.state.session import session


def known_attribute(network: Network) -> str | None:
    """The one chosen, or else the first that reads as groups. Those added to an open network come first."""
    source = session().work.source
    if (chosen := session().entry.known_attribute) in network.attributes:
        return chosen
    added = tuple(
        name for name in reversed(list(network.attributes)) if name not in source.network.attributes
    )
    return remembered(grouping_attribute, network, added)


def choose_known_attribute(name: str) -> None:
    session().entry.known_attribute = name

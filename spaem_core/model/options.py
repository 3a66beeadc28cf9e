"""The kinds of search, level and overlap rule, and the paper's constants."""

from typing import Literal

from spaem_core.network import Network

Rule = Literal["ratio", "firm"]
Search = Literal["guided", "random"]
Level = Literal["default", "broad", "medium", "fine"]

PAPER_THRESHOLD = 0.1
PAPER_PRECISION = 3
EVEN_ODDS = 0.5
PRECISIONS = range(1, 8)


def epsilon_for(network: Network, precision: int = PAPER_PRECISION) -> float:
    """ε = 1 / (precision × n), where n leaves out the nodes that have no edge."""
    return 1 / (precision * int((network.degrees > 0).sum()))

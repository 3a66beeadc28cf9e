"""The methods that SPAEM is compared with. To add one, write its module and list it here."""

from collections.abc import Callable
from dataclasses import dataclass

from spaem_core.evaluation.methods import (
    cliques,
    compression,
    girvan_newman,
    leiden,
    louvain,
    mixture,
    random_walk,
    slpa,
    spectral,
)
from spaem_core.evaluation.methods.grouping import Grouping
from spaem_core.model.progress import OnProgress
from spaem_core.network import Network


@dataclass(frozen=True)
class Method:
    title: str
    idea: str
    find: Callable[[Network, int, int, OnProgress], Grouping]  # network, c, seed, progress


# They run in this order, so the slow ones come last.
METHODS = {
    "mixture": Method("Mixture model", "Groups nodes that link to the same others.", mixture.find_groups),
    "spectral": Method(
        "Spectral modularity", "Splits groups in two while modularity rises.", spectral.find_groups
    ),
    "louvain": Method(
        "Louvain", "Merges groups while modularity rises; picks its own c.", louvain.find_groups
    ),
    "leiden": Method(
        "Leiden", "Raises modularity and keeps each group connected; picks its own c.", leiden.by_modularity
    ),
    "map-equation": Method(
        "Map equation",
        "Seeks groups that hold a random walk, as Infomap does; picks its own c.",
        leiden.by_map_equation,
    ),
    "slpa": Method(
        "SLPA",
        "Nodes keep the labels they hear often; picks its own c.",
        slpa.find_groups,
    ),
    "cliques": Method("Clique percolation", "Chains cliques; picks its own c.", cliques.find_groups),
    "random-walk": Method(
        "Random walk",
        "Joins nodes whose walks are alike; picks its own c.",
        random_walk.find_groups,
    ),
    "compression": Method(
        "Compression", "Seeks the blocks that describe the network most briefly.", compression.find_groups
    ),
    "girvan-newman": Method(
        "Girvan–Newman", "Cuts the edges that most shortest paths cross.", girvan_newman.find_groups
    ),
}

"""The way from a network as it was read to the one that is fitted."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

import numpy as np

from spaem_core.network import InputError, Network

MAX_STEPS = 200
MAX_EDGES = 5_000_000  # of a file, and of what any step makes of it


class Step(ABC):
    """A filter or an edit. It knows nodes by name, so it means the same whatever steps come before it."""

    @abstractmethod
    def apply(self, network: Network) -> Network: ...

    @abstractmethod
    def describe(self) -> str:
        """A few words to show in a list of steps."""


def apply_steps(network: Network, steps: Iterable[Step]) -> Network:
    """The network after each of the steps in turn. Raises InputError if one leaves no edge."""
    for step in steps:
        network = step.apply(network)
        if not network.n_edges:
            raise InputError(f"“{step.describe()}” would leave no edge, and so nothing to analyse.")
    return network


def same_edges(first: Network, second: Network) -> bool:
    """Whether a fit of one is a fit of the other."""
    return first is second or (
        first.nodes == second.nodes
        and np.array_equal(first.sources, second.sources)
        and np.array_equal(first.targets, second.targets)
        and np.array_equal(first.weights, second.weights)
    )

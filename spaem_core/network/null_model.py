"""What chance alone would give, for a network that was built from a table."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import numpy as np


class NullModel(ABC):
    """Building leaves marks that rewiring would take for groups: every paper is a clique of its authors.

    Such a network is compared with others that were built in the same way from a shuffled table.
    The networks are typed as Any because `Network` itself holds a NullModel.
    """

    @abstractmethod
    def sample(self, rng: np.random.Generator) -> Any:
        """The Network that a shuffled table gives."""

    def for_network(self, network: Any) -> NullModel | None:
        """The null model of what a filter or an edit has made of the network."""
        return None

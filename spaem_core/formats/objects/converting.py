"""Tell what kind of object a caller gave, and convert it."""

import os
import sys
from collections.abc import Hashable
from typing import Any

import numpy as np
from scipy import sparse

from spaem_core.formats.objects.converted import Converted
from spaem_core.formats.objects.graphs import from_igraph, from_networkx
from spaem_core.formats.objects.matrices import from_matrix
from spaem_core.network import InputError


def convert(given: Any, weight: Hashable | None) -> Converted:
    if _is_a(given, "networkx", "Graph"):
        return from_networkx(given, weight)
    if _is_a(given, "igraph", "Graph"):
        return from_igraph(given, weight)
    if _is_a(given, "pandas", "DataFrame"):
        from spaem_core.formats.objects.data_frames import from_data_frame

        return from_data_frame(given, weight)
    if isinstance(given, np.ndarray) or sparse.issparse(given):
        return from_matrix(given, weight)
    is_file = isinstance(given, str | os.PathLike) or hasattr(given, "read")
    advice = " Open a file with read_network, and a bundled network with load_dataset." if is_file else ""
    raise InputError(
        "network must be a Network, a networkx or igraph graph, a SciPy or NumPy matrix, or a "
        f"DataFrame, not a {type(given).__name__}.{advice}"
    )


def _is_a(given: object, module: str, name: str) -> bool:
    """A library that nobody has imported has made no object, so none is imported here."""
    return isinstance(given, getattr(sys.modules.get(module), name, ()))

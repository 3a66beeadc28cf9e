"""A network, its errors, and the filters and edits that make one network from another."""

from spaem_core.network.arrays import Bools, Floats, Ints
from spaem_core.network.errors import InputError, counted
from spaem_core.network.graph import Network, distinct_names, from_records, names_of

__all__ = [
    "Bools",
    "Floats",
    "InputError",
    "Ints",
    "Network",
    "counted",
    "distinct_names",
    "from_records",
    "names_of",
]

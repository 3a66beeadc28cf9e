"""Overlapping communities by the EM method of Ren, Yan, Liao and Xiao.

>>> import networkx as nx
>>> from spaem_core import fit
>>> fit(nx.karate_club_graph(), c=2).to_frame().shape[0]
34
"""

from spaem_core.api.fit import Fit
from spaem_core.api.fitting import fit
from spaem_core.api.history import History, track
from spaem_core.api.levels import Levels, find_levels
from spaem_core.api.reopening import read_analysis
from spaem_core.api.scan import Scan, select_c
from spaem_core.formats.bundled import load_dataset
from spaem_core.formats.reading import read_network
from spaem_core.network import InputError, Network
from spaem_core.released_paths import keep_released_paths
from spaem_core.version import VERSION

keep_released_paths()

__version__ = VERSION

__all__ = [
    "Fit",
    "History",
    "InputError",
    "Levels",
    "Network",
    "Scan",
    "__version__",
    "find_levels",
    "fit",
    "load_dataset",
    "read_analysis",
    "read_network",
    "select_c",
    "track",
]

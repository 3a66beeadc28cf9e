from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from spaem_core import Network, fit, load_dataset
from spaem_core.analysis.palette import default_colours
from spaem_core.analysis.result import default_name
from spaem_core.analysis.settings import Settings
from spaem_core.drawing.layout import forces
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.positions import layout

AWKWARD = ["<b>x</b>", "</script>", "![a](b)", "=1+1", "+x", "@a", 'say "a,b"', "$\\x$", "bell\x07", "Zoë 李"]


@cache
def _analyse(network, c, **settings):
    forces.load()  # or small networks would be laid out in plain Python, at many times the cost
    network = load_dataset(network) if isinstance(network, str) else network
    chosen = Settings(c=c, restarts=2, **settings)
    result = fit(network if chosen.use_weights else network.without_weights(), c, restarts=2)
    names = tuple(map(default_name, range(c)))
    return LaidOut("A title", network, chosen, result, names, default_colours(c), layout(result))


@pytest.fixture(scope="session")
def analyse():
    return _analyse


@pytest.fixture(scope="session")
def karate():
    return replace(_analyse("karate", 2), names=("Officers", "Mr. Hi"))


@pytest.fixture(scope="session")
def awkward():
    """Two cliques of five that share no node, one directed bridge, and a node with no edge."""
    within = np.array(np.triu_indices(5, 1))
    sources, targets = np.hstack([within, within + 5, [[5], [4]]])
    network = Network.from_edges(
        [*AWKWARD, "alone"],
        sources,
        targets,
        np.linspace(0.1, 3, len(sources)),
        attributes={
            "=sum": ["-2.5", "-a", *"abcdefgh", ""],
            "Community": list("aaaaabbbbbc"),
            "x": ["far"] * 11,
        },
        directed=True,
    )
    return replace(_analyse(network, 2), title="<T> & $t$\x00", names=("=cmd()", "<i>&$a$\x1b"))

import gc
import os
import sys
from functools import cache

import pytest

from spaem_core import fit, load_dataset
from spaem_core.analysis.look import default_look
from spaem_core.analysis.settings import Settings
from spaem_core.drawing.layout import forces
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.positions import layout
from spaem_core.model import compilation

# Each server would spend its first seconds on all the bundled networks. One test turns that back on.
os.environ["SPAEM_WORK_AHEAD"] = "0"


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    """Compile once, on all cores, rather than once in each of the processes that run the tests."""
    if not compilation.is_compiled():
        compilation.wait_until_compiled()


def pytest_collection_finish():
    """The libraries' objects never die, so the garbage collector need not look through them again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True)
def _own_main_module(monkeypatch):
    """Streamlit's AppTest leaves its script as `__main__`, which a spawned process would then run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


@pytest.fixture
def content():
    """What makes two networks the same."""
    return lambda network: (network.nodes, *map(tuple, (network.sources, network.targets, network.weights)))


@cache
def _analyse(network, c, **settings):
    network = load_dataset(network) if isinstance(network, str) else network
    result, look = fit(network, c, restarts=2), default_look(c)
    return LaidOut(
        "A network", network, Settings(c, **settings), result, look.names, look.colours, layout(result)
    )


@pytest.fixture(scope="session")
def analyse():
    forces.load()  # or small networks would be laid out in plain Python, at many times the cost
    return _analyse

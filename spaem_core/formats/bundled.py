"""The networks that ship with the project."""

import tomllib
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

from spaem_core.formats.reading import read_network
from spaem_core.network import InputError, Network

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the app's files inside the package; a checkout has them beside it.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
_DATASETS = APP_FOLDER / "datasets"


@dataclass(frozen=True)
class Dataset:
    title: str
    description: str
    credit: str
    two_mode: str = ""  # the attribute that tells the two kinds of node apart, if there are two
    period_length: str | None = None  # where the edges are dated, the length that suits them


@cache
def catalogue() -> dict[str, Dataset]:
    entries = tomllib.loads((_DATASETS / "catalogue.toml").read_text("utf-8"))
    return {name: Dataset(**entry) for name, entry in entries.items()}


@cache
def load_dataset(name: str) -> Network:
    """Load one of the networks that ship with the project.

    Parameters
    ----------
    name : str
        "karate", "dolphins", "football", "polbooks", "lesmis", "netscience", "southern_women" or
        "internationals". Any other raises InputError.

    Returns
    -------
    Network
        Any known groups are among its `attributes`.

    Examples
    --------
    >>> load_dataset("karate")
    Network(34 nodes, 78 edges)
    """
    if name not in catalogue():
        raise InputError(f"There is no bundled network {name!r}. Choose from: {', '.join(catalogue())}.")
    nodes = _DATASETS / f"{name}.nodes.csv"
    network = read_network(_DATASETS / f"{name}.edges.csv", nodes if nodes.exists() else None)
    if attribute := catalogue()[name].two_mode:
        kinds = np.array(network.attributes[attribute])
        network = replace(network, sides=(kinds == min(kinds)).astype(np.int8))
    return network

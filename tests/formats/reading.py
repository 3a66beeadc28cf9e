"""Short ways to read a made-up file, and to state the edges expected of it."""

import pandas as pd

from spaem_core.formats.reading import ReadOptions, read_bytes

PATH = {"a-b": 1, "b-c": 1}
WEIGHTED = {"a-b": 2, "b-c": 3}


def read(content, **options):
    """From bytes, text, or a DataFrame written as CSV."""
    if isinstance(content, pd.DataFrame):
        content = content.to_csv(index=False)
    data = content.encode() if isinstance(content, str) else content
    return read_bytes(data, "upload", ReadOptions(**options)).network


def edges(network):
    """Each weight by a key such as "a-b"."""
    return {f"{a}-{b}": weight for a, b, weight in _named(network)}


def pairs(network):
    """Each weight by the set of its two ends."""
    return {frozenset((a, b)): weight for a, b, weight in _named(network)}


def _named(network):
    rows = zip(network.sources, network.targets, network.weights, strict=True)
    return ((network.nodes[i], network.nodes[j], weight) for i, j, weight in rows)

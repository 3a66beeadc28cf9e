"""Which attributes show in the graph, beside the communities."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Styling:
    """The attribute that drives each property of a node, or None for the usual drawing."""

    colour: str | None = None
    shape: str | None = None
    size: str | None = None
    arrows: bool = False  # whether directed edges show which way they run

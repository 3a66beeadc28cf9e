"""Edges that last: a start and an end column, whose cells may each list several spells."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from spaem_core.network.arrays import Bools, Ints

SEPARATOR = ";"
OPEN = "<"  # before an end that the spell stops just short of


@dataclass(frozen=True, eq=False)
class Spells:
    texts: list[str]  # the distinct times
    rows: Ints  # one for each spell
    starts: Ints  # positions in `texts`
    ends: Ints
    is_open: Bools


def spells_in(starts: Sequence[str], start_codes: Ints, ends: Sequence[str], end_codes: Ints) -> Spells:
    """From two columns, each as its distinct cells and a position among them for each row."""
    position: dict[str, int] = {}
    spells = [
        (
            row,
            position.setdefault(start, len(position)),
            position.setdefault(end.removeprefix(OPEN), len(position)),
            end.startswith(OPEN),
        )
        for row, (a, b) in enumerate(zip(start_codes.tolist(), end_codes.tolist(), strict=True))
        for start, end in zip_longest(starts[a].split(SEPARATOR), ends[b].split(SEPARATOR), fillvalue="")
    ]
    rows, first, last, is_open = np.array(spells, dtype=int).reshape(-1, 4).T
    return Spells(list(position), rows, first, last, is_open.astype(bool))

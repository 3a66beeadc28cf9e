"""The weights of a graph object's edges, and a warning when they are probably not the ones meant."""

import inspect
import re
import warnings
from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from typing import Any

from spaem_core.network.errors import counted

DEFAULT_WEIGHT = "weight"
_OTHER_USUAL_NAMES = re.compile(r".*weight.*|w|wt|wgt|(value|count|score)s?|strength|freq(uency)?|similarity")


def edge_weights(edges: Sequence[Mapping[Any, Any]], weight: Hashable | None) -> tuple[list[Any], list[str]]:
    """Each edge's attribute `weight`, or 1 where it has none; and notes on what was missing."""
    if weight is None or weight is False:
        return [1] * len(edges), []
    given = [data.get(weight) for data in edges]
    blanks = sum(value is None for value in given)
    notes = []
    if 0 < blanks < len(given):
        notes.append(f"Gave weight 1 to {counted(blanks, 'edge')} with no weight.")
    elif blanks:
        names = list({name: None for data in edges for name, value in data.items() if _is_number(value)})
        usual = [name for name in names if _OTHER_USUAL_NAMES.fullmatch(str(name).strip().lower())]
        if usual or weight != DEFAULT_WEIGHT:
            notes.append(warn_of_missing_weight(weight, usual or names))
    return [1 if value is None else value for value in given], notes


def warn_of_missing_weight(weight: Hashable, candidates: Sequence[Hashable]) -> str:
    """Warn at the line that called into this package, and return the same words for a note."""
    message = f"No edge has a weight called “{weight}”, so every edge has weight 1."
    if candidates:
        message += f" To use “{candidates[0]}”, pass weight={candidates[0]!r}."
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("spaem_core."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)
    return message


def _is_number(value: object) -> bool:
    if isinstance(value, str):
        return bool(re.fullmatch(r"\s*\d*\.?\d+([eE][-+]?\d+)?\s*", value))
    return isinstance(value, Real) and not isinstance(value, bool)

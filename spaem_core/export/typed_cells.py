"""Attributes are held as text. Other programs need to know which are numbers, and which yes or no."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

_MISSING = ("", "NA", "NaN", "nan")
# Codes such as 007, and ids too long for a number, stay text.
_WHOLE = r"-?(0|[1-9]\d{0,17})"
_NUMBER = r"-?((0|[1-9]\d{0,14})(\.\d*)?|\.\d+)([eE][-+]?\d{1,3})?"


def typed(cells: Sequence[str] | pd.Series) -> pd.Series:
    """Whole numbers, numbers or booleans, if every cell that is not missing is one. Otherwise the text."""
    column = pd.Series(cells)
    codes, distinct = pd.factorize(column)
    values = pd.Series(np.asarray(distinct, dtype=object), dtype="string")
    given = values.mask(values.isin(_MISSING))
    if not len(filled := given.dropna()):
        return column
    if filled.str.lower().isin(("true", "false")).all():
        parsed = given.str.lower() == "true"
    elif filled.str.fullmatch(_WHOLE).all():
        parsed = given.astype("Int64")
    elif filled.str.fullmatch(_NUMBER).all() and np.isfinite(filled.astype(float)).all():
        parsed = given.astype("Float64")
    else:
        return column
    return pd.Series(parsed.array.take(codes), column.index)

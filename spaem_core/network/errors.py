"""The error that all bad input raises, and the wording of counts in messages."""

import numpy as np


class InputError(ValueError):
    """A file or an argument cannot be used. The message says why.

    Examples
    --------
    >>> from spaem_core import InputError, fit, load_dataset
    >>> try:
    ...     fit(load_dataset("karate"), c=0)
    ... except InputError as error:
    ...     print(error)
    c must be a whole number of at least 1, not 0.
    """


def counted(count: int | np.integer, noun: str, plural: str = "") -> str:
    """A count for a sentence: "1 node", "1,200 nodes"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"

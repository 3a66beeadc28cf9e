"""Attributes that are worked out on first use."""

import functools
from contextlib import nullcontext
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        """Python 3.11 has one lock for all instances, so one user's large network would stall every other."""

        def __init__(self, function: object) -> None:
            super().__init__(function)
            self.lock = nullcontext()


__all__ = ["cached_property"]

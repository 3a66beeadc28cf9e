"""The values that a setting or a link's parameter may take, and how they are written in a link."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any


class Domain(ABC):
    @abstractmethod
    def __contains__(self, value: object) -> bool: ...

    @abstractmethod
    def __str__(self) -> str:
        """The end of a sentence that begins "It must be"."""

    def parse(self, text: str) -> Any:
        """The value that `text` spells. Raises ValueError if it spells none."""
        if (value := self._read(text)) not in self:
            raise ValueError(text)
        return value

    def spell(self, value: Any) -> str:
        return f"{value:.12g}" if isinstance(value, float) else str(value)

    def _read(self, text: str) -> Any:
        return text


@dataclass(frozen=True)
class WholeNumbers(Domain):
    least: int
    most: int

    def __contains__(self, value: Any) -> bool:
        is_whole = isinstance(value, Integral) and not isinstance(value, bool)
        return is_whole and self.least <= value <= self.most

    def __str__(self) -> str:
        return f"a whole number from {self.least} to {self.most}"

    def _read(self, text: str) -> int:
        return int(text)


@dataclass(frozen=True)
class Numbers(Domain):
    least: float
    most: float

    def __contains__(self, value: Any) -> bool:
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        return is_number and self.least <= value <= self.most

    def __str__(self) -> str:
        return f"a number from {self.least:g} to {self.most:g}"

    def _read(self, text: str) -> float:
        return float(text)


@dataclass(frozen=True)
class OneOf(Domain):
    """Words, or numbers that a link spells as they print."""

    choices: Collection[Any]

    def __contains__(self, value: object) -> bool:
        return isinstance(value, str | int) and value in self.choices

    def __str__(self) -> str:
        return " or ".join(map(str, self.choices))

    def _read(self, text: str) -> Any:
        return next((choice for choice in self.choices if str(choice) == text), None)


class Text(Domain):
    """Such as the name of a column."""

    LONGEST = 1_000

    def __contains__(self, value: object) -> bool:
        return isinstance(value, str) and len(value) <= self.LONGEST

    def __str__(self) -> str:
        return f"text of at most {self.LONGEST:,} characters"


class OnOrOff(Domain):
    def __contains__(self, value: object) -> bool:
        return isinstance(value, bool)

    def __str__(self) -> str:
        return "true or false"

    def spell(self, value: Any) -> str:
        return "on" if value else "off"

    def _read(self, text: str) -> bool | None:
        return {"on": True, "off": False}.get(text)

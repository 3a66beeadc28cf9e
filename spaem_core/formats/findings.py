"""What reading learns about a file, kept even when the file cannot be used."""

import shlex
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from spaem_core.network import InputError

PREVIEW_ROWS = 8
PREVIEW_COLUMNS = 30


@dataclass(frozen=True)
class Question:
    """A guess that is too close to make."""

    text: str
    likeliest: dict[str, Any]  # reading options that would answer it

    def refusal(self, findings: "Findings", kind: type[InputError] = InputError) -> InputError:
        findings.question = self
        keywords = ", ".join(f"{name}={value!r}" for name, value in self.likeliest.items())
        flags = shlex.join(word for name, value in self.likeliest.items() for word in _flag(name, value))
        return kind(f"{self.text} Say which, as in {keywords} or {flags}.")


def _flag(name: str, value: Any) -> list[str]:
    if value is True or name == "columns":
        return [f"--{name}", *(() if value is True else value)]
    return [word for each in (value if isinstance(value, tuple) else [value]) for word in (f"--{name}", each)]


@dataclass
class Findings:
    """Readers fill this in as they go, so it holds whatever was known when an error came."""

    format: str = ""
    detected: dict[str, str] = field(default_factory=dict)  # such as "Separator": "comma"
    notes: list[str] = field(default_factory=list)
    header: list[str] = field(default_factory=list)
    first_rows: list[list[str]] = field(default_factory=list)
    names_by_id: dict[str, str] = field(default_factory=dict)  # if the nodes are shown by labels
    matches: dict[str, str] = field(default_factory=dict)  # how well each file about nodes fitted
    # What the options can choose from.
    is_table: bool = False
    used: dict[str, Any] = field(default_factory=dict)  # the options that say what the rows are, as guessed
    columns: list[str] = field(default_factory=list)
    name_columns: list[str | tuple[str, ...]] = field(default_factory=list)  # likely to hold a record's names
    sheets: list[str] = field(default_factory=list)
    members: list[str] = field(default_factory=list)
    has_negative_weights: bool = False
    question: Question | None = None


class ReadError(InputError):
    """A file cannot be used. `findings` has its first rows and what the options could change."""

    def __init__(self, message: str, findings: Findings | None = None) -> None:
        super().__init__(message)
        self.findings = findings or Findings()


class NotANetwork(InputError):
    """The content is no network at all, unlike a network with a fault. An archive may hold such files."""


class OnlyNodes(NotANetwork):
    """The content is a table of nodes."""


def quoted(text: str) -> str:
    """A user's text for a message, short and on one line."""
    text = " ".join(text[:200].split())
    return f"“{text if len(text) <= 60 else text[:57] + '…'}”"


def quoted_list(names: Iterable[str], most: int = 20) -> str:
    return ", ".join(map(quoted, islice(names, most)))

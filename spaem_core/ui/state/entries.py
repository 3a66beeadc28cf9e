"""The user's list of networks: those open in this visit, and those that the browser has kept."""

import secrets
from collections import Counter
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.export.provenance import Provenance
from spaem_core.ui.state.undo import MOST_EDGES, UndoStack
from spaem_core.ui.state.view import View
from spaem_core.ui.state.work import Source, Work

MOST_NETWORKS = 12


def fresh_name() -> str:
    return secrets.token_hex(4)


@dataclass(eq=False)
class BrowserCopy:
    """Where an entry stands with the browser's record of it."""

    record: str = field(default_factory=fresh_name)
    revision: float | None = None  # of the record when it was read; another one there is another tab's
    writer: str = field(default_factory=fresh_name)  # how the browser knows this copy, whatever its record
    is_behind: bool = True  # False while the work is as it was read, so that looking writes nothing
    is_too_large: bool = False
    last_final: tuple[Source, LaidOut, Provenance] | None = None
    packed: dict[str, tuple[tuple[Any, ...], str]] = field(default_factory=dict)  # made of what, and as text


@dataclass(eq=False)
class Entry:
    """One network, with all that belongs to it."""

    work: Work
    label: str = ""  # none while it is a bundled network as it came
    view: View = field(default_factory=View)
    undo_stack: UndoStack = field(default_factory=UndoStack)
    copy: BrowserCopy = field(default_factory=BrowserCopy)
    known_attribute: str | None = None  # the one that the user takes for the known groups
    declined_cut: bool = False  # whether the cut offered for a dense network was turned down


@dataclass
class Networks:
    entries: list[Entry]  # in the order in which they were last opened, so the open one is last
    kept: dict[str, str] = field(default_factory=dict)  # the browser's records and their labels, oldest first
    removed: list[str] = field(default_factory=list)  # records for the browser to delete

    def labels(self) -> dict[str, str]:
        """The user's own, by record, from the one unused for longest. No two labels are the same."""
        own = {entry.copy.record: entry.label for entry in self.entries if entry.label}
        labels = {
            record: label for record, label in self.kept.items() if record not in {*own, *self.removed}
        } | own
        uses = Counter(labels.values())
        # Two tabs can give out one label.
        return {
            record: f"{label} [{record[:3]}]" if uses[label] > 1 else label
            for record, label in labels.items()
        }

    def find(self, record: str) -> Entry | None:
        return next((entry for entry in self.entries if entry.label and entry.copy.record == record), None)

    def example(self, dataset: str) -> Entry | None:
        unedited = (entry for entry in reversed(self.entries) if not entry.label)
        return next((entry for entry in unedited if entry.work.source.dataset == dataset), None)

    def open(self, entry: Entry) -> None:
        if entry is not self.entries[-1]:
            self.entries[-1].undo_stack.trim(MOST_EDGES // MOST_NETWORKS)
        twin = entry.work.is_in_link and not entry.label and self.example(entry.work.source.dataset or "")
        self.entries = [*(each for each in self.entries if each not in (entry, twin)), entry]

    def next_to_go(self) -> list[str]:
        """The records that one more network would push out. The sidebar names them beforehand."""
        records = list(self.labels())
        going = records[: max(len(records) + 1 - MOST_NETWORKS, 0)]
        staying = [each for each in self.entries if each.label and each.copy.record not in going]
        edges = sum(each.work.unfiltered.n_edges for each in staying)
        for entry in sorted(
            set(staying) - {self.entries[-1]}, key=lambda each: -each.work.unfiltered.n_edges
        ):
            if edges > MOST_EDGES:
                going.append(entry.copy.record)
                edges -= entry.work.unfiltered.n_edges
        return going

    def free_label(self, title: str) -> str:
        taken = {*(entry.label for entry in self.entries), *self.labels().values()}
        labels = (title if number == 1 else f"{title} ({number})" for number in count(1))
        return next(label for label in labels if label not in taken)

    def remove(self, record: str) -> None:
        self.removed.append(record)
        self.entries = [entry for entry in self.entries if entry.copy.record != record]

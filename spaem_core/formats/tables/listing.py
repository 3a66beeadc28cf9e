"""A table's header and body, with a sample of each column to guess from."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.columns.profile import Profile
from spaem_core.formats.findings import PREVIEW_COLUMNS, PREVIEW_ROWS, Findings, quoted, quoted_list
from spaem_core.formats.options import Column
from spaem_core.formats.text.table import TextTable
from spaem_core.lazy import cached_property
from spaem_core.network import InputError

MAX_COLUMNS = 200  # that are looked at in a list
SAMPLE_ROWS = 500
_PROFILED_CELLS = 24_000
MAX_TITLES = 30  # rows above or below a table

Pair = tuple[int, int]  # of columns


@dataclass(frozen=True)
class Listing:
    header: list[str] | None
    body: TextTable

    @cached_property
    def names(self) -> list[str]:
        """A distinct name for each column."""
        given = self.header or []
        names: list[str] = []
        for i in range(min(max(len(given), self.body.width), MAX_COLUMNS)):
            name = given[i] if i < len(given) and given[i] else f"Column {i + 1}"
            names.append(f"{name} ({i + 1})" if name in names else name)
        return names

    @cached_property
    def samples(self) -> list[list[str]]:
        """The first cells of each column."""
        top = self.body.select(slice(SAMPLE_ROWS))
        return [top.column(i).to_pylist() for i in range(len(self.names))]

    @cached_property
    def profiles(self) -> list[Profile]:
        """Of rows from all over the table: the top of a sorted list may be all about one node."""
        rows = self.body.select(slice(None, None, len(self.body) * len(self.names) // _PROFILED_CELLS + 1))
        headings = [*(self.header or ()), *[None] * len(self.names)]
        return [Profile(headings[i], top, rows.column(i)) for i, top in enumerate(self.samples)]

    @cached_property
    def named_pairs(self) -> dict[Pair, float]:
        return vocabulary.end_pairs((self.header or [])[: len(self.names)])

    @cached_property
    def said_ends(self) -> list[Pair]:
        """The pairs that the header calls ends, unless `from` and `to` turn out to be times."""
        return [
            pair
            for pair, sureness in self.named_pairs.items()
            if sureness == 1
            or (sureness > vocabulary.NUMBERED and all(self.profiles[i].time < 1 for i in pair))
        ]

    @cached_property
    def families(self) -> list[list[int]]:
        return vocabulary.families(self.names)

    def columns(self, most: int = MAX_COLUMNS) -> dict[str, list[str]]:
        """Every cell of the first columns, by name."""
        return {name: self.body.column(i).to_pylist() for i, name in enumerate(self.names[:most])}

    def named(self, columns: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.names[i] for i in columns)

    def find(self, column: Column) -> int:
        wanted = str(column).strip()
        for names in (self.names, [name.lstrip("# ").lower() for name in self.names]):
            if isinstance(column, str) and (found := {wanted, wanted.lower()} & set(names)):
                return names.index(min(found))
        if wanted in map(str, range(1, len(self.names) + 1)):
            return int(wanted) - 1
        raise InputError(f"There is no column {quoted(wanted)}. The columns are: {quoted_list(self.names)}.")

    def show(self, findings: Findings) -> None:
        """Put the first rows in the preview."""
        findings.header = self.names[:PREVIEW_COLUMNS]
        rows = self.body.head(PREVIEW_ROWS, PREVIEW_COLUMNS)
        findings.first_rows = [row + [""] * (len(findings.header) - len(row)) for row in rows]


def usual_width(table: TextTable) -> int:
    return Counter(table.widths[:SAMPLE_ROWS][::-1].tolist()).most_common(1)[0][0]

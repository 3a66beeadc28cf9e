"""What a sample of cells looks like: weights, times, flags or row numbers."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from spaem_core.formats.columns.vocabulary import is_surely_weight
from spaem_core.formats.findings import Findings, quoted_list
from spaem_core.formats.text.numbers import is_number, is_whole

_FLAG = re.compile(r"(?:(?P<yes>1|true|yes)|0|false|no)(?:[.,]0*)?(?:e\+?0+)?", re.IGNORECASE)
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
# Stricter than the reader in network/periods, which would take an id such as 1001_2 for a month.
_DATE = re.compile(
    rf"(\d{{1,4}}[-/.]\d\d?[-/.]\d{{1,4}}|\d\d?[- ]{_MONTH}[- ]\d{{2,4}}|{_MONTH}[- ](\d\d?, )?\d{{2,4}})"
    r"([ T].*)?"
    r"|(19|20)\d\d[-/ ](\d\d|Q\d)|\d\d?:\d\d(:\d\d)?( ?[ap]m)?",
    re.IGNORECASE,
)
_FRACTION = re.compile(r"-?\d{0,3}[.,]\d*[1-9]\d*(e-\d+)?")
_YEARS = range(1800, 2101)
_UNIX_TIMES = 3e8, 4.2e9  # 1979 to 2103


def holds_weights(name: str, sample: Sequence[str]) -> bool:
    """Whether a column with one of the usual names is the weight. `value` may well hold text."""
    return is_surely_weight(name) or is_mostly_numbers(sample)


def is_mostly_numbers(sample: Sequence[str]) -> bool:
    filled = [cell for cell in sample if cell]
    return bool(filled) and 2 * sum(map(is_number, filled)) >= len(filled)


def flag(cell: str) -> bool | None:
    """Yes or no, however it is spelt. None for any other cell."""
    found = _FLAG.fullmatch(cell)
    return found["yes"] is not None if found else None


def are_flags(sample: Sequence[str]) -> bool:
    """A few words, such as `n/a`, make no difference. Any other number does."""
    counts = Counter(filter(None, sample))
    others = [cell for cell in counts if flag(cell) is None]
    return not any(map(is_number, others)) and 2 * sum(counts[cell] for cell in others) < counts.total()


def are_measurements(sample: Sequence[str]) -> bool:
    return _most_match(_FRACTION, sample) and all(map(is_number, filter(None, sample)))


def are_signed(sample: Sequence[str]) -> bool:
    """Whether there are several negative numbers. One alone, -1, may stand for a missing node."""
    return len({cell for cell in sample if cell.startswith("-") and is_number(cell)}) > 1


def are_dates(sample: Sequence[str]) -> bool:
    """Most are enough: a spell that goes on ends in a word such as `present`."""
    return _most_match(_DATE, sample)


def _most_match(pattern: re.Pattern[str], sample: Sequence[str]) -> bool:
    counts = Counter(filter(None, sample))
    return 2 * sum(counts[cell] for cell in filter(pattern.fullmatch, counts)) > counts.total()


def are_years(sample: Sequence[str]) -> bool:
    numbers = (cell.removesuffix(".0") for cell in sample if is_number(cell))
    return all(is_whole(cell) and int(cell) in _YEARS for cell in numbers) and is_mostly_numbers(sample)


def are_times(sample: Sequence[str], years: bool = True) -> bool:
    """Whether all are Unix times (down to nanoseconds), dates such as 20240131, or years."""
    try:
        values = [float(cell) for cell in sample if cell]
    except ValueError:
        return False
    low, high = _UNIX_TIMES
    return bool(values) and (
        any(all(low <= value / unit <= high for value in values) for unit in (1, 1e3, 1e6, 1e9))
        or all(v // 10_000 in _YEARS and 1 <= v // 100 % 100 <= 12 and 1 <= v % 100 <= 31 for v in values)
        or (years and all(value in _YEARS for value in values))
    )


def count_up(sample: Sequence[str]) -> bool:
    """Whether the cells are consecutive whole numbers, as row numbers are."""
    return all(map(is_whole, sample)) and all(
        int(cell) == int(sample[0]) + i for i, cell in enumerate(sample)
    )


def are_numbered(cells: Sequence[str]) -> bool:
    """Whether the cells count up from 0 or 1, as pandas and R number columns that have no names."""
    return count_up(cells) and int(cells[0]) < 2


def never_fall(sample: Sequence[str]) -> bool:
    """Whether the cells are whole numbers in order, as the times of a log are."""
    return all(map(is_whole, sample)) and all(int(a) <= int(b) for a, b in pairwise(sample))


def is_clock(sample: Sequence[str]) -> bool:
    """Whether the cells go up in ticks of a fixed length, which sorted node ids do not."""
    ticks = {int(cell) for cell in sample} if never_fall(sample) else set()
    return len(ticks) > 5 and math.gcd(*(tick - min(ticks) for tick in ticks)) > 1


def note_unused_numbers(names: Sequence[str], findings: Findings) -> None:
    if names:
        listed = quoted_list(names, 5)
        findings.notes.append(f"Found no weight. The numbers in {listed} can be chosen as the weight.")

"""What a column says about time: dates, years, a clock, other numbers, or labels."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from spaem_core.network.arrays import Floats
from spaem_core.network.errors import InputError
from spaem_core.network.periods.dates import DAY, MONTHS, WEEKDAYS, position_in, seconds_of, time_of_day

Kind = Literal["dates", "years", "clock", "numbers", "labels"]

_MOSTLY = 0.9  # of a column's values must be readable for it to be of that kind
_SAMPLE = 300
_MISSING = {"", "na", "n/a", "nan", "nat", "null"}
_YEARS = (1000, 2200)
_UNIX_SECONDS = (1e8, 4e9)  # 1973 to 2096
_SPREADSHEET_DAYS, _SPREADSHEET_1970 = (10_000, 70_000), 25_569
_LEAST_CLOCK_VALUES, _LEAST_CLOCK_SPAN = 100, 2 * 3600
_SEQUENCES = (
    MONTHS,
    WEEKDAYS,
    ("pre", "before", "baseline", "during", "post", "after", "follow-up", "followup"),
    ("morning", "noon", "lunch", "afternoon", "evening", "night"),
    ("early", "middle", "late"),
    ("first", "second", "third", "fourth", "fifth", "sixth"),
    ("winter", "spring", "summer", "autumn", "fall"),
)
_SCHOOL_YEAR = re.compile(r"\d\d(\d\d)\s*[-/–]\s*(?:\d\d)?(\d\d)")
# Whatever follows a date that has its year first, or else a time of day.
_TIME_IN_DATE = re.compile(r"^(\d{4}[-/]\d\d?[-/]\d\d?)\D.*|\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?", re.DOTALL)


class AmbiguousDates(InputError):
    """Every date of a column can be read with the day first or with the month first."""

    def __init__(self, message: str, example: str = "") -> None:
        super().__init__(message)
        self.example = example


@dataclass(frozen=True, eq=False)
class Times:
    kind: Kind
    values: Floats  # one for each text, or NaN: seconds for dates and a clock, and a rank for labels
    note: str = ""  # what was guessed
    is_ordered: bool = True


def times_of(name: str, texts: Sequence[str], day_first: bool | None = None) -> Times:
    """Read a column's distinct `texts`, which come in the order of the file."""
    given = [text.strip() for text in texts]
    given = ["" if text.lower() in _MISSING else text for text in given]
    if _are_school_years(given):
        return _labels(given)
    if (numbers := _mostly(given, _number)) is not None:
        is_compact_date = all(len(text) == 8 and text.isdecimal() for text in given if text)
        return (is_compact_date and _dates(name, given, True)) or _numbers(name, numbers)
    if (clock := _mostly(given, time_of_day)) is not None:
        return Times("clock", clock)
    return _dates(name, given, day_first) or _labels(given)


def days_in(cells: Sequence[str]) -> list[str | None]:
    """Each cell's day, as 2024-01-31, or None. All are None if the order of day and month is unclear."""
    # Without their times, a million stamps are a few hundred days to read.
    shortened = [_TIME_IN_DATE.sub(lambda found: found[1] or "0:00", cell.strip()) for cell in cells]
    texts = list(dict.fromkeys(shortened))
    try:
        times = None if _are_school_years(texts) else _dates("", texts, None, share=0)
    except AmbiguousDates:
        times = None
    if times is None:
        return [None] * len(cells)
    days = dict(zip(texts, (times.values // DAY).astype("datetime64[D]").tolist(), strict=True))
    written = {text: day.isoformat() for text, day in days.items() if day}
    return [written.get(text) for text in shortened]


def _mostly(texts: list[str], read: Callable[[str], float | None], share: float = _MOSTLY) -> Floats | None:
    """What `read` makes of each text, unless it can read none of a sample, or less than `share` of it."""
    filled = [text for text in texts if text]
    sample = filled[:: len(filled) // _SAMPLE + 1]
    if sum(read(text) is not None for text in sample) < max(share * len(sample), 1):
        return None
    return np.array([read(text) if text else None for text in texts], dtype=float)


def _number(text: str) -> float | None:
    try:
        return value if math.isfinite(value := float(text)) and "_" not in text else None
    except ValueError:
        return None


def _numbers(name: str, values: Floats) -> Times:
    known = values[~np.isnan(values)]
    low, high, are_whole = known.min(), known.max(), bool((known % 1 == 0).all())
    if are_whole and _YEARS[0] <= low and high <= _YEARS[1]:
        return Times("years", values)
    for unit, word in ((1, "seconds"), (1e3, "milliseconds"), (1e6, "microseconds"), (1e9, "nanoseconds")):
        if _UNIX_SECONDS[0] <= low / unit and high / unit <= _UNIX_SECONDS[1]:
            return Times("dates", values / unit, f"Read “{name}” as {word} since 1970, in UTC.")
    if "date" in name.lower() and _SPREADSHEET_DAYS[0] <= low and high <= _SPREADSHEET_DAYS[1]:
        return Times("dates", (values - _SPREADSHEET_1970) * DAY, f"Read “{name}” as a spreadsheet's dates.")
    if (
        are_whole
        and len(known) >= _LEAST_CLOCK_VALUES
        and low >= 0
        and high - low >= _LEAST_CLOCK_SPAN
        and high < _UNIX_SECONDS[0]
    ):
        return Times("clock", values, f"Read “{name}” as seconds since midnight on the first day.")
    return Times("numbers", values)


def _dates(name: str, texts: list[str], day_first: bool | None, share: float = _MOSTLY) -> Times | None:
    by_day = _mostly(texts, lambda text: seconds_of(text, True), share)
    by_month = _mostly(texts, lambda text: seconds_of(text, False), share)
    if by_day is None or by_month is None:
        only = by_month if by_day is None else by_day
        return None if only is None else Times("dates", only)
    differing = np.flatnonzero(np.nan_to_num(by_day) != np.nan_to_num(by_month))
    if not len(differing):
        return Times("dates", by_day)
    example, lost = texts[differing[0]], np.isnan([by_day, by_month]).sum(axis=1)
    if day_first is None and lost[0] != lost[1]:
        day_first = bool(lost[0] < lost[1])
    if day_first is None and re.match(r"\d+\.\d+\.", example):  # nobody writes the month first with points
        day_first = True
    if day_first is None:
        raise AmbiguousDates(
            f"In “{name}”, {example} could have the day or the month first, and no other date settles it.",
            example,
        )
    return Times("dates", by_day if day_first else by_month)


def _are_school_years(texts: list[str]) -> bool:
    """Such as 2009-10, 2010-11 and 2011-12, which could pass for months."""
    matches = [_SCHOOL_YEAR.fullmatch(text) for text in texts if text]
    return all(match and (int(match[1]) + 1) % 100 == int(match[2]) for match in matches)


def _labels(texts: list[str]) -> Times:
    """In the order that their words and numbers give, or else in the file's. Case makes no difference."""
    distinct = list(dict.fromkeys(text.casefold() for text in texts if text))
    ordered = in_natural_order(distinct)
    rank = {label: at for at, label in enumerate(ordered or distinct)}
    ranks = np.array([rank.get(text.casefold()) for text in texts], dtype=float)
    return Times("labels", ranks, is_ordered=ordered is not None)


def in_natural_order(labels: Sequence[str]) -> list[str] | None:
    """Sorted, if they differ only in numbers and in words such as months: "wave 2", "Q1 2020", "before"."""
    words = {label: re.findall(r"\d+|[^\W\d_]+(?:-up)?", label.casefold()) for label in labels}
    shared = set.intersection(*map(set, words.values())) if words else set()
    own = {label: [word for word in each if word not in shared] for label, each in words.items()}
    lettered = {word for each in own.values() for word in each if not word.isdecimal()}
    for sequence in _SEQUENCES:
        rank = {
            word: sequence.index(word) if word in sequence else position_in(sequence, word)
            for word in lettered
        }
        if None not in rank.values():
            keys = {label: _key(each, rank) for label, each in own.items()}
            return sorted(labels, key=keys.__getitem__) if len(set(keys.values())) == len(keys) else None
    return None


def _key(words: list[str], rank: dict[str, int | None]) -> tuple[int, ...]:
    """Years count first, wherever they are written."""
    years_first = sorted(words, key=lambda word: not (word.isdecimal() and len(word) == 4))
    return tuple(int(word[:18]) if word.isdecimal() else rank[word] or 0 for word in years_first)

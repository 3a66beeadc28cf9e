"""Lengths of period, such as "month" or "4 years": which period a time falls in, and what that is called."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from spaem_core.network.arrays import Floats, Ints
from spaem_core.network.errors import InputError
from spaem_core.network.periods.dates import DAY, MONTHS
from spaem_core.network.periods.times import Kind, Times

EACH = "each value"
_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": DAY, "week": 7 * DAY}
_MONTHS = {"month": 1, "quarter": 3, "year": 12, "decade": 120}
_SHORT = ("minute", "5 minutes", "15 minutes", "30 minutes", "hour", "2 hours", "6 hours", "day", "week")
_LONG = ("year", "2 years", "4 years", "5 years", "decade", "25 years", "50 years")
_FIRST_MONDAY = 4 * DAY  # of 1970
_WRITTEN = re.compile(r"(\d{1,6})?\s*([a-z]+?)s?")


def usual_lengths(times: Times) -> list[str]:
    """From the shortest."""
    if times.kind == "dates":
        return [*_SHORT, "2 weeks", "month", "quarter", "6 months", *_LONG]
    if times.kind == "clock":
        return [*_SHORT, "2 weeks", "4 weeks", "13 weeks"]
    if times.kind == "years":
        return list(_LONG)
    span = np.nanmax(times.values) - np.nanmin(times.values) if times.kind == "numbers" else 0
    if not 0 < span < math.inf:
        return [EACH]
    power = math.floor(math.log10(span))
    return [EACH, *(f"{step * 10.0**p:g}" for p in range(power - 2, power + 1) for step in (1, 2, 5))]


@dataclass(frozen=True, eq=False)
class Grid:
    """Periods of one length. Each has a whole number, which rises by one from each to the next."""

    kind: Kind
    unit: str  # a key of _SECONDS or _MONTHS; "" for plain numbers; or EACH
    width: float  # in seconds, months or plain numbers
    origin: float
    distinct: Floats  # the values, in order

    @classmethod
    def of(cls, times: Times, length: str) -> Grid:
        distinct = np.unique(times.values[~np.isnan(times.values)])
        unit, width = _parsed(times.kind, length)
        origin: float = _FIRST_MONDAY if unit == "week" and times.kind == "dates" else 0
        if unit == "year":  # four years are counted from the first, and decades from a round number
            origin = int(_months(times.kind, distinct[:1])[0]) // 12 * 12
        elif not unit and distinct[0] == 1:
            origin = 1
        return cls(times.kind, unit, width, origin, distinct)

    def numbers(self, values: Floats) -> Ints:
        if self.unit == EACH:
            return np.searchsorted(self.distinct, values, "right") - 1
        position = _months(self.kind, values) if self.unit in _MONTHS else values
        return np.floor(np.clip((position - self.origin) / self.width + 1e-9, -1e18, 1e18)).astype(np.int64)

    def label(self, number: int) -> str:
        if self.unit == EACH:
            return _plain(self.distinct[number])
        start = self.origin + number * self.width
        if self.unit in _MONTHS:
            return _months_label(int(start), int(self.width))
        if self.unit:
            return self._seconds_label(start)
        are_whole = self.width % 1 == 0 and (self.distinct % 1 == 0).all()
        return f"{_plain(start)} to {_plain(start + self.width - are_whole)}"

    def _seconds_label(self, start: float) -> str:
        moment = datetime(1970, 1, 1) + timedelta(seconds=start)
        clock = f"{moment:%H:%M:%S}" if self.width % 60 else f"{moment:%H:%M}"
        if self.kind == "clock":
            day = f"Day {int(start // DAY) + 1}"
        else:
            day = f"{moment.day} {_month_name(moment.month - 1)} {moment.year}"
        if self.width % DAY == 0:
            return day if self.width == DAY else f"From {day}"
        return clock if self.kind == "clock" and self.distinct[-1] < DAY else f"{day}, {clock}"


def _parsed(kind: Kind, length: str) -> tuple[str, float]:
    text = length.strip().lower()
    if text == EACH and kind in ("labels", "numbers", "years"):
        return EACH, 1
    if kind == "labels":
        raise InputError(f"Each label is a period, so they cannot have a length of “{length}”.")
    written = _WRITTEN.fullmatch(text)
    if written and (count := int(written[1] or 1)):
        if written[2] in _SECONDS and kind in ("dates", "clock"):
            return written[2], count * _SECONDS[written[2]]
        if written[2] in (_MONTHS if kind == "dates" else ("year", "decade") if kind == "years" else ()):
            return written[2], count * _MONTHS[written[2]]
    if kind != "dates" and re.fullmatch(r"\d*\.?\d+(e[+-]?\d\d?)?", text) and float(text):
        return "", float(text)
    examples = {
        "dates": "“day”, “month” or “4 years”",
        "clock": "“hour” or “15 minutes”",
        "years": "“4 years”",
    }
    raise InputError(f"“{length}” is no length for these periods. Try {examples.get(kind, 'a number')}.")


def _months(kind: Kind, values: Floats) -> Ints:
    """Since the year 0."""
    if kind == "years":
        return 12 * values.astype(np.int64)
    return np.floor(values).astype("datetime64[s]").astype("datetime64[M]").astype(np.int64) + 12 * 1970


def _months_label(start: int, width: int) -> str:
    (year, month), (last_year, last_month) = divmod(start, 12), divmod(start + width - 1, 12)
    if width % 12 == 0:
        is_near = year // 100 == last_year // 100
        return (
            str(year) if width == 12 else f"{year}–{last_year % 100:02}" if is_near else f"{year}–{last_year}"
        )
    if width == 3:
        return f"Q{month // 3 + 1} {year}"
    return f"{_month_name(month)}{'–' + _month_name(last_month) if width > 1 else ''} {last_year}"


def _month_name(month: int) -> str:
    return MONTHS[month][:3].title()


def _plain(value: float) -> str:
    return f"{value:.12g}"

"""Dates and times as people write them. A time zone is ignored, so a time stays the local one."""

import re
from datetime import date
from functools import lru_cache

DAY = 86_400
MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_EPOCH = date(1970, 1, 1).toordinal()
_LAST_SHORT_YEAR = 49  # 49 is 2049, and 50 is 1950
_CLOCK = re.compile(
    r"(?:(?<=\d)t|(?<![\d:]))(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?m\b\.?)?"
    r"\s*(?:(?:z|utc|gmt|[a-z]{1,2}[sde]t)\b)?\s*(?:[+-]\d\d:?(?:\d\d)?\b)?"
)
_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_FILLERS = {"st", "nd", "rd", "th", "of", "at", "年", "月", "日"}


def seconds_of(text: str, day_first: bool) -> float | None:
    """Seconds since 1970, or None if it is no date. `day_first` decides how 3/4/2021 is read."""
    day, seconds = _without_clock(text.lower())
    days = _days_of(day, day_first)
    return None if days is None or seconds is None else days * DAY + seconds


def time_of_day(text: str) -> float | None:
    """Seconds since midnight, for a time such as "9:30" or "2:15 pm" with no date."""
    rest, seconds = _without_clock(text.lower())
    return seconds if ":" in text and not rest.strip() else None


def _without_clock(text: str) -> tuple[str, int | None]:
    if not (clock := _CLOCK.search(text)):
        return text, 0
    hour, minute, second = (int(part or 0) for part in clock.groups()[:3])
    if clock[4]:
        hour = hour % 12 + 12 * (clock[4] == "p")
    seconds = 3600 * hour + 60 * minute + second if hour <= 24 and minute < 60 and second <= 60 else None
    return f"{text[: clock.start()]} {text[clock.end() :]}", seconds


@lru_cache(maxsize=4096)
def _days_of(text: str, day_first: bool) -> int | None:
    tokens = _TOKEN.findall(text.partition("(")[0])
    numbers = [token for token in tokens if token.isdecimal()]
    words = [token for token in tokens if not token.isdecimal() and token not in _FILLERS]
    words = [word for word in words if position_in(WEEKDAYS, word) is None]
    if len(words) > 1 or any(len(number) > 8 for number in numbers):
        return None
    if not words:
        parts = _numeric(numbers, day_first, has_point="." in text)
    elif (month := position_in(MONTHS, words[0])) is not None:
        parts = _named(numbers, month + 1)
    else:
        return None
    try:
        return date(*parts).toordinal() - _EPOCH if parts else None
    except ValueError:
        return None


def position_in(names: tuple[str, ...], word: str) -> int | None:
    """Which of `names` the word is, in full or cut short."""
    return next((i for i, name in enumerate(names) if len(word) >= 3 and name.startswith(word)), None)


def _numeric(numbers: list[str], day_first: bool, has_point: bool) -> tuple[int, int, int] | None:
    lengths, values = [len(number) for number in numbers], [int(number) for number in numbers]
    if lengths == [8]:
        return values[0] // 10_000, values[0] // 100 % 100, values[0] % 100
    if len(values) == 2 and 4 in lengths and not has_point:  # with a point it is a decimal number
        return max(values), min(values), 1
    if len(values) != 3:
        return None
    if lengths[0] == 4:
        return values[0], values[1], values[2]
    if lengths[2] not in (2, 4):
        return None
    day, month = values[:2] if day_first else values[1::-1]
    return _year(numbers[2]), month, day


def _named(numbers: list[str], month: int) -> tuple[int, int, int] | None:
    if len(numbers) == 1 and len(numbers[0]) == 4:
        return int(numbers[0]), month, 1
    if len(numbers) != 2:
        return None
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return (_year(year), month, int(day)) if len(year) in (2, 4) else None


def _year(text: str) -> int:
    year = int(text)
    return year if len(text) > 2 else year + (2000 if year <= _LAST_SHORT_YEAR else 1900)

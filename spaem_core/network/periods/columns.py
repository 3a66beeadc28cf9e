"""Which of the edges' columns can give periods, and which of those look meant to."""

import re
from dataclasses import dataclass

import numpy as np

from spaem_core.network.graph import Network
from spaem_core.network.periods.joining import PERIOD
from spaem_core.network.periods.spells import SEPARATOR
from spaem_core.network.periods.times import AmbiguousDates, times_of

MOST_LABELS = 60
_TIME_WORDS = {
    "date", "datetime", "time", "timestamp", "timepoint", "when",
    "hour", "day", "week", "month", "quarter", "year", "decade", "era", "season", "period", "wave", "term",
    "round", "phase", "stage", "session", "snapshot", "step", "book", "chapter", "episode", "condition",
    "treatment", "semester",
}  # fmt: skip
_ENDS = {
    "start": ("end", "stop"),
    "begin": ("end",),
    "onset": ("terminus", "offset"),
    "from": ("to", "until"),
}
_TIME_NAMES = {"t", "start", "begin", "onset"}  # only as a whole name: "Page start" is no time
_SAMPLE = 2_000  # distinct values


@dataclass(frozen=True)
class PeriodColumn:
    name: str
    is_likely: bool  # it holds dates, or is named for time, so that following it is worth offering


def period_columns(network: Network) -> list[PeriodColumn]:
    """The likeliest first. Files that were opened as periods come before any dates that they hold."""
    ends = {end_column(network, name) for name in network.edge_columns}
    scores = {name: _score(network, name) for name in network.edge_columns if name not in ends}
    ranked = sorted(filter(scores.get, scores), key=lambda name: (name != PERIOD, -scores[name]))
    return [PeriodColumn(name, scores[name] > 1) for name in ranked]


def end_column(network: Network, name: str) -> str | None:
    """The column that says when an edge ends, if `name` says when it starts."""
    by_words = {tuple(_words(other)): other for other in network.edge_columns}
    words = _words(name)
    for start, ends in _ENDS.items():
        for end in ends if start in words else ():
            if other := by_words.get(tuple(end if word == start else word for word in words)):
                return other
    return None


def _words(name: str) -> list[str]:
    return re.findall(r"[a-z]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


def _score(network: Network, name: str) -> int:
    """0 if it gives no periods, 1 if it could, and more the surer it is to be about time."""
    assert network.edge_rows
    cells = network.edge_rows.columns[name]
    codes = cells.indices.to_numpy()
    used = np.flatnonzero(np.bincount(codes))
    texts = cells.dictionary.take(used[:: len(used) // _SAMPLE + 1]).to_pylist()
    if end_column(network, name):
        texts = [text.partition(SEPARATOR)[0] for text in texts]
    is_named = bool(_TIME_WORDS.intersection(_words(name))) or name.lower() in _TIME_NAMES
    try:
        times = times_of(name, texts)
    except AmbiguousDates:
        return 3 + is_named
    known = times.values[~np.isnan(times.values)]
    count = len(np.unique(known))
    if count < (1 if end_column(network, name) else 2):
        return 0
    if times.kind == "labels":
        return 0 if count > min(MOST_LABELS, len(codes) / 3) else 1 + is_named
    # A timestamp or a clock is only a guess from the size of the numbers, unless the rows are in its order.
    is_sorted = bool((np.diff(known) >= 0).all())
    if times.kind in ("dates", "years") or (times.kind == "clock" and (is_sorted or not times.note)):
        return 3 + is_named
    return 2 if is_named else int(count <= MOST_LABELS and (known % 1 == 0).all())

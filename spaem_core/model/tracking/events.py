"""What happens to whole communities from one period to the next."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Literal

import numpy as np

from spaem_core.model.tracking.lineage import Lineage

Kind = Literal["birth", "death", "merge", "split", "pause", "return"]


@dataclass(frozen=True)
class Event:
    period: int  # the first in which it shows
    kind: Kind
    before: tuple[int, ...]  # the communities that go into it, with any that carries on first
    after: tuple[int, ...]  # those that come out, likewise
    size: int  # the members of the communities that begin or end


def events_of(lineage: Lineage) -> list[Event]:
    """By period, and then from the largest. A pause is a death that a return undoes."""
    community, period, sizes = lineage.community, lineage.period, lineage.sizes
    last = lineage.timeline.n_periods - 1
    earlier = np.where(period > 0, lineage.group_of(community, period - 1), -1)
    later = np.where(period < last, lineage.group_of(community, period + 1), -1)
    ending = np.flatnonzero((later < 0) & (period < last)).tolist()
    beginning = np.flatnonzero((earlier < 0) & (period > 0)).tolist()
    merged, split = _gathered(ending, lineage.heir), _gathered(beginning, lineage.parent)
    first_seen, last_seen = np.full(community.max() + 1, last), np.zeros(community.max() + 1, int)
    np.minimum.at(first_seen, community, period)
    np.maximum.at(last_seen, community, period)

    def numbers(groups: list[int]) -> tuple[int, ...]:
        return tuple(int(community[group]) for group in groups if group >= 0)

    def event(t: int, kind: Kind, before: list[int], after: list[int], changed: list[int]) -> Event:
        return Event(int(t), kind, numbers(before), numbers(after), int(sizes[changed].sum()))

    events = []
    for group in merged.pop(-1, []):
        if group not in split:
            kind: Kind = "pause" if last_seen[community[group]] > period[group] else "death"
            events.append(event(period[group] + 1, kind, [group], [], [group]))
    for group in split.pop(-1, []):
        if group not in merged:
            kind = "return" if first_seen[community[group]] < period[group] else "birth"
            events.append(event(period[group], kind, [], [group], [group]))
    events += [event(period[to], "merge", [earlier[to], *parts], [to], parts) for to, parts in merged.items()]
    events += [
        event(period[of] + 1, "split", [of], [later[of], *parts], parts) for of, parts in split.items()
    ]
    return sorted(events, key=lambda each: (each.period, -each.size))


def _gathered(groups: list[int], link: np.ndarray) -> dict[int, list[int]]:
    by_link = defaultdict(list)
    for group in groups:
        by_link[int(link[group])].append(group)
    return dict(by_link)

"""A network for each period."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from spaem_core.network.arrays import Floats, Ints
from spaem_core.network.errors import InputError, counted
from spaem_core.network.graph import Network
from spaem_core.network.periods.columns import end_column
from spaem_core.network.periods.lengths import EACH, Grid, usual_lengths
from spaem_core.network.periods.spells import Spells, spells_in
from spaem_core.network.periods.times import Times, times_of
from spaem_core.network.steps import MAX_EDGES

MOST_PERIODS = 1_000
MOST_OFFERED = 200  # periods, for a length to be listed
FEW_PERIODS = 24  # as many as a chosen length may give
FEW_NATURAL_PERIODS = 60  # the same if each year or each value is a period
ENOUGH_DEGREE = 3  # in the middle period, for its communities to show
_INSTANT = 1e-7  # of the whole span of time


@dataclass(frozen=True)
class PeriodChoice:
    column: str
    length: str | None = None  # None chooses one
    day_first: bool | None = None  # None works it out, or refuses if it cannot


@dataclass(frozen=True, eq=False)
class Periods:
    labels: tuple[str, ...]
    networks: tuple[Network, ...]  # each has only the nodes with an edge in it
    choice: PeriodChoice | None = None  # with its length; None if the networks came one by one
    is_ordered: bool = True  # False for conditions
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Schedule:
    """When each row of a network's edges starts and ends."""

    network: Network
    choice: PeriodChoice
    times: Times
    texts: list[str]  # those that `times` has read
    rows: Ints  # those that have a time, once for each of their spells
    starts: Floats
    ends: Floats  # the same as `starts`, unless edges last

    @classmethod
    def of(cls, network: Network, choice: PeriodChoice) -> Schedule:
        if not network.edge_rows or not network.edge_columns:
            raise InputError(f"The edges have no column “{choice.column}”, nor any other, to give periods.")
        texts, codes = _used(*network.edge_rows.column(choice.column))
        if until := end_column(network, choice.column):
            spells = spells_in(texts, codes, *network.edge_rows.column(until))
        else:
            spells = Spells(texts, np.arange(len(codes)), codes, codes, np.zeros(len(codes), bool))
        times = times_of(choice.column, spells.texts, choice.day_first)
        if np.isnan(times.values).all():
            raise InputError(f"The column “{choice.column}” is empty, so it gives no periods.")
        starts, ends = times.values[spells.starts], times.values[spells.ends]
        if until:  # an edge with no start was always there, and one with no end stays
            first, last = np.nanmin(times.values), np.nanmax(times.values)
            starts = np.nan_to_num(starts, nan=first)
            ends = np.nan_to_num(ends, nan=last) - spells.is_open * (last - first) * _INSTANT
        known = starts <= ends
        if not known.any():
            raise InputError(f"Every edge's “{until}” comes before its “{choice.column}”.")
        return cls(network, choice, times, spells.texts, spells.rows[known], starts[known], ends[known])

    def lengths(self) -> dict[str, int]:
        """The usual lengths that make a difference, each with its number of periods."""
        counts: dict[int, str] = {}
        for length in usual_lengths(self.times):
            count = self._count(Grid.of(self.times, length))
            if 2 <= count <= MOST_OFFERED and counts.get(count) not in (EACH, "year"):
                counts[count] = length  # of equals the longest, so that monthly dates give months
        return {length: count for count, length in counts.items()}

    def sensible_length(self) -> str:
        """The shortest that gives few enough periods to play, each with enough edges to show its groups."""
        lengths = self.lengths()
        is_natural = self.times.kind in ("years", "numbers", "labels")
        few = [
            length
            for length, count in lengths.items()
            if count <= (FEW_NATURAL_PERIODS if is_natural and length in (EACH, "year") else FEW_PERIODS)
        ]
        for length in few:
            degrees = [2 * each.n_edges / each.n_nodes for each in self.periods(length).networks]
            if np.median(degrees) >= ENOUGH_DEGREE or length == EACH:
                return length
        several = [length for length in few if lengths[length] > 2]
        return (several or few or [*lengths] or usual_lengths(self.times))[-1]

    def periods(self, length: str) -> Periods:
        labels, rows = zip(*self.rows_by_period(length).items(), strict=True)
        assert self.network.edge_rows
        notes = [self.times.note] if self.times.note else []
        if left_out := len(self.network.edge_rows) - len(np.unique(self.rows)):
            notes.append(
                f"Left out {counted(left_out, 'row')} with no usable value in “{self.choice.column}”."
            )
        if not self.times.is_ordered and len(labels) > 2:
            notes.append("The labels have no order of their own, so they follow the file's.")
        networks = tuple(period_network(self.network, each) for each in rows)
        return Periods(
            labels, networks, replace(self.choice, length=length), self.times.is_ordered, tuple(notes)
        )

    def rows_by_period(self, length: str) -> dict[str, Ints]:
        """For each period that has any, in order."""
        grid, column = Grid.of(self.times, length), self.choice.column
        first, last, count = grid.numbers(self.starts), grid.numbers(self.ends), self._count(grid)
        if count < 2:
            raise InputError(f"By {length} of “{column}” there are not two periods, so nothing can change.")
        spans = last - first + 1
        if count > MOST_PERIODS:
            raise InputError(f"By {length} of “{column}” there are {count:,} periods. Choose longer ones.")
        if spans.sum() > max(MAX_EDGES, len(spans)):
            raise InputError(
                f"By {length} of “{column}” the periods would hold {spans.sum():,} edges in all, where the "
                f"limit is {MAX_EDGES:,}. Choose longer ones."
            )
        numbers = np.repeat(first - spans.cumsum() + spans, spans) + np.arange(spans.sum())
        order = np.argsort(numbers, kind="stable")
        distinct, bounds = np.unique(numbers[order], return_index=True)
        rows = np.repeat(self.rows, spans)[order]
        if self.times.kind == "labels":
            written = dict(zip(self.times.values[::-1].tolist(), self.texts[::-1], strict=True))
            labels = [written[grid.distinct[number]].strip() for number in distinct.tolist()]
        else:
            labels = [grid.label(number) for number in distinct.tolist()]
        if len(set(labels)) < len(labels):
            raise InputError(
                f"By {length} of “{column}” two periods cannot be told apart. Choose longer ones."
            )
        return {
            label: np.unique(rows[a:b])
            for label, (a, b) in zip(labels, pairwise([*bounds, len(rows)]), strict=True)
        }

    def _count(self, grid: Grid) -> int:
        first, last = grid.numbers(self.starts), grid.numbers(self.ends)
        return len(np.unique(first)) if (first == last).all() else int(last.max() - first.min() + 1)


def periods_of(network: Network, choice: PeriodChoice) -> Periods:
    schedule = Schedule.of(network, choice)
    return schedule.periods(choice.length or schedule.sensible_length())


def period_network(network: Network, rows: Ints) -> Network:
    """The edges that some rows add up to, and their ends. It takes time in those rows alone."""
    assert network.edge_rows
    kept = replace(network.edge_rows, columns={}).take(rows)
    edges = np.unique(kept.edges)
    nodes, ends = np.unique([network.sources[edges], network.targets[edges]], return_inverse=True)
    positions, (sources, targets) = nodes.tolist(), ends.reshape(2, -1).astype(np.int32)
    return Network(
        tuple(network.nodes[i] for i in positions),
        sources,
        targets,
        kept.edge_weights(),
        {name: tuple(values[i] for i in positions) for name, values in network.attributes.items()},
        sides=None if network.sides is None else network.sides[nodes],
    )


def _used(texts: list[str], codes: Ints) -> tuple[list[str], Ints]:
    """Without the values that a filter has left no row of."""
    used, codes = np.unique(codes, return_inverse=True)
    return [texts[i] for i in used.tolist()], codes

"""Moves and events in words. Each count can be checked against the edges of the period."""

import numpy as np

from spaem_core.analysis.history import HistoryAnalysis
from spaem_core.model.tracking.events import Event
from spaem_core.network import counted
from spaem_core.reports.wording import listed

SURE = 0.9
_NAMED = 3  # communities in one sentence; any more are counted


def headline(analysis: HistoryAnalysis) -> str:
    history, labels = analysis.history, analysis.labels
    movers = len(np.unique(history.timeline.node[history.movers]))
    if analysis.is_comparison:
        differ = counted(movers, "node is", "nodes are") if movers else "No node is"
        return f"{differ} in another community in {labels[1]} than in {labels[0]}"
    change = counted(movers, "node changes", "nodes change") if movers else "No node changes"
    when = f"from {labels[0]} to {labels[1]}" if len(labels) == 2 else f"over {len(labels):,} periods"
    return f"{change} community {when}"


def subheading(analysis: HistoryAnalysis) -> str:
    history = analysis.history
    moves, sure = len(history.movers), int((history.moved[history.movers] >= SURE).sum())
    said = [f"{counted(history.c, 'community', 'communities')} in all."]
    if not len(history.timeline.later):
        said.append("No node appears in two periods, so there is nobody to follow. Are they named alike?")
    elif history.c == 1:
        said.append("No groups stand out in these periods. Longer ones, with more edges each, may show some.")
    elif moves:
        word = "difference" if analysis.is_comparison else "move"
        said.append(
            f"{sure:,} of {counted(moves, word)} {'is' if sure == 1 else 'are'} at least {SURE:.0%} sure."
        )
    return " ".join(said)


def period_summary(analysis: HistoryAnalysis, t: int) -> str:
    history = analysis.history
    span = history.timeline.spans[t]
    communities = counted(len(history.communities_in(t)), "community", "communities")
    edges = counted(history.networks[t].n_edges, "edge")
    nodes = counted(span.stop - span.start, "node")
    return f"{communities}, {nodes}; {history.crossing[t]:.0%} of {edges} join two communities"


def move_reason(analysis: HistoryAnalysis, appearance: int) -> str:
    """Such as "6 of 7 edges went to X before; 8 of 9 go to Y now"."""
    history, timeline = analysis.history, analysis.history.timeline
    before = int(timeline.before[appearance])
    old, new = (analysis.names[history.community[at]] for at in (before, appearance))
    then, now = (analysis.labels[timeline.period[at]] for at in (before, appearance))
    had, has = _inside(analysis, before, "edge"), _inside(analysis, appearance, "")
    went, go = ("goes" if history.inside[0][at] == 1 else "go" for at in (before, appearance))
    if analysis.is_comparison:
        return f"{had} {went} to {old} in {then}; {has} {go} to {new} in {now}"
    is_next = timeline.period[appearance] - timeline.period[before] == 1
    return f"{had} went to {old} {'before' if is_next else f'in {then}'}; {has} {go} to {new} now"


def _inside(analysis: HistoryAnalysis, appearance: int, noun: str) -> str:
    """Such as "6 of 7 edges". The weight is mentioned only where the count alone would mislead."""
    history = analysis.history
    starts = history.timeline.weights.indptr
    edges = int(starts[appearance + 1] - starts[appearance])
    inside, part = (each[appearance] for each in history.inside)
    by_weight = f" ({part:.0%} by weight)" if abs(part - inside / edges) >= 0.1 else ""
    return f"{inside:,} of {counted(edges, noun) if noun else f'{edges:,}'}{by_weight}"


def event_sentence(analysis: HistoryAnalysis, event: Event) -> str:
    """Without a full stop, since a name may end in one."""
    before, after = ([analysis.names[each] for each in side] for side in (event.before, event.after))
    carries_on = event.before[:1] == event.after[:1]
    nodes = counted(event.size, "node")
    if analysis.is_comparison:
        return _difference(analysis.labels, before, after)
    if event.kind == "merge":
        parts = before[1:] if carries_on else before
        return f"{listed(parts, _NAMED)} {'merges' if len(parts) == 1 else 'merge'} into {after[0]}"
    if event.kind == "split":
        if carries_on:
            parts = after[1:]
            return f"{listed(parts, _NAMED)} {'splits' if len(parts) == 1 else 'split'} off from {before[0]}"
        return f"{before[0]} splits into {listed(after, _NAMED)}"
    return {
        "birth": f"{listed(after)} forms, with {nodes}",
        "return": f"{listed(after)} is back, with {nodes}",
        "death": f"{listed(before)} ends",
        "pause": f"{listed(before)} is away for a while",
    }[event.kind]


def _difference(labels: tuple[str, ...], before: list[str], after: list[str]) -> str:
    if not (before and after):
        return f"{listed(before or after)} is only in {labels[bool(after)]}"
    apart, together = labels if len(before) > len(after) else labels[::-1]
    return f"{listed(max(before, after, key=len), _NAMED)} are apart in {apart} and together in {together}"

"""All that the browser needs to play a history by itself."""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from spaem_core.analysis.history import HistoryAnalysis
from spaem_core.drawing.history.flow import Flow, flow_of
from spaem_core.drawing.history.scenes import period_scenes
from spaem_core.drawing.history.seats import Seats, seats_of
from spaem_core.drawing.scenes.browser import compact_json, scene_data
from spaem_core.model.progress import OnProgress
from spaem_core.model.tracking.history import History
from spaem_core.reports.history.sentences import event_sentence, move_reason, period_summary

MOST_MOVES = 3_000
MOST_EVENTS = 1_000


@dataclass(frozen=True, eq=False)
class Stage:
    """The slow parts of a film, which no name or colour changes."""

    seats: Seats
    flow: Flow


def stage_of(history: History, progress: OnProgress | None = None) -> Stage:
    return Stage(seats_of(history), flow_of(history))


def film_json(analysis: HistoryAnalysis, stage: Stage) -> str:
    history, timeline, seats = analysis.history, analysis.history.timeline, stage.seats
    shared = {"communityNames": analysis.names, "colours": analysis.colours}
    periods = [
        {
            "label": label,
            "summary": f"{period_summary(analysis, t)}. {scene.left_out}".strip(),
            "crossing": round(float(history.crossing[t]), 3),
            "scene": {name: value for name, value in scene_data(scene).items() if name not in shared},
        }
        for t, (label, scene) in enumerate(zip(analysis.labels, period_scenes(analysis, seats), strict=True))
    ]
    listed = history.movers[np.isin(history.movers, seats.appearances)][:MOST_MOVES]
    moves = [
        {
            "period": int(timeline.period[at]),
            "node": timeline.nodes[timeline.node[at]],
            "from": int(history.community[timeline.before[at]]),
            "to": int(history.community[at]),
            "probability": round(float(history.moved[at]), 4),
            "reason": move_reason(analysis, at),
        }
        for at in listed.tolist()
    ]
    largest = sorted(analysis.events, key=lambda each: -each.size)[:MOST_EVENTS]
    events = [
        {
            "period": each.period,
            "communities": sorted({*each.before, *each.after}),
            "text": event_sentence(analysis, each),
        }
        for each in sorted(largest, key=lambda each: each.period)
    ]
    low, high = seats.positions.min(axis=0), seats.positions.max(axis=0)
    return compact_json(
        {
            "shared": shared | {"frame": [[*low.round(2), 0.6], [*high.round(2), 0.6]]},
            "periods": periods,
            "isComparison": analysis.is_comparison,
            "moves": moves,
            "movesLeftOut": len(history.movers) - len(moves),
            "events": events,
            "eventsLeftOut": len(analysis.events) - len(events),
            "flow": {
                each.name: np.asarray(_rounded(getattr(stage.flow, each.name))).tolist()
                for each in fields(Flow)
            },
        }
    )


def _rounded(value: object) -> object:
    return value.round(4) if isinstance(value, np.ndarray) else value

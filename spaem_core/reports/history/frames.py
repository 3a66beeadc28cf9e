"""A history's tables. Communities are numbered from 1."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from spaem_core.analysis.history import HistoryAnalysis
from spaem_core.network import Ints
from spaem_core.reports.history.sentences import event_sentence, move_reason


def member_frame(analysis: HistoryAnalysis) -> pd.DataFrame:
    """A row for each node in each period in which it has an edge."""
    history, timeline, also = analysis.history, analysis.history.timeline, analysis.history.also_in
    further = (also.indices + 1).tolist()
    return pd.DataFrame(
        {
            "period": _taken(analysis.labels, timeline.period),
            "node": _taken(timeline.nodes, timeline.node),
            "community": history.community + 1,
            "name": _taken(analysis.names, history.community),
            "probability": history.certainty,
            "overlapping": np.diff(also.indptr) > 0,
            "also_in": [tuple(further[start:end]) for start, end in pairwise(also.indptr.tolist())],
        }
    )


def move_frame(analysis: HistoryAnalysis) -> pd.DataFrame:
    """Surest first. `period` is the first in which the node is in its new community."""
    history, timeline, movers = analysis.history, analysis.history.timeline, analysis.history.movers
    return pd.DataFrame(
        {
            "period": _taken(analysis.labels, timeline.period[movers]),
            "node": _taken(timeline.nodes, timeline.node[movers]),
            "from": history.community[timeline.before[movers]] + 1,
            "to": history.community[movers] + 1,
            "probability": history.moved[movers],
            "reason": [move_reason(analysis, each) for each in movers.tolist()],
        }
    )


def event_frame(analysis: HistoryAnalysis) -> pd.DataFrame:
    rows = [
        (
            analysis.labels[event.period],
            event.kind,
            tuple(each + 1 for each in event.before),
            tuple(each + 1 for each in event.after),
            event.size,
            event_sentence(analysis, event),
        )
        for event in analysis.events
    ]
    return pd.DataFrame(rows, columns=["period", "event", "from", "to", "nodes", "description"])


def size_frame(analysis: HistoryAnalysis) -> pd.DataFrame:
    """A row for each community in each period that has it."""
    lineage = analysis.history.lineage
    return pd.DataFrame(
        {
            "period": _taken(analysis.labels, lineage.period),
            "community": lineage.community + 1,
            "name": _taken(analysis.names, lineage.community),
            "nodes": lineage.sizes,
        }
    )


FRAMES: dict[str, Callable[[HistoryAnalysis], pd.DataFrame]] = {
    "nodes": member_frame,
    "moves": move_frame,
    "events": event_frame,
    "communities": size_frame,
}


def _taken(texts: Sequence[str], positions: Ints) -> np.ndarray:
    return np.array(texts, dtype=object)[positions]

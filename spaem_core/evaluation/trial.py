"""One planted network, fitted with its true c and scored."""

from collections.abc import Mapping
from dataclasses import dataclass

from spaem_core.evaluation.planted import GENERATORS, Planted
from spaem_core.model.fit import Fit
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.search import fit
from spaem_core.network import Bools


@dataclass(frozen=True, eq=False)
class Trial:
    truth: Planted
    fit: Fit


@dataclass(frozen=True)
class OverlapScore:
    planted: int  # nodes that are truly in several groups
    flagged: int
    rightly: int


def run_trial(test: str, values: Mapping[str, float], draw: int, progress: OnProgress | None = None) -> Trial:
    truth = GENERATORS[test].build(**values, seed=draw)
    report = progress and (lambda step: progress(Progress(step.fraction, step.message)))  # a Fit is no Trial
    return Trial(truth, fit(truth.network, truth.c, progress=report))


def overlap_score(truth: Bools, cover: Bools) -> OverlapScore:
    real, flagged = truth.sum(axis=0) > 1, cover.sum(axis=0) > 1
    return OverlapScore(int(real.sum()), int(flagged.sum()), int((real & flagged).sum()))

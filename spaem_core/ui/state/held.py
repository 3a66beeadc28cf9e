"""A result that needs no search: it came in a saved analysis, or follows from the fit before an edit."""

from dataclasses import replace

from spaem_core.analysis.settings import Settings
from spaem_core.drawing.layout.carried import carried_positions
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.export.provenance import Anchor
from spaem_core.model import compilation
from spaem_core.model.following import follow, level_of
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.network.edits import Edit
from spaem_core.network.steps import Step
from spaem_core.ui.state.background import in_background, job_size, release
from spaem_core.ui.state.placed import Placed
from spaem_core.ui.state.work import Work


def holding_anchors(work: Work, settings: Settings) -> list[Anchor]:
    """Those that answer `settings`, and from which only edits lead to the work's network."""
    return [
        anchor
        for anchor in work.anchors
        if work.steps[: len(anchor.steps)] == anchor.steps
        and all(isinstance(step, Edit) for step in work.steps[len(anchor.steps) :])
        and _answers(anchor.analysis, settings)
    ]


def is_held(work: Work) -> bool:
    return bool(holding_anchors(work, work.settings))


def held_result(work: Work) -> Placed | None:
    """None if the work is not held, and while an edit is being followed."""
    if not is_held(work):
        release("follow")
        return None
    release("fit")
    anchor = holding_anchors(work, work.settings)[-1]
    analysis: LaidOut | None = anchor.analysis
    if edits := work.steps[len(anchor.steps) :]:
        size = job_size(work.network)
        analysis = in_background("follow", "Following the edit", followed, analysis, edits, size=size).value
    else:
        release("follow")
    if not analysis:
        return None
    return Placed(work.settings, analysis.fit, analysis.positions, True, analysis.levels, analysis.evidence)


def followed(analysis: LaidOut, edits: tuple[Step, ...], progress: OnProgress) -> LaidOut:
    """The analysis after each edit in turn. Its levels follow too, and its evidence stands."""
    compilation.wait_until_compiled(progress)
    for done, edit in enumerate(edits):
        network = edit.apply(analysis.network)
        fitted = network if analysis.settings.use_weights else network.without_weights()
        levels, shown = analysis.levels, level_of(analysis.fit, analysis.levels)
        result = follow(analysis.fit, fitted, is_level=shown is not None)
        progress(Progress(done / len(edits), ""))
        if levels:
            fits = tuple(result if f is shown else follow(f, fitted, is_level=True) for f in levels.fits)
            levels = replace(levels, fits=fits, default=fits[levels.fits.index(levels.default)])
        analysis = LaidOut(
            analysis.title,
            network,
            analysis.settings,
            result,
            analysis.names,
            analysis.colours,
            carried_positions(network, analysis.network, analysis.positions),
            levels=levels,
            evidence=analysis.evidence,
        )
    return analysis


def _answers(analysis: LaidOut, settings: Settings) -> bool:
    """Whether the analysis's fit is also the one that `settings` ask for."""
    free = ["rule", "threshold", "certainty"]
    if settings.c == analysis.fit.c:
        free += ["c", "level", "precision"]
    elif settings.c is None and settings.level:
        free += ["precision"]
    if not analysis.network.is_weighted:
        free += ["use_weights", "weights_are_counts"]
    return replace(analysis.settings, **{name: getattr(settings, name) for name in free}) == settings

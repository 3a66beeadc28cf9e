"""A fit as the app would present it: with settings, names, colours and positions."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import get_args

from spaem_core.analysis.look import first_look
from spaem_core.analysis.proposed_names import proposed_names
from spaem_core.analysis.result import Analysis
from spaem_core.api.origin import Origin
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.positions import layout
from spaem_core.drawing.scenes.excerpts import scene_for
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.export.provenance import Provenance
from spaem_core.export.saved import Reopened
from spaem_core.model import arguments
from spaem_core.model.fit import Fit
from spaem_core.model.options import Rule
from spaem_core.network import InputError

UNTITLED = "Network"


def presented(
    result: Fit,
    origin: Origin,
    rule: Rule | None,
    threshold: float | None,
    certainty: float | None,
    names: Sequence[str] | None,
) -> Analysis:
    """The part of `fit.analysis_of` that needs the drawing code."""
    analysis = origin.saved or _unsaved_analysis(result, origin)
    settings = analysis.settings
    if rule is not None:
        arguments.one_of("rule", rule, get_args(Rule))
        settings = replace(settings, rule=rule)
    if threshold is not None:
        settings = replace(settings, threshold=arguments.fraction("threshold", threshold, closed=True))
    if certainty is not None:
        settings = replace(settings, certainty=arguments.fraction("certainty", certainty))
    return replace(
        analysis,
        settings=settings,
        names=analysis.names if names is None else _checked_names(names, result.c),
    )


def named(analysis: Analysis) -> Analysis:
    """With proposed names, and the colours of a first fit. After edits, those of the fit before them."""
    root = analysis.followed_from or analysis
    look = first_look(root.fit, root.family[: root.family.index(root.fit)] if root.family else ())
    names = look.names_over(proposed_names(analysis.network, analysis.fit))
    return replace(analysis, names=names, colours=look.colours)


def laid_out(analysis: Analysis) -> LaidOut:
    if isinstance(analysis, LaidOut):
        return analysis
    return LaidOut(**analysis.parts(), positions=layout(analysis.fit, analysis.family))


def picture_of(analysis: LaidOut) -> Scene:
    if not isinstance(analysis, Reopened):
        return scene_for(analysis)
    return with_steps_noted(scene_for(analysis, styling=analysis.provenance.styling), analysis.provenance)


def with_steps_noted(scene: Scene, provenance: Provenance) -> Scene:
    """A picture that leaves the app must itself say what was filtered or edited."""
    if not provenance.steps:
        return scene
    steps = "; ".join(step.describe() for step in provenance.steps)
    return replace(scene, left_out=f"Filters and edits: {steps}. {scene.left_out}".strip())


def _unsaved_analysis(result: Fit, origin: Origin) -> Analysis:
    settings, levels = origin.settings, origin.levels
    if levels:
        settings, result = replace(settings, rule="firm"), levels.at(settings.level or "default")
    analysis = Analysis(UNTITLED, result.network, settings, result, (), (), levels=levels)
    return named(
        replace(analysis, evidence=levels.evidence, chance_test=levels.chance_test) if levels else analysis
    )


def _checked_names(names: Sequence[str], c: int) -> tuple[str, ...]:
    given = tuple(str(name).strip() for name in names) if isinstance(names, Iterable) else ()
    if isinstance(names, str | Mapping) or len(given) != c or len(set(given) - {""}) != c:
        raise InputError(f"names must list {c} different names, one for each community, not {names!r}.")
    return given

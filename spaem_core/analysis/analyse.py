"""The one place where a result is decided. The app, the command and the snippet all come through here."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from spaem_core.analysis import searches
from spaem_core.analysis.look import default_look
from spaem_core.analysis.presets import withholds
from spaem_core.analysis.result import Analysis
from spaem_core.analysis.settings import Settings, Task
from spaem_core.model import arguments
from spaem_core.model.fit import Fit
from spaem_core.model.levels.evidence import ChanceTest
from spaem_core.model.levels.levels import Levels
from spaem_core.model.options import epsilon_for
from spaem_core.model.preview import Sketch
from spaem_core.model.progress import OnProgress
from spaem_core.network import Network
from spaem_core.network.steps import same_edges

Found = TypeVar("Found")


@dataclass
class Runner:
    """Runs each search here and now. The app's own runs them as shared jobs, and may not wait for them."""

    progress: OnProgress | None = None

    def needed(self, step: Callable[..., Found], network: Network, *args: Any, **options: Any) -> Found:
        """A search without which there is no result."""
        return step(network, *args, **options, progress=self.progress)

    def extra(self, step: Callable[..., Found], network: Network, *args: Any, **options: Any) -> Found | None:
        """A search that the result can be shown without."""
        return self.needed(step, network, *args, **options)


def analyse(
    network: Network, settings: Settings, previous: Analysis | None = None, *, run: Runner | None = None
) -> Analysis:
    """The answer to `settings` for `network`. The same arguments always give the same answer.

    `previous` counts only if it answers the same question. If it is of this very network, as a saved
    analysis is, it stands without a search. If it is of the network before some edits, the fit follows
    from it. The result's `route` and `followed_from` say how it was reached.

    Communities are numbered as they were fitted, with plain names and colours.
    """
    arguments.network_with_edges(network)
    arguments.whole_number("restarts", settings.restarts, 1)
    run = run or Runner()
    if not previous:
        return _searched(network, settings, run)
    is_unedited = same_edges(previous.network, network)
    if _answers(previous, settings):
        if is_unedited:
            return _kept(network, settings, previous, run)
        return _followed(network, settings, previous, run) or _searched(network, settings, run)
    can_reuse = is_unedited and not previous.followed_from and _has_options(previous, settings, "levels")
    return _searched(network, settings, run, previous.levels if can_reuse else None)


def _kept(network: Network, settings: Settings, previous: Analysis, run: Runner) -> Analysis:
    """An old saved analysis has a verdict without the numbers of its test, and keeps that verdict."""
    test = previous.chance_test if previous.evidence else _chance_test(network, settings, run)
    kept = _analysis(network, settings, previous.fit, previous.levels, test, previous.followed_from)
    return replace(kept, evidence=previous.evidence or kept.evidence)


def _searched(network: Network, settings: Settings, run: Runner, levels: Levels | None = None) -> Analysis:
    if settings.route == "level":
        levels = levels or run.needed(searches.levels, network, **settings.options("levels", network))
        if isinstance(levels, Sketch):  # all that there is while the search is being compiled
            return _analysis(network, settings, levels, None)
        return _analysis(network, settings, _level(network, settings, levels, run), levels)
    fit = _fit(network, settings, run)
    if not settings.level:
        return _analysis(network, settings, fit, None, _chance_test(network, settings, run))
    # The levels stay on offer beside a number of the user's own, and bring the evidence with them.
    levels = levels or run.extra(searches.levels, network, **settings.options("levels", network))
    return _analysis(network, settings, fit, levels)


def _level(network: Network, settings: Settings, levels: Levels, run: Runner) -> Fit:
    if withholds(settings, levels.evidence):
        return run.needed(searches.fit_at, network, 1, **settings.options("fit", network))
    return levels.at(settings.level or "default")


def _fit(network: Network, settings: Settings, run: Runner) -> Fit:
    if settings.route == "fit":
        return run.needed(searches.fit_at, network, settings.c, **settings.options("fit", network))
    options = settings.options("scan", network)
    scan = run.needed(searches.scan, network, **options)
    if settings.c is None:
        return scan.best(epsilon_for(network, settings.precision))
    return scan.fits.get(settings.c) or run.needed(searches.scan, network, settings.c, **options).best()


def _followed(network: Network, settings: Settings, previous: Analysis, run: Runner) -> Analysis | None:
    """None if there is no split to follow, before the edits or after them."""
    if previous.is_withheld or previous.fit.c > network.n_nodes:
        return None
    options, levels = settings.options("follow", network), None
    if previous.levels and settings.route == "level":
        levels = run.needed(searches.follow_levels, network, previous.levels, **options)
        if withholds(settings, levels.evidence):
            return None
        fit = levels.at(settings.level or "default")
    else:
        fit = run.needed(searches.follow_fit, network, previous.fit, **options)
        if previous.levels and settings.level:
            levels = run.extra(searches.follow_levels, network, previous.levels, **options)
    test = None if levels else _chance_test(network, settings, run)
    return _analysis(network, settings, fit, levels, test, previous)


def _chance_test(network: Network, settings: Settings, run: Runner) -> ChanceTest | None:
    return run.extra(searches.weigh_evidence, network, **settings.options("evidence", network))


def _answers(analysis: Analysis, settings: Settings) -> bool:
    """Whether the analysis's fit is the one that `settings` ask for."""
    own = analysis.settings
    if settings.route == "adopted":
        return (
            own.route in ("scan", "adopted")
            and analysis.fit.c == settings.c
            and _has_options(analysis, settings, "scan")
        )
    if settings.route != own.route:
        return False
    if settings.route == "fit":
        return own.c == settings.c and _has_options(analysis, settings, "fit")
    if settings.route == "level":
        return own.level == settings.level and _has_options(analysis, settings, "levels")
    return own.precision == settings.precision and _has_options(analysis, settings, "scan")


def _has_options(analysis: Analysis, settings: Settings, task: Task) -> bool:
    return analysis.settings.options(task, analysis.network) == settings.options(task, analysis.network)


def _analysis(
    network: Network,
    settings: Settings,
    fit: Fit,
    levels: Levels | None,
    test: ChanceTest | None = None,
    followed_from: Analysis | None = None,
) -> Analysis:
    """Levels bring their own test against chance."""
    look = default_look(fit.c)
    return Analysis(
        "Network",
        network,
        settings,
        fit,
        look.names,
        look.colours,
        levels=levels,
        evidence=levels.evidence if levels else test.verdict if test else None,
        chance_test=levels.chance_test if levels else test,
        followed_from=followed_from,
    )

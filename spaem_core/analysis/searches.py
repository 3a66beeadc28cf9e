"""The slow steps of `analyse`. Each takes the settings that are declared for it, and may run in a worker."""

from dataclasses import replace
from typing import Any

from spaem_core.model import compilation
from spaem_core.model.fit import Fit
from spaem_core.model.following import follow
from spaem_core.model.levels.evidence import ChanceTest, chance_test
from spaem_core.model.levels.levels import Levels
from spaem_core.model.levels.search import find_levels
from spaem_core.model.levels.thinning import thinned
from spaem_core.model.preview import preview, sketch
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.scan import Scan, select_c
from spaem_core.model.search import fit
from spaem_core.network import Network

_MAX_PREVIEW_EDGES = 3_000
_MAX_SKETCH_EDGES = 50_000  # which take a second or two


def fit_at(
    network: Network, c: int, *, use_weights: bool, thin: bool, progress: OnProgress | None, **options: Any
) -> Fit:
    network = _as_fitted(network, use_weights, thin)
    if progress and (first := _preview_while_compiling(network, c, options["seed"])):
        progress(Progress(0.0, "", first))
    _wait_for_kernels(progress)
    return _with_memberships(fit(network, c, progress=progress, **options))


def scan(
    network: Network, *candidates: int, use_weights: bool, progress: OnProgress | None, **options: Any
) -> Scan:
    network = _as_fitted(network, use_weights, thin=False)
    c = min(candidates, default=None)
    if progress and (first := _preview_while_compiling(network, c, options["seed"])):
        progress(Progress(0.0, "", Scan({first.c: first})))
    _wait_for_kernels(progress)
    return select_c(network, candidates or None, progress=progress, **options)


def levels(
    network: Network, *, use_weights: bool, thin: bool, progress: OnProgress | None, **options: Any
) -> Levels:
    """On a first run, the earliest partial result is a `Sketch`, and not yet any levels."""

    def report(latest: Progress) -> None:
        if latest.partial:
            _with_memberships(latest.partial.default)
        if progress:
            progress(latest)

    network = _as_fitted(network, use_weights, thin)
    if progress and (first := _sketch_while_compiling(network, options["seed"])):
        progress(Progress(0.0, "", first))
    _wait_for_kernels(progress)
    found = find_levels(network, progress=progress and report, **options)
    _with_memberships(found.default)
    return found


def weigh_evidence(
    network: Network, *, use_weights: bool, thin: bool, seed: int, progress: OnProgress | None
) -> ChanceTest:
    _wait_for_kernels(progress)
    return chance_test(_as_fitted(network, use_weights, thin), seed, progress=progress)


def follow_fit(
    network: Network, earlier: Fit, *, use_weights: bool, thin: bool, progress: OnProgress | None, **_: Any
) -> Fit:
    _wait_for_kernels(progress)
    return _with_memberships(follow(earlier, _as_fitted(network, use_weights, thin)))


def follow_levels(
    network: Network,
    earlier: Levels,
    *,
    use_weights: bool,
    thin: bool,
    seed: int,
    progress: OnProgress | None,
) -> Levels:
    """Each level follows the edit, and the evidence is weighed again."""
    _wait_for_kernels(progress)
    network = _as_fitted(network, use_weights, thin)
    fits = tuple(follow(each, network, is_level=True) for each in earlier.fits)
    followed = replace(earlier, fits=fits, default=fits[earlier.fits.index(earlier.default)])

    def report(latest: Progress) -> None:
        if progress:
            progress(replace(latest, partial=followed))

    report(Progress(0.5, ""))
    test = chance_test(network, seed, progress=report)
    return replace(followed, evidence=test.verdict, chance_test=test, close_second=None)


def _as_fitted(network: Network, use_weights: bool, thin: bool) -> Network:
    if not use_weights:
        return network.without_weights()
    return thinned(network) if thin else network


def _with_memberships(found: Fit) -> Fit:
    found.membership_probability()  # the fit keeps it, so the page need not work it out
    return found


def _wait_for_kernels(progress: OnProgress | None) -> None:
    """With nobody to report to, the search compiles what it needs as it goes."""
    if progress:
        compilation.wait_until_compiled(progress)


def _preview_while_compiling(network: Network, c: int | None, seed: int) -> Fit | None:
    if network.n_edges > _MAX_PREVIEW_EDGES:
        return None if c else _sketch_while_compiling(network, seed)
    return None if compilation.is_compiled() else preview(network, c, seed)


def _sketch_while_compiling(network: Network, seed: int) -> Fit | None:
    return None if compilation.is_compiled() or network.n_edges > _MAX_SKETCH_EDGES else sketch(network, seed)

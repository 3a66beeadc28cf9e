"""The model's searches, as jobs with progress and Cancel. Each slot holds one job of a user's."""

from typing import Any

from spaem_core.analysis.settings import Settings
from spaem_core.model import compilation
from spaem_core.model.fit import Fit
from spaem_core.model.levels.evidence import evidence
from spaem_core.model.levels.levels import Evidence, Levels
from spaem_core.model.levels.search import find_levels
from spaem_core.model.preview import preview
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.scan import Scan, select_c
from spaem_core.model.search import fit
from spaem_core.network import Network
from spaem_core.ui.state.background import Outcome, in_background, job_size, work_ahead

_MAX_PREVIEW_EDGES = 3_000


def fit_options(network: Network, settings: Settings) -> dict[str, Any]:
    """All that a fit depends on, besides the network and c."""
    return {
        **evidence_options(network, settings),
        "weights_are_counts": settings.weights_are_counts and settings.use_weights and network.is_weighted,
        "restarts": settings.restarts,
        "search": settings.search,
    }


def evidence_options(network: Network, settings: Settings) -> dict[str, Any]:
    return {"use_weights": settings.use_weights and network.is_weighted, "seed": settings.seed}


def fit_job(slot: str, network: Network, c: int, settings: Settings) -> Outcome[Fit]:
    options = fit_options(network, settings)
    return in_background(slot, "Fitting", _fit, network, c, size=job_size(network), **options)


def scan_job(slot: str, network: Network, settings: Settings) -> Outcome[Scan]:
    options, size = fit_options(network, settings), job_size(network)
    return in_background(slot, "Choosing c", _scan, network, size=size, **options)


def levels_job(slot: str, network: Network, settings: Settings) -> Outcome[Levels]:
    options, size = fit_options(network, settings), job_size(network)
    return in_background(slot, "Finding communities", _levels, network, size=size, **options)


def evidence_job(slot: str, network: Network, settings: Settings) -> Outcome[Evidence]:
    options, size = evidence_options(network, settings), job_size(network)
    return in_background(slot, "Testing against chance", _evidence, network, size=size, **options)


def scan_ahead(network: Network) -> Scan:
    """Run the scan that the default settings will ask for."""
    return work_ahead(_scan, network, **fit_options(network, Settings()))


def _fit(network: Network, c: int, *, use_weights: bool, progress: OnProgress, **options: Any) -> Fit:
    network = network if use_weights else network.without_weights()
    if first := _preview_while_compiling(network, c, options["seed"]):
        progress(Progress(0.0, "", first))
    compilation.wait_until_compiled(progress)
    found = fit(network, c, progress=progress, **options)
    found.membership_probability()  # the fit keeps it, so the page need not work it out
    return found


def _scan(network: Network, *, use_weights: bool, progress: OnProgress, **options: Any) -> Scan:
    network = network if use_weights else network.without_weights()
    if first := _preview_while_compiling(network, None, options["seed"]):
        progress(Progress(0.0, "", Scan({first.c: first})))
    compilation.wait_until_compiled(progress)
    return select_c(network, progress=progress, **options)


def _levels(network: Network, *, use_weights: bool, progress: OnProgress, **options: Any) -> Levels:
    def report(latest: Progress) -> None:
        if latest.partial:
            latest.partial.default.membership_probability()
        progress(latest)

    compilation.wait_until_compiled(progress)
    levels = find_levels(network if use_weights else network.without_weights(), progress=report, **options)
    levels.default.membership_probability()
    return levels


def _evidence(network: Network, *, use_weights: bool, seed: int, progress: OnProgress) -> Evidence:
    compilation.wait_until_compiled(progress)
    return evidence(network if use_weights else network.without_weights(), seed, progress=progress)


def _preview_while_compiling(network: Network, c: int | None, seed: int) -> Fit | None:
    if compilation.is_compiled() or network.n_edges > _MAX_PREVIEW_EDGES:
        return None
    return preview(network, c, seed)

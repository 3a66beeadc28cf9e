"""From the sidebar's choices to the analysis that every page shows."""

from dataclasses import replace

import streamlit as st

from spaem_core.analysis.look import Look
from spaem_core.analysis.palette import NO_COMMUNITY
from spaem_core.analysis.presets import withholds
from spaem_core.analysis.proposed_names import proposed_names
from spaem_core.analysis.settings import Settings
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.positions import layout
from spaem_core.model.fit import Fit
from spaem_core.model.levels.levels import Evidence, Levels
from spaem_core.model.options import epsilon_for
from spaem_core.model.scan import Scan
from spaem_core.model.search import fit
from spaem_core.network import Floats, Network
from spaem_core.server.cache import remembered
from spaem_core.server.jobs import Size
from spaem_core.ui.state.background import Outcome, in_background, job_size, release
from spaem_core.ui.state.held import held_result, is_held
from spaem_core.ui.state.looks import as_shown, look_for
from spaem_core.ui.state.placed import Placed
from spaem_core.ui.state.searches import (
    evidence_job,
    evidence_options,
    fit_job,
    fit_options,
    levels_job,
    scan_job,
)
from spaem_core.ui.state.session import session

_UNDIVIDED = Look((NO_COMMUNITY,), ("All nodes",))


def require_analysis() -> LaidOut:
    """The analysis on screen. The page ends here until the current network has one."""
    analysis = session().view.analysis
    if analysis is None:
        st.info("The communities will appear here as soon as there is a first result.")
        st.stop()
    return analysis


def current_scan() -> Scan | None:
    """The scan over c, as far as it has got. Unless it is behind the analysis, its progress shows here."""
    state = session()
    with st.container(gap=None):
        if state.work.settings.c is None and (watch := state.watches.get("fit")):
            return watch.kept if watch.cancelled else watch.job.result
        return scan_job("scan", state.work.to_fit, state.work.settings).value


def current_levels() -> Levels | None:
    """Like `current_scan`, for the levels."""
    state = session()
    network, settings = state.work.to_fit, state.work.settings
    with st.container(gap=None):
        if known := _known_levels(network, settings):
            return known
        return None if "levels" in state.watches else levels_job("page_levels", network, settings).value


def refresh_analysis() -> None:
    """Start what the settings ask for, and meanwhile keep the last result for this network on screen."""
    work, view = session().work, session().view
    network, settings = work.to_fit, work.settings
    _release_stale_searches(network, settings)
    if held := is_held(work):
        release("levels")
    placed = held_result(work) if held else _computed_result(network, settings)
    view.is_current = bool(placed and placed.is_final)
    if placed and view.is_current and not (held or placed.evidence):
        placed = replace(placed, evidence=_evidence(network, settings))
    else:
        release("evidence")
    view.placed = placed or view.placed
    if view.placed:
        _show(view.placed, is_numbered=held)


def _show(placed: Placed, *, is_numbered: bool) -> None:
    work, view = session().work, session().view
    overlaps = {name: getattr(work.settings, name) for name in ("rule", "threshold", "certainty")}
    settings = replace(placed.settings, **overlaps)
    is_withheld = placed.fit.c == 1 and withholds(settings, placed.evidence)
    look = _UNDIVIDED if is_withheld else look_for(placed, is_numbered=is_numbered)
    parts = work.network, settings, placed.fit, look, placed.levels, placed.evidence
    if view.assembled_from != parts:
        view.analysis = remembered(_assemble, work.title, placed.positions, *parts)
        view.assembled_from = parts


def _assemble(
    title: str,
    positions: Floats,
    network: Network,
    settings: Settings,
    found: Fit,
    look: Look,
    levels: Levels | None,
    evidence: Evidence | None,
) -> LaidOut:
    if look.moved:
        positions = positions.copy()
        for node, x, y in look.moved:
            positions[node] = x, y
    result = as_shown(found, look)
    names = look.names_over(remembered(proposed_names, network, result))
    return LaidOut(
        title, network, settings, result, names, look.colours, positions, levels=levels, evidence=evidence
    )


def _computed_result(network: Network, settings: Settings) -> Placed | None:
    levels = _levels(network, settings)
    found = _fit(network, settings, levels)
    on_screen = session().view.placed
    if not found.value:
        return None
    # A scan starts at c = 1, which would read as a finding that there are no communities.
    if not found.is_final and (found.value.c == 1 or (on_screen and on_screen.is_final)):
        return None
    family = levels.value.fits if levels.value and found.value in levels.value.fits else ()
    # Large jobs queue, and this one must not wait behind the search whose first result it shows.
    size: Size = "small" if job_size(network) == "small" else "patient"
    positions = in_background("layout", "Placing the nodes", layout, found.value, family, size=size).value
    if positions is None:
        return None
    known = levels.value if levels.is_final or family else None
    return Placed(settings, found.value, positions, found.is_final, known, known.evidence if known else None)


def _fit(network: Network, settings: Settings, levels: Outcome[Levels]) -> Outcome[Fit]:
    if settings.c:
        return fit_job("fit", network, settings.c, settings)
    if not settings.level:
        scan = scan_job("fit", network, settings)
        epsilon = epsilon_for(network, settings.precision)
        return Outcome(remembered(Scan.best, scan.value, epsilon) if scan.value else None, scan.is_final)
    release("fit")
    if not levels.value:
        return Outcome(None)
    if withholds(settings, levels.value.evidence):
        return Outcome(remembered(fit, levels.value.default.network, 1, restarts=1), levels.is_final)
    return Outcome(levels.value.at(settings.level), levels.is_final)


def _levels(network: Network, settings: Settings) -> Outcome[Levels]:
    """Those already known, or else a search for them if the settings show a level."""
    known = _known_levels(network, settings)
    if known or not settings.level:
        release("levels")
        return Outcome(known, is_final=known is not None)
    return levels_job("levels", network, settings)


def _known_levels(network: Network, settings: Settings) -> Levels | None:
    """Those behind the result on screen, which may have come in a saved analysis."""
    placed = session().view.placed
    if placed and placed.is_final and fit_options(network, placed.settings) == fit_options(network, settings):
        return placed.levels
    return None


def _evidence(network: Network, settings: Settings) -> Evidence | None:
    placed, options = session().view.placed, evidence_options(network, settings)
    if placed and placed.evidence and evidence_options(network, placed.settings) == options:
        return placed.evidence
    if "levels" in session().watches:
        return None  # it comes with them
    return evidence_job("evidence", network, settings).value


def _release_stale_searches(network: Network, settings: Settings) -> None:
    """Stop those that Choose c started under other settings."""
    view, options = session().view, fit_options(network, settings)
    if options != view.scan_options:
        release("scan")
        release("page_levels")
    view.scan_options = options

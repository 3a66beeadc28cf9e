"""Keeping the analysis on screen up to date. `analyse` decides; this runs it without waiting."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from spaem_core.analysis import searches
from spaem_core.analysis.analyse import Found, Runner, analyse
from spaem_core.analysis.look import Look
from spaem_core.analysis.palette import NO_COMMUNITY
from spaem_core.analysis.proposed_names import proposed_names
from spaem_core.analysis.result import Analysis
from spaem_core.drawing.layout.carried import carried_positions
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.layout.positions import layout
from spaem_core.export.provenance import Anchor, Provenance
from spaem_core.model.fit import Fit
from spaem_core.model.levels.levels import Levels
from spaem_core.model.scan import Scan
from spaem_core.network import Floats, Network
from spaem_core.server.cache import remembered
from spaem_core.ui.navigation import EndOfPage
from spaem_core.ui.state.background import ANALYSIS_SLOTS, analysis_jobs, in_background, job_size, release
from spaem_core.ui.state.looks import as_shown
from spaem_core.ui.state.session import session
from spaem_core.ui.state.view import Result
from spaem_core.ui.state.work import Work

_UNDIVIDED = Look((NO_COMMUNITY,), ("All nodes",))
_LABELS: dict[Callable[..., Any], str] = {
    searches.fit_at: "Fitting",
    searches.scan: "Choosing c",
    searches.levels: "Finding communities",
    searches.weigh_evidence: "Testing against chance",
    searches.follow_fit: "Following the edit",
    searches.follow_levels: "Following the edit",
}


class _NotReady(Exception):
    """A search has nothing to show yet."""


@dataclass
class _Jobs(Runner):
    """Runs each search as a job with progress and Cancel, and answers with the best that it has so far."""

    prefix: str = ANALYSIS_SLOTS
    slots: set[str] = field(default_factory=set)
    is_final: bool = True
    has_extras: bool = True

    def needed(self, step: Callable[..., Found], network: Network, *args: Any, **options: Any) -> Found:
        if not self.is_final:  # what follows from a provisional result would only be started again
            raise _NotReady
        found, self.is_final = self._ask(step, network, *args, **options)
        if found is None:
            raise _NotReady
        return found

    def extra(self, step: Callable[..., Found], network: Network, *args: Any, **options: Any) -> Found | None:
        found, is_final = self._ask(step, network, *args, **options) if self.is_final else (None, False)
        self.has_extras &= is_final
        return found if is_final else None

    def _ask(
        self, step: Callable[..., Any], network: Network, *args: Any, **options: Any
    ) -> tuple[Any, bool]:
        slot = f"{self.prefix}{step.__name__}"
        while slot in self.slots:  # the networks before and after the edits may need the same search
            slot += "+"
        self.slots.add(slot)
        outcome = in_background(slot, _LABELS[step], step, network, *args, size=job_size(network), **options)
        return outcome.value, outcome.is_final


def refresh_analysis() -> None:
    """Start what the work asks for, and meanwhile keep the last result for this network on screen."""
    state, jobs = session(), _Jobs()
    work, view = state.work, state.view
    if view.settled_for is work:
        return
    view.is_current = False
    with suppress(_NotReady):
        found = _analyse(work, jobs)
        # A scan starts at c = 1, which would read as a finding that there are no communities.
        if jobs.is_final or not (found.fit.c == 1 or (view.result and view.result.is_final)):
            view.result = Result(found, _positions(work, found, jobs), work.searched_steps, jobs.is_final)
            view.is_current = jobs.is_final
    for slot in analysis_jobs().keys() - jobs.slots:
        release(slot)
    if view.result:
        _show(view.result)
    view.settled_for = state.work if view.is_current and jobs.has_extras else None


def require_analysis() -> LaidOut:
    """The analysis on screen. The page ends here until the current network has one."""
    analysis = session().view.analysis
    if analysis is None:
        st.info("The communities will appear here as soon as there is a first result.")
        raise EndOfPage
    return analysis


def current_scan() -> Scan | None:
    """The scan over c of the network on screen, as far as it has got."""
    work = session().work
    with st.container(gap=None), suppress(_NotReady):
        return _Jobs(prefix="page ").needed(
            searches.scan, work.to_fit, **work.settings.options("scan", work.to_fit)
        )
    return None


def current_levels() -> Levels | None:
    """The levels that choosing one would show."""
    work = session().work
    with st.container(gap=None), suppress(_NotReady):
        asked = replace(work, settings=work.settings.at_level(work.settings.level or "default"))
        return _analyse(asked, _Jobs(prefix="levels page ")).levels
    return None


def _analyse(work: Work, jobs: _Jobs) -> Analysis:
    searched = analyse(work.searched, work.settings, work.stored_for(work.searched), run=jobs)
    if work.searched is work.to_fit:
        return searched
    stored = work.stored_for(work.to_fit, followed_from=searched.fit)
    return analyse(
        work.to_fit, work.settings, replace(stored, settings=work.settings) if stored else searched, run=jobs
    )


def _positions(work: Work, found: Analysis, jobs: _Jobs) -> Floats:
    """Of the nodes before any edits that were followed, so that an edit moves none of them."""
    root = found.followed_from or found
    if stored := next((each for each in work.stored if each.fit is root.fit), None):
        return stored.positions
    jobs.slots.add(slot := f"{ANALYSIS_SLOTS}layout")
    # Large jobs queue, and this one must not wait behind the search whose first result it shows.
    is_small = job_size(root.network) == "small"
    outcome = in_background(
        slot, "Placing the nodes", layout, root.fit, root.family, size="small" if is_small else "patient"
    )
    if outcome.value is None:
        raise _NotReady
    return outcome.value


def _show(result: Result) -> None:
    entry, found = session().entry, result.analysis
    work, view = entry.work, entry.view
    if view.picked_on not in (None, found.fit):
        view.picks, view.picked_on = {}, None
    if view.is_current:
        view.picked_on = found.fit
    root = found.followed_from or found
    look = _UNDIVIDED if found.is_withheld else work.looks.of(root.fit, root.family)
    # Colours handed down through provisional results would depend on how fast the machine is.
    if result.is_final and not found.is_withheld:
        entry.work = replace(work, looks=work.looks.after_showing(root.fit, look))  # no change to undo

    def shown(analysis: Analysis, network: Network, positions: Floats, earlier: LaidOut | None) -> LaidOut:
        parts: dict[str, Any] = analysis.parts() | {
            "title": work.title,
            "network": network,
            "followed_from": earlier,
        }
        parts["settings"] = replace(analysis.settings, **work.settings.overlaps())
        return remembered(_with_look, look, positions, **parts)

    before, positions = None, remembered(_dragged, result.positions, look.moved)
    if found.followed_from:
        before = Anchor(result.searched_steps, shown(root, root.network, positions, None))
        positions = remembered(carried_positions, found.network, root.network, positions)
    view.analysis, view.look = (
        shown(found, work.network, positions, before.analysis if before else None),
        look,
    )
    view.provenance = Provenance(
        work.source.title,
        work.unfiltered,
        work.steps,
        work.styling,
        look.given_names,
        before,
        work.whole_shown,
        work.stored_is_reproducible or not any(each.fit is root.fit for each in work.stored),
    )
    if view.is_current:
        entry.copy.last_final = work.source, view.analysis, view.provenance


def _dragged(positions: Floats, moved: tuple[tuple[int, float, float], ...]) -> Floats:
    positions = positions.copy() if moved else positions
    for node, x, y in moved:
        positions[node] = x, y
    return positions


def _with_look(look: Look, positions: Floats, *, network: Network, fit: Fit, **parts: Any) -> LaidOut:
    fit = as_shown(fit, look)
    parts |= {"names": look.names_over(remembered(proposed_names, network, fit)), "colours": look.colours}
    return LaidOut(network=network, fit=fit, positions=positions, **parts)

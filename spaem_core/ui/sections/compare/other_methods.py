"""The sections of Compare that set SPAEM against other methods."""

import pandas as pd
import streamlit as st

from spaem_core.analysis.settings import Settings
from spaem_core.drawing.charts.comparison import shares_beside_q
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.scenes.panels import Panel, method_panel, spaem_panel
from spaem_core.drawing.scenes.planted_panels import two_sided_panels
from spaem_core.evaluation.agreement import Groups
from spaem_core.evaluation.comparison import (
    Run,
    divided_nodes,
    is_wall_time,
    run_method,
    run_methods,
    summary,
)
from spaem_core.evaluation.methods import METHODS, mixture
from spaem_core.evaluation.trial import run_trial
from spaem_core.model.fit import Fit
from spaem_core.model.progress import OnProgress
from spaem_core.reports.markdown import plain
from spaem_core.server.cache import remembered
from spaem_core.ui.sections.compare.known_groups import chosen_groups
from spaem_core.ui.state.background import in_background, job_size, work_ahead
from spaem_core.ui.state.results import require_analysis
from spaem_core.ui.widgets.chart import show_chart
from spaem_core.ui.widgets.linked import linked_choice
from spaem_core.ui.widgets.panels import show_panels

_SLOT = "compare"  # one for all sections, so that leaving one stops its work
_MAX_PANEL_NODES, _MAX_PANEL_EDGES = 5_000, 25_000  # the page draws the network once for each method
_MAX_SIDE_BY_SIDE = 120  # nodes; a larger network needs the whole width of the page
_FIRST_DRAWN = "louvain"  # the one that most people know
_FORMATS = {"Modularity": "{:.3f}", "NMI": "{:.2f}", "Seconds": "{:.3f}"}


def methods_section() -> None:
    analysis = require_analysis()
    arguments, size = _arguments(analysis.fit, analysis.settings), job_size(analysis.network)
    runs = in_background(_SLOT, "Running the other methods", run_methods, *arguments, size=size).value or {}
    title, known = chosen_groups(analysis.network)
    with st.container(key="methods", gap="xsmall"):
        st.table(remembered(_summary_text, analysis, runs, known), hide_index=True, border="horizontal")
        agreement = f"NMI is the agreement with the known “{plain(title)}”. " if known else ""
        pieces = "“Groups” counts the small separate pieces too. " * bool(analysis.small_pieces.any())
        st.caption(
            f"{pieces}Modularity is how many more edges stay in a group than chance would give. "
            f"{agreement}“Differ” counts the nodes that a method places differently from SPAEM, or leaves "
            f"out. Seconds are {'by the clock' if is_wall_time() else 'those of one processor'}."
        )
        if _can_draw(analysis):
            _pictures(analysis, runs)


def _pictures(analysis: LaidOut, runs: dict[str, Run]) -> None:
    """One method or all of them, with SPAEM for reference."""
    titles = {key: METHODS[key].title for key in (_FIRST_DRAWN, *METHODS)}
    shown = linked_choice("Method", "method", {**titles, "all": "All"})
    keys = list(METHODS) if shown == "all" else [shown]
    panels = [remembered(method_panel, analysis, key, runs.get(key)) for key in keys]
    idea = "" if shown == "all" else METHODS[shown].idea
    st.caption(f"{idea} Boxes mark the nodes that differ.")
    if analysis.network.n_nodes <= _MAX_SIDE_BY_SIDE:
        show_panels([remembered(spaem_panel, analysis), *panels], "methods", 400)
    else:
        show_panels([*panels, remembered(spaem_panel, analysis)], "methods", 600, across=1)


def _summary_text(analysis: LaidOut, runs: dict[str, Run], known: Groups | None) -> pd.DataFrame:
    table = summary(analysis.fit, analysis.cover, runs, known)
    for column in table.select_dtypes("number"):
        table[column] = table[column].map(_FORMATS.get(column, "{:,.0f}").format, na_action="ignore")
    return table.drop(columns=[] if table["Note"].any() else "Note").astype(object).fillna("")


def compare_ahead(result: Fit) -> None:
    work_ahead(run_methods, *_arguments(result, Settings()))


def _arguments(result: Fit, settings: Settings) -> tuple[object, ...]:
    return result.network, result.c, settings.seed, settings.restarts, settings.search


def shares_section() -> None:
    analysis = require_analysis()
    network, c = analysis.fit.network, analysis.fit.c
    st.markdown(
        "SPAEM's share is the part of a node's edges that a community is credited with. The mixture model's "
        "q is the chance that the whole node belongs to it, so q is often near 1 even where edges divide."
    )
    arguments = "mixture", network, c, analysis.settings.seed
    run = in_background(_SLOT, "Mixture model", run_method, *arguments, size=job_size(network)).value
    if not run:
        return
    if not run.grouping:
        st.info(plain(run.refusal))
        return
    divided = remembered(divided_nodes, analysis.fit, run.grouping)
    if divided.empty:
        st.info("Neither model divides any node here.")
    else:
        show_chart(remembered(shares_beside_q, divided), "divided", "Share and q of the most divided nodes")
    if _can_draw(analysis):
        panels = [remembered(spaem_panel, analysis), remembered(method_panel, analysis, "mixture", run)]
        show_panels(panels, "shares", 340)


def two_sided_section() -> None:
    st.markdown(
        "In this made-up network nearly every edge joins the top row to the bottom one. The mixture model "
        "finds the rows, whose nodes link alike but not to each other: a pattern, and no community. "
        "SPAEM looks only for communities, so it cuts across the rows."
    )
    if panels := in_background(_SLOT, "Fitting both models", _two_sided).value:
        show_panels(panels, "two_sided", 440)


def _two_sided(progress: OnProgress) -> list[Panel]:
    trial = run_trial("two-sided", {}, 0, progress)
    return two_sided_panels(trial, mixture.find_groups(trial.truth.network, 2, 0, progress))


def _can_draw(analysis: LaidOut) -> bool:
    network = analysis.network
    if not (can := network.n_nodes <= _MAX_PANEL_NODES and network.n_edges <= _MAX_PANEL_EDGES):
        st.caption("This network is too large to draw side by side; the figures cover every node.")
    return can

"""The flow diagram, from level to level or from c to c, and the nodes of the band that is picked."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import streamlit as st

from spaem_core.analysis.domains import OneOf
from spaem_core.analysis.look import Look
from spaem_core.analysis.proposed_names import proposed_names
from spaem_core.analysis.result import Analysis
from spaem_core.drawing.charts.flow import Band, Flow, flow_html, flow_of, narrowed
from spaem_core.export.tables import to_csv
from spaem_core.model.fit import Fit
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.scan import Scan
from spaem_core.reports.markdown import plain
from spaem_core.reports.summary import count_of_communities, level_counts, level_labels
from spaem_core.server.cache import remembered, token
from spaem_core.ui.state.background import in_background, job_size
from spaem_core.ui.state.editing import adopt_c
from spaem_core.ui.state.looks import as_shown
from spaem_core.ui.state.results import current_levels
from spaem_core.ui.state.session import session, use_level
from spaem_core.ui.widgets.components import component, last_event
from spaem_core.ui.widgets.controlled import controlled, controlled_choice
from spaem_core.ui.widgets.downloads import download_button
from spaem_core.ui.widgets.linked import page_choice

_BY_LEVEL, _BY_C = "levels", "c"
_KINDS = {_BY_LEVEL: "Level to level", _BY_C: "c to c"}
_ALL = -1  # in place of a community
_MOST_COLUMNS = 5
_ROOMY, _LEGIBLE = 8, 40  # communities in the first column


@dataclass(frozen=True)
class _Series:
    """The fits that a diagram shows."""

    title: str
    fits: tuple[Fit, ...]
    names: tuple[str, ...]
    nearest: int  # the one that is most like the fit on screen
    is_in_use: bool  # whether that one is on screen
    choices: tuple[Callable[[], None], ...]  # what puts each on screen


def splits_section(heading: Callable[..., object], scan: Scan | None) -> None:
    analysis = session().view.analysis
    if analysis is None:
        return
    usual = _BY_LEVEL if analysis.level or analysis.is_withheld else _BY_C
    kind, choose = page_choice("steps", OneOf(_KINDS), usual)
    top = st.container(horizontal=True, vertical_alignment="center")
    series = _levels(analysis) if kind == _BY_LEVEL else scan and _counts(analysis, scan)
    with top:
        heading(series.title if series else "How the communities split", anchor=False, width="stretch")
        st.segmented_control(
            "Steps",
            list(_KINDS),
            format_func=_KINDS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **controlled("flow_kind", kind, choose, "default"),
        )
    if kind == _BY_LEVEL and analysis.is_withheld:
        st.info("A random network splits just as well as this one. Explore can show the split anyway.")
    elif series and len(series.fits) > 1:
        _diagram(analysis, series)
    elif series and kind == _BY_LEVEL:
        st.info(
            f"Only one scale stands out in this network. “{_KINDS[_BY_C]}” shows how it splits as c rises."
        )


def _levels(analysis: Analysis) -> _Series | None:
    if not (levels := current_levels()):
        return None
    *coarser, finest = level_counts(levels).values()
    title = f"The groups stand out at one level, with {count_of_communities(finest)}"
    if coarser:
        counts = ", ".join(f"{count:,}" for count in coarser)
        title = f"The groups stand out at {len(levels.fits)} levels: {counts} and {finest:,} communities"
    if levels.evidence == "none":
        title = "These levels are no better than chance"
    nearest = levels.names.index(analysis.level) if analysis.level else _nearest(levels.fits, analysis)
    choices = tuple(partial(use_level, name) for name in levels.names)
    names = tuple(level_labels(levels).values())
    return _Series(title, levels.fits, names, nearest, analysis.level is not None, choices)


def _counts(analysis: Analysis, scan: Scan) -> _Series:
    tried = tuple(scan.fits.values())
    first = max(min(_nearest(tried, analysis) - _MOST_COLUMNS // 2, len(tried) - _MOST_COLUMNS), 0)
    fits = tried[first : first + _MOST_COLUMNS]
    nearest = _nearest(fits, analysis)
    return _Series(
        f"How the communities split from c = {fits[0].c:,} to c = {fits[-1].c:,}",
        fits,
        tuple(f"c = {each.c:,}" for each in fits),
        nearest,
        fits[nearest].c == analysis.fit.c and not (analysis.level or analysis.is_withheld),
        tuple(partial(adopt_c, each.c) for each in fits),
    )


def _nearest(fits: tuple[Fit, ...], analysis: Analysis) -> int:
    return min(range(len(fits)), key=lambda at: abs(fits[at].c - analysis.fit.c))


def _diagram(analysis: Analysis, series: _Series) -> None:
    view, fits = session().view, series.fits
    if not (view.result and view.look):
        return
    shown = view.result.analysis.fit
    if series.is_in_use:
        fits = (*fits[: series.nearest], shown, *fits[series.nearest + 1 :])
    looks = session().work.looks.around(fits, series.nearest, (shown, view.look))
    current = series.nearest if series.is_in_use else None
    arguments = analysis, fits, looks, series.names, current
    flow = in_background(
        "flow", "Following the nodes", _flow, *arguments, size=job_size(analysis.network)
    ).value
    if flow is None:
        return
    flow = _followed(flow, analysis)
    band = view.picks.get("band", ())
    picked = " ".join(map(str, band))
    html = remembered(flow_html, flow)
    if f'data-band="{picked}"' not in html:  # a link may name any
        picked = ""

    def clicked() -> None:
        event = last_event("flow", "pick")
        if event and event["token"] == token(flow):
            view.pick("band", *map(int, (event.get("band") or "").split()))
            if event.get("column"):
                series.choices[int(event["column"])]()

    picture, side = st.columns([11, 4])
    with picture:
        data = {"token": token(flow), "html": html, "picked": picked or None}
        component("flow")(key="flow", data=data, on_pick_change=clicked)
    with side:
        _nodes(flow, Band(*band) if picked else None)


def _followed(flow: Flow, analysis: Analysis) -> Flow:
    """The whole flow or, where that is crowded, the part of it that the user picks."""
    labels, names = flow.labels[0], flow.columns[0].names
    sizes = np.bincount(labels[labels >= 0])
    largest = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)].tolist()
    row, community = st.container(horizontal=True, vertical_alignment="center"), _ALL
    if len(largest) > _ROOMY:
        view, options = session().view, [_ALL, *largest]
        usual = options[len(largest) > _LEGIBLE]
        community = next((each for each in view.picks.get("follow", ()) if each in options), usual)
        row.selectbox(
            "Community to follow",
            format_func=lambda each: "All communities" if each == _ALL else f"Only {names[each]}",
            label_visibility="collapsed",
            width=260,
            **controlled_choice(f"followed_{token(flow)}", options, community, partial(view.pick, "follow")),
        )
    if community != _ALL:
        note = "Bars count only the nodes that start in this one."
    else:
        note = "Small pieces that are always apart are left out." if analysis.small_pieces.any() else ""
    row.caption(f"A band is the nodes that go from one community to the next. {note}", width="stretch")
    return flow if community == _ALL else remembered(narrowed, flow, community)


def _nodes(flow: Flow, band: Band | None) -> None:
    if band is None:
        st.markdown(
            "**Click a band** to see its nodes.\n\n"
            "**Click a count at a fork** to see the nodes that overlap where that community splits.\n\n"
            "**Click a column's title** to use it."
        )
        return
    frame = remembered(Flow.table, flow, band)
    st.markdown(f"**{plain(flow.sentence(band))}**")
    st.dataframe(frame, hide_index=True, height=min(330, 36 + 35 * len(frame)), alt="The nodes of this band")
    download_button("Download these nodes", "-band.csv", to_csv, frame)


def _flow(
    analysis: Analysis,
    fits: tuple[Fit, ...],
    looks: tuple[Look, ...],
    titles: tuple[str, ...],
    current: int | None,
    progress: OnProgress,
) -> Flow:
    network, columns = analysis.network, list[Analysis]()
    for found, look, title in zip(fits, looks, titles, strict=True):
        progress(Progress(len(columns) / len(fits), title))
        result = as_shown(found, look)
        names = look.names_over(remembered(proposed_names, network, result))
        settings = analysis.settings.at_c(result.c)
        columns.append(Analysis(analysis.title, network, settings, result, names, look.colours))
    return flow_of(columns, titles, current)

"""The strip of active filters and edits, with what each removed. It is empty if there are none."""

import streamlit as st

from spaem_core.network import counted
from spaem_core.network.edits import EdgeEdit, Edit
from spaem_core.network.filters import WeightAtLeast, title_after
from spaem_core.network.steps import apply_steps
from spaem_core.network.weight_cut import density, offered_cut
from spaem_core.reports.changes import consequences_sentence, removed
from spaem_core.reports.evidence import thinning_sentence
from spaem_core.reports.markdown import plain
from spaem_core.server.cache import remembered
from spaem_core.server.internals import Container
from spaem_core.ui.sections.over_time.offer import PATH, offer_to_follow
from spaem_core.ui.sections.working.what_if import shown_consequences
from spaem_core.ui.state.editing import back_to_whole, drop_steps, search_afresh, set_filter
from spaem_core.ui.state.periods import all_periods
from spaem_core.ui.state.session import session
from spaem_core.ui.state.work import Work

_MOST_EDITS_LISTED = 4
_LONGEST_LABEL = 48


def changes_strip() -> None:
    """Over the graph. It also says what the edits changed, and what is done about a dense network."""
    work = session().work
    with _strip():
        _way_back(work)
        _steps(work)
        _consequences(work)
        _weak_edges(work)
        offer_to_follow(work)


def strip_outside_explore(path: str) -> None:
    """Other pages show the same network, and so does Explore while it has no result yet."""
    state = session()
    is_shown_by_page = path == "" and state.view.analysis
    shows_all_periods = path == PATH and all_periods(state.work) is not state.work
    with st.container(key="page_strip"):
        if state.work.steps and path != "benchmarks" and not (is_shown_by_page or shows_all_periods):
            with _strip():
                _way_back(state.work)
                _steps(state.work)


def _strip() -> Container:
    return st.container(key="strip", horizontal=True, vertical_alignment="center", gap="xsmall")


def _way_back(work: Work) -> None:
    if not (count := work.first_own_step):
        return
    whole, part = work.after(count - 1), work.after(count)
    earlier = [step.describe() for step in work.steps[: count - 1]]
    st.button(
        "Back to the whole" if title_after("", work.steps[: count - 1]) == "" else "Back",
        icon=":material/arrow_back:",
        on_click=back_to_whole,
    )
    after = f", after: {plain('; '.join(map(_short, earlier)))}" if earlier else ""
    size = f"{part.n_nodes:,} of {counted(whole.n_nodes, 'node')}"
    st.markdown(f"**{plain(_short(work.steps[count - 1].describe()))}**: {size}{after}", width="content")


def _steps(work: Work) -> None:
    places = range(work.first_own_step, len(work.steps))
    edits = [place for place in places if isinstance(work.steps[place], Edit)]
    folded = edits[: 1 - _MOST_EDITS_LISTED] if len(edits) > _MOST_EDITS_LISTED else []
    for place in places:
        step = work.steps[place]
        if place not in folded:
            effect = removed(work.after(place), work.after(place + 1))
            effect = effect.removeprefix("−1 node, ") if place in edits else effect
            says_enough = isinstance(step, EdgeEdit) and effect in ("−1 edge", "+1 edge")
            _chip(plain(_short(step.describe())) + ("" if says_enough else f" :gray[{effect}]"), [place])
        elif place == folded[0]:
            listed = "; ".join(_short(work.steps[each].describe()) for each in folded)
            _chip(counted(len(folded), "earlier edit"), folded, plain(listed))


def _chip(label: str, places: list[int], tip: str | None = None) -> None:
    # The key holds the steps, so that a second click on a chip that has gone drops no other step.
    key = f"drop_{places[0]}_{hash(session().work.steps)}"
    icon = ":material/close:"
    st.button(label, key, tip, drop_steps, (places,), icon=icon, icon_position="right")


def _consequences(work: Work) -> None:
    state = session()
    analysis = state.view.analysis
    if not (analysis and state.view.is_current):
        return
    if found := shown_consequences(analysis):
        st.markdown(plain(consequences_sentence(analysis.network, found)), width="content")
        tip = "This fit climbed from the one before the edits. A new search may find other communities."
        st.button("Search afresh", help=tip, type="tertiary", on_click=search_afresh)
    elif work.steps and isinstance(work.steps[-1], Edit):
        st.caption("Searched afresh after the edits, so nothing is marked.", width="content")


def _weak_edges(work: Work) -> None:
    """Says that a dense network was thinned, or else offers to cut it."""
    state, network = session(), work.network
    if state.view.analysis and state.view.analysis.is_thinned:
        st.caption(thinning_sentence(state.view.analysis), width="content")
        return
    if work.steps or state.entry.declined_cut or (cut := remembered(offered_cut, network)) is None:
        return
    step = WeightAtLeast(cut)
    kept = remembered(apply_steps, network, (step,))
    st.markdown(
        f"{density(network):.0%} of all pairs are joined, so weak edges may blur the groups.", width="content"
    )
    st.button(
        f"Keep weights of {cut:g} or more ({kept.n_edges:,} of {counted(network.n_edges, 'edge')})",
        type="primary",
        on_click=set_filter,
        args=(step,),
    )
    st.button("Keep all", type="tertiary", on_click=setattr, args=(state.entry, "declined_cut", True))


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_LABEL else f"{text[: _LONGEST_LABEL - 1]}…"

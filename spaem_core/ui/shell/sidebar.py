"""The sidebar: which network, and how to fit it."""

from typing import Any

import streamlit as st

from spaem_core.analysis.settings import bounds
from spaem_core.model.levels.thinning import is_dense
from spaem_core.ui.sections.over_time import offer as over_time
from spaem_core.ui.shell.about import introduction
from spaem_core.ui.shell.method import method_controls, precision_slider, restarts_field
from spaem_core.ui.shell.network_list import kept_note, network_list
from spaem_core.ui.state.periods import all_periods, change_periods
from spaem_core.ui.state.session import change_settings, session
from spaem_core.ui.state.work import Work
from spaem_core.ui.uploads.upload_box import reading_notes, upload_box
from spaem_core.ui.widgets.controlled import controlled, controlled_choice, setting

_SEARCHES = {"guided": "Guided search", "random": "Random restarts (the paper's)"}


def show() -> None:
    with st.sidebar:
        introduction()
        network_list()
        upload_box()
        if session().page != over_time.PATH:  # a history finds its own number of communities
            method_controls()
        _weights()
        reading_notes()
        _advanced()
        _reliability()
        kept_note()


def _work() -> Work:
    """Over time shows all periods, also while Explore has one of them open."""
    return all_periods(session().work) if session().page == over_time.PATH else session().work


def _setting(name: str) -> dict[str, Any]:
    change = change_settings if _work() is session().work else change_periods
    return controlled(f"setting_{name}", getattr(_work().settings, name), lambda new: change(**{name: new}))


def _weights() -> None:
    network, settings = _work().network, _work().settings
    if network.is_weighted:
        st.toggle("Use edge weights", **_setting("use_weights"))
    if settings.level and settings.use_weights and is_dense(network):
        about = "Keeps each node's strongest edges, since together the many weak ones would hide the groups."
        st.toggle("Thin the dense network", help=about, **_setting("thin"))


def _advanced() -> None:
    state = session()
    advanced = st.expander("Advanced", key="advanced", on_change="rerun")
    if not advanced.open:
        return
    with advanced:
        if state.work.settings.level:
            precision_slider()  # only H depends on it
            restarts_field()
        st.number_input(
            "Seed", *bounds("seed"), help="The same seed always gives the same result.", **_setting("seed")
        )
        st.selectbox(
            "Search",
            format_func=_SEARCHES.__getitem__,
            help="Both fit the same model; random restarts often stop at a poorer fit.",
            **controlled_choice(
                "search",
                list(_SEARCHES),
                state.work.settings.search,
                lambda search: change_settings(search=search),
            ),
        )
        if state.work.network.is_weighted and state.work.settings.use_weights:
            st.toggle(
                "Weights are counts",
                help="Treat a weight of 3 as three separate edges when choosing c, which favours a larger c.",
                **setting("weights_are_counts"),
            )


def _reliability() -> None:
    state = session()
    if state.page == over_time.PATH or not (state.view.analysis and state.view.is_current):
        return
    result = state.view.analysis.fit
    if not result.converged:
        st.warning("The best fit had not converged when it was stopped, so its shares may still shift.")
    if state.view.analysis.route == "adopted":
        st.caption("This is the fit that the scan over c made. Type a c to search at that c alone.")
    likelihood = f"Log-likelihood −{-result.log_likelihood:,.1f}."
    # A level is what many searches agree on, so few of them need to have reached it exactly.
    if result.starts == 1 or state.view.analysis.level:
        st.caption(likelihood)
        return
    restarts, why = state.view.analysis.settings.restarts, ""
    if result.starts > restarts:
        why = f" The search added {result.starts - restarts} to your {restarts}, to be surer."
    elif result.starts < restarts:
        why = f" It made fewer than your {restarts}, to save time."
    st.caption(f"{result.starts_agreeing} of {result.starts} starts reached this fit.{why}  \n{likelihood}")

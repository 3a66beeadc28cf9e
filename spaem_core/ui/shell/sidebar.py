"""The sidebar: which network, and how to fit it."""

import streamlit as st

from spaem_core.formats.bundled import catalogue
from spaem_core.reports.markdown import plain
from spaem_core.server.cache import token
from spaem_core.ui.shell.method import method_controls, precision_slider
from spaem_core.ui.state.session import MAX_RESTARTS, MAX_SEED, change_settings, session
from spaem_core.ui.state.sources import open_work, use_dataset
from spaem_core.ui.uploads.upload_box import upload_box
from spaem_core.ui.widgets.controlled import controlled_choice, setting

_SEARCHES = {"guided": "Guided search", "random": "Random restarts (the paper's)"}


def show() -> None:
    with st.sidebar:
        _network()
        upload_box()
        method_controls()
        _weights()
        _advanced()
        _reliability()


def _network() -> None:
    state = session()
    titles = {name: dataset.title for name, dataset in catalogue().items()}
    own = state.own_work
    if own:
        # The browser knows an option by its text, so this one must differ from every bundled title.
        titles[f"own-{token(own.source)}"] = f"Yours: {own.source.title}"
    dataset = catalogue().get(state.work.source.dataset or "")

    def choose(name: str) -> None:
        if name in catalogue():
            use_dataset(name)
        elif state.own_work:
            state.notices.clear()
            open_work(state.own_work)

    with st.container(gap="xsmall"):
        st.selectbox(
            "Network",
            format_func=titles.__getitem__,
            **controlled_choice(
                "network", list(titles), state.work.source.dataset or list(titles)[-1], choose
            ),
        )
        if dataset:
            st.caption(f"{plain(dataset.description)} *{plain(dataset.credit)}*")


def _weights() -> None:
    if session().work.network.is_weighted:
        st.toggle("Use edge weights", help="When off, every edge counts the same.", **setting("use_weights"))


def _advanced() -> None:
    state = session()
    advanced = st.expander("Advanced", key="advanced", on_change="rerun")
    if not advanced.open:
        return
    with advanced:
        if state.work.settings.level:
            precision_slider()  # only H depends on it
        st.number_input(
            "Restarts",
            1,
            MAX_RESTARTS,
            help="The effort spent on the search: more starts make the best fit likelier to be found.",
            **setting("restarts"),
        )
        st.number_input(
            "Seed", 0, MAX_SEED, help="The same seed always gives the same result.", **setting("seed")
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
    if not (state.view.analysis and state.view.is_current):
        return
    result = state.view.analysis.fit
    if not result.converged:
        st.warning("The best fit had not converged when it was stopped, so its shares may still shift.")
    likelihood = f"Log-likelihood −{-result.log_likelihood:,.1f}."
    # A level is what many searches agree on, so few of them need to have reached it exactly.
    if result.starts == 1 or state.view.analysis.level:
        st.caption(likelihood)
        return
    st.caption(
        f"{result.starts_agreeing} of {result.starts} starts reached this fit.  \n{likelihood}",
        help="When few starts agree, a better fit may exist; more restarts look harder for it.",
    )

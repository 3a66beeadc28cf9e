"""What surrounds every page: the session, the styles, notices and the last line of defence."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from spaem_core.drawing.scenes.browser import web_file
from spaem_core.network import InputError
from spaem_core.reports.markdown import plain
from spaem_core.server.hosts import refuse_unknown_name
from spaem_core.server.internals import Container
from spaem_core.ui.navigation import EndOfPage
from spaem_core.ui.persistence import link
from spaem_core.ui.sections.working.toolbar import listen_for_undo_keys
from spaem_core.ui.shell.warm_up import prepare_process
from spaem_core.ui.state.background import turn_to_page
from spaem_core.ui.state.session import begin_run, session
from spaem_core.ui.widgets.components import WEB, load_graph_library

UNEXPECTED = "Something went wrong while drawing this page. Your network and settings are kept."

_log = logging.getLogger(__name__)
_ICON = (WEB / "icon.svg").read_text("utf-8")
_LOGO = (WEB / "logo.svg").read_text("utf-8")
_OWN_STYLES = "".join((WEB / name).read_text("utf-8") for name in ("app.css", "method.css", "working.css"))
_STYLES = f"<style>{web_file('legend.css')}{_OWN_STYLES}</style>"


def begin(page: str) -> Container:
    """Returns a place for what is sent to the browser and never shown."""
    st.set_page_config(page_icon=_ICON, layout="wide", initial_sidebar_state=290)
    if not (state := st.session_state.get("session")):
        refuse_unknown_name()
        state = link.begin_session(st.query_params.to_dict(), page)
        prepare_process()  # `streamlit run app.py` does not pass through `serve`
    begin_run(state)
    turn_to_page(page)
    st.logo(_LOGO, icon_image=_ICON, size="large")
    st.html(_STYLES)
    state.undo_stack.end_action()
    with (hidden := st.container(key="hidden")):
        load_graph_library()
        listen_for_undo_keys()
    return hidden


@contextmanager
def status_area() -> Iterator[None]:
    """A corner that floats over the page, so that progress never pushes the graph about."""
    with st.container(key="status", gap=None):
        top = st.container()
        yield
        if notices := session().notices:  # last, since reading a file may add one
            top.warning("  \n".join(map(plain, notices)))
            top.button("Dismiss", on_click=notices.clear)


@contextmanager
def errors_as_messages() -> Iterator[None]:
    try:
        yield
    except EndOfPage:
        pass
    except InputError as error:
        st.error(plain(str(error)))
    except Exception:
        _log.exception("A page failed")
        st.error(UNEXPECTED)

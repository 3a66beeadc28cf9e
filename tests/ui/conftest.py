"""The app's state, driven without a browser."""

import logging

import pytest
import streamlit as st

from spaem_core.ui.state import session as session_module
from spaem_core.ui.state.results import refresh_analysis
from spaem_core.ui.state.session import session
from spaem_core.ui.uploads.inbox import refresh_inbox
from spaem_core.ui.uploads.reading import refresh_source

# Without a page, Streamlit would warn at every look at the session.
logging.getLogger("streamlit.runtime.scriptrunner_utils.script_run_context").disabled = True


@pytest.fixture(autouse=True)
def _no_session_left():
    yield
    st.session_state.clear()
    vars(session_module._run).clear()


@pytest.fixture
def shown():
    """What the page shows once the action before it is over, and its jobs are done."""

    def finished_analysis():
        state = session()
        state.undo_stack.end_action()
        for _ in range(20):
            refresh_inbox()
            refresh_source()
            refresh_analysis()
            running = [job for job in state.jobs.values() if not job.done.is_set()]
            if state.view.settled_for is state.work and not (running or "read" in state.jobs):
                return state.view.analysis
            for job in running:
                job.done.wait()
        pytest.fail("The analysis never became final.")

    return finished_analysis


@pytest.fixture
def after(shown):
    def analysis_after(change, *arguments, **named):
        shown()
        change(*arguments, **named)
        return shown()

    return analysis_after

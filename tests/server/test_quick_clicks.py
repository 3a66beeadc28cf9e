from streamlit.runtime.state.safe_session_state import SafeSessionState
from streamlit.testing.v1 import AppTest

from spaem_core.server.internals import let_callbacks_finish


def page_whose_callback_is_overtaken():
    import streamlit as st
    from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx

    def clicked():
        get_script_run_ctx().script_requests.request_rerun(RerunData())  # as the next click would
        st.session_state["clicks"] += 1

    st.session_state.setdefault("clicks", 0)
    st.button("Go", on_click=clicked)


def test_a_callback_runs_to_its_end_though_another_click_has_come(monkeypatch):
    monkeypatch.setattr(SafeSessionState, "on_script_will_rerun", SafeSessionState.on_script_will_rerun)
    let_callbacks_finish()
    app = AppTest.from_function(page_whose_callback_is_overtaken, default_timeout=60).run()
    assert app.button[0].click().run().session_state["clicks"] == 1

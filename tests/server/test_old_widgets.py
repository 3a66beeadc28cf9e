import gc

from streamlit.testing.v1 import AppTest


def page_with_a_new_button_each_run():
    import weakref

    import numpy as np
    import streamlit as st

    from spaem_core.server.internals import forget_old_widgets

    made, clicks = st.session_state.setdefault("made", []), st.session_state.setdefault("clicks", [])
    array = np.zeros(len(made))
    made.append(weakref.ref(array))
    st.button("Go", key=str(len(made)), on_click=lambda: clicks.append(len(array)))
    forget_old_widgets()


def test_what_old_callbacks_mention_is_let_go_and_new_ones_still_work():
    app = AppTest.from_function(page_with_a_new_button_each_run, default_timeout=60).run()
    for _ in range(8):
        app.button[0].click().run()
    gc.collect()
    assert app.session_state["clicks"] == list(range(8))
    assert [array() for array in app.session_state["made"][:5]] == [None] * 5

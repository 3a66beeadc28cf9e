"""The lines of Python that reproduce a result, with a button that copies them."""

import streamlit as st

from spaem_core.ui.widgets.components import component


def show_python(code: str) -> None:
    with st.container(horizontal=True, wrap=False):
        st.caption("The same result in Python", width="stretch")
        component("copy_button")(data={"text": code}, width="content")
    st.code(code, wrap_lines=True)

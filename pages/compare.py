"""What do other methods and the known groups say?"""

import streamlit as st

from spaem_core.ui.sections.compare.known_groups import known_section
from spaem_core.ui.sections.compare.other_methods import methods_section, shares_section, two_sided_section
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.linked import linked_choice

SECTIONS = {
    "methods": ("Other methods", methods_section),
    "known": ("Known groups", known_section),
    "shares": ("Shares and q", shares_section),
    "two-sided": ("Pattern or community", two_sided_section),
}

session()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Compare", anchor=False, width="stretch")
    view = linked_choice("Comparison", "view", {key: title for key, (title, _) in SECTIONS.items()})
SECTIONS[view][1]()

"""When does it work, and do the paper's tables hold?"""

import streamlit as st

from spaem_core.evaluation.tables import TABLES
from spaem_core.ui.sections.benchmarks.paper_tables import paper_table
from spaem_core.ui.sections.benchmarks.playground import playground
from spaem_core.ui.state.session import session
from spaem_core.ui.widgets.linked import linked_choice

session()
with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Benchmarks", anchor=False, width="stretch")
    tables = {name: table.title for name, table in TABLES.items()}
    view = linked_choice("Benchmark", "view", {"playground": "Playground", **tables})
if view in TABLES:
    paper_table(view)
else:
    playground()

"""How does the algorithm get there?"""

import streamlit as st

from spaem_core.analysis.domains import OneOf, WholeNumbers
from spaem_core.drawing.scenes.film import can_follow
from spaem_core.ui.navigation import EndOfPage
from spaem_core.ui.sections.player import em_player, offer_smaller_network
from spaem_core.ui.state.results import require_analysis
from spaem_core.ui.widgets.linked import linked

STARTS = 1, 2, 4

analysis = require_analysis()
top = st.container(horizontal=True, vertical_alignment="center")
with top.container(gap=None):
    st.title("Watch EM", anchor=False)
    st.caption("Edges take sides, then nodes follow their edges. Watch what the log-likelihood does.")
if not can_follow(analysis.fit):
    offer_smaller_network()
    raise EndOfPage

count = top.segmented_control(
    "Starts side by side", STARTS, required=True, **linked("starts", OneOf(STARTS), 1, "default")
)
first = top.number_input(
    "Random start",
    1,
    9999,
    width=130,
    help="Each number is another random start.",
    **linked("start", WholeNumbers(1, 9999), 1),
)
if analysis.fit.c == 1:
    st.info("With one community, EM has nothing to decide. To give you something to watch, this plays c = 2.")
em_player(analysis, range(first, first + count))

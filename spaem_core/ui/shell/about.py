"""What the app does, and what "the paper" is."""

import streamlit as st

from spaem_core.reports.references import SPAEM

_TERMS = """
**As in the paper** takes the number of communities, **c**, that describes the network most briefly. A finer
**precision, ε,** makes each community dearer, so fewer are chosen. **Restarts** sets how hard the search
tries: if few starts reach the fit shown, a better one may exist. By **the paper's rule**, a node overlaps
when its second community is over a tenth as strong as its first.

**Recommended** fits the same model at up to three levels at which the groups stand out. It marks only **firm
overlaps**, which are those that stray edges are unlikely to explain.
"""


def introduction() -> None:
    with st.container(key="introduction"):
        st.markdown(
            "Finds the communities in a network, and the nodes that bridge them. "
            "Drop in an edge list, a matrix, a table or a saved analysis."
        )


def the_paper() -> None:
    with st.popover(f"The paper: {SPAEM.short}", type="tertiary"), st.container(width=440, gap="xsmall"):
        st.markdown(SPAEM.full)
        st.caption(_TERMS)

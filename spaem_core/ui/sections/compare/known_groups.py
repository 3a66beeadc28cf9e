"""The section of Compare that sets the communities against groups known beforehand."""

import math

import streamlit as st

from spaem_core.analysis.domains import OnOrOff
from spaem_core.drawing.charts.confusion import MAX_MATRIX_SIDE, confusion_matrix
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.scenes.panels import disagreements, known_panels
from spaem_core.evaluation.agreement import (
    OMEGA_SAMPLE,
    Agreement,
    Groups,
    compare,
    groups_from_attribute,
)
from spaem_core.export.tables import to_csv
from spaem_core.network import InputError, Network
from spaem_core.reports.known_groups import nesting_sentence
from spaem_core.server.cache import remembered, token
from spaem_core.ui.state.known_groups import choose_known_attribute, known_attribute
from spaem_core.ui.state.results import require_analysis
from spaem_core.ui.uploads.inbox import add_node_files
from spaem_core.ui.uploads.upload_box import file_field
from spaem_core.ui.widgets.chart import show_chart
from spaem_core.ui.widgets.controlled import controlled_choice
from spaem_core.ui.widgets.downloads import download_button
from spaem_core.ui.widgets.linked import linked
from spaem_core.ui.widgets.panels import show_panels

_FEW_BOXES = 25
_MEASURES = {
    "nmi": ("NMI", "Shared information, from 0 to 1, on the nodes that have exactly one known group."),
    "ari": ("ARI", "Agreement on pairs of those nodes: 0 by chance, 1 at best."),
    "onmi": ("Overlapping NMI", "Like NMI, but counting every membership under the overlap rule in use."),
    "omega": ("Omega", f"Like ARI, but counting every membership; on at most {OMEGA_SAMPLE:,} random nodes."),
}


def known_section() -> None:
    analysis = require_analysis()
    sentence = st.empty()
    top = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    with top:
        _controls(analysis.network)
    if not (attribute := known_attribute(analysis.network)):
        sentence.markdown(
            "No attribute of these nodes reads as groups. Choose one anyway, or upload a list."
            if analysis.network.attributes
            else "These nodes have no attributes. Upload a list of groups to compare with."
        )
        return
    agreement = remembered(
        _agreement, analysis, remembered(groups_from_attribute, analysis.network, attribute)
    )
    sentence.markdown(
        f"{nesting_sentence(agreement, 'known group')}. Communities may be named after groups, but are "
        "found from the edges alone."
    )
    with top:
        _figures(agreement)
        boxes = _boxes(agreement)
    show_panels(remembered(known_panels, analysis, agreement, boxes), "known", 330)
    show_chart(remembered(confusion_matrix, agreement, analysis.names), "confusion", "Confusion matrix")
    if max(agreement.confusion.shape) > MAX_MATRIX_SIDE:
        st.caption(f"The matrix shows at most {MAX_MATRIX_SIDE} communities and groups; the figures use all.")
    if agreement.astray.any():
        st.markdown("**The nodes that disagree**")
        frame = remembered(disagreements, analysis, agreement)
        st.dataframe(frame, hide_index=True, alt="The nodes that disagree")
        download_button("Download these nodes", "-disagreeing.csv", to_csv, frame)


def chosen_groups(network: Network) -> tuple[str, Groups | None]:
    """The groups last chosen in this section, or else its default, with their title."""
    attribute = known_attribute(network)
    try:
        return (attribute, remembered(groups_from_attribute, network, attribute)) if attribute else ("", None)
    except InputError:
        return "", None


def _agreement(analysis: LaidOut, groups: Groups) -> Agreement:
    return compare(analysis.fit.labels, analysis.cover, groups)


def _controls(network: Network) -> None:
    attributes, chosen = list(network.attributes), known_attribute(network)
    with st.container(horizontal=True, vertical_alignment="bottom", width="content"):
        st.selectbox(
            "Known groups",
            width=200,
            **controlled_choice(f"groups_{token(network)}", attributes, chosen, choose_known_attribute),
        )
        with st.popover("Upload a list"):
            file_field(
                "List of groups",
                add_node_files,
                about="A table with a node and its group on each row, or one group a line. "
                "A node may be in several groups or in none.",
            )


def _figures(agreement: Agreement) -> None:
    for measure, (label, meaning) in _MEASURES.items():
        value = getattr(agreement, measure)
        st.metric(label, None if math.isnan(value) else f"{value:.2f}", help=meaning, width="content")


def _boxes(agreement: Agreement) -> bool:
    """Whether to box the nodes that disagree: at first, only if they are too few to bury the pictures."""
    count = int(agreement.astray.sum())
    return count > 0 and st.toggle(
        f"Box the {count:,} that disagree", **linked("boxes", OnOrOff(), count <= _FEW_BOXES)
    )

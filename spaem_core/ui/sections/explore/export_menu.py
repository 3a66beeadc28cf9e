"""The export menu."""

from dataclasses import replace

import streamlit as st

from spaem_core.api.presenting import with_steps_noted
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.export import graph_files, pictures, saved, tables
from spaem_core.export.fonts import missing_fonts_sentence
from spaem_core.export.page import interactive_page
from spaem_core.export.printed_graph import Labels
from spaem_core.export.report.contents import report_html
from spaem_core.reports.summary import headline
from spaem_core.server.cache import remembered, token
from spaem_core.ui.state.known_groups import known_attribute
from spaem_core.ui.state.session import session, shown_provenance
from spaem_core.ui.state.snippet import shown_snippet
from spaem_core.ui.widgets.downloads import download_button
from spaem_core.ui.widgets.python_lines import show_python

_LABELS: dict[Labels, str] = {"many": "As many as fit", "firm": "Firm overlaps", "none": "None"}
_TABLES = {
    "Nodes": tables.node_table,
    "Edges": tables.edge_table,
    "Communities": tables.community_table,
    "Memberships": tables.membership_table,
}


def export_menu(analysis: LaidOut, scene: Scene) -> None:
    menu = st.popover("Export", icon=":material/download:", key="export", on_change="rerun")
    if not menu.open:
        return
    provenance = shown_provenance()
    with menu, st.container(width=440, gap="xsmall"):
        if not session().view.is_current:
            st.warning("The search has not finished, so these hold the best result so far.")
        scene = with_steps_noted(scene, provenance)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            attribute = known_attribute(analysis.network)
            download_button("Report", "-report.html", report_html, analysis, scene, provenance, attribute)
            st.caption(
                "The figure, tables, evidence, methods and references, to print or to paste into Word."
            )
        _pictures(analysis, scene)
        st.caption("Tables, as CSV")
        with st.container(horizontal=True):
            for label, table in _TABLES.items():
                download_button(label, f"-{label.lower()}.csv", table, analysis)
        st.caption("For Gephi and Cytoscape")
        with st.container(horizontal=True):
            download_button("GEXF", ".gexf", graph_files.gexf, analysis, provenance.styling)
            download_button("GraphML", ".graphml", graph_files.graphml, analysis, provenance.styling)
        st.caption("To open here again, exactly as it is")
        download_button("Save the analysis", ".spaem.json", saved.save, analysis, provenance)
        show_python(shown_snippet(analysis))


def _pictures(analysis: LaidOut, scene: Scene) -> None:
    with st.container(horizontal=True, wrap=False):
        title = _title_field(analysis)
        labels = st.selectbox(
            "Nodes named",
            list(_LABELS),
            format_func=_LABELS.__getitem__,
            key="labels",
            persist_state="session",
        )
    with st.container(horizontal=True):
        download_button("PNG", ".png", pictures.png, scene, title, labels)
        download_button("SVG", ".svg", pictures.svg, scene, title, labels)
        download_button("Interactive HTML", ".html", interactive_page, replace(analysis, title=title), scene)
    if missing := missing_fonts_sentence([title, *scene.nodes.names, *scene.community_names]):
        st.warning(missing)


def _title_field(analysis: LaidOut) -> str:
    """The title follows the fit until the user types one."""
    proposed, typed = remembered(headline, analysis), f"title_{token(session().work.source)}"
    key = f"{typed}_{hash(proposed)}"

    def remember() -> None:
        st.session_state[typed] = st.session_state.get(key, proposed)

    # Sent while typing: on leaving the field would be too late for the click on a download.
    shown: str = st.session_state.get(typed, proposed)
    return st.text_input("Title of the picture", shown, 200, key=key, live="150ms", on_change=remember)

"""The export menu. A file is only made when its button is pressed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.api.presenting import with_steps_noted
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.export import graph_files, pictures, saved, tables
from spaem_core.export.fonts import missing_fonts_sentence
from spaem_core.export.page import interactive_page
from spaem_core.export.printed_graph import Labels
from spaem_core.export.report.contents import report_html
from spaem_core.server.cache import remembered, token
from spaem_core.ui.state.background import job_size, waited_for
from spaem_core.ui.state.known_groups import known_attribute
from spaem_core.ui.state.session import session, shown_provenance
from spaem_core.ui.state.snippet import shown_snippet
from spaem_core.ui.widgets.python_lines import show_python

_LABELS: dict[Labels, str] = {"many": "As many as fit", "firm": "Firm overlaps", "none": "None"}


def export_menu(analysis: LaidOut, scene: Scene) -> None:
    menu = st.popover("Export", icon=":material/download:", key="export", on_change="rerun")
    if not menu.open:
        return
    provenance = shown_provenance()
    groups: dict[str, list[tuple[str, str, partial[bytes]]]] = {
        "Tables, as CSV": [
            ("Nodes", "-nodes.csv", as_csv(tables.node_table, analysis)),
            ("Edges", "-edges.csv", as_csv(tables.edge_table, analysis)),
            ("Communities", "-communities.csv", as_csv(tables.community_table, analysis)),
            ("Memberships", "-memberships.csv", as_csv(tables.membership_table, analysis)),
        ],
        "For Gephi and Cytoscape": [
            ("GEXF", ".gexf", partial(graph_files.gexf, analysis, provenance.styling)),
            ("GraphML", ".graphml", partial(graph_files.graphml, analysis, provenance.styling)),
        ],
        "To open here again, exactly as it is": [
            ("Save the analysis", ".spaem.json", partial(saved.save, analysis, provenance))
        ],
    }
    with menu, st.container(width=440, gap="xsmall"):
        if not session().view.is_current:
            st.warning("The search has not finished, so these hold the best result so far.")
        scene = with_steps_noted(scene, provenance)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            report = partial(report_html, analysis, scene, provenance, known_attribute(analysis.network))
            download_button("Report", "-report.html", report)
            st.caption(
                "The figure, tables, evidence, methods and references, to print or to paste into Word."
            )
        _pictures(analysis, scene)
        for heading, files in groups.items():
            st.caption(heading)
            with st.container(horizontal=True):
                for label, suffix, make in files:
                    download_button(label, suffix, make)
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
        download_button("PNG", ".png", partial(pictures.png, scene, title, labels))
        download_button("SVG", ".svg", partial(pictures.svg, scene, title, labels))
        download_button(
            "Interactive HTML", ".html", partial(interactive_page, replace(analysis, title=title), scene)
        )
    if missing := missing_fonts_sentence([title, *scene.nodes.names, *scene.community_names]):
        st.warning(missing)


def _title_field(analysis: LaidOut) -> str:
    """The title follows the fit until the user types one."""
    proposed, typed = remembered(pictures.default_title, analysis), f"title_{token(session().work.source)}"
    key = f"{typed}_{hash(proposed)}"

    def remember() -> None:
        st.session_state[typed] = st.session_state.get(key, proposed)

    # Sent while typing: on leaving the field would be too late for the click on a download.
    shown: str = st.session_state.get(typed, proposed)
    return st.text_input("Title of the picture", shown, 200, key=key, live="150ms", on_change=remember)


def members_button(analysis: Analysis, communities: tuple[int, ...], label: str = "") -> None:
    """Downloads the members of one community, or the nodes that two share."""
    kind = "members" if len(communities) == 1 else "shared nodes"
    about = _file_word(" and ".join(analysis.names[r] for r in communities) + f" {kind}")
    download_button(
        label or f"Download {kind}",
        f"-{about}.csv",
        as_csv(tables.member_table, analysis, communities),
    )


def as_csv(table: Callable[..., pd.DataFrame], *args: object) -> partial[bytes]:
    return partial(_csv, table, *args)


def _csv(table: Callable[..., pd.DataFrame], *args: object) -> bytes:
    return tables.to_csv(table(*args))


def download_button(label: str, suffix: str, make: partial[bytes]) -> None:
    """A worker process may make the file, so `make` must pickle."""
    source = session().work.source
    make = partial(waited_for, make, job_size(session().work.network))
    stem = source.dataset or _file_word(source.title.partition(".")[0]) or "network"
    st.download_button(label, make, stem + suffix, key=f"download_{label}", on_click="ignore")


def _file_word(text: str) -> str:
    return "-".join("".join(char if char.isalnum() else " " for char in text).split())[:60]

"""Any of the app's exports, chosen by a file's extension."""

import os
from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

import pandas as pd

from spaem_core.analysis.proposed_names import proposed_names
from spaem_core.analysis.result import Analysis, default_name
from spaem_core.api.presenting import laid_out, picture_of
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.export import graph_files, saved, tables
from spaem_core.export.provenance import Provenance
from spaem_core.model import arguments
from spaem_core.model.resampling import ROUNDS, most_rounds, resample
from spaem_core.network import InputError
from spaem_core.network.filters import title_after
from spaem_core.reports.bridges import bridge_frame
from spaem_core.reports.summary import headline

EXTENSIONS = (".csv", ".gexf", ".graphml", ".png", ".svg", ".html", ".json")


def _stability_table(analysis: Analysis) -> pd.DataFrame:
    from spaem_core.drawing.charts.stability import stability_frame  # Plotly is slow to import

    rounds = max(2, min(ROUNDS, most_rounds(analysis.fit)))
    resampled = resample(analysis.fit, rounds, analysis.settings.seed)
    return stability_frame(analysis, resampled).reset_index(drop=True)


TABLES: dict[str, Callable[[Analysis], pd.DataFrame]] = {
    "nodes": tables.node_table,
    "edges": tables.edge_table,
    "communities": tables.community_table,
    "memberships": tables.membership_table,
    "overlaps": lambda analysis: bridge_frame(analysis).reset_index(drop=True),
    "stability": _stability_table,
}


def write_export(
    analysis: Analysis, path: str | os.PathLike[str], table: str | None, title: str | None, labels: str
) -> None:
    extension = extension_of(path)
    if extension not in EXTENSIONS:
        known = ", ".join(EXTENSIONS).replace(".json", "or .spaem.json")
        raise InputError(f"Cannot tell what to write to {path}. End its name with {known}.")
    write_file(Path(path), export_bytes(analysis, extension, table, title, labels))


def extension_of(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must name a file, not {path!r}.")
    return Path(path).suffix.lower()


def checked_table(table: str | None, choices: Collection[str], extension: str) -> str:
    """The name of the table that a CSV file is to hold. No other kind of file may be given one."""
    if table is not None and extension != ".csv":
        raise InputError(f"The table of {table} is written as .csv, not as {extension}.")
    arguments.one_of("table", table or "nodes", choices)
    return table or "nodes"


def check_report_path(path: object) -> None:
    if not isinstance(path, str | os.PathLike) or Path(path).suffix.lower() not in (".html", ".md"):
        raise InputError(f"A report is written to a file whose name ends in .html or .md, not to {path}.")


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot write {path}: {getattr(error, 'strerror', None) or error}.") from error


def export_bytes(
    analysis: Analysis,
    extension: str,
    table: str | None = None,
    title: str | None = None,
    labels: str = "many",
) -> bytes:
    table = checked_table(table, TABLES, extension)
    if extension == ".csv":
        return tables.to_csv(TABLES[table](analysis))
    drawn = laid_out(analysis if title is None else replace(analysis, title=str(title)))
    if extension == ".json":
        return _saved(drawn)
    if extension in (".gexf", ".graphml"):
        styling = drawn.provenance.styling if isinstance(drawn, saved.Reopened) else None
        return (graph_files.gexf if extension == ".gexf" else graph_files.graphml)(drawn, styling)
    return _picture(drawn if title else replace(drawn, title=""), extension, labels)


def _picture(analysis: LaidOut, extension: str, labels: Any) -> bytes:
    from spaem_core.export import page, pictures  # matplotlib is slow to import
    from spaem_core.export.printed_graph import Labels

    arguments.one_of("labels", labels, get_args(Labels))
    if extension == ".html":
        return page.interactive_page(analysis, picture_of(analysis))
    title = analysis.title or headline(analysis)
    return (pictures.png if extension == ".png" else pictures.svg)(picture_of(analysis), title, labels)


def _saved(analysis: LaidOut) -> bytes:
    if fault := analysis.settings.out_of_range():
        raise InputError(f"The app could not open this analysis: its {fault}")
    if isinstance(analysis, saved.Reopened):
        provenance = analysis.provenance
    else:
        provenance = Provenance(analysis.title, analysis.network, given_names=("",) * analysis.fit.c)
    # A name that was only proposed stays a proposal, which the app drops when the communities change.
    earlier = provenance.given_names or analysis.names
    proposed = proposed_names(analysis.network, analysis.fit)
    given = tuple(
        name if earlier[r] or name not in (proposed[r], default_name(r)) else ""
        for r, name in enumerate(analysis.names)
    )
    if analysis.title != title_after(provenance.title, provenance.steps):  # the caller gave a new one
        provenance = replace(provenance, title=analysis.title)
    return saved.save(analysis, replace(provenance, given_names=given))

"""A report for a notebook, a file or the command."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from spaem_core.analysis.result import Analysis
from spaem_core.api.files import check_report_path, write_file
from spaem_core.api.presenting import UNTITLED, laid_out, picture_of
from spaem_core.evaluation.agreement import grouping_attribute
from spaem_core.export.provenance import Provenance
from spaem_core.export.report.contents import report_blocks
from spaem_core.export.report.document import Block, Figure, as_html, as_markdown
from spaem_core.export.saved import Reopened


class Markdown(str):
    """Text that a notebook shows formatted."""

    def _repr_markdown_(self) -> str:
        return str(self)


def report(
    analysis: Analysis,
    path: str | os.PathLike[str] | None = None,
    title: str | None = None,
    *,
    periods: Sequence[Block] = (),
    is_search_known: bool = True,
) -> Markdown:
    """The report as Markdown. With a `path` it is also written there, with its figures."""
    if path is not None:
        check_report_path(path)
    title = str(title or ("the network" if analysis.title == UNTITLED else analysis.title))
    provenance = (
        analysis.provenance if isinstance(analysis, Reopened) else Provenance(title, analysis.network)
    )
    drawn = replace(laid_out(analysis), title=title)
    blocks = report_blocks(
        drawn,
        picture_of(drawn),
        provenance,
        attribute=grouping_attribute(analysis.network),
        periods=periods,
        is_search_known=is_search_known,
    )
    if path is not None:
        _write_report(blocks, Path(path))
    return Markdown(as_markdown(blocks))


def _write_report(blocks: Sequence[Block], path: Path) -> None:
    """HTML holds its figures. Markdown refers to PNG files, which are written beside it."""
    if path.suffix.lower() == ".html":
        write_file(path, as_html(blocks).encode(errors="replace"))
        return
    figures = [block for block in blocks if isinstance(block, Figure)]
    names = [f"{path.stem}-figure-{number}.png" for number in range(1, len(figures) + 1)]
    for name, figure in zip(names, figures, strict=True):
        write_file(path.with_name(name), figure.png())
    write_file(path, as_markdown(blocks, names).encode(errors="replace"))

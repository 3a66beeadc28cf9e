"""Any of a history's exports, chosen by a file's extension."""

import os

from spaem_core.analysis.analyse import analyse
from spaem_core.analysis.history import HistoryAnalysis
from spaem_core.analysis.presets import recommended
from spaem_core.analysis.result import Analysis
from spaem_core.analysis.settings import Settings
from spaem_core.api.files import checked_table, export_bytes
from spaem_core.api.presenting import named
from spaem_core.network import InputError, Network
from spaem_core.network.periods.cutting import PeriodChoice
from spaem_core.network.periods.joining import PERIOD, joined_periods
from spaem_core.reports.history.frames import FRAMES

EXTENSIONS = (".csv", ".png", ".svg", ".json")


def check_export(extension: str, table: str | None) -> None:
    if extension not in EXTENSIONS:
        raise InputError(f"Periods are written as .csv, .png, .svg or .spaem.json, and not as “{extension}”.")
    checked_table(table, FRAMES, extension)


def history_bytes(
    analysis: HistoryAnalysis,
    whole: Network | None,
    settings: Settings,
    extension: str,
    table: str | None = None,
    title: str | None = None,
) -> bytes:
    """`whole` is the network that the periods were cut from, if they were."""
    from spaem_core.export.history import flow_figure, table_csv  # matplotlib is slow to import

    check_export(extension, table)
    if extension == ".csv":
        return table_csv(analysis, table or "nodes")
    if extension != ".json":
        return flow_figure(analysis, extension, title)
    return export_bytes(_all_periods(analysis, whole, settings), extension, title=title or "Periods")


def history_report(
    analysis: HistoryAnalysis,
    whole: Network | None,
    settings: Settings,
    path: str | os.PathLike[str] | None = None,
    title: str | None = None,
) -> str:
    """The report on all periods together, with a section on how they differ."""
    from spaem_core.api.report import report  # matplotlib is slow to import
    from spaem_core.export.report import periods

    together = _all_periods(analysis, whole, settings)
    return report(
        together, path, title or "the network", periods=periods.section(analysis.matched_to(together))
    )


def _all_periods(analysis: HistoryAnalysis, whole: Network | None, settings: Settings) -> Analysis:
    """The default level of the whole network, with the choice of periods among its settings."""
    periods = analysis.periods
    whole = whole or joined_periods(dict(zip(periods.labels, periods.networks, strict=True)))
    settings = recommended(settings).with_periods(periods.choice or PeriodChoice(PERIOD))
    return named(analyse(whole, settings))

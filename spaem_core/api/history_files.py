"""Any of a history's exports, chosen by a file's extension."""

from dataclasses import replace

from spaem_core.analysis.analyse import analyse
from spaem_core.analysis.history import HistoryAnalysis
from spaem_core.analysis.presets import recommended
from spaem_core.analysis.settings import Settings
from spaem_core.api.files import export_bytes
from spaem_core.api.presenting import named
from spaem_core.model import arguments
from spaem_core.network import InputError, Network
from spaem_core.network.periods.cutting import PeriodChoice
from spaem_core.network.periods.joining import PERIOD, joined_periods
from spaem_core.reports.history.frames import FRAMES

EXTENSIONS = (".csv", ".png", ".svg", ".json")


def check_export(extension: str, table: str | None) -> None:
    if extension not in EXTENSIONS:
        raise InputError(f"Periods are written as .csv, .png, .svg or .spaem.json, and not as “{extension}”.")
    if table is not None and extension != ".csv":
        raise InputError(f"The table of {table} is written as .csv, not as {extension}.")
    arguments.one_of("table", table or "nodes", FRAMES)


def history_bytes(
    analysis: HistoryAnalysis,
    whole: Network | None,
    seed: int,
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
    periods = analysis.periods
    whole = whole or joined_periods(dict(zip(periods.labels, periods.networks, strict=True)))
    settings = recommended(Settings(seed=seed)).with_periods(periods.choice or PeriodChoice(PERIOD))
    return export_bytes(replace(named(analyse(whole, settings)), title=title or "Periods"), extension)

"""The paper's benchmark tables: what they print, and how to compute them again."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from spaem_core.evaluation import planted
from spaem_core.evaluation.measures import accuracy
from spaem_core.evaluation.methods import compression, mixture, random_walk, spectral
from spaem_core.model import arguments
from spaem_core.model.options import PRECISIONS, epsilon_for
from spaem_core.model.parallel import raise_if_stopped, run_tasks
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.scan import Scan, select_c
from spaem_core.model.search import fit

SPAEM = "SPAEM"
_CANDIDATES = range(1, 9)

Scores = dict[str, tuple[float, int]]  # for each column: the score on one network, and the c used


@dataclass(frozen=True)
class Test:
    title: str
    build: Callable[..., planted.Planted]
    parameter: str


@dataclass(frozen=True)
class Row:
    test: Test
    value: float
    printed: tuple[float, ...] = ()  # the paper's figure for each column
    printed_c: tuple[float, ...] = ()  # and its mean number of groups


@dataclass(frozen=True)
class PaperTable:
    title: str
    description: str  # what to look for
    quantity: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    score: Callable[[planted.Planted, int], Scores]


def recompute(
    table: PaperTable, networks: int, progress: OnProgress | None = None, workers: int | None = None
) -> pd.DataFrame:
    """One row a cell: test, parameter, value, column, mean, error, mean_c, printed and printed_c.

    Network k of every cell has seed k. `error` is the standard error of the mean. What is not printed or
    not recomputed is NaN. The `partial` of each report is the same frame for the networks done so far.
    """
    seeds = range(arguments.whole_number("networks", networks, 2))
    tasks = [(table.score, row, seed) for seed in seeds for row in table.rows]
    shown, shown_rounds = summarise(table, []), 0

    def relay(report: Progress) -> None:
        nonlocal shown, shown_rounds
        done = report.partial or []
        if (rounds := len(done) // len(table.rows)) > shown_rounds:
            shown, shown_rounds = summarise(table, done[: rounds * len(table.rows)]), rounds
        if progress:
            progress(Progress(report.fraction, f"{len(done)} of {len(tasks)} networks", shown))

    return summarise(table, run_tasks(_trial, tasks, relay, workers))


def summarise(table: PaperTable, results: list[Scores]) -> pd.DataFrame:
    """The frame of `recompute` from scores that go round the rows in order; with none, the paper's alone."""
    cells = []
    for position, row in enumerate(table.rows):
        own = results[position :: len(table.rows)]
        for index, column in enumerate(table.columns):
            found = pd.DataFrame([s[column] for s in own if column in s], columns=["score", "c"], dtype=float)
            cells.append(
                {
                    "test": row.test.title,
                    "parameter": row.test.parameter,
                    "value": row.value,
                    "column": column,
                    "mean": found.score.mean(),
                    "error": found.score.sem(),
                    "mean_c": found.c.mean(),
                    "printed": row.printed[index] if row.printed else np.nan,
                    "printed_c": row.printed_c[index] if row.printed_c else np.nan,
                }
            )
    frame = pd.DataFrame(cells)
    frame.attrs["networks"] = len(results) // len(table.rows)  # for each cell
    return frame


def side_by_side(cells: pd.DataFrame) -> pd.DataFrame:
    """The cells as text in the paper's layout, each column followed by the paper's figures for it."""

    def text(value: float, error: float = np.nan, c: float = np.nan) -> str:
        parts = (value, "{:.2f}"), (error, "± {:.3f}"), (c, "({:.2f})")
        return " ".join(form.format(number) for number, form in parts if not np.isnan(number))

    rows: dict[tuple[str, float], dict[str, str]] = {}
    for cell in cells.itertuples():
        row = rows.setdefault((cell.test, cell.value), {"Test": cell.test, cell.parameter: f"{cell.value:g}"})
        row[cell.column] = text(cell.mean, cell.error, np.nan if np.isnan(cell.printed_c) else cell.mean_c)
        row[f"{cell.column}, paper"] = text(cell.printed, c=cell.printed_c)
    frame = pd.DataFrame(rows.values())
    return frame.loc[:, (frame != "").any()]


def gaps_to_paper(cells: pd.DataFrame) -> pd.Series:
    """How far SPAEM's recomputed figure is from the printed one, in each cell that has both."""
    return (cells["mean"] - cells.printed)[cells.column == SPAEM].abs().dropna()


def _trial(task: tuple[Callable[[planted.Planted, int], Scores], Row, int]) -> Scores:
    score, row, seed = task
    return score(row.test.build(row.value, seed=seed), seed)


def _stop_if_cancelled(report: Progress) -> None:
    raise_if_stopped()


def _spaem_accuracy(truth: planted.Planted, seed: int) -> Scores:
    return {SPAEM: (accuracy(fit(truth.network, truth.c, seed=seed).labels, truth.labels), truth.c)}


def _accuracies(truth: planted.Planted, seed: int) -> Scores:
    scores = _spaem_accuracy(truth, seed)
    for column, method in ("Compression", compression), ("Modularity", spectral), ("Mixture", mixture):
        found = method.find_groups(truth.network, truth.c, seed, _stop_if_cancelled)
        scores[column] = accuracy(found.labels, truth.labels), found.c
    return scores


def _weighted_accuracies(truth: planted.Planted, seed: int) -> Scores:
    found = random_walk.find_groups(truth.network, truth.c, seed, _stop_if_cancelled)
    return _spaem_accuracy(truth, seed) | {"Random walk": (accuracy(found.labels, truth.labels), found.c)}


def _scan(truth: planted.Planted, seed: int) -> Scan:
    return select_c(truth.network, _CANDIDATES, seed)


def _choices(truth: planted.Planted, seed: int) -> Scores:
    chosen = {SPAEM: _scan(truth, seed).best().c}
    for column, method in ("Compression", compression), ("Modularity", spectral):
        chosen[column] = method.find_groups(truth.network, None, seed, _stop_if_cancelled).c
    return {column: (c == truth.c, c) for column, c in chosen.items()}


_EPSILONS = {"ε = 1/n" if precision == 1 else f"ε = 1/({precision}n)": precision for precision in PRECISIONS}


def _choices_by_precision(truth: planted.Planted, seed: int) -> Scores:
    scan = _scan(truth, seed)
    chosen = {column: scan.best(epsilon_for(truth.network, k)).c for column, k in _EPSILONS.items()}
    return {column: (c == truth.c, c) for column, c in chosen.items()}


_SYMMETRIC = Test("Symmetric", planted.symmetric, "k_out")
_NODE_ASYMMETRIC = Test("Node asymmetric", planted.node_asymmetric, "k_out")
_LINK_ASYMMETRIC = Test("Link asymmetric", planted.link_asymmetric, "k_out")
_WEIGHTED = Test("Weighted", planted.weighted, "w")

# The printed figures are those of Tables II, III and IV of Ren, Yan, Liao and Xiao.
TABLES = {
    "accuracy": PaperTable(
        "Accuracy",
        "Each method is told the number of groups. Look at how fast each one fails as more edges leave "
        "their group.",
        "Fraction of nodes right",
        (SPAEM, "Compression", "Modularity", "Mixture"),
        (
            Row(_SYMMETRIC, 6, (0.99, 0.99, 0.99, 0.92)),
            Row(_SYMMETRIC, 7, (0.95, 0.97, 0.97, 0.81)),
            Row(_SYMMETRIC, 8, (0.84, 0.87, 0.89, 0.64)),
            Row(_NODE_ASYMMETRIC, 6, (0.97, 0.99, 0.85, 0.97)),
            Row(_NODE_ASYMMETRIC, 7, (0.92, 0.96, 0.80, 0.92)),
            Row(_NODE_ASYMMETRIC, 8, (0.79, 0.82, 0.74, 0.74)),
            Row(_LINK_ASYMMETRIC, 2, (0.98, 1.00, 1.00, 0.99)),
            Row(_LINK_ASYMMETRIC, 3, (0.94, 1.00, 0.96, 0.94)),
            Row(_LINK_ASYMMETRIC, 4, (0.84, 1.00, 0.74, 0.70)),
        ),
        _accuracies,
    ),
    "weights": PaperTable(
        "Weights",
        "The hardest symmetric networks, with weight w inside groups. Look at how little extra weight it "
        "takes. The random-walk method is rebuilt from an outline of Alves's, so a gap to its printed "
        "figures may be our doing.",
        "Fraction of nodes right",
        (SPAEM, "Random walk"),
        (
            Row(_WEIGHTED, 1.4, (0.96, 0.89)),
            Row(_WEIGHTED, 1.6, (0.98, 0.94)),
            Row(_WEIGHTED, 1.8, (0.99, 0.97)),
            Row(_WEIGHTED, 2.0, (0.99, 0.98)),
        ),
        _weighted_accuracies,
    ),
    "selection": PaperTable(
        "Choice of c",
        "Each method must find the number of groups itself; brackets hold the mean number found. Look at "
        "modularity on unequal groups.",
        "Networks with the right c",
        (SPAEM, "Compression", "Modularity"),
        (
            Row(_SYMMETRIC, 6, (1.00, 1.00, 1.00), (4.00, 4.00, 4.00)),
            Row(_SYMMETRIC, 7, (1.00, 1.00, 1.00), (4.00, 4.00, 4.00)),
            Row(_SYMMETRIC, 8, (0.65, 0.14, 0.70), (3.60, 1.93, 4.33)),
            Row(_NODE_ASYMMETRIC, 6, (0.82, 1.00, 0.00), (2.18, 2.00, 4.95)),
            Row(_NODE_ASYMMETRIC, 7, (0.83, 0.80, 0.00), (2.17, 1.80, 4.97)),
            Row(_NODE_ASYMMETRIC, 8, (0.93, 0.06, 0.00), (2.07, 1.06, 5.29)),
            Row(_LINK_ASYMMETRIC, 2, (1.00, 1.00, 0.00), (2.00, 2.00, 3.10)),
            Row(_LINK_ASYMMETRIC, 3, (1.00, 1.00, 0.00), (2.00, 2.00, 4.48)),
            Row(_LINK_ASYMMETRIC, 4, (1.00, 1.00, 0.00), (2.00, 2.00, 5.55)),
        ),
        _choices,
    ),
    "precision": PaperTable(
        "Precision (ε)",
        "The paper prints no figures here. It reports that c is almost always right from ε = 1/(2n) to "
        "1/(7n) at k_out = 6 and 7, and far less often at 8. Look at whether that holds.",
        "Networks with the right c",
        tuple(_EPSILONS),
        (Row(_SYMMETRIC, 6), Row(_SYMMETRIC, 7), Row(_SYMMETRIC, 8)),
        _choices_by_precision,
    ),
}

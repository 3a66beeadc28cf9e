from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from spaem_core import InputError, fit
from spaem_core.evaluation import planted, tables
from spaem_core.evaluation.measures import accuracy
from spaem_core.evaluation.methods import random_walk
from spaem_core.evaluation.tables import TABLES, gaps_to_paper, recompute, side_by_side, summarise


def shortened(name, *rows):
    return replace(TABLES[name], rows=tuple(TABLES[name].rows[row] for row in rows))


def test_a_cell_is_the_mean_and_standard_error_of_its_networks():
    reports = []
    cells = recompute(shortened("weights", 3, 0), 3, reports.append)
    draws = [planted.weighted(1.4, seed=seed) for seed in range(3)]
    scores = [accuracy(fit(draw.network, 4, seed=k).labels, draw.labels) for k, draw in enumerate(draws)]
    own, walk = cells[cells.value == 1.4].itertuples()
    assert (own.mean, own.error) == pytest.approx((np.mean(scores), np.std(scores, ddof=1) / 3**0.5))
    assert gaps_to_paper(cells).iloc[1] == pytest.approx(abs(np.mean(scores) - 0.96))
    walks = [random_walk.find_groups(draw.network, 4, 0, lambda report: None) for draw in draws]
    walk_scores = [accuracy(found.labels, draw.labels) for found, draw in zip(walks, draws, strict=True)]
    assert (walk.printed, walk.mean) == pytest.approx((0.89, np.mean(walk_scores)))
    assert reports[0].partial["mean"].isna().all()
    pd.testing.assert_frame_equal(reports[-1].partial, cells)


@pytest.mark.parametrize("name", ["accuracy", "selection", "precision"])
def test_every_column_gets_the_easiest_networks_right(name, monkeypatch):
    monkeypatch.setattr(tables, "_CANDIDATES", range(3, 6))
    cells = recompute(shortened(name, 0), 2)
    is_too_coarse = cells.column == "ε = 1/n"  # at which H always takes too many groups
    assert (cells.mean_c[is_too_coarse] > 4).all()
    assert (cells["mean"][~is_too_coarse] > 0.85).all() and (cells.mean_c[~is_too_coarse] == 4).all()
    assert list(cells.column) == list(TABLES[name].columns)


def test_the_text_labels_the_papers_figures_and_drops_empty_columns():
    selection = side_by_side(summarise(shortened("selection", 2), [{"SPAEM": (1, 4)}, {"SPAEM": (0, 3)}]))
    assert selection.iloc[0].to_dict() == {
        "Test": "Symmetric",
        "k_out": "8",
        "SPAEM": "0.50 ± 0.500 (3.50)",
        "SPAEM, paper": "0.65 (3.60)",
        "Compression, paper": "0.14 (1.93)",
        "Modularity, paper": "0.70 (4.33)",
    }


def test_a_rerun_can_be_cancelled():
    def cancel(report):
        if report.fraction > 0:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        recompute(TABLES["accuracy"], 1000, cancel)


def test_one_network_gives_no_error_bar_and_is_refused():
    with pytest.raises(InputError, match="networks"):
        recompute(TABLES["weights"], 1)

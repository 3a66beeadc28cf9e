"""Programs, snippets and pickles from release 1.0 keep working."""

import importlib
import pickle
from pathlib import Path

import pytest

import spaem_core
from spaem_core.released_paths import MOVED


@pytest.mark.parametrize("name", MOVED)
def test_a_moved_module_still_imports(name):
    module = importlib.import_module(f"spaem_core.{name}")
    assert hasattr(module, "__path__") or any(not each.startswith("_") for each in vars(module))


def test_the_old_homes_of_the_public_names_give_the_public_ones():
    from spaem_core.model.fitting import fit
    from spaem_core.model.levels.finding import find_levels
    from spaem_core.model.levels.result import Levels
    from spaem_core.model.result import Fit
    from spaem_core.model.selection import Scan, select_c

    for old in fit, find_levels, select_c, Fit, Levels, Scan:
        assert old is getattr(spaem_core, old.__name__)


def test_a_snippet_of_that_release_runs():
    from spaem_core.model.changes.edits import RemoveNode
    from spaem_core.model.changes.following import follow

    network = spaem_core.load_dataset("karate")
    result = follow(spaem_core.fit(network, c=2), RemoveNode("1").apply(network))
    assert len(result.to_frame(rule="ratio")) == 33


def test_pickles_of_that_release_open(tmp_path):
    fit, levels, scan, reopened = pickle.loads(Path(__file__).with_name("release_1.pickle").read_bytes())
    assert sorted(map(sorted, fit.communities())) == [[0, 1, 2, 3], [4, 5, 6, 7]]
    assert levels.to_frame().c.tolist() == [2]
    assert scan.to_frame().c.tolist() == [1, 2]
    assert reopened.names == ("Left", "Right")
    for each in fit, levels.default, scan.best(), reopened:
        each.save(tmp_path / "again.spaem.json")
        assert spaem_core.read_analysis(tmp_path / "again.spaem.json").names == each.names

import json
from contextlib import suppress
from dataclasses import fields, replace
from inspect import isabstract, isclass
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from spaem_core import InputError, load_dataset
from spaem_core.drawing.scenes.excerpts import scene_for
from spaem_core.drawing.styling import Styling
from spaem_core.export.saved import is_saved_analysis, reopen, save
from spaem_core.export.tables import edge_table, node_table
from spaem_core.network import edits, filters
from spaem_core.network.periods.step import InPeriod
from spaem_core.network.steps import Step

VERSION_1 = Path(__file__).with_name("version_1.json").read_bytes()
VERSION_2 = Path(__file__).with_name("version_2.json").read_bytes()
VERSION_3 = Path(__file__).with_name("version_3.json").read_bytes()


def assert_same(one, other):
    """Goes by the dataclasses' own fields, so that a new field which is not saved fails here."""
    for field in fields(one):
        a, b = getattr(one, field.name), getattr(other, field.name)
        if field.name in ("network", "fit"):
            assert_same(a, b)
        elif field.name == "edge_rows" and a is not None:
            assert_same(*(rows.take(np.argsort(rows.edges, stable=True)) for rows in (a, b)))
        elif field.name == "ties":
            assert np.array_equal(a.toarray(), b.toarray())
        else:
            assert np.array_equal(a, b) if isinstance(a, np.ndarray) else a == b, field.name


def edited(path, value, data=VERSION_1):
    document = holder = json.loads(data)
    *parents, last = path
    for key in parents:
        holder = holder[key]
    if value is ...:
        del holder[last]
    else:
        holder[last] = value
    return json.dumps(document).encode()


def paths(value, path=()):
    children = (
        value.items() if isinstance(value, dict) else enumerate(value[:1]) if type(value) is list else ()
    )
    for key, child in children:
        yield (*path, key)
        yield from paths(child, (*path, key))


def test_reopens_exactly(karate, awkward, analyse, content):
    unweighted = analyse(
        load_dataset("lesmis"), 3, use_weights=False, rule="firm", threshold=0.25, precision=5
    )
    automatic = replace(karate, settings=replace(karate.settings, c=None, seed=7))
    for analysis in (automatic, awkward, unweighted):
        again = reopen(save(analysis))
        assert_same(analysis, again)
        assert content(again.fit.network) == content(analysis.fit.network)
        assert save(again) == save(analysis)


def test_a_version_1_file_still_opens():
    analysis = reopen(VERSION_1)
    assert analysis.title == "Two triangles"
    assert analysis.network.nodes == ("Ann", "Bob", "Cy", "Di", "Eve", "Zoë")
    assert (analysis.names, analysis.colours) == (("Choir", "Chess"), ("#2079c7", "#aa3377"))
    assert analysis.fit.labels.tolist() == [0, 0, 0, 1, 1, -1]
    assert analysis.memberships[2] == 2
    assert analysis.fit.pi == pytest.approx([2 / 3, 1 / 3])
    assert analysis.network.arcs[:, 0].tolist() == [1, 0]
    assert analysis.network.attributes["year"][0] == "1"
    assert (analysis.settings.seed, analysis.settings.threshold) == (4, 0.2)
    assert analysis.positions[5].tolist() == [2.0, 3.5]


def test_a_version_1_file_has_taken_no_steps_and_keeps_its_names():
    analysis = reopen(VERSION_1)
    assert (analysis.version, analysis.levels, analysis.settings.level) == (1, None, None)
    assert analysis.provenance.steps == () and analysis.provenance.given_names == ("Choir", "Chess")


def only_what_is_in(earlier, later):
    """The later document without the fields that have been added since."""
    if isinstance(earlier, dict):
        return {name: only_what_is_in(value, later[name]) for name, value in earlier.items()}
    if isinstance(earlier, list):
        return [only_what_is_in(*pair) for pair in zip(earlier, later, strict=True)]
    return later


def test_a_version_2_file_still_opens():
    analysis = reopen(VERSION_2)
    provenance = analysis.provenance
    assert (provenance.title, analysis.title) == ("Clubs", "Clubs: Members")
    assert [step.describe() for step in provenance.steps] == [
        "The side of Ann alone",
        "Members alone",
        "Weight 1 or more",
        "Each node's 3 strongest edges",
        "Degree 1 to 8",
        "club: all but none",
        "age: 18 to 70",
        "The largest component",
        "Within 3 steps of Di",
        "Removed Gus",
        "Cut Ann – Bob",
        "Joined Bob – Fay",
    ]
    assert provenance.unfiltered.n_nodes == 15 and provenance.unfiltered.sides.sum() == 5
    assert analysis.network.nodes == ("Ann", "Bob", "Cy", "Di", "Eve", "Fay")
    assert analysis.network.attributes["club"][2] == "choir; chess"
    assert analysis.fit.labels.tolist() == [0, 0, 0, 1, 1, 1]
    assert (analysis.names, provenance.given_names) == (("Choir", "chess"), ("Choir", ""))
    assert (analysis.settings.level, analysis.settings.certainty) == ("fine", 0.8)
    assert ([each.c for each in analysis.levels.fits], analysis.levels.default.c) == ([1, 2], 2)
    assert (analysis.evidence, provenance.styling) == ("weak", Styling(colour="club", size="age"))
    assert len(provenance.before_edits.steps) == 9 and "Gus" in provenance.before_edits.analysis.network.nodes
    assert provenance.whole[0].names == ("Everyone",) and provenance.whole[0].network.n_nodes == 10
    before, after = json.loads(VERSION_2), json.loads(save(analysis, provenance))
    assert only_what_is_in(before, after) == before | {"version": 3}


def test_a_saved_side_opens_though_it_is_over_the_limit_for_a_new_one(monkeypatch):
    monkeypatch.setattr(filters, "MAX_EDGES", 3)
    provenance = reopen(VERSION_2).provenance
    with pytest.raises(InputError, match="limit of 3 edges"):
        filters.OneSide(provenance.steps[0].side).apply(provenance.unfiltered)


def test_every_kind_of_step_is_in_a_saved_file():
    classes = [*vars(filters).values(), *vars(edits).values(), InPeriod]
    kinds = {each for each in classes if isclass(each) and issubclass(each, Step) and not isabstract(each)}
    assert kinds == {type(step) for file in (VERSION_2, VERSION_3) for step in reopen(file).provenance.steps}


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["steps", 2, "kind"], "other", "steps.2.kind"),
        (["steps", 2, "least"], 99, "its steps cannot be taken"),
        (["steps", 9, "node"], "Ann", "“fit.ties"),
        (["before_edits", "steps"], 3, "edits alone"),
        (["whole", "steps"], [], "before the last"),
        (["levels", "default"], 2, "levels.default"),
        (["network", "sides", 0], 2, "network.sides"),
        (["settings", "certainty"], 1, "settings.certainty"),
    ],
)
def test_damage_to_version_2_is_named(path, value, message):
    with pytest.raises(InputError, match=message):
        reopen(edited(path, value, VERSION_2))


def survivors(data, edited_paths, values=(..., None, -1, 10**400, "x", [])):
    """The analyses that open after one field is changed. Any other change must raise an InputError."""
    opened = []
    for path, value in product(edited_paths, values):
        with suppress(InputError):
            opened.append(reopen(edited(path, value, data)))
    assert opened
    return opened


def test_any_edit_of_the_rows_is_refused_or_harmless():
    rows = [path for path in paths(json.loads(VERSION_3)) if path[:2] == ("network", "rows")]
    for analysis in survivors(VERSION_3, rows, (..., None, -1, 1, 10**400, "x", [])):
        assert edge_table(analysis).weight.sum() == 13


def test_is_recognised_cheaply():
    assert is_saved_analysis(VERSION_1)
    assert is_saved_analysis(b"\xef\xbb\xbf\n" + VERSION_1[:80])
    assert is_saved_analysis(json.dumps(json.loads(VERSION_1), sort_keys=True, indent=8).encode())
    for other in (b"", b"a,b\n", b'{"nodes": [], "links": []}', b'x,"type":"spaem-analysis"'):
        assert not is_saved_analysis(other)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["version"], 4, "newer SPAEM Explorer"),
        (["type"], "other", "not an analysis"),
        (["fit"], ..., "“fit” is missing"),
        (["communities", "colours", 0], "red;url(x)", "#rrggbb"),
        (["communities", "names", 0], "Chess", "must differ"),
        (["settings", "c"], 3, "settings.c"),
        (["settings", "restarts"], 10**6, "settings.restarts"),
        (["settings", "threshold"], float("nan"), "settings.threshold"),
        (["settings", "use_weights"], False, "add up"),
        (["network", "nodes", 0], "Bob", "different names"),
        (["network", "nodes", 0], "\ud800", "only text"),
        (["network", "targets", 0], 6, "from 0 to 5"),
        (["network", "targets", 0], 2, "each edge once"),
        (["network", "weights", 0], 0, "positive"),
        (["network", "weights", 0], 5, "add up"),
        (["network", "arcs", "sources", 0], 4, "same pairs"),
        (["network", "attributes", "year"], ["1"], "6 entries, not 1"),
        (["fit", "ties", "communities", 0], 1, "in common"),
        (["positions", "x", 0], float("inf"), "positions.x"),
    ],
)
def test_damage_is_named(path, value, message):
    with pytest.raises(InputError, match=message):
        reopen(edited(path, value))


def test_a_file_cut_anywhere_is_refused():
    for length in range(0, len(VERSION_1) - 2, 13):
        with pytest.raises(InputError, match=r"cut short|not an analysis"):
            reopen(VERSION_1[:length])


def test_any_edit_is_refused_or_harmless():
    values = ..., None, True, -1, 0.5, 10**400, "x", [], [[1]], {}
    opened = survivors(VERSION_1, paths(json.loads(VERSION_1)), values)
    assert len(opened) < 40
    for analysis in opened:
        assert len(node_table(analysis)) == len(scene_for(analysis).nodes.ids) == 6
        assert edge_table(analysis).probability.gt(0).all()


def test_any_edit_of_what_version_2_adds_is_refused_or_harmless():
    document = json.loads(VERSION_2)
    steps = [("steps", index, name) for index, step in enumerate(document["steps"]) for name in step]
    added = [
        path for path in paths(document) if path[0] in ("styling", "levels", "evidence") and len(path) < 5
    ]
    opened = survivors(VERSION_2, steps + added)
    assert len(opened) < 40 and all(len(node_table(analysis)) == 6 for analysis in opened)

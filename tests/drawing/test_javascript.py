"""The JavaScript that needs no browser, run in Node.js."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from spaem_core.drawing.javascript import bundled
from spaem_core.drawing.scenes.browser import compact_json, scene_data, web_file
from spaem_core.drawing.scenes.excerpts import scene_for

ROOT = Path(__file__).parents[2]
needs_node = pytest.mark.skipif(not shutil.which("node") and not os.environ.get("CI"), reason="No Node.js.")


def node(*arguments, script=None):
    ended = subprocess.run(
        ["node", *arguments], input=script, cwd=ROOT, capture_output=True, encoding="utf-8"
    )
    assert ended.returncode == 0, ended.stdout + ended.stderr
    return ended.stdout


def written(folder, **modules):
    for name, source in modules.items():
        (folder / f"{name}.js").write_text(source)
    return folder / "main.js"


@needs_node
def test_the_unit_tests_pass():
    assert re.search(r"pass [1-9]", node("--test", *(ROOT / "tests" / "web").glob("*.test.js")))


@needs_node
def test_joined_modules_run_once_each_and_keep_their_names_to_themselves(tmp_path):
    main = written(
        tmp_path,
        shared="globalThis.runs = (globalThis.runs ?? 0) + 1;\nexport const one = 1;",
        first='import "./shared.js";\nconst own = 2;\nexport function two() { return [own, typeof late]; }',
        second='import {\n  one,\n} from "./shared.js";\nconst own = 3;\nexport class Sum { n = own + one }',
        main='import { two } from "./first.js";\nimport { Sum } from "./second.js";\nconst late = 0;\n'
        "export default function () { return [runs, ...two(), new Sum().n, typeof own, typeof one]; }",
    )
    (joined := tmp_path / "joined.mjs").write_text(bundled(main))
    script = f"console.log(JSON.stringify((await import('{joined.as_uri()}')).default()))"
    assert json.loads(node("--input-type=module", script=script)) == [
        1,
        2,
        "undefined",
        4,
        *["undefined"] * 2,
    ]


@pytest.mark.parametrize(
    ("other", "message"), [('import "./main.js";', "imports itself"), ("export { a };", "cannot be joined")]
)
def test_what_cannot_be_joined_is_refused(tmp_path, other, message):
    with pytest.raises(ValueError, match=message):
        bundled(written(tmp_path, main='import "./other.js";', other=other))


def test_the_scene_that_the_types_declare_is_the_one_that_is_sent(analyse):
    declared = re.search(r"interface Scene \{(.*?)\n\}", web_file("types.d.ts"), re.DOTALL)[1]
    assert set(re.findall(r"^  (\w+):", declared, re.MULTILINE)) == set(
        scene_data(scene_for(analyse("karate", 2)))
    )


@needs_node
def test_the_browser_unpacks_what_python_packed(analyse):
    scene = scene_for(analyse("lesmis", 5))
    script = (
        'import { unpackScene } from "./spaem_core/drawing/web/scene.js";'
        f"console.log(JSON.stringify(unpackScene({compact_json(scene_data(scene))})));"
    )
    unpacked = json.loads(node("--input-type=module", script=script))
    assert unpacked["names"] == list(scene.nodes.names)
    assert unpacked["edgeEnds"] == scene.edges.ends.ravel().tolist()
    assert np.allclose(unpacked["positions"], scene.nodes.positions, atol=0.0051)
    assert [shares[0][1] for shares in unpacked["shares"]] == pytest.approx(
        scene.nodes.shares.toarray().max(axis=1), abs=0.00051
    )

"""Fresh servers: a newer Streamlit, and a wheel used from another folder."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import streamlit
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
KARATE = "2 communities in 34 nodes and 78 edges; 6 nodes overlap"
# One name behind each nicety of internals.py: modules, classes, functions and attributes.
INTERNALS = (
    "net_util",
    "media_file_manager",
    "is_active_session",
    "uploaded_file_mgr",
    "_new_widget_state",
    "create_streamlit_middleware",
    "_get_uvloop_loop_factory",
    "get_options_for_section",
    "on_script_will_rerun",
    "DeltaGenerator",
)


def copy_streamlit_with_new_names(site):
    source, names = Path(streamlit.__file__).parent, re.compile(rf"\b({'|'.join(INTERNALS)})\b")
    for path in source.rglob("*.py"):
        copy = site / names.sub(r"\1_2", str(path.relative_to(source.parent)))
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(names.sub(r"\1_2", path.read_text("utf-8")), "utf-8")
    shutil.copytree(source / "static", site / "streamlit" / "static")  # Windows restricts symlinks


def test_a_streamlit_with_renamed_internals_costs_only_niceties(serve, new_app, tmp_path):
    site = tmp_path / "site-packages"  # anywhere else, Streamlit takes itself to be in development
    copy_streamlit_with_new_names(site)
    env = {**os.environ, "PYTHONPATH": str(site), "SPAEM_WORKERS": "0"}
    with serve(tmp_path / "log", env=env, lost_niceties=9) as url:
        app = new_app(url).open()
        expect(app.title).to_have_text(KARATE)
        app.upload("triangles.txt", "a b\nb c\na c\nx y\ny z\nx z\nc x\n")
        expect(app.title).to_contain_text("6 nodes and 7 edges")
        app.settle().page.get_by_role("button", name="Export").click()
        assert b"<svg" in app.download("SVG")


def test_a_wheel_works_from_any_folder_and_draws_before_it_has_compiled(serve, new_app, tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    elsewhere.mkdir()
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert [path.name for path in site.iterdir() if path.suffix != ".dist-info"] == ["spaem_core"]
    env = {**os.environ, "PYTHONPATH": str(site), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    where = [sys.executable, "-c", "from spaem_core.formats.bundled import APP_FOLDER; print(APP_FOLDER)"]
    assert subprocess.check_output(where, cwd=elsewhere, env=env, text=True).startswith(str(site))

    with serve(tmp_path / "log", cwd=elsewhere, env=env) as url:
        app = new_app(url)
        app.page.goto(url)
        expect(app.title).to_have_text(KARATE)
        assert len(app.scene()["names"]) == 34
        assert app.page.evaluate("getComputedStyle(document.documentElement).fontSize") == "15px"

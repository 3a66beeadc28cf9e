"""The example notebook runs, and its graphs work side by side with no connection."""

import os
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]


def test_the_example_notebook(new_app, tmp_path):
    notebook = nbformat.read(ROOT / "docs" / "example.ipynb", as_version=4)
    environment = os.environ | {"PYTHONPATH": str(ROOT), "IPYTHONDIR": str(tmp_path)}
    environment.pop("MPLBACKEND", None)
    NotebookClient(notebook, timeout=300).execute(cwd=tmp_path, env=environment)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [
        output.text for output in outputs if output.get("name") == "stderr" and "Warning" in output.text
    ]
    shown = [output.data for output in outputs if "data" in output]
    assert sum("image/png" in data for data in shown) == 1

    app = new_app("about:blank")
    app.context.set_offline(True)
    # As Jupyter does: scripts that arrive by innerHTML do not run.
    app.page.evaluate(
        "html => document.body.innerHTML = html", "".join(d.get("text/html", "") for d in shown)
    )
    expect(app.page.get_by_text("trust the notebook").first).to_be_hidden()
    frames = app.page.locator("iframe")
    expect(frames).to_have_count(2)
    for frame, name, count in zip(frames.all(), ["Valjean", "33"], [77, 34], strict=True):
        frame.scroll_into_view_if_needed()
        graph = frame.content_frame.locator(".graph")
        expect(graph.locator("canvas").first).to_be_visible()
        expect(frame.content_frame.locator("body")).to_contain_text(f"{count} nodes")
        x, y = graph.evaluate("(host, name) => host.view.locate(name)", name)
        graph.hover(position={"x": x, "y": y})
        expect(graph.get_by_text(name, exact=True).filter(visible=True).first).to_be_visible()

    # As an untrusted notebook does.
    app.page.evaluate("document.querySelectorAll('iframe, style').forEach(each => each.remove())")
    expect(app.page.get_by_text("trust the notebook").first).to_be_visible()

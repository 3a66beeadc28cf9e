from unittest.mock import Mock

import pytest
from streamlit.testing.v1 import AppTest

from spaem_core.formats.bundled import APP_FOLDER
from spaem_core.model import scan
from spaem_core.network import InputError
from spaem_core.ui.state import background

# Given app.py itself, AppTest would run only the page from the second run on.
SCRIPT = f"import runpy; runpy.run_path({str(APP_FOLDER / 'app.py')!r})"


@pytest.fixture
def refused(monkeypatch):
    monkeypatch.setattr(background, "_QUICK_SECONDS", 120)  # so that one run draws the finished page
    app = AppTest.from_string(SCRIPT, default_timeout=300)
    app.query_params.update(network="dolphins", seed="4242")  # which no other test has fitted
    with monkeypatch.context() as short:
        short.setattr(scan, "affordable_workers", Mock(side_effect=InputError("No memory is free.")))
        return app.run()


def test_a_refusal_leaves_the_filters_and_a_way_to_try_again(refused):
    assert "No memory is free" in refused.error[0].value
    assert "Filter" in [each.proto.popover.label for each in refused.get("popover")]
    next(button for button in refused.button if button.label == "Try again").click().run()
    assert not refused.error and not refused.exception and "62 nodes" in refused.title[0].value

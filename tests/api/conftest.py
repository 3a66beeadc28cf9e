import pytest

from spaem_core.drawing.layout import forces


@pytest.fixture(scope="session", autouse=True)
def _compiled_layout():
    forces.load()  # or small networks would be laid out in plain Python, at many times the cost

"""Every public name says what it takes and gives, with an example that runs."""

import doctest
import inspect
import re

import pytest
from matplotlib import pyplot

import spaem_core

EXPORTED = {name: getattr(spaem_core, name) for name in spaem_core.__all__ if name != "__version__"}
METHODS = {
    f"{owner.__name__}.{name}": getattr(owner, name)
    for owner in filter(inspect.isclass, EXPORTED.values())
    for ancestor in owner.__mro__
    for name, member in vars(ancestor).items()
    if not name.startswith("_") and isinstance(member, classmethod | type(lambda: None))
}


@pytest.mark.parametrize("name", EXPORTED | METHODS)
def test_a_public_name_is_documented(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    public = (EXPORTED | METHODS)[name]
    text = inspect.getdoc(public)
    if not inspect.isclass(public):
        described = text.partition("Parameters\n")[2].partition("Returns\n")[0]
        listed = re.findall(r"\w+", " ".join(re.findall(r"^\w[\w, ]*", described, re.MULTILINE)))
        assert set(listed) == set(inspect.signature(public).parameters) - {"self"}
        assert "Returns\n---" in text
    example = doctest.DocTestParser().get_doctest(text, dict(EXPORTED), name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    pyplot.close("all")
    assert tried and not failed


def test_the_version_is_exported():
    assert re.match(r"\d", spaem_core.__version__)

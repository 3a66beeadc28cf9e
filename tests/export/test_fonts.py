import io
import warnings

import pytest
from matplotlib import get_data_path
from matplotlib.figure import Figure
from matplotlib.image import imread

from spaem_core.export import fonts
from spaem_core.export.pictures import figure_with_key
from spaem_core.export.sheet import Sheet

NOT_IN_DEJAVU_SANS = "ᶁ⌖"  # but in other fonts that Matplotlib brings


@pytest.fixture
def only_matplotlibs_fonts(monkeypatch):
    own = {font.name for font in fonts.fontManager.ttflist if font.fname.startswith(get_data_path())}
    installed = [name for name in fonts._installed() if name in own]
    monkeypatch.setattr(fonts, "_installed", lambda: installed)
    monkeypatch.setattr(fonts, "_family_with", fonts._family_with.__wrapped__)


def test_a_letter_prints_in_any_installed_font_that_has_it():
    assert len(fonts.families_for(NOT_IN_DEJAVU_SANS)) > len(fonts.families_for("Zoë Ψ Ж")) == 2
    figure = Figure()
    Sheet(figure.add_subplot(), 100).text(0.5, 0.5, NOT_IN_DEJAVU_SANS, 10)
    with warnings.catch_warnings(action="error"):
        figure.savefig(io.BytesIO())


def test_a_missing_font_is_named_and_the_png_says_so(only_matplotlibs_fonts):
    said = fonts.missing_fonts_sentence(["สมชาย", "अनिल", "রহিম", "Zoë\n"])
    assert "Install Noto Sans Bengali, Noto Sans Devanagari, Noto Sans Thai there" in said
    assert not fonts.missing_fonts_sentence(["Zoë", NOT_IN_DEJAVU_SANS])
    with_note, without = (
        imread(io.BytesIO(figure_with_key(lambda _, top: top, "", [(name, "#000000")], "", ".png")))
        for name in ("สมชาย", "Club")
    )
    assert len(with_note) > len(without)

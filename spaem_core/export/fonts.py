"""Installed fonts for the scripts that Matplotlib's own font lacks."""

import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import cache

from matplotlib.font_manager import FontProperties, findfont, findSystemFonts, fontManager
from matplotlib.ft2font import FT2Font

_OWN = "DejaVu Sans"  # Matplotlib brings it
_MOST_NAMED = 3
# By the first word of a character's Unicode name, where Noto's font goes by another.
_SCRIPTS = {"CJK": "CJK", "HIRAGANA": "CJK", "KATAKANA": "CJK", "HANGUL": "CJK", "IDEOGRAPHIC": "CJK"}


def families_for(text: str) -> list[str]:
    """The last, generic family is for a program that opens an SVG without having the others."""
    return [*dict.fromkeys([_OWN, *filter(None, map(_family_with, dict.fromkeys(text)))]), "sans-serif"]


def missing_fonts_sentence(texts: Iterable[str]) -> str:
    """Which fonts these texts need and this computer lacks, or "" if it has them all."""
    lacking = (each for each in set("".join(texts)) if each.isprintable() and not _family_with(each))
    if not (fonts := sorted(set(map(_noto_font_for, lacking)))):
        return ""
    named = ", ".join(fonts[:_MOST_NAMED]) + " and others" * (len(fonts) > _MOST_NAMED)
    return (
        f"Some letters print as boxes in a PNG, because the computer that draws it has no font for them. "
        f"Install {named} there and restart, or export an SVG, which keeps them as text."
    )


def _noto_font_for(character: str) -> str:
    if unicodedata.category(character)[0] not in "LM":
        return "Noto Emoji" if ord(character) >= 0x1F300 else "Noto Sans Symbols"
    word = unicodedata.name(character, "CJK").replace("-", " ").split()[0]
    return f"Noto Sans {_SCRIPTS.get(word, word.title())}"


@cache
def _family_with(character: str) -> str | None:
    if character.isascii() or ord(character) in _characters_of(_OWN):
        return _OWN
    return next((family for family in _installed() if ord(character) in _characters_of(family)), None)


@cache
def _characters_of(family: str) -> frozenset[int]:
    with suppress(OSError, RuntimeError, ValueError):  # removed, damaged, or made of bitmaps
        path = findfont(FontProperties(family=[family]), fallback_to_default=False)
        if (font := FT2Font(path)).scalable:
            return frozenset(font.get_charmap())
    return frozenset()


@cache
def _installed() -> list[str]:
    """Sans-serif families first. Matplotlib's own list is as old as its installation, so this adds to it."""
    for path in set(findSystemFonts()) - {font.fname for font in fontManager.ttflist}:
        with suppress(OSError, RuntimeError, ValueError):
            fontManager.addfont(path)
    # Last Resort has a box for every character, and a colour font has no outlines to print.
    names = {font.name for font in fontManager.ttflist}
    usable = (name for name in names if "Resort" not in name and "Color" not in name)
    return sorted(usable, key=lambda name: ("Sans" not in name, len(name), name))

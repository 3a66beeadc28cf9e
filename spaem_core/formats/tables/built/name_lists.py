"""Cells that list several names, such as `Lee, A.; Ray, B.`."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from spaem_core.formats.text.table import Texts, flags, texts
from spaem_core.network import Bools, Ints

NOBODY = {"", "-", "–", ".", "?", "na", "n/a", "#n/a", "nan", "null", "none", "nobody", "no one", "et al."}
NOBODY |= {"et al", "[no author name available]", "[no author id available]", "[anonymous]", "anonymous"}

_BRACKETED = re.compile(r"""\[(['"]).*['"]\]|\[\]""", re.DOTALL)  # as Python and JSON write a list
_BETWEEN_QUOTES = r"""['"], ?['"]"""
_AND = r"\s+and\s+"
_COMMA = ","
_COMMA_OR_AND = r",\s*(?:and|&)\s+|,|\s+(?:and|&)\s+"
_INITIALS = r",\s*((?:\p{Lu}\.[- ]?)+|[JS]r\.?)\s*(,|&|$)"
_TAGS = re.compile(r"[#@]\S+(\s+[#@]\S+)+")


def list_separator(sample: Sequence[str], of_people: bool = False) -> str | None:
    """A pattern for what stands between the names in these cells, or None if each holds one name."""
    cells = [cell for cell in sample if cell.lower() not in NOBODY]
    if not cells:
        return None
    if all(map(_BRACKETED.fullmatch, cells)):
        return _BETWEEN_QUOTES
    with_commas = sum("," in cell for cell in cells)
    for mark in (";", r"\|", r"\n", *[_AND] * of_people):
        pieces = [re.split(mark, cell) for cell in cells]
        lists = sum(len(parts) > 1 for parts in pieces)
        commas = [part.count(",") for parts in pieces for part in parts]
        are_surnames_first = 10 * commas.count(1) >= 9 * len(commas)
        if lists and (are_surnames_first or not with_commas or (mark != _AND and 5 * lists >= with_commas)):
            return mark
    if any(map(_TAGS.fullmatch, cells)):
        return r"[\s,]+"
    if of_people and 10 * sum(cell.count(",") == 1 for cell in cells) >= 9 * len(cells):
        return None  # `Lee, Ann`
    return (_COMMA_OR_AND if of_people else _COMMA) if with_commas else None


def split_names(cells: Texts, separator: str | None) -> tuple[Texts, Ints]:
    """Every name in the cells, blank ones too, and the row of each."""
    if separator is None:
        return cells, np.arange(len(cells))
    if separator == _BETWEEN_QUOTES:
        cells = pc.utf8_trim(cells, "[]'\"")
    if separator == _COMMA_OR_AND:
        cells = pc.replace_substring_regex(cells, _INITIALS, r" \1\2")  # `Lee, A., Ray, B.`
    split = pc.split_pattern if separator in (";", _COMMA) else pc.split_pattern_regex
    lists = split(cells, separator)
    return pc.utf8_trim_whitespace(lists.flatten()), pc.list_parent_indices(lists).to_numpy()


def is_nobody(names: Texts) -> Bools:
    return flags(pc.is_in(pc.utf8_lower(names), texts(NOBODY)))


def folded(names: Texts) -> Texts:
    """The same for spellings that differ only in capitals, spacing or a full stop at the end."""
    return pc.utf8_rtrim(pc.replace_substring(pc.utf8_lower(names), "  ", " "), ".")


def one_spelling(names: Texts) -> tuple[Texts, int]:
    """Each name in its commonest spelling, and how many other spellings there were."""
    spellings = names.dictionary_encode()
    used = spellings.indices.to_numpy()
    groups = folded(spellings.dictionary).dictionary_encode().indices.to_numpy()
    others = len(groups) - int(groups.max(initial=-1)) - 1
    if not others:
        return names, 0
    order = np.lexsort((pc.rank(spellings.dictionary).to_numpy(), -np.bincount(used), groups))
    commonest = order[np.unique(groups[order], return_index=True)[1]]
    return spellings.dictionary.take(commonest[groups][used]), others

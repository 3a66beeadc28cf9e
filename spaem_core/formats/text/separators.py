"""Text to a table, when the separator has to be found."""

import re
from collections import Counter

from spaem_core.formats.findings import Findings
from spaem_core.formats.options import SEPARATORS
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.splitting import split
from spaem_core.formats.text.table import TextTable

_SAMPLE_CHARACTERS = 2**18
_SAMPLE_LINES = 300
_EXCEL_HINT = re.compile(r'"?sep=([,;|\t])"?[,;]*(?=\n)', re.IGNORECASE)
_COMMENT = re.compile(r"\s*(?:[#%]+(?:\s|$)|//)")
_TUPLES = re.compile(r"\([^()\n]*, [^()\n]*\) \([^()\n]*\)[ \n]")  # the nodes of a networkx grid
_QUOTED = re.compile(r'"[^"\n]*"|(?<=[,;\t])"[^"]*"(?=[,;\t\n])')  # a whole cell may span lines


def read_table(text: str, separator_name: str | None, findings: Findings) -> TextTable:
    separator = SEPARATORS.get(separator_name or "")
    if hint := _EXCEL_HINT.match(text):
        text, separator = text[hint.end() :], separator or hint[1]
    if separator in (None, " ") and _TUPLES.match(text):
        text, separator = re.sub(r"\([^()\n]*\)", r'"\g<0>"', text), " "
    separator = separator or _guess_separator(text)
    findings.detected["Separator"] = next(name for name, mark in SEPARATORS.items() if mark == separator)
    return split(text, separator)


def _guess_separator(text: str) -> str:
    sample = _QUOTED.sub("q", text[:_SAMPLE_CHARACTERS]).split("\n", _SAMPLE_LINES)
    lines = [line for line in sample[:-1] or sample if line.strip(" \t,;") and not _COMMENT.match(line)]
    lines = lines or sample
    # Titles and lone nodes lack the separator, so most lines are enough.
    shares = {mark: sum(mark in line.strip(" ") for line in lines) / len(lines) for mark in "\t;|,"}
    marks = [mark for mark, share in shares.items() if share >= 0.5 and share >= 0.75 * max(shares.values())]
    if not marks:
        commonest = max(shares, key=shares.__getitem__)
        lone = sum(len(line.split()) == 1 for line in lines if commonest not in line) / len(lines)
        return commonest if shares[commonest] and shares[commonest] + lone > 0.9 else " "
    # Lists in the cells, as in `2019,Ann;Bob`, have their mark in most lines but not in the header.
    best, *later = marks
    if later and best != "\t" and best not in lines[0] and _is_in_every_line_alike(later[-1], lines):
        return later[-1]
    for mark in later:
        if _only_in_later_cells(best, mark, lines) or _only_in_names(best, mark, lines):
            best = mark
    return " " if _is_spaced(best, lines) else best


def _is_in_every_line_alike(mark: str, lines: list[str]) -> bool:
    return mark in lines[0] and len({line.count(mark) for line in lines}) == 1 and len(lines) > 3


def _only_in_later_cells(inner: str, outer: str, lines: list[str]) -> bool:
    """Whether `inner` is just text within attributes, as in `a,b,red;green`."""
    rows = [line.split(outer) for line in lines if outer in line]
    even = len({len(row) for row in rows}) == 1
    return even and len(rows[0]) > 2 and not any(inner in cell for row in rows for cell in row[:2])


def _only_in_names(inner: str, outer: str, lines: list[str]) -> bool:
    """Whether `inner` is just text within the ends, as in `Ann,Bob;Cy` or `sp|P1,sp|P2,3`."""
    if inner == "\t" or len({line.count(outer) for line in lines}) > 1:
        return False
    rows = [line.split(inner) for line in lines if inner in line]
    # Neither `Lee, Ann;Ray, Bob` nor a decimal comma is a reason to cut at commas.
    cut = [cell for row in rows for cell in row[:2] if outer in cell]
    if not cut or any(f"{outer} " in cell for cell in cut) or all(map(is_number, cut)):
        return False
    if len({line.count(inner) for line in lines}) > 1:
        return True
    return all(is_number(row[-1].split(outer)[-1]) and not is_number(row[-1]) for row in rows)


def _is_spaced(mark: str, lines: list[str]) -> bool:
    """Whether spaces separate the cells after all, as in `a b 1,5` or `1 2<tab>3`."""
    if mark == "\t" and _mixes_tabs_and_spaces(lines):
        return True
    lines = lines[len(lines) // 4 :]  # past any header
    rows = [line.split() for line in lines]
    if not all(" " in line.strip() for line in lines if mark in line):
        return False
    if mark == "\t":
        return all(is_number(cell) for row in rows for cell in row)
    width = Counter(map(len, rows)).most_common(1)[0][0]
    decimal = all(is_number(cell) and cell[-1] != mark for row in rows for cell in row if mark in cell)
    return mark == "," and width > 2 and decimal and all(len(row) == width for row in rows)


def _mixes_tabs_and_spaces(lines: list[str]) -> bool:
    """Whether a space stands for a tab in some lines, as it does after editing by hand."""
    rows = [[cell.strip() for cell in line.strip().split("\t")] for line in lines]
    if len({len(line.split()) for line in lines}) > 1 or len(set(map(len, rows))) == 1:
        return False
    cells = {cell for row in rows for cell in row}
    words = [word for cell in cells if " " in cell for word in cell.split()]
    return 2 * sum(word in cells or is_number(word) for word in words) >= len(words) > 0

"""Numbers as people and spreadsheets write them."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.findings import quoted
from spaem_core.formats.text.table import Texts, flags, is_blank
from spaem_core.network import Floats

_GROUPING = "'’ \xa0\u202f"
_CURRENCIES = "$€£¥"
_NUMBER = re.compile(
    rf"[-+−]?[{_CURRENCIES}]?(?:\d+|\d{{1,3}}(?:[.,{_GROUPING}]\d{{3}})+|(?=[.,]\d))(?:[.,]\d*)?(?:[eE][-+]?\d+)?\s?[%{_CURRENCIES}]?"
)
_PLAIN = r"^[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|(?i:inf|infinity))$"


def is_number(cell: str) -> bool:
    return len(cell) < 400 and (cell.isdecimal() or _NUMBER.fullmatch(cell) is not None)


def is_whole(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) < 19


def parse_numbers(cells: Texts, separator: str, notes: list[str]) -> Floats:
    """The cells as numbers, with NaN for a blank and for anything that is no number."""
    if separator == ";":
        _note_thousands_points(cells, notes)
    try:
        return _cast(pc.if_else(is_blank(cells), None, cells))
    except pa.ArrowInvalid:
        pass
    # Few spellings recur many times, so each is looked at once.
    encoded = cells.dictionary_encode()
    spellings = pc.replace_substring(encoded.dictionary, "−", "-")
    spellings = pc.replace_substring_regex(spellings, rf"^([-+]?)[{_CURRENCIES}]|[{_CURRENCIES}]$", r"\1")
    percent = flags(pc.ends_with(spellings, "%"))
    spellings = pc.utf8_rtrim(spellings, "%" + _GROUPING)
    point, group = (",", ".") if _has_decimal_commas(spellings, separator, notes) else (".", ",")
    marks = f"[{group}{_GROUPING}]"
    grouped = pc.match_substring_regex(spellings, rf"^[-+]?[1-9]\d{{0,2}}({marks}\d{{3}})+([{point}]\d*)?$")
    spellings = pc.if_else(grouped, pc.replace_substring_regex(spellings, marks, ""), spellings)
    spellings = pc.replace_substring(spellings, point, ".")
    values = _cast(pc.if_else(pc.match_substring_regex(spellings, _PLAIN), spellings, None))
    return np.where(percent, values / 100, values)[encoded.indices.to_numpy()]


def _note_thousands_points(cells: Texts, notes: list[str]) -> None:
    """Where semicolons separate the cells, 2.250 often means 2250. Nothing in the file can settle it."""
    top = cells[:1000]
    marked = top.filter(pc.match_substring_regex(top, "[.,]")).to_pylist()
    if marked and all(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell) for cell in marked):
        notes.append(
            f"Read the point in the weight {quoted(marked[0])} as a decimal point. "
            "If it marks thousands, save the file without such marks."
        )


def _cast(cells: Texts) -> Floats:
    return cells.cast(pa.float64()).to_numpy(zero_copy_only=False, writable=True)


def _has_decimal_commas(spellings: Texts, separator: str, notes: list[str]) -> bool:
    def matching(pattern: str) -> Texts:
        return spellings.filter(pc.match_substring_regex(spellings, pattern))

    either = matching(r"^[-+]?[1-9]\d{0,2},\d{3}$")
    if len(matching(rf"^[-+]?[\d.{_GROUPING}]*,\d+([eE][-+]?\d+)?$")) > len(either):
        return True
    if len(matching(r"^[-+]?\d{1,3}(\.\d{3}){2,}$")):
        return True
    if not len(either) or len(matching(r"\.\d|,\d{3},")):
        return False
    decimal = separator != ","
    example = either[0].as_py()
    meaning = example.replace(",", "." if decimal else "")
    notes.append(f"Read the weight {quoted(example)} as {meaning}, and others like it in the same way.")
    return decimal

"""UCINET's DL: full and half matrices, edge lists and node lists, in one mode or two."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.draft import Draft, NodeList, numbered_nodes, two_sided_nodes
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.limits import MAX_MEMBERS, check_cells, check_count
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.matrix import SIDES, are_nonzero, matrix_draft
from spaem_core.formats.text.splitting import split
from spaem_core.formats.text.table import Texts, TextTable, flags, texts
from spaem_core.network import InputError, Ints, distinct_names

_START = re.compile(r"\s*dl(?:[\s,]+(?:n[rcm]?[\s=,]*\d|format\b|title\b|labels\b))", re.IGNORECASE)
_DATA = re.compile(r"(?<![^\s,])data[ \t]*:", re.IGNORECASE)
_LABELS = re.compile(
    r"(?<![^\s,])(?:(row|col|column|matrix|level)s?[ \t]+)?lab(?:els?)?[ \t]*"
    r"(?:(?:=[ \t]*)?(embedded)[ \t]*:?|:)",
    re.IGNORECASE,
)
_SETTING = re.compile(r"(?<![^\s,])(n[rcml]?)[\s=,]*(\d{1,18})\b|(format|diag\w*)[\s=,]+(\w+)", re.IGNORECASE)
_LABEL = re.compile(r'"([^"\n]*)"|([^\s,=]+)')
_FORMATS = {
    "fullmatrix": "fm",
    "upperhalf": "uh",
    "lowerhalf": "lh",
    "edgelist1": "el1",
    "edgelist2": "el2",
    "nodelist1": "nl1",
    "nodelist2": "nl2",
    "nodelist1b": "nl1b",
}


@dataclass(frozen=True)
class _Header:
    format: str
    height: int
    width: int
    has_diagonal: bool
    matrices: list[str]
    row_labels: list[str]
    column_labels: list[str]
    rows_embedded: bool
    columns_embedded: bool
    says_two_modes: bool


def is_ucinet(text: str, name: str) -> bool:
    return _START.match(text, 0, 1000) is not None


def read_ucinet(text: str, options: ReadOptions, findings: Findings) -> Draft:
    data = _DATA.search(text)
    if not data:
        raise InputError("The DL file has no “data:” line. Is it cut off?")
    header = _read_header(text[: data.start()])
    findings.detected["Kind"] = header.format
    chosen = _choose_matrix(header.matrices, options, findings)
    body = text[data.end() :]
    if "," in body:
        body = re.sub(r'("[^"\n]*")|,', lambda match: match[1] or " ", body)
    table = split(body, " ")
    table = replace(table, lines=table.lines + text.count("\n", 0, data.end()))
    read = _lists if "list" in header.format else _matrix
    return read(table, header, chosen, options, findings)


def _read_header(text: str) -> _Header:
    pieces = _LABELS.split(text)
    settings: dict[str, str] = {}
    lists: dict[str, str] = {}
    embedded = {"row", "col"} if re.search(r"\bembedded\b", pieces[0], re.IGNORECASE) else set()
    plain = pieces[0]
    for axis, is_embedded, following in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        axes = {"": ["row", "col"], "lev": ["mat"]}.get((axis or "").lower()[:3]) or [axis.lower()[:3]]
        end = re.search(r"^[ \t]*(format|diagonal|n[rcm]?)[ \t]*=", following, re.IGNORECASE | re.MULTILINE)
        cut = 0 if is_embedded else end.start() if end else len(following)
        plain += " " + following[cut:]
        if is_embedded:
            embedded |= set(axes)
        else:
            lists |= dict.fromkeys(axes, following[:cut])
    for size, count, name, value in _SETTING.findall(plain):
        settings[(size or name[:4]).lower()] = (count or value).lower()

    said = settings.get("form", "fm")
    kind = next((name for name, short in _FORMATS.items() if said == short or name.startswith(said)), None)
    if kind is None:
        raise InputError(f"The DL format {quoted(said)} cannot be read. These can: {', '.join(_FORMATS)}.")
    height, width = (int(settings.get(axis, settings.get("n", 0))) for axis in ("nr", "nc"))
    check_count(max(height, width), "nodes, by its own header")
    if not (height and width) and not ("list" in kind and embedded):
        raise InputError("The DL header does not say how many nodes there are (n=).")
    count = max(int(settings.get("nm", settings.get("nl", 1))), 1)
    if count > MAX_MEMBERS:
        raise InputError(f"The DL file has more than the limit of {MAX_MEMBERS:,} matrices.")
    return _Header(
        kind,
        height,
        width,
        not settings.get("diag", "").startswith(("a", "n")),
        _labels(lists.get("mat", ""), count, "matrices") or numbered_nodes(count),
        _labels(lists.get("row", ""), height, "rows"),
        _labels(lists.get("col", ""), width, "columns"),
        "row" in embedded,
        "col" in embedded,
        "nr" in settings and "n" not in settings,
    )


def _labels(text: str, count: int, things: str) -> list[str]:
    """Labels with spaces ought to be quoted. If they are not, the count shows where they end."""
    words = [(inside or bare).strip() for inside, bare in _LABEL.findall(text)]
    for cuts in (None, r"[,\n]", r"\n"):
        labels = (
            words if cuts is None else [part.strip(' \t"') for part in re.split(cuts, text) if part.strip()]
        )
        if len(labels) == count or not labels:
            return labels
    raise InputError(f"The DL header gives {len(words):,} labels for {count:,} {things}.")


def _choose_matrix(names: list[str], options: ReadOptions, findings: Findings) -> int:
    if len(names) == 1:
        return 0
    findings.sheets = names
    if options.sheet is None:
        findings.notes.append(f"The file holds {len(names):,} matrices. Read the first, {quoted(names[0])}.")
    elif options.sheet not in names:
        raise InputError(f"There is no matrix {quoted(options.sheet)}. Choose from: {', '.join(names[:20])}.")
    return names.index(options.sheet or names[0])


def _names(
    header: _Header, rows: list[str], columns: list[str], two_mode: bool
) -> tuple[list[str], list[str]]:
    if two_mode:
        return rows or numbered_nodes(header.height), columns or numbered_nodes(header.width)
    names = rows or columns or numbered_nodes(header.height)
    return names, columns if set(columns) == set(names) else names


def _matrix(
    table: TextTable, header: _Header, chosen: int, options: ReadOptions, findings: Findings
) -> Draft:
    height, width, gap = header.height, header.width, int(not header.has_diagonal)
    check_cells(height * width)
    row = np.arange(height)
    first = row + gap if header.format == "upperhalf" else np.zeros(height, int)
    lengths = np.maximum(row + 1 - gap if header.format == "lowerhalf" else width - first, 0)
    skips_diagonal = header.format == "fullmatrix" and gap
    lengths = lengths - skips_diagonal

    # Line ends mean nothing here: the header alone says which value is which.
    table = table.select(~flags(pc.equal(table.column(0), "!")))
    values, at_line, _ = table.flatten()
    top = width * header.columns_embedded
    starts = top + np.cumsum(lengths + header.rows_embedded) - lengths
    size = int(starts[-1] + lengths[-1])
    if len(values) != size * len(header.matrices):
        raise InputError(
            f"The DL is cut off or damaged: its header calls for {size * len(header.matrices):,} values, "
            f"but there are {len(values):,}, up to line {table.lines.max(initial=1):,}."
        )
    values, at_line = values.slice(chosen * size, size), at_line[chosen * size :]
    rows = values.take(starts - 1).to_pylist() if header.rows_embedded else header.row_labels
    columns = values[:top].to_pylist() or header.column_labels

    is_edge = are_nonzero(values)
    is_edge[:top] = False
    if header.rows_embedded:
        is_edge[starts - 1] = False
    at = np.flatnonzero(is_edge)
    at_row = np.searchsorted(starts, at, "right") - 1
    at_column = at - starts[at_row] + first[at_row]
    if skips_diagonal:
        at_column += at_column >= at_row
    differ = bool(rows and columns and not set(rows) & set(columns))
    two_mode = height != width or (header.says_two_modes and differ) or bool(options.two_mode)
    names = _names(header, rows, columns, two_mode)
    draft = matrix_draft(
        values.take(at), at_row, at_column, table.lines[at_line[at]], *names, two_mode, findings
    )
    return draft if header.format == "fullmatrix" else replace(draft, directed=False)


def _lists(table: TextTable, header: _Header, chosen: int, options: ReadOptions, findings: Findings) -> Draft:
    is_break = flags(pc.is_in(table.column(0), texts(["!", "|"])))
    table = table.select(~is_break & (np.cumsum(is_break) == chosen))
    weights = None
    at: Ints
    if header.rows_embedded or header.columns_embedded:
        table = replace(table, cells=_in_one_case(table.cells, header, findings))
    if header.format.startswith("edge"):
        if table.ends_mid_line and len(table) > 2 and table.widths[-1] < table.widths[:-1].min():
            raise InputError(
                f"The file is cut off: it ends part of the way through {table.place(len(table) - 1)}."
            )
        if len(wide := np.flatnonzero(table.widths > 3)):
            raise InputError(
                f"There are more than three values on {table.place(wide[0])}. Quote labels with spaces."
            )
        at = np.flatnonzero(table.widths > 1)
        targets, weights = table.column(1).take(at), table.column(2).take(at)
    else:
        targets, at, _ = table.from_column(1).flatten()
    # In nodelist1b a row's place says whose it is, and its first value counts the neighbours.
    owners = texts(np.arange(1, len(table) + 1)) if header.format == "nodelist1b" else table.column(0)

    two_mode = header.format.endswith("2") or bool(options.two_mode)
    lines = table.lines[at]
    owners, rows = _named(
        owners, table.lines, header.row_labels, header.height, header.rows_embedded, findings
    )
    labels = header.column_labels if two_mode else header.column_labels or header.row_labels
    targets, columns = _named(targets, lines, labels, header.width, header.columns_embedded, findings)
    nodes = two_sided_nodes(rows, columns, SIDES) if two_mode else NodeList([*dict.fromkeys(rows + columns)])
    if not two_mode and (unnamed := header.height - len(nodes.ids)) > 0:
        findings.notes.append(
            f"The header counts {header.height:,} nodes, of which the file never names {unnamed:,}."
        )
    sides = SIDES if two_mode else None
    return Draft(owners.take(at), targets, weights, lambda edge: f"line {lines[edge]:,}", nodes, None, sides)


def _in_one_case(cells: Texts, header: _Header, findings: Findings) -> Texts:
    """UCINET takes `bob` for `Bob`. The first spelling stands for all."""
    encoded = cells.dictionary_encode()
    spellings = encoded.dictionary.to_pylist()
    usual = {name.lower(): name for name in reversed([*header.row_labels, *header.column_labels, *spellings])}
    if not (changed := [name for name in spellings if usual[name.lower()] != name]):
        return cells
    example = f"{quoted(changed[0])} as {quoted(usual[changed[0].lower()])}"
    findings.notes.append(f"Ignored the case of labels, as UCINET does, and read {example}.")
    return texts([usual[name.lower()] for name in spellings]).take(encoded.indices)


def _named(
    ends: Texts, lines: Ints, labels: list[str], count: int, embedded: bool, findings: Findings
) -> tuple[Texts, list[str]]:
    """The ends as names, and all the names of their side."""
    if embedded:
        return ends, [*dict.fromkeys(labels + pc.unique(ends).to_pylist())]
    numbers = numbered_nodes(count)
    names, notes = distinct_names(labels or numbers, numbers)
    findings.notes += [note for note in notes if note not in findings.notes]
    position = pc.coalesce(pc.index_in(ends, texts(numbers)), pc.index_in(ends, pa.array(names, ends.type)))
    if position.null_count:
        i = int(flags(position.is_null()).argmax())
        raise InputError(
            f"Line {lines[i]:,} names {quoted(ends[i].as_py())}, which is not among the {count:,} nodes."
        )
    return texts(names).take(position), names

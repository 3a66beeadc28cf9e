"""A table of measurements: each column, or each row, is joined to those most like it."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.columns.contents import are_times, count_up
from spaem_core.formats.draft import Draft, NodeList, numbered_nodes
from spaem_core.formats.findings import Findings, quoted_list
from spaem_core.formats.limits import check_comparisons, check_count
from spaem_core.formats.options import Axis, ReadOptions
from spaem_core.formats.tables.built.name_lists import NOBODY
from spaem_core.formats.tables.built.worded_scales import POINTS
from spaem_core.formats.tables.listing import Listing
from spaem_core.formats.text.numbers import is_number, parse_numbers
from spaem_core.formats.text.table import Texts, TextTable, texts
from spaem_core.network import Floats, InputError, Ints, counted, distinct_names
from spaem_core.network.similarity import Likeness, ShuffledMeasurements, Values, most_alike, standardised

_ROWS_SEARCHED = 30
_BLOCK_CELLS = 2**20
_MOST_NEIGHBOURS = 10  # unless more are asked for
_FEWEST_ITEMS = 8  # columns, below which the rows are the likelier nodes
_SCALE_POINTS = 11  # of a rating scale
_SKEWED = 2  # from this skewness on, as in counts of reads, a few large values would decide everything
_LARGEST = 1e100  # anything larger is a program's mark for a missing value
_NAMED_COLUMNS = 5


@dataclass(frozen=True)
class Sheet:
    """Which columns of a table are measurements. There may be thousands, more than a Listing looks at."""

    names: list[str]
    top: list[Sequence[str]]  # the first cells of each column
    numeric: list[int]
    measured: list[int]  # the numeric ones, less ids and labels

    @classmethod
    def of(cls, listing: Listing) -> "Sheet":
        header = listing.header or []
        width = max(len(header), listing.body.width)
        given = [header[i] if i < len(header) and header[i] else f"Column {i + 1}" for i in range(width)]
        names = distinct_names(given, numbered_nodes(width))[0]
        rows = [row + [""] * (width - len(row)) for row in listing.body.head(_ROWS_SEARCHED, width)]
        top: list[Sequence[str]] = [*zip(*rows, strict=True)] or [()] * width
        numeric = [i for i, cells in enumerate(top) if _holds_numbers(cells)]
        measured = [i for i in numeric if not _is_label(header[i] if i < len(header) else None, top[i], i)]
        # A few worded answers among numbers, such as yes and no, are facts about the row.
        worded = {i for i in measured if not any(map(is_number, top[i]))}
        measured = [i for i in measured if i not in worded or 2 * len(worded) > len(measured)]
        # Where most columns are items such as A1, A2 and A3, the others describe the respondent.
        items = {i for family in vocabulary.families(names) if family[2:] for i in family} & set(numeric)
        if listing.header and len(items) >= max(0.7 * len(measured), _FEWEST_ITEMS):
            measured = sorted(items)
        return cls(names, top, numeric, measured)

    def row_names(self, body: TextTable) -> int | None:
        """The first column that is no measurement and names each row, text before numbers."""
        measured = set(self.measured)
        others = sorted(
            (i for i in range(len(self.names)) if i not in measured), key=self.numeric.__contains__
        )
        for i in others[:_NAMED_COLUMNS]:
            if all(self.top[i]) and len(pc.unique(body.column(i))) >= 0.95 * len(body):
                return i
        return None

    def likeliest_axis(self, body: TextTable) -> Axis:
        """Items and series are usually the nodes of their table, and named or labelled samples of theirs."""
        values = {cell for i in self.measured[:200] for cell in self.top[i] if cell}
        if len(self.measured) < _FEWEST_ITEMS <= len(body):
            return "rows"
        if len(values) <= _SCALE_POINTS + 1 or vocabulary.is_time_name(self.names[0]):
            return "columns"
        return "rows" if len(self.measured) < len(self.names) else "columns"


def _holds_numbers(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if cell.lower() not in NOBODY]
    numbers = sum(is_number(cell) or cell.lower() in POINTS for cell in filled)
    return numbers >= 0.9 * len(filled) > 0


def _is_label(heading: str | None, cells: Sequence[str], place: int) -> bool:
    if len(cells) > 4 and ((place < 2 and count_up(cells)) or are_times(cells, years=False)):
        return True
    return heading is not None and (not heading or vocabulary.is_label_name(heading))


def read_measurements(listing: Listing, options: ReadOptions, findings: Findings) -> Draft:
    sheet, body = Sheet.of(listing), listing.body
    findings.columns = sheet.names
    left_out = {_find(sheet, listing, column) for column in options.leave_out or ()}
    naming = _find(sheet, listing, options.record) if options.record else None
    measured = sheet.measured if options.leave_out is None else sheet.numeric
    measured = [i for i in measured if i not in left_out and i != naming]
    axis = options.similar or sheet.likeliest_axis(body)
    n, length = (len(measured), len(body)) if axis == "columns" else (len(body), len(measured))
    findings.used = {"layout": "measurements", "similar": axis}
    findings.used["leave_out"] = tuple(sheet.names[i] for i in sorted({*sheet.numeric} - {*measured}))
    if n < 3 or length < (3 if axis == "columns" else 1):
        size = f"{counted(len(measured), 'column')} of numbers and {counted(len(body), 'row')}"
        raise InputError(f"The table has {size}, too few to say which {axis} are alike.")
    neighbours = options.neighbours or min(max(math.isqrt(n) - 1, 2), _MOST_NEIGHBOURS)
    check_comparisons(n, length, axis)
    check_count(n * min(neighbours, n - 1), "edges")

    values = _numbers(body, measured)
    values, measured, rows = _usable(values, measured, sheet, axis, findings)
    described = sorted(set(range(len(sheet.names))) - set(measured))
    if axis == "columns":
        nodes = NodeList([sheet.names[i] for i in measured], attributes=_stems(sheet, measured))
    else:
        naming = sheet.row_names(body) if options.record is None else naming
        nodes = _row_nodes(sheet, body, rows, naming, described, findings)
    if described := [i for i in described if axis == "columns" or i != naming]:
        fate = "Left out {}." if axis == "columns" else "Left {} out of the comparison."
        findings.notes.append(fate.format(_listed([sheet.names[i] for i in described])))

    scale = options.scale or ("rows" if vocabulary.names_a_variable(sheet.names[naming or 0]) else "columns")
    likeness: Likeness = "distance"
    if axis == "columns" or scale == "rows":
        is_absolute = axis == "columns" if options.absolute is None else options.absolute
        likeness = "absolute" if is_absolute and not options.drop_non_positive else "positive"
    prepared = _prepared(values, "columns" if axis == "columns" else scale, options.scale != "none", findings)
    sources, targets, scores = most_alike(prepared.T if axis == "columns" else prepared, neighbours, likeness)
    findings.used |= {"neighbours": neighbours, "scale": scale, "absolute": likeness == "absolute"}
    findings.detected |= {"Nodes": f"the {axis}", "Neighbours": str(neighbours)}
    how = {
        "absolute": "by the size of their correlation, whatever its sign",
        "positive": "by their correlation, where it is positive",
        "distance": "by distance" + ", with every column scaled to the same spread" * (scale == "columns"),
    }[likeness]
    findings.notes.insert(0, f"Joined each {axis[:-1]} to the {neighbours} most like it, {how}.")
    ids, is_weighted = texts(nodes.ids), likeness != "distance" and options.weight is not False
    return Draft(
        ids.take(sources),
        ids.take(targets),
        scores if is_weighted else None,
        lambda edge: "the table",
        nodes,
        null_model=partial(
            ShuffledMeasurements,
            table=ShuffledMeasurements.rounded(prepared),
            similar=axis,
            neighbours=neighbours,
            likeness=likeness,
            is_weighted=is_weighted,
        ),
    )


def _find(sheet: Sheet, listing: Listing, column: str | int) -> int:
    return sheet.names.index(str(column)) if column in sheet.names else listing.find(column)


def _numbers(body: TextTable, columns: list[int]) -> Floats:
    """NaN wherever a cell holds no finite number."""
    values, wanted = np.empty((len(body), len(columns))), np.array(columns)
    step = max(_BLOCK_CELLS // len(columns), 1)
    for start in range(0, len(body), step):
        block = body.select(slice(start, start + step))
        beyond = wanted >= block.widths[:, None]
        cells = block.cells.take(np.where(beyond, 0, block.starts[:, None] + wanted).ravel())
        numbers = _parsed(cells, body.separator).reshape(beyond.shape)
        values[start : start + step] = np.where(beyond | (np.abs(numbers) > _LARGEST), np.nan, numbers)
    return values


def _parsed(cells: Texts, separator: str) -> Floats:
    """Plain numbers and gaps are quick. Anything else is looked at once for each spelling."""
    is_gap = pc.or_(pc.equal(cells, ""), pc.equal(cells, "NA"))
    with suppress(pa.ArrowInvalid):
        numbers = (pc.if_else(is_gap, None, cells) if is_gap.true_count else cells).cast(pa.float64())
        return numbers.to_numpy(zero_copy_only=False)
    spellings = cells.dictionary_encode()
    points = np.array([*POINTS.values(), np.nan])
    worded = pc.index_in(pc.utf8_lower(spellings.dictionary), texts([*POINTS])).fill_null(-1).to_numpy()
    numbers = np.where(worded < 0, parse_numbers(spellings.dictionary, separator, []), points[worded])
    return numbers[spellings.indices.to_numpy()]


def _usable(
    values: Floats, measured: list[int], sheet: Sheet, axis: Axis, findings: Findings
) -> tuple[Floats, list[int], Ints]:
    """Without the columns that never vary, and the rows that are too empty to be like any other."""
    filled = np.isfinite(values).sum(axis=1)
    rows = np.flatnonzero((filled > 0) & ((2 * filled >= np.median(filled)) | (axis == "columns")))
    if len(rows) and (dropped := len(values) - len(rows)):
        findings.notes.append(f"Left out {counted(dropped, 'row')} with too many values missing.")
        values = values[rows]
    varies = np.fmax.reduce(values, axis=0) > np.fmin.reduce(values, axis=0)
    if not varies.all():
        values, measured = values[:, varies], [i for i, kept in zip(measured, varies, strict=True) if kept]
    if min(len(rows), len(measured) + 2 * (axis == "rows")) < 3:
        raise InputError(f"Too few of the table's numbers vary to say which {axis} are alike.")
    return values, measured, rows


def _prepared(values: Floats, scale: str, may_take_logs: bool, findings: Findings) -> Values:
    is_missing = np.isnan(values)

    def filled(values: Floats) -> Floats:
        return np.where(is_missing, np.nanmean(values, axis=0), values) if is_missing.any() else values

    if is_missing.any():
        findings.notes.append(f"Filled {counted(is_missing.sum(), 'missing value')} with the column's mean.")
    if may_take_logs and np.nanmin(values) >= 0 and np.nanmax(values) > _SCALE_POINTS:
        scores = standardised(filled(values), 0)
        if np.median((scores * scores * scores).mean(axis=0)) > _SKEWED:
            findings.notes.append("The values are very skewed, as counts are, so compared log(1 + value).")
            values = np.log1p(values)
    values = filled(values)
    if scale == "columns":
        return standardised(values, 0)
    # Only so as to keep their digits in single precision. Correlation scales the rows itself.
    centred = values - values.mean(axis=0 if scale == "none" else None)
    return centred / centred.std()


def _stems(sheet: Sheet, measured: list[int]) -> dict[str, list[str]]:
    """Items called A1, A2, B1 and B2 say which scale they were written for."""
    stems = [vocabulary.stem_and_number(sheet.names[i])[0] for i in measured]
    return {"prefix": stems} if 1 < len(set(stems)) <= len(stems) / 3 else {}


def _row_nodes(
    sheet: Sheet, body: TextTable, rows: Ints, naming: int | None, described: list[int], findings: Findings
) -> NodeList:
    kept, numbers = body.select(rows), texts(rows + 1).to_pylist()
    attributes = {sheet.names[i]: kept.column(i).to_pylist() for i in described[:200] if i != naming}
    attributes = {name: values for name, values in attributes.items() if len(set(values)) > 1}
    if naming is None:
        return NodeList(numbers, None, attributes)
    findings.used["record"] = findings.detected["Names"] = sheet.names[naming]
    given = kept.column(naming).to_pylist()
    names, notes = distinct_names(
        [name or number for name, number in zip(given, numbers, strict=True)], numbers
    )
    findings.notes += notes
    return NodeList(names, None, attributes)


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _NAMED_COLUMNS:,} more" if len(names) > _NAMED_COLUMNS else ""
    return quoted_list(names, _NAMED_COLUMNS) + more

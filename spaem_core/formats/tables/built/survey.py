"""A survey with a respondent in each row, who names others across columns or in one cell."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.columns.contents import are_dates
from spaem_core.formats.draft import Draft, NodeList
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.graphs.records import best_label
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.built.name_lists import NOBODY, folded, is_nobody, split_names
from spaem_core.formats.tables.built.separate_networks import qualified
from spaem_core.formats.tables.listing import Listing
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import Texts, flags, texts
from spaem_core.network import InputError, Ints, counted

_MARKS = r"\s*[;|,\n]\s*"
_MISSING_CODE = r"^(0+|-\d+|9{2,}[789]?|8{2,}|7{2,})$"
_COLUMNS_SEARCHED = 20  # for the respondent
_ROWS_SEARCHED = 100
_PEOPLE_SEARCHED = 50_000


@dataclass(frozen=True)
class Survey:
    respondent: int
    nominations: list[int]
    is_sure: bool = False  # whether it can be read as one without asking


def find_survey(listing: Listing) -> Survey | None:
    """The column of respondents that the other columns name most, if they name any."""
    if not listing.header or not len(listing.body):
        return None
    answers = [[_plain(cell) for cell in sample[:_ROWS_SEARCHED]] for sample in listing.samples]
    answers = [[cell for cell in cells if cell not in NOBODY] for cells in answers]
    found = []
    for respondent in range(min(len(listing.names), _COLUMNS_SEARCHED)):
        if _could_be_respondents(listing, respondent):
            cells = listing.body.select(slice(_PEOPLE_SEARCHED)).column(respondent)
            people = set(folded(_without_float_tails(cells)).to_pylist())
            found.append(_survey_of(listing, respondent, people, answers))
    return max(
        filter(None, found), key=lambda survey: (survey.is_sure, len(survey.nominations)), default=None
    )


def _could_be_respondents(listing: Listing, column: int) -> bool:
    """A respondent may have a row for each wave, but only where the headings leave no doubt."""
    sample, name = listing.samples[column], listing.names[column]
    if (
        sum(map(bool, sample)) < 0.9 * len(sample)
        or are_dates(sample[:20])
        or re.match(r"-?\d*\.\d*[1-9]", sample[0])
    ):
        return False
    if any(column in family for family in listing.families):
        return False
    is_said = vocabulary.names_a_person(name) and sum(map(vocabulary.asks_for_names, listing.names)) > 1
    return len(set(sample)) >= (3 if is_said else 0.9 * len(sample))


def _survey_of(
    listing: Listing, respondent: int, people: set[str], answers: list[list[str]]
) -> Survey | None:
    are_numbers = all(map(is_number, answers[respondent]))
    asks = [vocabulary.asks_for_names(name) for name in listing.names]
    naming, lists = [], []
    for i, cells in enumerate(answers):
        if i != respondent and cells != answers[respondent]:
            parts = [_parts(cell, people) for cell in cells]
            named = [n for names in parts for n in names if n in people or not re.match(_MISSING_CODE, n)]
            several = sum(len(people.intersection(names)) > 1 for names in parts)
            if sum(name in people for name in named) > len(named) * (0.2 if asks[i] else 0.5):
                naming.append(i)
                lists += [i] * (5 * several > len(cells) and (asks[i] or not all(map(is_number, cells))))
    families = [
        family
        for family in listing.families
        if family[0] in naming
        and (
            asks[family[0]] or not are_numbers or (family[2:] and _never_repeat(listing, respondent, family))
        )
        and (asks[family[0]] or set(naming) >= {i for i in family if answers[i]})
    ]
    sure = {*lists, *(i for family in families for i in family)}
    # Numbers match by chance, as marks out of ten do where the pupils are numbered.
    worded = {i for i in naming if asks[i] and (not are_numbers or _never_repeat(listing, respondent, [i]))}
    if sure or len(worded) > 1:
        return Survey(respondent, sorted(sure | worded), is_sure=True)
    return Survey(respondent, naming) if naming and not are_numbers else None


def _never_repeat(listing: Listing, respondent: int, columns: list[int]) -> bool:
    """Whether nearly every row names different people, and not its own respondent."""
    rows = zip(*(listing.samples[i] for i in (respondent, *columns)), strict=True)
    named = [[c for c in row if c.lower() not in NOBODY and not re.match(_MISSING_CODE, c)] for row in rows]
    everyone = {cell for row in named for cell in row[1:]}
    return 10 * sum(len(set(row)) < len(row) for row in named) <= len(named) and len(everyone) > 2


def _plain(cell: str) -> str:
    return cell[:2000].lower().removesuffix(".0").rstrip(".")


def _parts(cell: str, people: Collection[str]) -> list[str]:
    """The names in a cell. A name may hold a comma itself, as `Lee, Ann` does."""
    if _plain(cell) in people:
        return [cell]
    pieces, parts = re.split(_MARKS, cell), []
    if all(piece.isdecimal() for piece in cell.split()):
        return cell.split()
    while pieces:
        size = 2 if _plain(", ".join(pieces[:2])) in people else 1
        parts.append(", ".join(pieces[:size]))
        del pieces[:size]
    return parts


def _without_float_tails(cells: Texts) -> Texts:
    return pc.replace_substring_regex(cells, r"^(-?\d+)\.0+$", r"\1")


def read_survey(listing: Listing, options: ReadOptions, findings: Findings) -> Draft:
    survey = _chosen(listing, options)
    headings, body = listing.named(survey.nominations), listing.body
    findings.used = {"layout": "survey", "record": listing.names[survey.respondent], "nominations": headings}
    findings.detected |= {"Respondent": findings.used["record"], "Nominations": ", ".join(headings)}
    blank = flags(pc.is_in(body.column(survey.respondent), texts(["", "-"])))
    if nameless := int(blank.sum()):
        findings.notes.append(f"Skipped {counted(nameless, 'row')} with no respondent.")
        body = body.select(~blank)
    people = _without_float_tails(body.column(survey.respondent))
    people = people.take(pc.index_in(folded(people), folded(people)))
    named, rows, questions = _nominations([body.column(i) for i in survey.nominations], people, findings)

    others = [i for i in range(len(listing.names)) if i not in (survey.respondent, *survey.nominations)]
    facts = {listing.names[i]: body.column(i) for i in others}
    varying = _varying(facts, people)
    for within in filter(vocabulary.names_a_setting, list(varying)):
        if all(map(is_number, people[:_ROWS_SEARCHED].to_pylist())) and _numbers_recur(facts[within], people):
            findings.notes.append(f"The same numbers recur in each {quoted(within)}. Kept them apart.")
            people = qualified(people, facts[within], within)
            named = qualified(named, facts[within].take(rows), within)
            varying = _varying(facts, people)
    own = np.unique(pc.index_in(people, people).to_numpy())
    ids = people.take(own).to_pylist()
    attributes = {name: cells.take(own).to_pylist() for name, cells in facts.items() if name not in varying}
    label = best_label(ids, attributes)
    labels = attributes.pop(label) if label else None
    findings.notes.append(f"Joined each respondent in {quoted(findings.used['record'])} to those they named.")
    columns = {name: cells.take(rows) for name, cells in varying.items()} | _questions(headings, questions)
    return Draft(
        people.take(rows),
        named,
        None,
        lambda edge: body.place(rows[edge]),
        NodeList(ids, labels, attributes),
        directed=True,
        columns=columns,
    )


def _varying(facts: dict[str, Texts], people: Texts) -> dict[str, Texts]:
    """What differs between one respondent's rows, as the wave does. It belongs to the nominations."""
    first = pc.index_in(people, people)
    return {name: cells for name, cells in facts.items() if not cells.take(first).equals(cells)}


def _numbers_recur(groups: Texts, people: Texts) -> bool:
    """Whether most numbers recur, as when each class counts from 1, and not when a few pupils move."""
    return 3 * len(pc.unique(people)) <= 2 * len(pc.unique(qualified(people, groups, "")))


def _chosen(listing: Listing, options: ReadOptions) -> Survey:
    """What the options say, with the rest guessed."""
    nominations = [*map(listing.find, options.nomination_columns)]
    guess = find_survey(listing)
    if options.record:
        respondent = listing.find(options.record)
    elif guess and guess.respondent not in nominations:
        respondent = guess.respondent
    else:
        others = [i for i in range(len(listing.names)) if i not in nominations] or [0]
        respondent = max(others, key=lambda i: vocabulary.names_a_person(listing.names[i]))
    if not nominations:
        asking = [i for i, name in enumerate(listing.names) if vocabulary.asks_for_names(name)]
        nominations = guess.nominations if guess else asking or [*range(respondent + 1, len(listing.names))]
    if not (nominations := [i for i in nominations if i != respondent]):
        raise InputError("A survey needs a column of respondents, and another for the people that they name.")
    return Survey(respondent, nominations)


def _nominations(answers: list[Texts], people: Texts, findings: Findings) -> tuple[Texts, Ints, Ints]:
    """Each person named, as their own row spells them; the row that names them; and in which answer."""
    keys = folded(people)
    cells = pa.concat_arrays(answers).dictionary_encode()
    known = set(keys.to_pylist())
    lines = texts(["\n".join(_parts(cell, known)) for cell in cells.dictionary.to_pylist()])
    names, places = split_names(lines.take(cells.indices), r"\n")
    names = _without_float_tails(names)
    respondents = people.take(pc.index_in(folded(names), keys))
    is_stranger = flags(respondents.is_null())
    kept = ~(is_stranger & (is_nobody(names) | flags(pc.match_substring_regex(names, _MISSING_CODE))))
    if strangers := sorted(set(names.filter(kept & is_stranger).to_pylist())):
        findings.notes.append(
            f"Added {counted(len(strangers), 'name')} of no respondent, such as {quoted(strangers[0])}. "
            "Check them for slips in spelling."
        )
    questions, rows = np.divmod(places[kept], max(len(people), 1))
    return pc.coalesce(respondents, names).filter(kept), rows, questions


def _questions(headings: tuple[str, ...], asked: Ints) -> dict[str, Texts]:
    """The question that each nomination answers, as in `Friend 2`, and its number there, if those differ."""
    parts = [vocabulary.stem_and_number(heading) for heading in headings]
    columns = dict(zip(("question", "choice"), zip(*parts, strict=True), strict=True))
    return {name: texts(cells).take(asked) for name, cells in columns.items() if len(set(cells)) > 1}

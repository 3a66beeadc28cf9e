"""Bibliographies that are no tables (RIS, Web of Science's plain text, OpenAlex's JSON), made into tables."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import rispy

from spaem_core.formats.draft import Draft
from spaem_core.formats.findings import Findings
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.built.records import read_records
from spaem_core.formats.tables.listing import Listing
from spaem_core.formats.text.table import TextTable
from spaem_core.network import InputError

_RIS = re.compile(r"^TY[ \xa0]{1,2}[-–][ \xa0]\S+\s*\n[A-Z][A-Z0-9][ \xa0]{1,2}[-–]", re.MULTILINE)
_RIS_TAG = re.compile(r"^([A-Z][A-Z0-9])[ \xa0]{1,2}[-–](?:[ \xa0]|$)", re.MULTILINE)
_WEB_OF_SCIENCE = re.compile(r"\s*(FN .*\nVR .*\n\s*)?PT [A-Z] *\n[A-Z][A-Z0-9] ")
_TOP = 2**16
# Each column of the table, and the fields that rispy may have it under.
_FIELDS = {
    "Authors": ("authors", "first_authors"),
    "Keywords": ("keywords", "author_keywords", "keywords_plus"),
    "Title": ("title", "primary_title", "document_title"),
    "Year": ("year", "publication_year", "early_access_year"),
    "Journal": ("journal_name", "secondary_title", "alternate_title3", "publication_name"),
    "Type": ("type_of_reference", "document_type", "publication_type"),
}


def is_ris(text: str, name: str) -> bool:
    return _RIS.search(text, 0, _TOP) is not None


def is_web_of_science(text: str, name: str) -> bool:
    return _WEB_OF_SCIENCE.match(text, 0, _TOP) is not None


def is_openalex(text: str, name: str) -> bool:
    return text[:100].lstrip()[:1] in ("{", "[") and '"authorships"' in text[:_TOP]


def read_ris(text: str, options: ReadOptions, findings: Findings) -> Draft:
    # rispy takes a line whose tag is spaced in any other way for one more author or keyword.
    return _read_tagged(
        _RIS_TAG.sub(r"\1  - ", text).replace("\xa0", " "), rispy.RisParser, options, findings
    )


def read_web_of_science(text: str, options: ReadOptions, findings: Findings) -> Draft:
    return _read_tagged(text, rispy.WokParser, options, findings)


def _read_tagged(text: str, parser: Any, options: ReadOptions, findings: Findings) -> Draft:
    starts, ends = (len(re.findall(rf"\n{tag}\b", "\n" + text)) for tag in (parser.START_TAG, parser.END_TAG))
    if ends < starts:
        raise InputError(f"The file is cut off or damaged: {starts:,} records start, and only {ends:,} end.")
    try:
        records = rispy.loads(re.sub(r"\n\s*\n", "\n", text), implementation=parser, skip_unknown_tags=True)
    except (KeyError, AttributeError, TypeError) as error:
        raise InputError("The records are damaged: a line has no tag. Export them again.") from error
    rows = [{title: _first(record, fields) for title, fields in _FIELDS.items()} for record in records]
    for row in rows:
        row["Year"] = row["Year"].partition("/")[0]  # RIS writes 2015/03/01/ or 2015///
    return _read_rows(rows, options, findings)


def _first(record: Mapping[str, Any], fields: Iterable[str]) -> str:
    value = next((record[field] for field in fields if record.get(field)), "")
    return _listed(value) if isinstance(value, list) else value


def _listed(names: Iterable[Any]) -> str:
    """With a semicolon even after a single name, so that the comma in `Lee, Ann` never parts two names."""
    return "".join(f"{name or ''}; " for name in names).strip()


def read_openalex(text: str, options: ReadOptions, findings: Findings) -> Draft:
    """A page of the API's results, a list of works, or one work in each line."""
    try:
        is_lines = re.search(r"\}\s*\n\{", text) is not None
        document = [*map(json.loads, filter(str.strip, text.split("\n")))] if is_lines else json.loads(text)
        works = document.get("results", [document]) if isinstance(document, dict) else document
        rows = [*map(_work, works)]
    except (ValueError, RecursionError, AttributeError, TypeError) as error:
        raise InputError("The OpenAlex records are cut off or damaged. Download them again.") from error
    return _read_rows(rows, options, findings)


def _work(work: Mapping[str, Any]) -> dict[str, str]:
    authors = [authorship.get("author") or {} for authorship in work.get("authorships") or ()]
    source = (work.get("primary_location") or {}).get("source") or {}
    return {
        "Authors": "; ".join(author.get("display_name") or "" for author in authors),
        "Author(s) ID": "; ".join(author.get("id") or "none" for author in authors),
        "Keywords": _listed(keyword.get("display_name") for keyword in work.get("keywords") or ()),
        "Title": str(work.get("title") or work.get("display_name") or ""),
        "Year": str(work.get("publication_year") or ""),
        "Journal": str(source.get("display_name") or ""),
        "Type": str(work.get("type") or ""),
    }


def _read_rows(rows: list[dict[str, str]], options: ReadOptions, findings: Findings) -> Draft:
    if not rows:
        raise InputError("The file has no records.")
    cells = [[cell.encode(errors="replace").decode() for cell in row.values()] for row in rows]
    listing = Listing(list(rows[0]), TextTable.from_rows(cells, np.arange(1, len(rows) + 1)))
    listing.show(findings)
    findings.columns = listing.names
    return read_records(listing, options, findings)

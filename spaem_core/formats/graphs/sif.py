"""Cytoscape's simple interaction format: a node, a relation and one or more other nodes a line."""

import numpy as np

from spaem_core.formats.columns.vocabulary import is_header_word, named_ends, numbered_ends
from spaem_core.formats.draft import Draft
from spaem_core.formats.findings import Findings
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.listing import Listing
from spaem_core.formats.tables.neighbours import read_neighbours
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.splitting import split
from spaem_core.formats.text.table import is_blank
from spaem_core.network import InputError

_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with", "interacts-with"}


def is_sif(text: str, name: str) -> bool:
    sample = text[: 2**15]
    lines = sample.split("\n")[: -1 if len(text) > len(sample) else None]
    rows = [line.strip().split("\t" if "\t" in sample else None) for line in lines if line.strip()]
    full = [row for row in rows if len(row) > 2]
    if not full or named_ends(rows[0][:20]):
        return False
    relations = {row[1] for row in full}
    sources, targets = {row[0] for row in rows}, {cell for row in full for cell in row[2:]}
    first_is_alone = sum(row[1] == full[0][1] for row in full) == 1 and full[0][0] not in targets
    if first_is_alone and (numbered_ends(full[0][:20]) or sum(map(is_header_word, full[0][:20])) > 1):
        return False  # a header, such as PARTICIPANT_A, INTERACTION_TYPE, PARTICIPANT_B
    if relations <= _RELATIONS:
        return True
    is_named = name.lower().endswith(".sif")
    if is_named and all(map(is_number, relations)) and 2 * len(relations) <= len(sources | targets):
        return True  # signs or codes, which numbered nodes may share
    if relations & (sources | targets) or any(len(row) == 2 for row in rows[:-1]):
        return False
    if is_named:
        return True
    is_spaced = not any(mark in sample for mark in ",;") or "\t" in sample
    words = not any(map(is_number, relations)) and not all(map(is_number, targets))
    return (
        is_spaced and words and 3 * len(relations) <= len(full) and 5 * len(sources & targets) > len(sources)
    )


def read_sif(text: str, options: ReadOptions, findings: Findings) -> Draft:
    table = split(text, "\t" if "\t" in text else " ")
    Listing(["node", "relation"], table).show(findings)
    if len(cut := np.flatnonzero(~is_blank(table.column(1)) & is_blank(table.column(2)))):
        raise InputError(
            f"There is a relation but no second node on {table.place(cut[0])}. Is the file cut off?"
        )
    return read_neighbours(table, "relation")

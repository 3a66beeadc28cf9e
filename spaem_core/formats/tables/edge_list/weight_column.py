"""Which column of an edge list holds the weight."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.columns.contents import (
    are_flags,
    are_times,
    count_up,
    flag,
    holds_weights,
    is_mostly_numbers,
    never_fall,
    note_unused_numbers,
)
from spaem_core.formats.findings import Findings, Question, quoted, quoted_list
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.listing import Listing, Pair
from spaem_core.formats.text.numbers import is_number
from spaem_core.formats.text.table import Texts, is_blank, texts
from spaem_core.network import InputError


def choose_weight(
    listing: Listing, ends: Pair, others: list[int], options: ReadOptions, findings: Findings
) -> tuple[int | None, bool]:
    """The weight among the `others`, and whether it is a guess."""
    names = listing.names
    if options.weight is False:
        return None, False
    if options.weight is not None:
        if (chosen := listing.find(options.weight)) in ends:
            raise InputError(f"{quoted(names[chosen])} cannot be both the weight and an end of the edge.")
        return chosen, False
    flags = [i for i in others if _is_flag(listing, ends, i)]
    for i in vocabulary.named_weights((listing.header or [])[: len(names)]):
        is_attribute = i in flags or _is_of_one_end(listing, ends, i)
        is_attribute = is_attribute and not vocabulary.is_weight_word(names[i])
        if i in others and holds_weights(names[i], listing.samples[i]) and not is_attribute:
            if "biogrid" in vocabulary.key(names[0]) and names[i] == "Score":
                # Most rows have none, and each study has a scale of its own.
                note_unused_numbers([names[i]], findings)
                return None, False
            return i, not vocabulary.is_surely_weight(names[i])
    if names[ends[0] :] == ["i", "j", "x"]:
        return ends[0] + 2, True  # a sparse matrix from R

    numeric = [i for i in others if i not in flags and _has_numbers(listing, i)]
    amounts = [i for i in numeric if _could_be_weight(listing, ends, i)]
    candidates = sorted(i for i in flags + amounts if i > max(ends))
    if (flags or len(candidates) > 1) and candidates and _lists_all_pairs(listing, ends):
        if len(candidates) == 1:
            return candidates[0], True
        listed = quoted_list(listing.named(candidates), 10)
        text = f"The table lists every pair of nodes. Which column holds the edges: {listed}?"
        raise Question(text, {"weight": names[candidates[0]]}).refusal(findings)

    later = [i for i in amounts if i > max(ends)]
    if listing.header is None and (first := next((i for i in numeric if i > max(ends)), None)) is not None:
        if first in later:
            return first, True
        findings.notes.append(f"Column {first + 1} holds times, so it is not the weight.")
    elif len(later) == 1:
        return later[0], True
    else:
        note_unused_numbers([names[i] for i in amounts], findings)
    if flags:
        findings.notes.append(
            f"Kept every row as an edge: {quoted(names[flags[0]])} has only yes or no, 1 or 0. "
            "Choose it as the weight to keep only the rows with yes or 1."
        )
    return None, False


def weight_cells(listing: Listing, column: int) -> Texts:
    """With yes and no as 1 and 0."""
    cells, sample = listing.body.column(column), listing.samples[column]
    if is_mostly_numbers(sample) or not are_flags(sample):
        return cells
    encoded = cells.dictionary_encode()
    spellings = [c if (said := flag(c)) is None else str(int(said)) for c in encoded.dictionary.to_pylist()]
    return texts(spellings).take(encoded.indices)


def _is_flag(listing: Listing, ends: Pair, column: int) -> bool:
    """A column of nothing but ones is a weight as much as a flag."""
    if not are_flags(listing.samples[column][:-1]):  # the last row may hold a total
        return False
    body = listing.body
    cells = body.column(column).filter(~(is_blank(body.column(ends[0])) | is_blank(body.column(ends[1]))))
    values = pc.unique(cells).to_pylist()
    return False in map(flag, values) and not any(flag(v) is None and is_number(v) for v in values)


def _has_numbers(listing: Listing, column: int) -> bool:
    sample = listing.samples[column]
    if not any(sample):  # the first weight may come late
        cells = listing.body.column(column)
        sample = cells.filter(~is_blank(cells))[: len(sample)].to_pylist()
    return is_mostly_numbers(sample)


def _could_be_weight(listing: Listing, ends: Pair, column: int) -> bool:
    sample = listing.samples[column]
    if are_times(sample) or vocabulary.is_never_weight(listing.names[column]):
        return False
    if listing.header or column < max(ends):
        return not _is_of_one_end(listing, ends, column) and (len(sample) < 5 or not count_up(sample))
    # A list sorted by its weight would not name the same pair again and again.
    pairs = set(zip(listing.samples[ends[0]], listing.samples[ends[1]], strict=True))
    return not (len(pairs) < 0.9 * len(sample) and never_fall(sample) and len(set(sample)) > 20)


def _is_of_one_end(listing: Listing, ends: Pair, column: int) -> bool:
    """Whether it has a twin for the other end, as `age1` has `age2` and `home_score` has `away_score`."""
    if any(column in pair and not set(pair) & set(ends) for pair in listing.named_pairs):
        return True
    said = [set(vocabulary.words(name)) for name in listing.names]
    marks = said[ends[0]] ^ said[ends[1]]
    twins = (i for i in range(len(said)) if i not in ends and said[i] ^ said[column] == marks)
    return bool(listing.header and marks) and next(twins, None) is not None


def _lists_all_pairs(listing: Listing, ends: Pair) -> bool:
    """Whether nearly every pair has a row, in the whole table or in each of its separate parts."""
    encoded = pa.concat_arrays([listing.body.column(i) for i in ends]).dictionary_encode()
    n, (sources, targets) = len(encoded.dictionary), encoded.indices.to_numpy().reshape(2, -1)
    low, high = np.minimum(sources, targets), np.maximum(sources, targets)
    listed = sparse.triu(sparse.csr_array((np.ones(len(low)), (low, high)), shape=(n, n)), 1)
    parts = connected_components(listed, directed=False)[1]
    sizes, left = np.bincount(parts), np.bincount(parts[np.unique(sources)], minlength=parts.max() + 1)
    possible = sizes * (sizes - 1) / 2 if np.isin(sources, targets).any() else left * (sizes - left)
    return bool(listed.nnz >= max(0.9 * possible.sum(), 1.5 * n))  # couples and stars are complete too

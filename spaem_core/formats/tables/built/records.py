"""A table of records, such as papers: the names that share a record are joined."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.columns.contents import are_dates, is_mostly_numbers
from spaem_core.formats.draft import Draft, NodeList, two_sided_nodes
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.limits import MAX_ITEMS
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.built.name_lists import is_nobody, list_separator, one_spelling, split_names
from spaem_core.formats.tables.listing import Listing
from spaem_core.formats.text.table import Texts, is_blank, texts
from spaem_core.network import Bools, InputError, Ints, counted, distinct_names
from spaem_core.network.arrays import pair_keys
from spaem_core.network.records import pairs_within

# Scopus and OpenAlex list the authors' ids beside their names, in the same order.
_IDS_BESIDE = {"authors": "authorsid", "authorshipsauthordisplayname": "authorshipsauthorid"}
_LONG_LIST = 50  # names
_LONGEST_NAME = 60  # characters, on average
_MOST_COLUMNS = 12  # of a record, which each of its pairs repeats


def _list_columns(listing: Listing) -> list[int]:
    """The columns whose cells list names, the likeliest first: people, then keywords, then the rest."""
    found = []
    for i, sample in enumerate(listing.samples):
        rank = vocabulary.rank_as_members(listing.names[i])
        if is_mostly_numbers(sample) or are_dates(sample) or not (separator := _separator(listing, i)):
            continue
        names, rows = split_names(texts(sample), separator)
        names, rows = names.filter(named := ~is_nobody(names)), rows[named]
        sizes = np.unique(rows, return_counts=True)[1]
        if not len(names) or pc.mean(pc.utf8_length(names)).as_py() > _LONGEST_NAME:
            continue
        # `Lee, Ann` and `Paris, France` always have two parts, and the parts of a sentence never recur.
        is_pair = separator == "," and sizes.max() == 2 and (sizes == 2).mean() > 0.8
        recurs = len(pc.unique(names)) < 0.9 * len(names) and len(set(sample)) > len(sizes) / 4
        if (sizes > 1).mean() > 0.2 and (rank < 2 or (recurs and not is_pair)):
            found.append((rank, i))
    return [i for _, i in sorted(found)]


def member_columns(listing: Listing) -> list[int]:
    """The likeliest place of the names: a column of lists, or columns such as `Author 1, Author 2, …`."""
    if (authors := vocabulary.authors_column(listing.names)) is not None:
        return [authors]
    if lists := _list_columns(listing):
        return lists[:1]
    for family in listing.families:
        first, second, *others = (listing.profiles[i] for i in family)
        are_members = vocabulary.heads_members(listing.names[family[0]])
        if (
            others
            and not first.is_numeric
            and (are_members or (first.overlap(second) and first.n_values > 10))
        ):
            return family
    return []


def read_records(listing: Listing, options: ReadOptions, findings: Findings) -> Draft:
    members = (
        [*map(listing.find, options.member_columns)]
        or member_columns(listing)
        or [_single_name_column(listing)]
    )
    heading = listing.names[members[0]]
    if options.weight not in (None, False):
        raise InputError("Records give their own weights, so the weight can only be automatic or none.")
    names, rows = _names(listing, members, findings)
    record = _record_column(listing, members, len(names) == len(np.unique(rows)), options)
    findings.used = {"layout": "records", "members": listing.named(members)}
    several = [listing.named(each) for each in (members, *listing.families) if each[1:]]
    findings.name_columns = [*several, *filter(vocabulary.heads_members, listing.names)]
    findings.detected["Names"] = ", ".join(listing.named(members))
    records = rows
    if record is not None:
        findings.used["record"] = findings.detected["Record"] = listing.names[record]
        keys = listing.body.column(record).take(rows)
        names, rows, keys = names.filter(known := ~is_blank(keys)), rows[known], keys.filter(known)
        records = keys.dictionary_encode().indices.to_numpy()

    # A name counts once in a record.
    nodes = names.dictionary_encode()
    once = np.unique(pair_keys(records, nodes.indices.to_numpy(), len(names)), return_index=True)[1]
    nodes, rows, records = nodes.take(once), rows[once], records[once]
    columns = _short_columns(listing, {*members, record})
    if options.two_mode:
        return _two_mode(listing, nodes, rows, record, heading, columns)

    kept = ~_too_long(np.bincount(records), findings)[records]
    nodes, rows, records = nodes.filter(kept), rows[kept], records[kept]
    sizes = np.bincount(records)
    _check_pairs(int((sizes * (sizes - 1) // 2).sum()), heading)
    first, second = pairs_within(records)
    count = counted(np.count_nonzero(sizes), "record")
    weighing = " In a record of k names each pair weighs 1/(k − 1)." * (options.weight is None)
    findings.notes.insert(0, f"Joined the names in {quoted(heading)} that share one of {count}.{weighing}")
    counts = np.bincount(nodes.indices.to_numpy(), minlength=len(nodes.dictionary))
    names, pair_rows = nodes.dictionary_decode(), rows[first]
    return Draft(
        names.take(first),
        names.take(second),
        1 / (sizes[records[first]] - 1),
        lambda edge: listing.body.place(pair_rows[edge]),
        NodeList(
            nodes.dictionary.filter(counts > 0).to_pylist(),
            attributes={"records": texts(counts[counts > 0]).to_pylist()},
        ),
        columns={name: cells.take(pair_rows) for name, cells in columns.items()},
        records=records[first],
    )


def is_bibliography(listing: Listing) -> bool:
    """Whether it is an export from Scopus, Web of Science, OpenAlex or the like."""
    authors = vocabulary.authors_column(listing.names)
    return authors is not None and _separator(listing, authors) is not None


def _separator(listing: Listing, column: int) -> str | None:
    return list_separator(listing.samples[column], vocabulary.heads_people(listing.names[column]))


def _single_name_column(listing: Listing) -> int:
    """With one name in a row, as in `paper, author`: the column whose heading says so, or else the second."""
    return min(
        range(len(listing.names)), key=lambda i: (vocabulary.rank_as_members(listing.names[i]), i != 1)
    )


def _names(listing: Listing, members: list[int], findings: Findings) -> tuple[Texts, Ints]:
    """Every mention of a name, and its row."""
    mentions = [split_names(listing.body.column(i), _separator(listing, i)) for i in members]
    names, rows = pa.concat_arrays([part for part, _ in mentions]), np.concatenate([at for _, at in mentions])
    keys = [*map(vocabulary.key, listing.names)]
    ids = None
    if len(members) == 1 and (beside := _IDS_BESIDE.get(keys[members[0]])) in keys:
        ids = _ids(listing.body.column(keys.index(beside)), rows)
    named = ~is_nobody(names)
    names, rows = names.filter(named), rows[named]
    if not len(names):
        raise InputError(f"There are no names in {quoted(listing.names[members[0]])}.")
    names, respelt = one_spelling(names)
    if respelt:
        findings.notes.append(
            f"Merged {counted(respelt, 'spelling')} that differed only in case or a full stop."
        )
    return names if ids is None else _by_id(names, ids.filter(named), findings), rows


def _ids(cells: Texts, rows: Ints) -> Texts:
    """An id for each mention, which is null where a row's two lists differ in length."""
    ids, id_rows = split_names(pc.utf8_rtrim(cells, "; "), "[;|]")
    ids = pc.if_else(is_nobody(ids), None, pc.replace_substring(ids, "https://openalex.org/", ""))
    agrees = np.bincount(id_rows, minlength=len(cells)) == np.bincount(rows, minlength=len(cells))
    places = np.searchsorted(id_rows, rows) + np.arange(len(rows)) - np.searchsorted(rows, rows)
    return ids.take(pa.array(places, mask=~agrees[rows]))


def _by_id(names: Texts, ids: Texts, findings: Findings) -> Texts:
    """One name for each id, and namesakes apart. A mention with no id takes that of its name elsewhere."""
    has_id = ids.is_valid()
    ids = pc.coalesce(ids, ids.filter(has_id).take(pc.index_in(names, names.filter(has_id))), names)
    people = ids.dictionary_encode()
    labels = names.take(pc.index_in(people.dictionary, ids))
    distinct, notes = distinct_names(labels.to_pylist(), people.dictionary.to_pylist())
    findings.notes += ["Told the authors apart by their ids.", *notes]
    return texts(distinct).take(people.indices)


def _record_column(listing: Listing, members: list[int], one_a_row: bool, options: ReadOptions) -> int | None:
    """The column that gathers several rows into a record, if a row is not a whole one."""
    if options.record is False:
        return None
    if options.record is not None:
        if (chosen := listing.find(options.record)) in members:
            raise InputError(f"{quoted(listing.names[chosen])} cannot hold both the names and the records.")
        return chosen
    if not one_a_row:
        return None
    counts = {
        i: len(pc.unique(listing.body.column(i))) for i in range(len(listing.names)) if i not in members
    }
    describes_names = {i for i in counts if listing.profiles[i].follows(listing.profiles[members[0]])}
    return max(
        (i for i, count in counts.items() if count < len(listing.body)),
        key=lambda i: (
            vocabulary.names_a_thing(listing.names[i]),
            not (listing.profiles[i].is_amount or i in describes_names),
            counts[i],
        ),
        default=None,
    )


def _too_long(sizes: Ints, findings: Findings) -> Bools:
    """The records from the first long one that has more pairs than all the shorter ones together."""
    rising = np.sort(sizes[sizes > 1])
    pairs = rising * (rising - 1) // 2
    swamps = (rising > _LONG_LIST) & (2 * pairs > np.cumsum(pairs))
    swamps[: (len(rising) + 1) // 2] = False
    if not swamps.any():
        return np.zeros(len(sizes), bool)
    too_long = sizes >= (least := rising[swamps.argmax()])
    findings.notes.append(
        f"Left out {counted(too_long.sum(), 'record')} of {least:,} names or more, whose pairs would "
        "outnumber all the others. The two-mode network keeps every record."
    )
    return too_long


def _check_pairs(count: int, heading: str) -> None:
    if not count:
        raise InputError(f"No record has two names in {quoted(heading)}, so there is nothing to join.")
    if count > MAX_ITEMS:
        raise InputError(
            f"The names in {quoted(heading)} would make {count:,} pairs, where the limit is {MAX_ITEMS:,}. "
            "Choose two-mode, which joins each name to its records instead."
        )


def _short_columns(listing: Listing, taken: set[int | None]) -> dict[str, pa.DictionaryArray]:
    """What a record's edges can be filtered by, such as its year, but not its title or abstract."""
    useful = [
        i
        for i, sample in enumerate(listing.samples)
        if i not in taken
        and (filled := [cell for cell in sample if cell])
        and (is_mostly_numbers(filled) or are_dates(filled) or len(set(filled)) <= 0.8 * len(filled))
        and sum(map(len, filled)) <= 2 * _LONGEST_NAME * len(filled)
    ]
    first = sorted(useful, key=lambda i: (not vocabulary.is_time_name(listing.names[i]), i))[:_MOST_COLUMNS]
    return {listing.names[i]: listing.body.column(i).dictionary_encode() for i in sorted(first)}


def _two_mode(
    listing: Listing,
    nodes: pa.DictionaryArray,
    rows: Ints,
    record: int | None,
    heading: str,
    columns: dict[str, pa.DictionaryArray],
) -> Draft:
    """Each name is joined to its records, which are shown by their titles if they have any."""
    body, sides = listing.body, (heading, "record" if record is None else listing.names[record])
    declared = None
    if record is None:
        ids, names = texts([f"Record {row + 1}" for row in range(len(body))]), nodes.dictionary.to_pylist()
        declared = two_sided_nodes(names, ids.to_pylist(), sides)
        for i, name in enumerate(listing.names):
            if name != heading and vocabulary.key(name) in vocabulary.TITLE_NAMES:
                declared = replace(declared, labels=[""] * len(names) + body.column(i).to_pylist())
                break
    else:
        ids = body.column(record)
    return Draft(
        nodes.dictionary_decode(),
        ids.take(rows),
        None,
        lambda edge: body.place(rows[edge]),
        declared,
        sides=sides,
        columns={name: cells.take(rows) for name, cells in columns.items()},
    )

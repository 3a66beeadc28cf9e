"""Which two columns of an edge list hold the ends of an edge: the pair with the most points."""

import math
from itertools import combinations

import pyarrow.compute as pc

from spaem_core.formats.columns.profile import Profile
from spaem_core.formats.findings import Findings, NotANetwork, Question, quoted
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.built.kinds import ask_unless_edges
from spaem_core.formats.tables.edge_list.lookalikes import refuse_lookalikes, refuse_misplaced_names
from spaem_core.formats.tables.listing import Listing, Pair

_CLOSE = 1  # a lead of fewer points is no answer
_COLUMNS_SEARCHED = 20  # besides those named as ends


def guess_ends(listing: Listing, options: ReadOptions, findings: Findings) -> tuple[Pair, bool]:
    """The ends, and whether the header left them open."""
    named = listing.named_pairs
    filled = [i for i, sample in enumerate(listing.samples) if any(sample)][:_COLUMNS_SEARCHED]
    pairs = [*named, *(pair for pair in combinations(filled, 2) if not {pair, pair[::-1]} & named.keys())]
    if not pairs:
        ask_unless_edges(listing, None, findings)
        raise NotANetwork("Found only one column of names. An edge list needs two, one for each end.")
    columns = listing.profiles
    points = {pair: sum(parts.values()) for pair, parts in score(pairs, columns, named).items()}
    best, *others = sorted(pairs, key=lambda pair: -points[pair])
    if not (said := listing.said_ends):
        refuse_misplaced_names(listing)
    if options.layout is None and named.get(best) != 1:
        ask_unless_edges(listing, best, findings)
    if options.layout is None and not said:
        refuse_lookalikes(listing, best, findings)
    # Times never win unasked. Labels beside the ids are the same ends again, and no rival.
    are_times = best not in said and any(columns[i].time == 1 for i in best)
    close = [pair for pair in others if points[best] - points[pair] < _CLOSE or are_times]
    if rivals := [p for p in close if not all(any(columns[i].follows(columns[j]) for j in best) for i in p)]:
        candidates = [tuple(listing.names[i] for i in pair) for pair in (best, *rivals[:3])]
        listed = ", or ".join(" and ".join(map(quoted, pair)) for pair in candidates)
        text = f"Which columns hold the two ends of an edge? It could be {listed}."
        raise Question(text, {"columns": candidates[0]}).refusal(findings)
    return best, bool(others) and not (best in said and (named[best] == 1 or best == (0, 1)))


def score(
    pairs: list[Pair], columns: list[Profile], named: dict[Pair, float]
) -> dict[Pair, dict[str, float]]:
    # The ends come first, after any columns that surely, or perhaps, only count or date the rows.
    used = sorted({i for pair in pairs for i in pair})
    surely = [i for i in used if max(columns[i].time, columns[i].row_number) < 1]
    perhaps = [i for i in surely if not (columns[i].time or columns[i].row_number)]
    firsts = [set(kept[:2]) for kept in (surely, perhaps) if kept[1:]] or [set(used[:2])]
    edges = {(i, j): columns[i].distinct_pairs(columns[j]) for i, j in pairs}
    plain = {i for i in perhaps if not (columns[i].is_amount or columns[i].is_unique)}
    most = max([edges[pair] for pair in pairs if plain.issuperset(pair)] or edges.values())
    finer = {i: [columns[j] for j in used if columns[j].n_values >= 2 * columns[i].n_values] for i in used}
    describing = {i for i in used if any(map(columns[i].follows, finer[i]))}
    scores = {}
    for i, j in pairs:
        a, b, variety = columns[i], columns[j], min(math.log(1 + edges[i, j], 1 + most), 1)
        # Numbers coincide by chance. So does anything in a few rows, or in two columns of yes and no.
        shared = a.overlap(b) ** (1 if a.is_numeric else 0.5) * variety * min(len(a.cells) / 8, 1)
        scores[i, j] = {
            "named as ends": 6 * named.get((i, j), 0),
            "same names": 4 * shared,
            "first columns": 2 * ({i, j} in firsts) + 0.5 * (abs(i - j) == 1),
            "text beside numbers": -1.5 * (a.is_numeric != b.is_numeric),
            "constant or flag": -2 * (a.is_flag or b.is_flag),
            "one describes the other": -2 * (a.follows(b) or b.follows(a)),
            "both describe others": -5 * describing.issuperset((i, j)),
            "self-loops": -6 * pc.equal(a.cells, b.cells).true_count / len(a.cells),
            "no name recurs": -3 * (a.is_unique and b.is_unique and not shared and len(a.cells) > 4),
            "named as groups": -2 * (a.names_groups or b.names_groups),
            "amount": -4 * (a.is_amount or b.is_amount),
            "row numbers": -4 * max(a.row_number, b.row_number),
            "few different pairs": -5 * (1 - variety),
            "time": -7 * max(a.time, b.time),
        }
    return scores

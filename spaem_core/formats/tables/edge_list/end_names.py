"""The names of nodes in the cells at the ends of an edge."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from spaem_core.formats.columns import vocabulary
from spaem_core.formats.findings import Findings, quoted
from spaem_core.formats.tables.listing import Listing
from spaem_core.formats.text.table import Texts, flags, texts

_CYTOSCAPE_NAME = r"^(?P<source>.+?) \((?:{})\) (?P<target>.+)$"
_LIST_MARK = re.compile("[;|,]")
_NOT_IN_R_NAMES = r"[^\pL\d._]"
_ROWS_SEARCHED = 5000
_ANY_INTERACTION = "[^()]*"
_PLACEHOLDERS = ["-", "#N/A", "#REF!", "#VALUE!", "#NAME?"]


def cytoscape_names(listing: Listing) -> int | None:
    """Cytoscape's edge table has no column for either end, only names such as `A (pp) B`."""
    if vocabulary.named_ends(listing.names):
        return None
    for i, name in enumerate(listing.names):
        sample = listing.samples[i]
        if vocabulary.key(name) in ("name", "sharedname") and all(
            re.match(_CYTOSCAPE_NAME.format(_ANY_INTERACTION), c) for c in sample
        ):
            return i
    return None


def split_cytoscape_names(listing: Listing, names: Texts) -> tuple[Texts, Texts]:
    parts = pc.extract_regex(names, _CYTOSCAPE_NAME.format(_interactions(listing, names)))
    sources, targets = (part.fill_null("") for part in parts.flatten())
    return sources, targets


def _interactions(listing: Listing, names: Texts) -> str:
    """A pattern for what stands between the ends, since a name may have brackets of its own."""
    if "interaction" in listing.names:
        kinds = pc.unique(listing.body.column(listing.names.index("interaction")))[:100].to_pylist()
        pattern = "|".join(re.sub(r"[^\w ]", ".", kind[:100]) for kind in kinds)
        if flags(pc.match_substring_regex(names, _CYTOSCAPE_NAME.format(pattern))).all():
            return pattern
    return _ANY_INTERACTION


def without_float_tails(sources: Texts, targets: Texts, findings: Findings) -> tuple[Texts, Texts]:
    """pandas writes node 7 as `7.0` in a column that has, or once had, a gap."""
    ends = [sources, targets]
    for i in (0, 1):
        if (
            any(ends[i][:100].to_pylist())
            and _all_match(ends[i], r"^(\d+\.0)?$")
            and _all_match(ends[1 - i], r"^\d*$")
        ):
            findings.notes.append(
                "One end has ids such as 7.0 and the other such as 7. Read them as the same."
            )
            ends[i] = pc.replace_substring(ends[i], ".0", "")
            break
    return ends[0], ends[1]


def without_exponents(sources: Texts, targets: Texts, findings: Findings) -> tuple[Texts, Texts]:
    """R writes node 100000 as `1e+05` in a column of doubles, and in full in a column of integers."""
    both = pa.concat_arrays([sources, targets])
    is_short = pc.match_substring(both, "+")
    if not is_short.true_count or not _all_match(both, r"^(\d*|\d(\.\d+)?[eE]\+0\d)$"):
        return sources, targets
    numbers = both.filter(is_short).cast(pa.float64()).to_numpy()
    if (numbers % 1).any():
        return sources, targets
    findings.notes.append(
        f"Read the id {quoted(both.filter(is_short)[0].as_py())} as {numbers[0]:.0f}, and so on."
    )
    both = pc.replace_with_mask(both, is_short, texts(numbers.astype(int)))
    return both[: len(sources)], both[len(sources) :]


def _all_match(cells: Texts, pattern: str) -> bool:
    """The top is tried first, which settles most columns at little cost."""
    return all(flags(pc.match_substring_regex(part, pattern)).all() for part in (cells[:100], cells))


def without_r_spellings(sources: Texts, targets: Texts, findings: Findings) -> tuple[Texts, Texts]:
    """In a matrix that R has made long, `East Fen` and `7` are `East.Fen` and `X7` at the columns' end."""
    ends = [sources, targets]
    for i in (1, 0):
        top = ends[i][:_ROWS_SEARCHED]
        is_respelt = pc.match_substring_regex(top, r"\.|^X\d").true_count
        if is_respelt and not pc.match_substring_regex(top, rf"{_NOT_IN_R_NAMES}|^\d").true_count:
            names = pc.unique(ends[1 - i])
            respelt = pc.replace_substring_regex(names, _NOT_IN_R_NAMES, ".")
            respelt = pc.replace_substring_regex(respelt, r"^(\d)", r"X\1")
            restored = pc.coalesce(names.take(pc.index_in(ends[i], respelt)), ends[i])
            changed = pc.not_equal(restored, ends[i])
            if changed.true_count and len(pc.unique(respelt)) == len(names):
                was, now = (quoted(cells.filter(changed)[0].as_py()) for cells in (ends[i], restored))
                findings.notes.append(
                    f"One end has names as R respells them. Read {was} as {now}, and so on."
                )
                ends[i] = restored
    return ends[0], ends[1]


def note_placeholders(sources: Texts, targets: Texts, findings: Findings) -> None:
    """What stands for a failed look-up becomes one node that joins all such rows."""
    for cells in (sources, targets):
        if len(found := cells.filter(pc.is_in(cells, texts(_PLACEHOLDERS)))):
            name = quoted(found[0].as_py())
            findings.notes.append(f"Read {name} as a node. If it marks a missing name, delete those rows.")
            return


def note_lists(sources: Texts, targets: Texts, findings: Findings) -> None:
    """A cell such as `Bob;Cy` may be two nodes, but one such as `Lee, Ann` is one."""
    names = {name for cells in (sources, targets) for name in cells[:_ROWS_SEARCHED].to_pylist() if name}
    for name in sorted(filter(_LIST_MARK.search, names)):
        if ";" in name or any(part.strip() in names for part in _LIST_MARK.split(name)):
            findings.notes.append(
                f"Read {quoted(name)} as one node. If it names several, give each a row of its own."
            )
            return

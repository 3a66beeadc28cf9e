"""Which part of an upload holds the edges, and which the nodes."""

from collections.abc import Collection, Sequence

import pyarrow.compute as pc

from spaem_core.formats.containers.archives import File
from spaem_core.formats.containers.parts import EDGES, NODES, UNKNOWN, Part, parts_of
from spaem_core.formats.draft import Draft
from spaem_core.formats.findings import Findings, NotANetwork, OnlyNodes, ReadError, quoted, quoted_list
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.built.kinds import is_to_build_from
from spaem_core.formats.tables.header import with_header
from spaem_core.formats.tables.label_files import is_one_list
from spaem_core.formats.tables.matrix import find_matrix
from spaem_core.network import InputError
from spaem_core.network.periods.times import in_natural_order

_PARTS_TRIED = 20
_SURELY_NODES = NODES + 2  # above any likeness that a file's name alone gives


def find_edges(parts: list[Part], options: ReadOptions) -> tuple[Draft, Part, Findings]:
    """The first part that is a network, trying first those whose names say so."""
    refusals = []
    candidates = sorted(_chosen(parts, options), key=lambda part: part.rank)
    for tried, part in enumerate(candidates[:_PARTS_TRIED], 1):
        findings = _findings_about(part, parts)
        try:
            draft = part.draft(options, findings)
        except InputError as error:
            where = f"In {quoted(part.title)}: " if len(parts) > 1 else ""
            refusals.append(ReadError(f"{where}{error}", findings))
            if not isinstance(error, NotANetwork):
                raise refusals[-1] from error
            continue
        if refusals or any(other.role != NODES for other in candidates[tried:]):
            kind = "sheet" if part.sheet else "file"
            findings.notes.insert(0, f"Read the {kind} {quoted(part.title)}, one of {len(parts):,}.")
        return draft, part, findings
    raise refusals[0]


def _chosen(parts: list[Part], options: ReadOptions) -> list[Part]:
    for kind, wanted in (("member", options.member), ("sheet", options.sheet)):
        names = list(dict.fromkeys(filter(None, (getattr(part, kind) for part in parts))))
        if wanted is not None and names:
            if wanted not in names:
                message = f"There is no {kind} {quoted(wanted)}. Choose from: {quoted_list(names)}."
                raise ReadError(message, _findings_about(parts[0], parts))
            parts = [part for part in parts if getattr(part, kind) == wanted]
    return parts


def _findings_about(part: Part, parts: list[Part]) -> Findings:
    members = list(dict.fromkeys(other.member for other in parts))
    sheets = [other.sheet for other in parts if other.sheet and other.member == part.member]
    findings = Findings(sheets=sheets if len(sheets) > 1 else [], members=members if len(members) > 1 else [])
    if findings.members:
        findings.detected["File"] = part.member
    if part.sheet:
        findings.detected["Sheet"] = part.sheet
    return findings


def find_companion(others: list[Part], draft: Draft) -> Part | None:
    """The node table that an archive or a workbook holds beside its edges, if there is just one."""
    tables = [part for part in others if part.role == NODES]
    if not tables and len(others) == 1 and _is_only_nodes(others[0]):
        return others[0]
    tables = tables or [part for part in others[:_PARTS_TRIED] if _describes_nodes(part, draft)]
    return tables[0] if len(tables) == 1 else None


def _describes_nodes(part: Part, draft: Draft) -> bool:
    """Whether a sheet, whatever its name, has a row for most nodes and is not another network of them."""
    if not part.sheet or part.role == EDGES or part.names_its_ends():
        return False
    try:
        table = part.nodes(ReadOptions(), Findings())
    except InputError:
        return False
    nodes = set(pc.unique(draft.ends).to_pylist())
    columns = [table.attributes, table.labels or (), *table.attributes.values()]
    # Numbered groups may look like numbered nodes, but are few.
    names_others = any(len(nodes.intersection(cells)) > max(1, len(nodes) / 4) for cells in columns)
    return 2 * len(nodes.intersection(table.ids)) > len(nodes) and not names_others


def node_part(file: File) -> Part:
    """The part likeliest to be about nodes."""
    return max(parts_of(*file), key=lambda part: (part.role, not part.explains, not part.names_its_ends()))


def networks_among(files: Sequence[File]) -> list[File]:
    """The files that say that they are networks, or else those whose names run in a series."""
    roles = [(_node_likeness(file)[0], file) for file in files]
    possible = [(role, file) for role, file in roles if role < _SURELY_NODES]
    if certain := [file for role, file in possible if role == EDGES or holds_edges(file)]:
        return certain
    return [file for _, file in possible] if in_natural_order([name for _, (name, _) in possible]) else []


def edges_then_nodes(files: Sequence[File]) -> list[File]:
    """The network first. Among the others, one that gives the nodes their names comes first."""
    ranked = sorted(((_node_likeness(file), file) for file in files), key=lambda pair: (pair[0], pair[1][0]))
    (_, edges), *others = ranked
    return [edges, *sorted((file for _, file in others), key=lambda file: not _has_labels(file))]


def _node_likeness(file: File) -> tuple[int, float]:
    """By what the file says of itself, and then by how seldom a name recurs in its first column."""
    try:
        part = node_part(file)
        if part.names_its_ends():
            return EDGES, 0
        table = part.table(ReadOptions(), Findings(), only_top=True)
    except InputError as error:
        raise ReadError(f"In {quoted(file[0])}: {error}") from error
    if (grid := find_matrix(table, ReadOptions())) and grid.row_names is None:
        return UNKNOWN, 0  # a bare matrix, whose rows differ as much as a node table's
    firsts = table.column(0)
    likeness = _SURELY_NODES if is_one_list(table) or part.is_about_nodes(()) else UNKNOWN + part.role
    return likeness, len(pc.unique(firsts)) / max(len(firsts), 1)


def _has_labels(file: File) -> bool:
    try:
        return node_part(file).nodes(ReadOptions(), Findings()).labels is not None
    except InputError:
        return False


def holds_edges(file: File) -> bool:
    """Whether a file says so itself, by its format, its header or its name."""
    try:
        return any(part.role == EDGES or part.names_its_ends() for part in parts_of(*file)[:_PARTS_TRIED])
    except InputError:
        return False


def is_about_nodes(file: File, known: Collection[str]) -> bool:
    """Whether a file is a node table or a list of groups, and holds no network of its own."""
    try:
        parts = parts_of(*file)
    except InputError:
        return False
    return all(part.explains or part.is_about_nodes(known) for part in parts[:_PARTS_TRIED])


def can_build_from(file: File) -> bool:
    """Whether a file holds records, a survey or measurements."""
    try:
        table = node_part(file).table(ReadOptions(), Findings(), only_top=True)
    except InputError:
        return False
    return len(table) > 1 and is_to_build_from(with_header(table))


def _is_only_nodes(part: Part) -> bool:
    try:
        part.draft(ReadOptions(), Findings())
    except InputError as error:
        return isinstance(error, OnlyNodes)
    return False

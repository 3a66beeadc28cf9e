"""The parts of an upload (a plain file, a file in an archive, a sheet), and which of them is what."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial
from pathlib import PurePosixPath

from spaem_core.formats.columns.vocabulary import named_ends, words
from spaem_core.formats.containers.archives import is_zip, unpack
from spaem_core.formats.containers.workbook import Workbook
from spaem_core.formats.draft import Draft, NodeList
from spaem_core.formats.findings import Findings, NotANetwork, OnlyNodes
from spaem_core.formats.graphs.recognition import recognise
from spaem_core.formats.graphs.unsupported import refuse_foreign_bytes, refuse_foreign_text
from spaem_core.formats.limits import check_file_size
from spaem_core.formats.options import ReadOptions
from spaem_core.formats.tables.about_nodes import is_about_nodes
from spaem_core.formats.tables.group_lists import groups_by_line
from spaem_core.formats.tables.infomap import is_partition, read_partition
from spaem_core.formats.tables.label_files import is_one_list, labels_in_order
from spaem_core.formats.tables.layouts import read_tabular
from spaem_core.formats.tables.margins.comments import without_comments
from spaem_core.formats.tables.margins.titles import without_titles
from spaem_core.formats.tables.node_table import read_nodes
from spaem_core.formats.text.decoding import decode
from spaem_core.formats.text.separators import read_table
from spaem_core.formats.text.table import TextTable
from spaem_core.network import InputError

EDGES, UNKNOWN, NODES = range(3)

_NODE_WORDS = {"node", "nodes", "nodelist", "vertex", "vertices", "attributes", "labels", "knoten"}
_NODE_WORDS |= {"groups", "circles", "communities", "cmty", "memberships"}
_EDGE_WORDS = {"edge", "edges", "edgelist", "links", "ties", "arcs", "out", "interactions", "kanten"}
_EXPLAINING_WORDS = {
    "readme",
    "read",
    "legend",
    "notes",
    "info",
    "about",
    "contents",
    "description",
    "metadata",
}
_FENCE = re.compile(r"\s*```\w*(?=\n)")
_TOP_CHARACTERS = 2**20
_GRAPH_SUFFIX = re.compile(r"\.(gml|graphml|gexf|net|paj|mtx|dl|sif|cyjs)$", re.IGNORECASE)


@dataclass(frozen=True)
class Part:
    member: str
    sheet: str | None
    content: bytes | Callable[[], TextTable]

    @property
    def title(self) -> str:
        return self.sheet or self.member

    @property
    def role(self) -> int:
        """What its name suggests."""
        said = set(words(PurePosixPath(self.title).name))
        if said & _EDGE_WORDS or _GRAPH_SUFFIX.search(self.title):
            return EDGES
        return NODES if said & _NODE_WORDS else UNKNOWN

    @property
    def explains(self) -> bool:
        """Whether it is a sheet with a name such as README."""
        return self.role != EDGES and bool(_EXPLAINING_WORDS & set(words(self.sheet or "")))

    @property
    def is_partition(self) -> bool:
        """Whether Infomap wrote it."""
        return isinstance(self.content, bytes) and is_partition(self.content[:4096].decode(errors="replace"))

    @property
    def rank(self) -> tuple[bool, int, bool]:
        """The lowest is tried first for the edges."""
        path = PurePosixPath(self.member)  # SuiteSparse puts x_coord.mtx and x_b.mtx beside x/x.mtx
        return self.explains, self.role, path.stem != path.parent.name

    def text(self, options: ReadOptions, findings: Findings) -> str:
        assert isinstance(self.content, bytes)
        refuse_foreign_bytes(self.content)
        text = decode(self.content, options.encoding, findings)
        if fence := _FENCE.match(text):  # pasted from a README or a chat
            text = text[fence.end() :].rstrip().removesuffix("```")
        if not text or text.isspace():
            raise NotANetwork("The file is empty.")
        return text

    def table(self, options: ReadOptions, findings: Findings, only_top: bool = False) -> TextTable:
        """The part as a plain table, whatever else it might be."""
        if callable(self.content):
            return self.content()
        text = self.text(options, findings)
        refuse_foreign_text(text)
        if only_top and (end := text.find("\n", _TOP_CHARACTERS)) > 0:
            text = text[: end + 1]
        return read_table(text, options.separator, findings)

    def draft(self, options: ReadOptions, findings: Findings) -> Draft:
        if callable(self.content):
            return read_tabular(self.content(), options, findings)
        if self.is_partition:
            raise OnlyNodes("This is a partition from Infomap, with no edges. Open its network first.")
        text = self.text(options, findings)
        is_table = options.rows_are or options.columns or options.separator
        if (known := recognise(text, self.member)) and not (is_table and known.name == "SIF"):
            findings.format, findings.is_table = known.name, known.name == "SIF"
            return known.read(text, options, findings)
        refuse_foreign_text(text)
        if self.member.lower().endswith(".adjlist"):
            options = replace(options, layout=options.layout or "neighbours")
        table = read_table(text, options.separator, findings)
        del text
        return read_tabular(table, options, findings)

    def names_its_ends(self) -> bool:
        """Whether a graph format or a header such as `source,target` shows that it holds edges."""
        findings = Findings()
        try:
            if isinstance(self.content, bytes) and recognise(self.text(ReadOptions(), findings), self.member):
                return True
            rows = self.table(ReadOptions(), findings, only_top=True).head(3, 50)
        except InputError:
            return False
        return any(named_ends(row, usual_only=True) for row in rows)

    def is_about_nodes(self, known: Collection[str]) -> bool:
        """Whether it describes the `known` nodes, or says that it describes others."""
        if self.is_partition:
            return True
        if self.role == EDGES or self.names_its_ends():
            return False
        findings = Findings()
        try:
            table = without_comments(self.table(ReadOptions(), findings, only_top=True), findings)[0]
            if is_one_list(table) and labels_in_order(table, known):
                return True
            return is_about_nodes(_without_titles(table, known, findings), known)
        except InputError:
            return False

    def nodes(self, options: ReadOptions, findings: Findings, known: Collection[str] = ()) -> NodeList:
        own = Findings()
        if self.is_partition:
            return read_partition(self.table(ReadOptions(encoding=options.encoding, separator=" "), own))
        table = self.table(ReadOptions(encoding=options.encoding), own)
        findings.notes += [f"Node table: {note}" for note in own.notes]
        table = without_comments(table, own)[0]
        if labels := labels_in_order(table, known):
            return labels
        table = _without_titles(table, known, own)
        return groups_by_line(table, known) or read_nodes(table, known)


def _without_titles(table: TextTable, known: Collection[str], findings: Findings) -> TextTable:
    """A first row with a node in it is no title, however it differs from the rest."""
    has_node = len(table) and any(cell in known for cell in table.head(1, 2)[0])
    return table if has_node else without_titles(table, findings)


def parts_of(name: str, data: bytes) -> list[Part]:
    check_file_size(len(data))
    parts = []
    for member, content in unpack(name, data):
        if is_zip(content):
            book = Workbook(content)
            parts += [Part(member, sheet, partial(book.table, sheet)) for sheet in book.names]
        else:
            parts.append(Part(member, None, content))
    if not parts:
        raise NotANetwork("The workbook has no visible sheet.")
    return parts

"""Things that people upload and that cannot be read, each with what to do instead."""

import re
from itertools import islice

from spaem_core.formats.findings import NotANetwork
from spaem_core.formats.text.numbers import is_whole
from spaem_core.formats.text.xml_elements import root_tag

_EXPORT = "Export the network as GraphML, GML or a CSV edge list."
_BINARY = {
    b"\xd0\xcf\x11\xe0": "an old or protected Office file. Save it as .xlsx or CSV, with no password.",
    b"%PDF": "a PDF document, not a network file.",
    b"\x89PNG": "a picture, not a network file.",
    b"\xff\xd8\xff": "a picture, not a network file.",
    b"GIF8": "a picture, not a network file.",
    b"{\\rtf": "a rich-text document. Save it as plain text.",
    b"7z\xbc\xaf": "a 7-Zip archive. Unpack it first.",
    b"Rar!\x1a": "a RAR archive. Unpack it first.",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive. Unpack it first.",
    b"RDX": f"an R data file. {_EXPORT}",
    b"X\n\x00\x00": f"an R data file. {_EXPORT}",
    b"\x80\x04\x95": f"a Python pickle, which is unsafe to open. {_EXPORT}",
    b"\x80\x05\x95": f"a Python pickle, which is unsafe to open. {_EXPORT}",
    b"\x93NUMPY": "a NumPy array. Write it with numpy.savetxt.",
    b"PAR1\x15": "a Parquet file. Save it as CSV.",
    b"MATLAB 5": "a MATLAB file. Write the matrix as CSV or Matrix Market.",
    b"MATLAB 7": "a MATLAB file. Write the matrix as CSV or Matrix Market.",
}
_DOT = r"(?:\s|/\*.*?\*/|//[^\n]*\n)*+(?:strict\s+)?(?:di)?graph\b[^\n{,;]*\s*\{"
_BIBTEX = r"(?:[^@\n]*\n){0,9}@(?:article|book|in\w+|misc|conference)\s*\{"
_MULTINET = r"(?:\s|--[^\n]*\n)*+#(?:type\s+mul|version\n\d|(?:layers|actors|\w+ attributes)\n)"
_TEXT = {
    r"version https://git-lfs": "a Git LFS pointer, not the file itself. Download the raw file.",
    _DOT: f"a Graphviz DOT file. {_EXPORT}",
    r"\s*nodedef>": f"a GDF file. {_EXPORT}",
    r"\s*\*(?:node|tie) data": f"a NetDraw VNA file. {_EXPORT}",
    r"(?:c\b[^\n]*\n)*+p (?:edge|col|sp|max|tw) \d": f"a DIMACS file. {_EXPORT}",
    r"(?:# \S+\n(?:[^#\s]+(?: [-\d.e]+)?\n)++){2}# \S+\n": f"an LGL file. {_EXPORT}",
    r"\s*(?:#[^\n]*\n)*+LEDA\.GRAPH": f"a LEDA file. {_EXPORT}",
    _BIBTEX: "a BibTeX file. Export the records as RIS or CSV.",
    r"\s*PMID- \d": "a PubMed file. Export the records as CSV or RIS.",
    r"\s*\(tlp ": f"a Tulip file. {_EXPORT}",
    _MULTINET: "a multinet file (.mpx). Export one layer, or all of them flattened, as GraphML or CSV.",
    r"\s*404:? Not Found": "an error message from a web site, not a network file. Download it again.",
}
_TRIVIAL_GRAPH = re.compile(r"1(?: .*)?\n2(?: .*)?\n(?:\d.*\n)*+#\n\d+ \d")
_METIS_HEADER = re.compile(r"(?:%.*\n)*+ *(\d{1,9})[ \t]+\d+(?:[ \t]+([01]{1,3})(?:[ \t]+(\d\d?))?)?[ \t]*\n")
_FROM_CYTOSCAPE = "Open it in Cytoscape, and export the network as GraphML or CX."
_XML = {
    "graph": f"an XGMML file. {_FROM_CYTOSCAPE}",
    "pathway": f"a KEGG (KGML) or WikiPathways (GPML) pathway. {_FROM_CYTOSCAPE}",
    "sbml": f"an SBML model. {_FROM_CYTOSCAPE}",
    "rdf": f"an RDF or BioPAX file. {_FROM_CYTOSCAPE}",
    "entryset": f"a PSI-MI file. {_FROM_CYTOSCAPE}",
    "gxl": f"a GXL file. {_EXPORT}",
    "dynamicnetwork": f"a DyNetML file. {_EXPORT}",
    "dynamicmetanetwork": f"a DyNetML file. {_EXPORT}",
    "workbook": "an Excel 2003 XML workbook. Save it as .xlsx or CSV.",
    "svg": f"an SVG picture. {_EXPORT}",
}
_WEB_TAGS = {"html", "head", "body", "meta", "table", "div", "script", "title", "link"}


def refuse_foreign_bytes(data: bytes) -> None:
    for start, what in _BINARY.items():
        if data.startswith(start) and (len(start) > 4 or not data[:200].isascii() or start == b"%PDF"):
            raise NotANetwork(f"This is {what}")


def refuse_foreign_text(text: str) -> None:
    top = text[: 2**14]
    for pattern, what in _TEXT.items():
        if re.match(pattern, top, re.IGNORECASE | re.DOTALL):
            raise NotANetwork(f"This is {what}")
    if "\n#\n" in text and _TRIVIAL_GRAPH.match(text):
        raise NotANetwork(f"This is a Trivial Graph Format file. {_EXPORT}")
    if _is_metis(text):
        raise NotANetwork(f"This is a METIS file. {_EXPORT}")
    tag = root_tag(text)
    if tag in _WEB_TAGS or top.lstrip()[:14].lower() == "<!doctype html":
        raise NotANetwork("This is an HTML web page, not a network file. Download the raw file instead.")
    if top.lstrip().startswith("<?xml") or (tag and f"</{tag}>" in text[-200:].lower()):
        if not tag:
            raise NotANetwork("This XML is cut off before its first element.")
        raise NotANetwork(
            "This is " + _XML.get(tag, f"XML of a kind that is not read, <{tag[:40]}>. {_EXPORT}")
        )


def _is_metis(text: str) -> bool:
    """Below its counts, line i lists the neighbours of node i, and each of those lists i in turn."""
    header = _METIS_HEADER.match(text)
    if not header or not 2 < (n := int(header[1])) <= text.count("\n", header.end()) + 1 <= n + 10:
        return False
    lines = [line for line in text[header.end() :].split("\n") if not line.startswith("%")][:n]
    has_sizes, has_node_weights, has_edge_weights = map(int, (header[2] or "").zfill(3))
    first = has_sizes + has_node_weights * int(header[3] or 1)

    def neighbours(node: int) -> list[int]:
        cells = lines[node - 1].split()[first :: 1 + has_edge_weights] if 0 < node <= len(lines) else []
        return [int(cell) if is_whole(cell) else 0 for cell in cells]

    pairs = list(islice(((a, b) for a in range(1, n + 1) for b in neighbours(a)), 20))
    return len(pairs) > 3 and all(a != b and a in neighbours(b) for a, b in pairs)

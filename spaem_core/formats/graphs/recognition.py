"""Which reader a text goes to. To add a format, write its module and add a line here."""

from collections.abc import Callable
from typing import NamedTuple

from spaem_core.formats.draft import Draft
from spaem_core.formats.findings import Findings
from spaem_core.formats.graphs.bibliographies import (
    is_openalex,
    is_ris,
    is_web_of_science,
    read_openalex,
    read_ris,
    read_web_of_science,
)
from spaem_core.formats.graphs.gexf import is_gexf, read_gexf
from spaem_core.formats.graphs.gml import is_gml, read_gml
from spaem_core.formats.graphs.graphml import is_graphml, read_graphml
from spaem_core.formats.graphs.json_graph import is_json, read_json
from spaem_core.formats.graphs.matrix_market import is_matrix_market, read_matrix_market
from spaem_core.formats.graphs.networkx_list import (
    is_multiline_list,
    is_networkx_list,
    read_multiline_list,
    read_networkx_list,
)
from spaem_core.formats.graphs.pajek import is_pajek, read_pajek
from spaem_core.formats.graphs.sif import is_sif, read_sif
from spaem_core.formats.graphs.ucinet import is_ucinet, read_ucinet
from spaem_core.formats.options import ReadOptions


class Format(NamedTuple):
    name: str
    recognises: Callable[[str, str], bool]  # from the text and the file's name
    read: Callable[[str, ReadOptions, Findings], Draft]


FORMATS = [
    Format("GraphML", is_graphml, read_graphml),
    Format("GEXF", is_gexf, read_gexf),
    Format("RIS", is_ris, read_ris),
    Format("Web of Science", is_web_of_science, read_web_of_science),
    Format("OpenAlex", is_openalex, read_openalex),
    Format("JSON", is_json, read_json),
    Format("Matrix Market", is_matrix_market, read_matrix_market),
    Format("GML", is_gml, read_gml),
    Format("Pajek", is_pajek, read_pajek),
    Format("UCINET DL", is_ucinet, read_ucinet),
    Format("networkx edge list", is_networkx_list, read_networkx_list),
    Format("networkx multiline adjacency list", is_multiline_list, read_multiline_list),
    Format("SIF", is_sif, read_sif),
]


def recognise(text: str, name: str) -> Format | None:
    """None for a plain table."""
    return next((known for known in FORMATS if known.recognises(text, name)), None)

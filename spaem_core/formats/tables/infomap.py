"""Infomap's partitions: `.clu` has a module for each node, and `.tree` its path through nested modules."""

import re

from spaem_core.formats.draft import NodeList
from spaem_core.formats.tables.group_lists import several
from spaem_core.formats.text.table import TextTable

_PATH = re.compile(r"\d+(:\d+)+")
_CLU_HEADER = re.compile(r"^#\s*node(_id)? (module|cluster) flow", re.MULTILINE | re.IGNORECASE)
_TREE_ROW = re.compile(r'^\d+(:\d+)+ [\d.e-]+ "', re.MULTILINE)


def is_partition(top: str) -> bool:
    """From the start of the file's text."""
    return bool(_CLU_HEADER.search(top) or _TREE_ROW.search(top))


def read_partition(table: TextTable) -> NodeList:
    """The top modules, and those within them if there are any. A node may be in several."""
    rows = [row for row in table.rows() if len(row) > 1 and row[0][:1].isdigit()]
    is_tree = any(_PATH.fullmatch(row[0]) for row in rows[:1])
    names: dict[str, str] = {}
    paths: dict[str, list[list[str]]] = {}
    for row in rows:
        if not is_tree:
            paths.setdefault(row[0], []).append([row[1]])
        elif _PATH.fullmatch(row[0]) and len(row) > 3:  # an .ftree lists links below the nodes
            names[row[-1]] = row[2]
            paths.setdefault(row[-1], []).append(row[0].split(":")[:-1])
    modules = {"module": [several(path[0] for path in own) for own in paths.values()]}
    if any(len(path) > 1 for own in paths.values() for path in own):
        modules["submodule"] = [several(map(":".join, own)) for own in paths.values()]
    # Infomap's ids are its own wherever the nodes have names.
    ids = list(names.values()) if len(set(names.values())) == len(paths) else list(paths)
    return NodeList(ids, None, modules, list(paths) if ids != list(paths) else None, only_describes=True)

"""Files to a Network: the entry points."""

import codecs
import io
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Literal

from spaem_core.formats.builder import build, check_belongs, names_in
from spaem_core.formats.containers.archives import File
from spaem_core.formats.containers.edges_and_nodes import (
    edges_then_nodes,
    find_companion,
    find_edges,
    holds_edges,
    is_about_nodes,
    networks_among,
    node_part,
)
from spaem_core.formats.containers.network_canvas import is_network_canvas, read_network_canvas
from spaem_core.formats.containers.parts import Part, parts_of
from spaem_core.formats.draft import Draft, NodeList
from spaem_core.formats.findings import Findings, ReadError, quoted
from spaem_core.formats.limits import MAX_FILE_BYTES
from spaem_core.formats.node_data import read_node_data
from spaem_core.formats.options import Axis, Column, Layout, ReadOptions, Scale
from spaem_core.formats.several import as_periods
from spaem_core.network import InputError, Network

__all__ = [
    "File",
    "Findings",
    "ReadError",
    "ReadOptions",
    "Reading",
    "holds_edges",
    "is_about_nodes",
    "read_bytes",
    "read_files",
    "read_network",
    "read_path",
]

_GUESS = ReadOptions()

PathOrFile = str | os.PathLike[str] | IO[bytes] | IO[str]


@dataclass(frozen=True, eq=False)
class Reading:
    network: Network
    name: str  # of the file that holds the edges
    findings: Findings


def read_network(
    path: PathOrFile | Sequence[PathOrFile],
    nodes: PathOrFile | None = None,
    *,
    header: bool | None = None,
    columns: tuple[Column, Column] | None = None,
    weight: Column | Literal[False] | None = None,
    layout: Layout | None = None,
    two_mode: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    member: str | None = None,
    largest_component: bool = False,
    drop_non_positive: bool = False,
    absolute: bool | None = None,
    directed: bool | None = None,
    members: Column | tuple[Column, ...] | None = None,
    nominations: Column | tuple[Column, ...] | None = None,
    record: Column | Literal[False] | None = None,
    similar: Axis | None = None,
    neighbours: int | None = None,
    scale: Scale | None = None,
    leave_out: tuple[Column, ...] | None = None,
) -> Network:
    """Read a network file, and perhaps a table of its nodes. The format is told from the content.

    An option left at None is guessed. docs/formats.md lists the formats and what reading does.

    Parameters
    ----------
    path : path or file object, or a list of them
        The network. It may be compressed, or inside an archive or a workbook. Several files are periods:
        they make one network, whose edges have a column "period" for `track`.
    nodes : path or file object, optional
        A table with the nodes' names and attributes, or a list of groups.
    header : bool, optional
        Whether a table's first row names its columns.
    columns : pair of str or int, optional
        The two ends of an edge, by name or by number from 1.
    weight : str, int or False, optional
        The column or edge attribute that holds the weight, or False for none.
    layout : {"list", "matrix", "neighbours", "records", "survey", "measurements"}, optional
        Whether a row is an edge, a row of a matrix, a node and its neighbours, a record that lists
        names, a respondent, or measurements. `members`, `nominations` and `similar` imply the last three.
    two_mode : bool, optional
        Whether the two ends are different kinds of node. With `members`, joins each name to its records.
    separator : str, optional
        "comma", "tab", "semicolon", "bar" or "space", or that character itself.
    encoding : str, optional
        Such as "cp1250".
    sheet, member : str, optional
        The sheet of a workbook or the matrix of a DL file; the file inside an archive.
    largest_component : bool, default False
        Keep only the largest connected component.
    drop_non_positive : bool, default False
        Drop edges of negative weight instead of refusing the file.
    absolute : bool, optional
        Whether a negative weight or correlation counts by its size.
    directed : bool, optional
        Whether an edge runs from its first end to its second. Results describe it; the fit ignores it.
    members : str or int, or a tuple of them, optional
        Join the names in these columns that share a record, as the authors of a paper do.
    nominations : str or int, or a tuple of them, optional
        Join each respondent of a survey to the people named in these columns.
    record : str, int or False, optional
        The column that says which paper, respondent or sample a row is. In a list of edges, the column
        that keeps stacked personal networks apart. False for none.
    similar : {"columns", "rows"}, optional
        Join each column, or each row, of a table of measurements to those most like it.
    neighbours : int, optional
        How many of the most alike each is joined to.
    scale : {"columns", "rows", "none"}, optional
        What is standardised before rows are compared. "rows" compares them by their correlation.
    leave_out : tuple of str or int, optional
        The columns of numbers that are no measurements. Unless given, ids and labels are recognised.

    Returns
    -------
    Network
        Its `notes` say what was guessed and what was changed.

    Raises
    ------
    InputError
        If the file cannot be used, or a guess is too close to make. The message says what to pass.

    Examples
    --------
    >>> import io
    >>> network = read_network(io.StringIO("source,target,weight\\nAnn,Bob,2\\nBob,Cy,1\\n"))
    >>> network.nodes, network.total_weight
    (('Ann', 'Bob', 'Cy'), 3.0)
    >>> papers = io.StringIO("Title,Authors\\nOn moss,Ann; Bob; Cy\\nOn peat,Cy; Di\\n")
    >>> read_network(papers, members="Authors")
    Network(4 nodes, 4 edges)
    """
    options = ReadOptions(
        header=header,
        columns=columns,
        weight=weight,
        layout=layout,
        two_mode=two_mode,
        separator=separator,
        encoding=encoding,
        sheet=sheet,
        member=member,
        largest_component=largest_component,
        drop_non_positive=drop_non_positive,
        absolute=absolute,
        directed=directed,
        members=members,
        nominations=nominations,
        record=record,
        similar=similar,
        neighbours=neighbours,
        scale=scale,
        leave_out=leave_out,
    )
    return read_path(path, nodes, options).network


def read_path(
    path: PathOrFile | Sequence[PathOrFile], nodes: PathOrFile | None = None, options: ReadOptions = _GUESS
) -> Reading:
    if isinstance(path, Sequence) and not isinstance(path, str | bytes):
        if len(path) < 2:
            raise InputError(f"A list must have a file for each of at least two periods, not {len(path)}.")
        reading = _read_periods([_load(each) for each in path], options)
        return _with_node_data(reading, [] if nodes is None else [_load(nodes)])
    name, data = _load(path)
    if isinstance(path, io.TextIOBase):
        options = replace(options, encoding=None)  # it is decoded already
    return read_bytes(data, name, options, None if nodes is None else _load(nodes))


def read_bytes(
    data: bytes, name: str, options: ReadOptions = _GUESS, node_table: File | None = None
) -> Reading:
    """Raises ReadError, an InputError that carries what was found before the fault."""
    findings = Findings()
    try:
        parts = parts_of(name, data)
        if is_network_canvas(parts) and options.member is None:
            draft, others = read_network_canvas(parts, options, findings), []
        else:
            draft, part, findings = find_edges(parts, options)
            others = [other for other in parts if other is not part]
        nodes: NodeList | None
        if node_table:
            nodes = _given_nodes(node_table, draft, options, findings)
        else:
            nodes = _companion_nodes(find_companion(others, draft), draft, options, findings)
        network = build(draft, nodes, options, findings)
    except ReadError:
        raise
    except InputError as error:
        raise ReadError(str(error), findings) from error
    network = network.largest_component() if options.largest_component else network
    return Reading(network, name, findings)


def read_files(files: Sequence[File], options: ReadOptions = _GUESS) -> Reading:
    """A network or one for each period, with any node tables and lists of groups, in any order."""
    if not files:
        raise ReadError("There is no file to read.")
    if files[1:] and len(periods := networks_among(files)) > 1:
        return _with_node_data(
            _read_periods(periods, options), [file for file in files if file not in periods]
        )
    (name, data), *others = edges_then_nodes(files) if files[1:] else files
    return _with_node_data(read_bytes(data, name, options, others[0] if others else None), others[1:])


def _read_periods(files: Sequence[File], options: ReadOptions) -> Reading:
    """The options hold for every file, and the findings are those about the first."""
    readings = []
    for name, data in files:
        try:
            readings.append(read_bytes(data, name, options))
        except ReadError as error:
            raise ReadError(f"In {quoted(name)}: {error}", error.findings) from error
    title, network = as_periods([(each.name, each.network) for each in readings])
    return Reading(network, title, readings[0].findings)


def _with_node_data(reading: Reading, files: Sequence[File]) -> Reading:
    network, findings = reading.network, reading.findings
    for file in files:
        try:
            added = read_node_data(file, network, findings.names_by_id)
        except InputError as error:
            raise ReadError(str(error), findings) from error
        network = replace(network, attributes={**network.attributes, **added.columns})
        findings.matches[file[0]] = added.match.sentence
    return replace(reading, network=network)


def _load(path: PathOrFile) -> File:
    if not isinstance(path, str | os.PathLike):
        if not hasattr(path, "read"):
            raise InputError(f"Expected a path or a file object, not a {type(path).__name__}.")
        return _read_stream(path)
    try:
        with Path(path).open("rb") as stream:
            return Path(path).name, stream.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot open {path}: {getattr(error, 'strerror', None) or error}.") from error


def _read_stream(stream: IO[bytes] | IO[str]) -> File:
    """From where it stands to its end. It stays open, since it is the caller's."""
    name = getattr(stream, "name", None)
    try:
        content = stream.read(MAX_FILE_BYTES + 1)
        data = codecs.BOM_UTF8 + content.encode() if isinstance(content, str) else bytes(content)
    except UnicodeError as error:
        raise InputError(f'Cannot decode the file ({error}). Open it with mode "rb".') from error
    except (OSError, ValueError, EOFError) as error:
        raise InputError(f"Cannot read the file: {error}.") from error
    return Path(name).name if isinstance(name, str) else "file", data


def _given_nodes(file: File, draft: Draft, options: ReadOptions, findings: Findings) -> NodeList:
    findings.detected["Node table"] = file[0]
    try:
        return node_part(file).nodes(options, findings, names_in(draft))
    except InputError as error:
        raise InputError(f"The node table {quoted(file[0])} cannot be used. {error}") from error


def _companion_nodes(
    part: Part | None, draft: Draft, options: ReadOptions, findings: Findings
) -> NodeList | None:
    """Nobody asked for this table, so the edges are still read if it does not fit them."""
    if part is None:
        return None
    try:
        nodes = part.nodes(options, findings, names_in(draft))
        check_belongs(nodes, draft)
    except InputError as error:
        findings.notes.append(f"Did not use {quoted(part.title)} as the node table. {error}")
        return None
    findings.detected["Node table"] = part.title
    return nodes

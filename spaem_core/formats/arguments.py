"""The reading options, on a command line."""

import argparse
from dataclasses import fields
from typing import get_args

from spaem_core.formats.options import SEPARATORS, Axis, Layout, ReadOptions, Scale


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file", "Whatever is left out is guessed.")
    add, yes_or_no = group.add_argument, argparse.BooleanOptionalAction
    add("--nodes", metavar="FILE", help="a table of the nodes, with their names and attributes")
    add("--header", action=yes_or_no, help="whether the first row names the columns")
    add(
        "--columns", nargs=2, metavar=("FROM", "TO"), help="the two ends of an edge, by name or number from 1"
    )
    add("--weight", metavar="NAME", help='the column or edge attribute that holds the weight, or "none"')
    add(
        "--layout",
        choices=get_args(Layout),
        help="what a row is: an edge (list), a node's neighbours, a record, and so on",
    )
    add("--two-mode", action=yes_or_no, help="whether the two ends are different kinds of node")
    add("--separator", metavar="NAME", help=f"{', '.join(SEPARATORS)}, or that character itself")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1250")
    add("--sheet", metavar="NAME", help="the sheet of a workbook, or the matrix of a DL file")
    add("--member", metavar="NAME", help="the file inside an archive")
    add("--largest-component", action="store_true", help="keep only the largest connected component")
    add("--drop-non-positive", action="store_true", help="drop edges of negative weight instead of stopping")
    add("--absolute", action=yes_or_no, help="whether a negative weight or correlation counts by its size")
    add("--directed", action=yes_or_no, help="whether an edge runs from its first end to its second")

    add = parser.add_argument_group("building a network from a table").add_argument
    add(
        "--members",
        action="append",
        metavar="COLUMN",
        help="join the names that share a record; may be repeated",
    )
    add(
        "--nominations",
        action="append",
        metavar="COLUMN",
        help="the people that a respondent names; may be repeated",
    )
    add("--record", metavar="COLUMN", help='what says which paper, respondent or sample a row is, or "none"')
    add("--similar", choices=get_args(Axis), help="join the most alike columns or rows of measurements")
    add("--neighbours", type=int, metavar="K", help="how many of the most alike each is joined to")
    add("--scale", choices=get_args(Scale), help="what to standardise before rows are compared")
    add(
        "--leave-out",
        action="append",
        metavar="COLUMN",
        help="numbers that are no measurement; may be repeated",
    )


def reading_options(args: argparse.Namespace) -> ReadOptions:
    """The node table is no option: it stays in `args.nodes`."""
    given = {option.name: getattr(args, option.name) for option in fields(ReadOptions)}
    given |= {name: False for name in ("weight", "record") if (given[name] or "").lower() == "none"}
    return ReadOptions(**given)

"""What a person can say about a file when a guess is wrong."""

from dataclasses import dataclass
from numbers import Integral
from typing import Literal, get_args

from spaem_core.network import InputError

Layout = Literal["list", "matrix", "neighbours", "records", "survey", "measurements"]
Axis = Literal["columns", "rows"]
Scale = Literal["columns", "rows", "none"]
Column = str | int  # a name, or a number counted from 1

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
_CHOICES = {
    "layout": get_args(Layout),
    "separator": tuple(SEPARATORS),
    "similar": get_args(Axis),
    "scale": get_args(Scale),
}
_IMPLIED: dict[str, Layout] = {"members": "records", "nominations": "survey", "similar": "measurements"}


@dataclass(frozen=True)
class ReadOptions:
    """None means "guess"."""

    header: bool | None = None  # whether the first row names the columns
    columns: tuple[Column, Column] | None = None  # the two ends of an edge
    weight: Column | Literal[False] | None = None  # a column or an edge attribute; False for no weights
    layout: Layout | None = None
    two_mode: bool | None = None  # whether the two ends are different kinds of node
    separator: str | None = None  # a key of SEPARATORS, or its character
    encoding: str | None = None
    sheet: str | None = None  # of a workbook
    member: str | None = None  # of an archive
    largest_component: bool = False
    drop_non_positive: bool = False
    absolute: bool | None = None  # whether a negative weight or correlation counts by its size
    directed: bool | None = None  # whether an edge runs from its first end to its second
    # For tables that list no edges.
    members: Column | tuple[Column, ...] | None = None  # the names in each record
    nominations: Column | tuple[Column, ...] | None = None  # the people that each respondent names
    record: Column | Literal[False] | None = None  # what says which paper, respondent or sample a row is
    similar: Axis | None = None  # which of the measurements become the nodes
    neighbours: int | None = None  # how many of the most alike each is joined to
    scale: Scale | None = None  # what is brought to mean 0 and deviation 1 before rows are compared
    leave_out: tuple[Column, ...] | None = None  # columns of numbers that are no measurements

    def __post_init__(self) -> None:
        for name, mark in SEPARATORS.items():
            if self.separator == mark:
                object.__setattr__(self, "separator", name)
        for name in ("members", "nominations", "leave_out"):
            if isinstance(value := getattr(self, name), list):
                object.__setattr__(self, name, tuple(value))
        if isinstance(self.leave_out, str | int):
            object.__setattr__(self, "leave_out", (self.leave_out,))
        if self.neighbours is not None:
            if (
                isinstance(self.neighbours, bool)
                or not isinstance(self.neighbours, Integral)
                or self.neighbours < 1
            ):
                raise InputError(f"neighbours must be a whole number of at least 1, not {self.neighbours!r}.")
            object.__setattr__(self, "neighbours", int(self.neighbours))
        given = [name for name, kind in _IMPLIED.items() if getattr(self, name)]
        if len({self.layout, *map(_IMPLIED.get, given)} - {None}) > 1:
            clash = " and ".join([*given, "layout"][:2])
            raise InputError(f"{clash} say different things about what the rows are. Give one of them.")
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise InputError(f"{name} is {value!r}. Choose from: {', '.join(choices)}.")
        if self.columns is not None:
            if not isinstance(self.columns, tuple | list) or len(self.columns) != 2:
                raise InputError(f"columns is {self.columns!r}. Give two columns, one for each end.")
            object.__setattr__(self, "columns", tuple(self.columns))

    @property
    def rows_are(self) -> Layout | None:
        """The layout, which other options may imply."""
        return self.layout or next((kind for name, kind in _IMPLIED.items() if getattr(self, name)), None)

    @property
    def member_columns(self) -> tuple[Column, ...]:
        return _several(self.members)

    @property
    def nomination_columns(self) -> tuple[Column, ...]:
        return _several(self.nominations)


def _several(columns: Column | tuple[Column, ...] | None) -> tuple[Column, ...]:
    return () if columns is None else columns if isinstance(columns, tuple) else (columns,)

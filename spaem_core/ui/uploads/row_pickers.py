"""The fields of the dialog about a table's rows: what they are, and then which column plays which part."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from spaem_core.formats.reading import Findings, ReadOptions
from spaem_core.ui.widgets.controlled import controlled, controlled_choice

_KINDS = {
    "list": "An edge",
    "records": "A record with names",
    "survey": "A respondent",
    "measurements": "Measurements",
    "matrix": "A row of a matrix",
    "neighbours": "A node and its neighbours",
}
_OF_THE_FILE = ("header", "separator", "encoding", "sheet", "member", "largest_component")
_SCALES = {
    "columns": "Distance, columns scaled alike",
    "none": "Distance, values as they are",
    "rows": "Correlation",
}
_MOST_LISTED = 2_000
_WIDTH = 230


@dataclass(frozen=True)
class Pickers:
    options: ReadOptions
    findings: Findings  # `used` has what reading chose where the options leave it open
    on_change: Callable[[ReadOptions], None]
    weight_label: str

    def show(self) -> None:
        kind = self.options.rows_are or self.findings.used.get("layout", "list")
        if self.findings.is_table:
            st.segmented_control(
                "Each row is",
                list(_KINDS),
                format_func=_KINDS.__getitem__,
                required=True,
                **controlled("rows_are", kind, self._change_kind, "default"),
            )
        forms = {"list": self._edges, "records": self._records, "survey": self._survey}
        forms["measurements"] = self._measurements
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if kind in forms and self.findings.columns:
                forms[kind]()
            if self.findings.has_negative_weights:
                self._negative_values()

    def _change_kind(self, kind: Any) -> None:
        self.on_change(
            ReadOptions(layout=kind, **{name: getattr(self.options, name) for name in _OF_THE_FILE})
        )

    def _edges(self) -> None:
        names = self.findings.columns
        ends = self._value("columns") or (None, None)
        ends = [names[end - 1] if isinstance(end, int) else end for end in ends]

        def choose(end: int, name: str) -> None:
            other = ends[1 - end] if ends[1 - end] != name else ends[end]
            other = other or next(each for each in names if each != name)
            self._set(columns=(other, name) if end else (name, other))

        for end, label in enumerate(("One end", "The other end") * (len(names) > 1)):
            self._select(label, self._names(), ends[end], lambda name, end=end: choose(end, name))
        weight = self.findings.detected.get("Weight") if self.options.weight is None else self.options.weight
        weights: dict[Any, str] = {False: "None", **{name: name for name in names if name not in ends}}
        self._select(
            self.weight_label,
            weights,
            weight if weight in weights else False,
            lambda new: self._set(weight=new),
        )
        self._choice("Separate networks by", "record", {False: "Nothing", **self._names()})

    def _records(self) -> None:
        members = self._value("members")
        members = members[0] if isinstance(members, tuple) and len(members) == 1 else members
        likely = self.findings.name_columns
        choices = {each: each if isinstance(each, str) else f"{each[0]} to {each[-1]}" for each in likely}
        self._select(
            "The names are in", choices | self._names(), members, lambda new: self._set(members=new), 280
        )
        if self.findings.is_table:
            self._choice("A record is", "record", {False: "One row", **self._names("The rows of one {}")})
        self._choice(
            "Join", "two_mode", {False: "Names that share a record", True: "Each name to its records"}
        )

    def _survey(self) -> None:
        self._choice("The respondent is in", "record", self._names())
        self._columns("The people named are in", "nominations")

    def _measurements(self) -> None:
        self._choice("Join the most alike", "similar", {"columns": "Columns", "rows": "Rows"}, width=150)
        if neighbours := self._value("neighbours"):
            change = controlled("rows_neighbours", neighbours, lambda new: self._set(neighbours=new))
            st.number_input("Neighbours of each", 1, max(100, neighbours), width=150, **change)
        if self._value("similar") == "rows":
            self._choice("Compare them by", "scale", _SCALES, width=270)
        if self._value("similar") == "columns" or self._value("scale") == "rows":
            self._choice(
                "Negative correlations", "absolute", {True: "Count as alike", False: "Do not count"}, 180
            )
        self._columns("Numbers to leave out", "leave_out")

    def _negative_values(self) -> None:
        choices = {True: "Take absolute values", False: "Keep only the positive ones"}
        self._select(
            "Negative values",
            choices,
            bool(self.options.absolute),
            lambda new: self._set(absolute=new or None, drop_non_positive=not new),
            width=260,
        )

    def _names(self, wording: str = "{}") -> dict[Any, str]:
        return {name: wording.format(name) for name in self.findings.columns[:_MOST_LISTED]}

    def _value(self, field: str) -> Any:
        value = getattr(self.options, field)
        return self.findings.used.get(field) if value is None else value

    def _set(self, **changes: Any) -> None:
        self.on_change(replace(self.options, **changes))

    def _choice(self, label: str, field: str, names: Mapping[Any, str], width: int = _WIDTH) -> None:
        self._select(label, names, self._value(field) or False, lambda new: self._set(**{field: new}), width)

    def _select(
        self,
        label: str,
        names: Mapping[Any, str],
        value: Any,
        on_change: Callable[..., None],
        width: int = _WIDTH,
    ) -> None:
        # Options go in boxes, since a selectbox takes False for 0.
        boxes = {(key,): name for key, name in names.items()}
        choice = controlled_choice(f"rows_{label}", list(boxes), (value,), lambda new: on_change(new[0]))
        st.selectbox(label, format_func=boxes.__getitem__, width=width, **choice)

    def _columns(self, label: str, field: str) -> None:
        value = self._value(field) or ()
        chosen = [
            name
            for name in ([value] if isinstance(value, str | int) else value)
            if name in self.findings.columns
        ]

        def change(new: list[str]) -> None:
            layout = self.options.rows_are or self.findings.used.get("layout")
            self._set(layout=layout, **{field: tuple(new)})

        options = list(dict.fromkeys([*self._names(), *chosen]))
        placeholder = "None" if field == "leave_out" else "Automatic"
        st.multiselect(
            label, options, placeholder=placeholder, **controlled(f"rows_{field}", chosen, change, "default")
        )

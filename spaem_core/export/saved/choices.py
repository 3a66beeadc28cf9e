"""What a user chose, in a saved analysis: settings, filters, edits and styling."""

from collections.abc import Callable
from dataclasses import asdict, astuple, replace
from typing import Any

from spaem_core.analysis.domains import WholeNumbers
from spaem_core.analysis.settings import DECLARED, Settings
from spaem_core.drawing.styling import Styling
from spaem_core.export.provenance import Provenance
from spaem_core.export.saved.fields import LARGEST, Fields
from spaem_core.network import Network, edits, filters
from spaem_core.network.periods.step import InPeriod
from spaem_core.network.steps import MAX_STEPS, Step

Reader = Callable[[Fields, str], Any]


def _count(fields: Fields, name: str) -> int:
    return fields.integer(name, 0, 2**31 - 1)


def _positive_count(fields: Fields, name: str) -> int:
    return fields.integer(name, 1, 2**31 - 1)


def _number(fields: Fields, name: str) -> float:
    return fields.number(name, -LARGEST, LARGEST)


def _or_null(read: Reader) -> Reader:
    return lambda fields, name: read(fields, name) if fields.has(name) else None


# Each kind of step: its class, and its fields in the order of the class's own.
_STEPS: dict[str, tuple[type[Step], dict[str, Reader]]] = {
    "weight": (filters.WeightAtLeast, {"least": _number}),
    "strongest_ties": (filters.StrongestTies, {"k": _positive_count}),
    "degree": (filters.DegreeBetween, {"least": _count, "most": _or_null(_count)}),
    "attribute_values": (
        filters.AttributeIn,
        {"attribute": Fields.text, "values": Fields.texts, "exclude": Fields.flag},
    ),
    "attribute_range": (
        filters.AttributeBetween,
        {"attribute": Fields.text, "least": _number, "most": _number},
    ),
    "column_values": (
        filters.ColumnIn,
        {"column": Fields.text, "values": Fields.texts, "exclude": Fields.flag},
    ),
    "column_range": (filters.ColumnBetween, {"column": Fields.text, "least": _number, "most": _number}),
    "column_dates": (filters.ColumnDates, {"column": Fields.text, "first": Fields.text, "last": Fields.text}),
    "components": (filters.LargestComponents, {"count": _positive_count}),
    "neighbourhood": (filters.Neighbourhood, {"node": Fields.text, "reach": _or_null(_positive_count)}),
    "side": (
        filters.OneSide,
        {"side": lambda fields, name: fields.integer(name, 0, 1), "example": Fields.text},
    ),
    "alone": (filters.Alone, {"title": Fields.text, "nodes": Fields.texts}),
    "period": (
        InPeriod,
        {
            "title": Fields.text,
            "column": Fields.text,
            "length": Fields.text,
            "day_first": _or_null(Fields.flag),
        },
    ),
    "remove_node": (edits.RemoveNode, {"node": Fields.text}),
    "remove_edge": (edits.RemoveEdge, {"first": Fields.text, "second": Fields.text}),
    "add_edge": (edits.AddEdge, {"first": Fields.text, "second": Fields.text, "weight": _number}),
}
_KIND_OF = {step: kind for kind, (step, _) in _STEPS.items()}


def choice_fields(settings: Settings, provenance: Provenance) -> dict[str, Any]:
    return {
        "title": provenance.title,
        "settings": _settings_fields(settings),
        "steps": [_step_fields(step) for step in provenance.steps],
        "styling": asdict(provenance.styling),
    }


def _settings_fields(settings: Settings) -> dict[str, Any]:
    """A setting from version 3 on is left out if it has the value that older files imply."""
    values = ((each, getattr(settings, name)) for name, each in DECLARED.items())
    return {each.saved: value for each, value in values if each.since < 3 or value != each.before}


def read_provenance(file: Fields, unfiltered: Network) -> Provenance:
    """The title, steps and styling. The rest of a Provenance needs the fits."""
    steps, styling = file.sections("steps"), file.section("styling")
    file.require(len(steps) <= MAX_STEPS, "steps", f"have at most {MAX_STEPS} entries")
    colour, shape, size = (_or_null(Fields.text)(styling, name) for name in ("colour", "shape", "size"))
    return Provenance(
        file.text("title"),
        unfiltered,
        tuple(map(_read_step, steps)),
        Styling(colour, shape, size, arrows="arrows" in styling.values and styling.flag("arrows")),
    )


def read_settings(fields: Fields, network: Network) -> Settings:
    values = {}
    for name, each in DECLARED.items():
        value = fields.values.get(each.saved, each.before) if each.since > 1 else fields.value(each.saved)
        domain = WholeNumbers(1, network.n_nodes) if name == "c" else each.domain
        is_unset = value is None and getattr(Settings, name) is None
        fields.require(is_unset or value in domain, each.saved, f"be {domain}")
        values[name] = value
    return Settings(**values)


def _step_fields(step: Any) -> dict[str, Any]:
    kind = _KIND_OF[type(step)]  # the zip drops OneSide's last field, `was_saved`
    return {"kind": kind, **dict(zip(_STEPS[kind][1], astuple(step), strict=False))}


def _read_step(fields: Fields) -> Step:
    kind, readers = _STEPS[fields.choice("kind", _STEPS)]
    step = kind(*(read(fields, name) for name, read in readers.items()))
    return replace(step, was_saved=True) if isinstance(step, filters.OneSide) else step

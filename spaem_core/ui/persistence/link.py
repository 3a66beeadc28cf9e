"""The URL. For a bundled network it carries the settings, so that a link reproduces the view."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any, get_args

import streamlit as st

from spaem_core.analysis.look import MAX_NAME_LENGTH, Look, first_look
from spaem_core.analysis.palette import PALETTE
from spaem_core.analysis.settings import Settings
from spaem_core.formats.bundled import catalogue
from spaem_core.model.options import PRECISIONS, Level
from spaem_core.server.cache import remembered
from spaem_core.ui.state.keeping import LATEST, RECORD_NAME
from spaem_core.ui.state.session import CERTAINTIES, MAX_RESTARTS, MAX_SEED, THRESHOLDS, Session, session
from spaem_core.ui.state.sources import DEFAULT_DATASET, bundled_source
from spaem_core.ui.state.work import Work

_SWITCH = {"on": True, "off": False}
_SETTING_OF = {
    "c": "c",
    "level": "level",
    "precision": "precision",
    "restarts": "restarts",
    "seed": "seed",
    "search": "search",
    "weights": "use_weights",
    "counts": "weights_are_counts",
    "rule": "rule",
    "threshold": "threshold",
    "certainty": "certainty",
}
_OWN = "own"
_NAME = re.compile(r"name([1-9][0-9]{0,3})")


def session_from(query: Mapping[str, str]) -> Session:
    """A new session as the query describes it, with a notice for each value that cannot be used."""
    record = query["work"] if RECORD_NAME.fullmatch(query.get("work", "")) else None
    if query.get("network") == _OWN:
        state = Session(Work.on(bundled_source(DEFAULT_DATASET)))
        state.keeping.ask(record or LATEST)
        return state
    notices: list[str] = []

    def value(name: str, parse: Callable[[str], Any], default: Any) -> Any:
        try:
            return parse(query[name]) if name in query else default
        except (ValueError, KeyError):
            notices.append(f"The link's {name}={query[name][:40]} cannot be used, so the default applies.")
            return default

    source = bundled_source(value("network", _one_of(catalogue()), DEFAULT_DATASET))
    parsers: dict[str, Callable[[str], Any]] = {
        "c": lambda text: None if text == "auto" else _between(int, 1, source.network.n_nodes)(text),
        "level": _one_of(get_args(Level)),
        "certainty": _between(float, *CERTAINTIES),
        "precision": _between(int, PRECISIONS[0], PRECISIONS[-1]),
        "restarts": _between(int, 1, MAX_RESTARTS),
        "seed": _between(int, 0, MAX_SEED),
        "search": _one_of(("guided", "random")),
        "weights": _SWITCH.__getitem__,
        "counts": _SWITCH.__getitem__,
        "rule": _one_of(("ratio", "firm")),
        "threshold": _between(float, *THRESHOLDS),
    }
    chosen = {
        field: value(name, parsers[name], getattr(Settings, field)) for name, field in _SETTING_OF.items()
    }
    state = Session(Work.on(source, settings=Settings(**chosen)), notices=notices)
    state.keeping.ask(record, is_own=False)
    state.outlines = value("outlines", _SWITCH.__getitem__, False)
    state.view.selected = state.view.pinned = value("node", _one_of(source.network.nodes), None)
    if colours := value("colours", lambda text: tuple(map(_colour, text.split("."))), None):
        names = (query.get(f"name{number + 1}", "") for number in range(len(colours)))
        given = tuple(" ".join(name.split())[:MAX_NAME_LENGTH] for name in names)
        state.view.linked_look = Look(colours, given, order=value("order", _order_of(len(colours)), ()))
    return state


def query_for(state: Session) -> dict[str, str]:
    """Only what differs from the defaults. An upload's names and settings never go into a URL."""
    kept = {"work": record} if (record := state.keeping.record_for(state.work)) else {}
    if state.work.source.dataset is None:
        return {"network": _OWN, **kept}
    query = {"network": state.work.source.dataset} if state.work.source.dataset != DEFAULT_DATASET else {}
    for name, field in _SETTING_OF.items():
        if (value := getattr(state.work.settings, field)) != getattr(Settings, field):
            query[name] = ("on" if value else "off") if isinstance(value, bool) else str(value)
    if state.outlines:
        query["outlines"] = "on"
    if state.view.selected:
        query["node"] = state.view.selected
    if look := state.view.linked_look or _changed_look(state.work):
        query["colours"] = ".".join(
            str(PALETTE.index(colour) + 1) if colour in PALETTE else colour[1:] for colour in look.colours
        )
        query |= {f"name{index + 1}": name for index, name in enumerate(look.given_names) if name}
        if look.order:
            query["order"] = ".".join(str(community + 1) for community in look.order)
    return query | kept


def _changed_look(work: Work) -> Look | None:
    """The look, unless a new visitor would get the same. That of a filtered network goes with the filter."""
    if not work.look or work.steps or work.anchors:
        return None
    found, look = work.look
    is_first = not work.settings.level and replace(look, moved=()) == remembered(first_look, found)
    return None if is_first else look


def write() -> None:
    """Bring the URL up to date, leaving the parameters that belong to a page's own widgets."""
    wanted, present = query_for(session()), st.query_params.to_dict()
    own = {"network", "outlines", "node", "colours", "order", "work", *_SETTING_OF}
    for name in present.keys() - wanted.keys():
        if name in own or _NAME.fullmatch(name):
            del st.query_params[name]
    if changed := {name: value for name, value in wanted.items() if present.get(name) != value}:
        st.query_params.update(changed)


def _one_of(choices: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text not in choices:
            raise ValueError(text)
        return text

    return parse


def _between(kind: type[int] | type[float], low: float, high: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        if not low <= kind(text) <= high:
            raise ValueError(text)
        return kind(text)

    return parse


def _order_of(c: int) -> Callable[[str], tuple[int, ...]]:
    def parse(text: str) -> tuple[int, ...]:
        order = tuple(int(number) - 1 for number in text.split("."))
        if sorted(order) != list(range(c)):
            raise ValueError(text)
        return order

    return parse


def _colour(text: str) -> str:
    """Six hexadecimal digits, or a colour's number in the palette."""
    if re.fullmatch("[0-9a-fA-F]{6}", text):
        return f"#{text.lower()}"
    return PALETTE[int(_between(int, 1, len(PALETTE))(text)) - 1]

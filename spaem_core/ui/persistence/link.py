"""The URL, which carries all that its page shows. Of a user's own network it names only the browser's record.

The names and settings of such a network go into the entry of the browser's history instead, where Back
finds them and a copied link does not.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import parse_qsl, urlencode

import streamlit as st

from spaem_core.analysis.domains import OneOf, OnOrOff, WholeNumbers
from spaem_core.analysis.look import MAX_NAME_LENGTH, Look, first_look
from spaem_core.analysis.palette import PALETTE
from spaem_core.analysis.settings import DECLARED, Settings
from spaem_core.formats.bundled import catalogue
from spaem_core.server.cache import remembered
from spaem_core.ui.state.keeping import LATEST
from spaem_core.ui.state.session import Session, begin_run, session, use_work
from spaem_core.ui.state.sources import DEFAULT_DATASET, bundled_source, open_entry, use_dataset
from spaem_core.ui.state.view import PICKS
from spaem_core.ui.state.work import Work
from spaem_core.ui.widgets.components import component, last_event

RECORD_NAME = re.compile("[0-9a-f]{8}")

_OWN = "own"
_SWITCHES = {"outlines": "outlines", "fade": "is_faded"}  # each parameter, and its field of the session
_HISTORY = "history_steps"
_SHARED = {"network", "work", "node", "groups", "colours", "order", *PICKS, *_SWITCHES}
_SHARED |= {each.link for each in DECLARED.values()}
_NAME = re.compile(r"name([1-9][0-9]{0,3})")


class _Query:
    """A link's parameters. One that cannot be used leaves a notice, and the default applies."""

    def __init__(self, parameters: Mapping[str, str]) -> None:
        self.parameters = {name: text for name, text in parameters.items() if (name, text) != ("c", "auto")}
        self.notices: list[str] = []

    def get(self, name: str, parse: Callable[[str], Any], default: Any = None) -> Any:
        try:
            return parse(self.parameters[name]) if name in self.parameters else default
        except ValueError:
            text = self.parameters[name][:40]
            self.notices.append(f"The link's {name}={text} cannot be used, so the default applies.")
            return default


def begin_session(parameters: Mapping[str, str], page: str = "") -> Session:
    state = Session.on(Work.on(bundled_source(DEFAULT_DATASET)))
    begin_run(state)
    follow_link(parameters, page)
    state.undo_stack.past.clear()
    return state


def follow_link(parameters: Mapping[str, str], page: str, *, has_private: bool = False) -> None:
    """Show what the link describes. Work that was done since stays in the list, or can be had by Undo."""
    state, query = session(), _Query(parameters)
    record = parameters["work"] if RECORD_NAME.fullmatch(parameters.get("work", "")) else None
    is_own = parameters.get("network") == _OWN
    state.page_choices[page] = {
        name: text for name, text in parameters.items() if name not in _SHARED and not _NAME.fullmatch(name)
    }
    for name, field in _SWITCHES.items():
        setattr(state, field, query.get(name, OnOrOff().parse, False))
    if entry := record and state.networks.find(record):
        open_entry(entry)
    elif not is_own:
        use_dataset(query.get("network", OneOf(catalogue()).parse, DEFAULT_DATASET))
    if not is_own or (entry and has_private):
        _take_settings(query)
        take_view(parameters, query)
    if (record or is_own) and not entry:
        state.keeping.ask(record or LATEST, is_own=is_own)
        state.keeping.link = dict(parameters)
    state.notices += query.notices


def _take_settings(query: _Query) -> None:
    work = session().work
    domains = {name: each.domain for name, each in DECLARED.items()} | {
        "c": WholeNumbers(1, work.network.n_nodes)
    }
    chosen = {
        name: query.get(each.link, domains[name].parse, getattr(Settings, name))
        for name, each in DECLARED.items()
    }
    linked = replace(work, settings=Settings(**chosen))
    colours = query.get("colours", lambda text: tuple(map(_colour, text.split("."))))
    if colours:
        names = (query.parameters.get(f"name{number + 1}", "") for number in range(len(colours)))
        given = tuple(" ".join(name.split())[:MAX_NAME_LENGTH] for name in names)
        look = Look(colours, given, order=query.get("order", _order_of(len(colours)), ()))
        linked = replace(linked, looks=replace(work.looks, linked=look))
    if _of_work(linked) != _of_work(work):
        use_work(linked)


def take_view(parameters: Mapping[str, str], query: _Query | None = None) -> None:
    """What is selected and opened. Without a `query` to note it in, what no longer applies is passed over."""
    state, query = session(), query or _Query(parameters)
    view, network = state.view, state.work.network
    view.selected = view.pinned = query.get("node", OneOf(network.nodes).parse)
    view.zoom_to = view.picked_on = None
    view.picks = {name: numbers for name in PICKS if (numbers := query.get(name, _numbers))}
    state.entry.known_attribute = query.get("groups", OneOf(network.attributes).parse)


def query_for(state: Session, *, with_private: bool = False) -> dict[str, str]:
    """Only what differs from the defaults."""
    entry, dataset = state.entry, state.work.source.dataset
    query = {"network": dataset or _OWN} if dataset != DEFAULT_DATASET else {}
    if dataset or with_private:
        query |= _of_work(state.work)
        query |= {
            name: value
            for name, value in (("node", entry.view.selected), ("groups", entry.known_attribute))
            if value
        }
    query |= {name: "on" for name, field in _SWITCHES.items() if getattr(state, field)}
    for name, numbers in entry.view.picks.items():
        query[name] = ".".join(str(number + 1) for number in numbers)
    query |= state.page_choices.get(state.page, {})
    return query | ({"work": entry.copy.record} if entry.label else {})


def _of_work(work: Work) -> dict[str, str]:
    changed = work.settings.changed().items()
    query = {DECLARED[name].link: DECLARED[name].domain.spell(value) for name, value in changed}
    if look := work.looks.linked or _changed_look(work):
        query["colours"] = ".".join(
            str(PALETTE.index(colour) + 1) if colour in PALETTE else colour[1:] for colour in look.colours
        )
        query |= {f"name{index + 1}": name for index, name in enumerate(look.given_names) if name}
        if look.order:
            query["order"] = ".".join(str(community + 1) for community in look.order)
    return query


def _changed_look(work: Work) -> Look | None:
    """The look, unless a new visitor would get the same. That of a filtered network goes with the filter."""
    if not work.looks.last or work.steps or work.stored or not work.source.dataset:
        return None
    found, look = work.looks.last
    is_first = not work.settings.level and replace(look, moved=()) == remembered(first_look, found)
    return None if is_first else look


def write() -> None:
    """Bring the URL up to date."""
    if (wanted := query_for(session())) != st.query_params.to_dict():
        st.query_params.from_dict(wanted)


def listen_for_back_and_forward() -> None:
    state = session()

    def stepped() -> None:
        step = last_event(_HISTORY, "step")
        if isinstance(step, dict) and step.get("id") != state.keeping.history_step:
            state.keeping.history_step = step.get("id")
            follow_link(
                dict(parse_qsl(str(step.get("query")))),
                str(step.get("page", state.page)),
                has_private="page" in step,
            )

    query = None if state.keeping.wanted else urlencode(query_for(state, with_private=True))
    data = {"page": state.page, "query": query, "taken": state.keeping.history_step}
    component("history")(key=_HISTORY, data=data, on_step_change=stepped)


def _numbers(text: str) -> tuple[int, ...]:
    """Counted from 1 in a link, as on screen."""
    return tuple(WholeNumbers(0, 10**6).parse(number) - 1 for number in text.split(".")[:4])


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
    return PALETTE[WholeNumbers(1, len(PALETTE)).parse(text) - 1]

"""Keeping a user's work in their browser, and bringing it back. The server stores none of it."""

import zlib
from dataclasses import replace

import streamlit as st

from spaem_core.reports.markdown import plain
from spaem_core.ui.persistence.packing import MAX_KEPT_BYTES, pack, unpack
from spaem_core.ui.state.background import in_background, release
from spaem_core.ui.state.keeping import RECORD_NAME, is_in_link
from spaem_core.ui.state.provenance import shown_provenance
from spaem_core.ui.state.session import session
from spaem_core.ui.state.sources import open_work
from spaem_core.ui.state.work import Work
from spaem_core.ui.widgets.components import component

_KEEPER = "keeper"
_MOST_PARTS = 4
_SMALL_BYTES = 500_000
_NOT_HERE = (
    "This link is to a network of someone's own, which this browser has not kept. Open the file again. To "
    "pass an analysis on, save it from Export."
)
_CHANGES_NOT_HERE = (
    "This link does not carry the filters, edits or styles that were made to the network, so it opens "
    "without them. To pass them on, save the analysis from Export."
)
_TOO_LARGE = "This network is too large to keep in the browser, so a reload loses it. Save it from Export."
_REFUSED = "This browser would not keep your work, so a reload loses it. Save it from Export."


def talk_to_browser() -> None:
    """Ask what the browser has kept, or for one record, or have it forget them all."""
    keeping = session().keeping
    action = "fetch" if keeping.wanted else "forget" if keeping.is_off else "list"
    data = {"request": keeping.request, "action": action, "record": keeping.wanted}
    component("keeper")(key=_KEEPER, data=data, on_answer_change=_answered)


def restore() -> None:
    """Open the work that the browser has sent."""
    state = session()
    if not (state.keeping.wanted and state.keeping.fetched):
        return
    record, parts = state.keeping.fetched
    is_small = sum(map(len, parts)) < _SMALL_BYTES
    outcome = in_background(
        "restore", "Bringing back your work", unpack, parts, size="small" if is_small else "large"
    )
    if not (outcome.is_final or outcome.error):
        return
    release("restore")
    state.keeping.ask(None)
    if isinstance(work := outcome.value, Work):
        selected = state.view.selected  # from the link
        open_work(work)
        state.view.selected = selected if selected in work.network.nodes else None
        state.keeping.records[work.source.title], state.keeping.offered = record, None
    else:
        _tell(str(outcome.value or outcome.error))


def keep() -> None:
    """Send the work to the browser. Streamlit does not send a large part again unless it has changed."""
    state = session()
    work, keeping = state.work, state.keeping
    if keeping.wanted or not (record := keeping.record_for(work)):
        keeping.packed.clear()
        return
    if state.view.analysis and state.view.is_current:
        keeping.last_final = work, state.view.analysis, shown_provenance()
    if not (parts := pack(work, keeping)):
        keeping.too_large.add(work.source.title)
        _tell(_TOO_LARGE)
        st.rerun()
    stamps = {name: f"{len(text)}-{zlib.crc32(text.encode())}" for name, text in parts.items()}
    for name, text in parts.items():
        data = {"action": "hold", "name": name, "stamp": stamps[name], "text": text}
        component("keeper")(key=f"kept_{name}", data=data, on_answer_change=_refused)
    about = {"record": record, "title": work.source.title, "isOwn": not work.source.dataset}
    whole = {"action": "write", "stamps": list(stamps.values()), **about}
    component("keeper")(key="kept_record", data=whole, on_answer_change=_refused)


def kept_note() -> None:
    """In the sidebar: what is kept, and the way to forget it. A first visit shows nothing."""
    state = session()
    work, keeping = state.work, state.keeping
    with st.container(key="kept", horizontal=True, vertical_alignment="center", gap="xsmall"):
        if keeping.wanted:
            return
        if keeping.offered and not state.own_work and is_in_link(work):
            record, title = keeping.offered
            label = f"Reopen {plain(title[:40])}"
            st.button(label, icon=":material/history:", type="tertiary", on_click=keeping.ask, args=(record,))
        elif keeping.is_off and not is_in_link(work):
            st.caption("Not kept after a reload.", width="content")
            st.button("Keep it", type="tertiary", on_click=_resume)
            return
        elif keeping.record_for(work):
            st.caption("Kept in this browser.", width="content")
        elif not is_in_link(work):
            st.caption(_REFUSED if keeping.is_refused else _TOO_LARGE)
            return
        elif keeping.records:
            st.caption("Earlier work is kept in this browser.", width="content")
        else:
            return
        tip = "Delete all the work that this browser has kept. What is open stays until a reload."
        st.button("Forget", type="tertiary", icon=":material/delete:", help=tip, on_click=_forget)


def _answered() -> None:
    state = session()
    keeping, answer = state.keeping, st.session_state[_KEEPER].get("answer")
    if not isinstance(answer, dict) or answer.get("request") != keeping.request:
        return
    record, parts = str(answer.get("record")), answer.get("parts")
    if not keeping.wanted:
        if RECORD_NAME.fullmatch(record):
            keeping.offered = record, str(answer.get("title"))
    elif RECORD_NAME.fullmatch(record) and _are_parts(parts):
        keeping.fetched = record, tuple(answer["parts"])
    else:
        _tell(_NOT_HERE if keeping.wants_own else _CHANGES_NOT_HERE)
        keeping.offered = None
        keeping.ask(None)


def _are_parts(parts: object) -> bool:
    if not isinstance(parts, list) or not all(isinstance(part, str) for part in parts):
        return False
    return len(parts) <= _MOST_PARTS and sum(map(len, parts)) <= MAX_KEPT_BYTES


def _refused() -> None:
    session().keeping.is_refused = True
    _tell(_REFUSED)


def _forget() -> None:
    state = session()
    state.keeping = replace(state.keeping, is_off=True, offered=None, records={})
    state.keeping.ask(None)


def _resume() -> None:
    session().keeping.is_off = False


def _tell(notice: str) -> None:
    if notice not in session().notices:
        session().notices.append(notice)

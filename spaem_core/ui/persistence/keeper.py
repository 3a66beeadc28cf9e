"""Keeping a user's work in their browser, and bringing it back. The server stores none of it."""

import zlib

from spaem_core.ui.persistence.link import RECORD_NAME, take_view
from spaem_core.ui.persistence.packing import MAX_KEPT_BYTES, pack, unpack
from spaem_core.ui.state.background import in_background, release
from spaem_core.ui.state.entries import BrowserCopy, Entry, fresh_name
from spaem_core.ui.state.session import session
from spaem_core.ui.state.sources import open_entry
from spaem_core.ui.state.work import Work
from spaem_core.ui.widgets.components import component, last_event

TOO_LARGE = "This network is too large to keep in the browser, so a reload loses it. Save it from Export."
REFUSED = "This browser would not keep your work, so a reload loses it. Save it from Export."

_KEEPER = "keeper"
_MOST_PARTS = 4
_MOST_RECORDS_HEARD = 100
_LONGEST_LABEL = 300
_SMALL_BYTES = 500_000
_NOT_HERE = (
    "This link is to a network of someone's own, which this browser has not kept. Open the file again. To "
    "pass an analysis on, save it from Export."
)
_CHANGES_NOT_HERE = (
    "This link does not carry the filters, edits or styles that were made to the network, so it opens "
    "without them. To pass them on, save the analysis from Export."
)


def restore() -> None:
    """Open the work that the browser has sent."""
    state, keeping = session(), session().keeping
    if not (keeping.wanted and keeping.fetched):
        return
    record, revision, label, parts = keeping.fetched
    is_small = sum(map(len, parts)) < _SMALL_BYTES
    outcome = in_background(
        "restore", "Bringing back your work", unpack, parts, size="small" if is_small else "large"
    )
    if not (outcome.is_final or outcome.error):
        return
    release("restore")
    link = keeping.link
    keeping.ask(None)
    if not isinstance(work := outcome.value, Work):
        state.tell(str(outcome.value or outcome.error))
        return
    open_entry(Entry(work, label, copy=BrowserCopy(record, revision, is_behind=False)))
    take_view(link)


def talk_to_browser() -> None:
    """Ask the browser for what is wanted, and send it the work. Streamlit sends no large part twice."""
    state, keeping = session(), session().keeping
    data = {
        "role": "talk",
        "request": keeping.request,
        "record": keeping.wanted,
        "forgetting": keeping.forgetting,
        "resuming": keeping.resuming,
        "removed": state.networks.removed,
    }
    component("keeper")(key=_KEEPER, data=data, on_answer_change=_answered, on_report_change=_reported)
    if not (keeping.is_off or keeping.is_refused):
        # The one before the open one too, since one run can both change a network and leave it.
        for entry in state.networks.entries[-2:]:
            if entry.label and entry.copy.is_behind:
                _send(entry)


def forget() -> None:
    state = session()
    state.keeping.forgetting, state.keeping.is_off = fresh_name(), True
    state.networks.kept = {}


def resume() -> None:
    state = session()
    state.keeping.resuming, state.keeping.is_off = fresh_name(), False
    for copy in (entry.copy for entry in state.networks.entries):
        copy.writer, copy.is_behind = fresh_name(), True


def _send(entry: Entry) -> None:
    copy, source = entry.copy, entry.work.source
    parts = pack(entry.work, copy)
    if not (parts or copy.is_too_large):
        session().tell(TOO_LARGE)
    copy.is_too_large = not parts
    if not parts:
        return
    stamps = {name: f"{len(text)}-{zlib.crc32(text.encode())}" for name, text in parts.items()}
    writer = {"role": "write", "writer": copy.writer, "record": copy.record, "revision": copy.revision}
    for name, text in parts.items():
        part = {"name": name, "stamp": stamps[name], "text": text}
        component("keeper")(key=f"kept_{copy.writer}_{name}", data=writer | {"part": part})
    about = {"title": source.title, "label": entry.label, "isOwn": not source.dataset, "stamps": stamps}
    component("keeper")(key=f"kept_{copy.writer}", data=writer | {"about": about})


def _answered() -> None:
    state, keeping = session(), session().keeping
    answer = last_event(_KEEPER, "answer")
    if not (isinstance(answer, dict) and answer.get("request") == keeping.request and keeping.wanted):
        return
    record, revision, parts = str(answer.get("record")), answer.get("time"), answer.get("parts")
    if RECORD_NAME.fullmatch(record) and isinstance(revision, int | float) and _are_parts(parts):
        keeping.fetched = record, revision, str(answer.get("label"))[:_LONGEST_LABEL], tuple(answer["parts"])
    else:
        state.tell(_NOT_HERE if keeping.wants_own else _CHANGES_NOT_HERE)
        state.networks.kept.pop(keeping.wanted, None)
        keeping.ask(None)


def _reported() -> None:
    """What the browser holds now, and what other tabs have done to it."""
    state, keeping = session(), session().keeping
    report = last_event(_KEEPER, "report")
    if not isinstance(report, dict):
        return
    records = _pairs(report.get("records")).items()
    state.networks.kept = {record: label for record, label in records if RECORD_NAME.fullmatch(record)}
    if report.get("isForgotten") and report.get("resuming") == keeping.resuming:
        keeping.is_off = True
    if report.get("isRefused") and not keeping.is_refused:
        keeping.is_refused = True
        state.tell(REFUSED)
    moved = _pairs(report.get("moved"))
    for entry in state.networks.entries:
        record = moved.get(entry.copy.writer, entry.copy.record)
        if record != entry.copy.record and RECORD_NAME.fullmatch(record):
            earlier, entry.copy.record = entry.label, record
            entry.label = state.networks.free_label(earlier)
            state.tell(
                f"Another tab has changed “{earlier}” too. This tab's is kept beside it, as “{entry.label}”."
            )


def _pairs(sent: object) -> dict[str, str]:
    pairs = sent[-_MOST_RECORDS_HEARD:] if isinstance(sent, list) else []
    return {
        str(pair[0]): str(pair[1])[:_LONGEST_LABEL]
        for pair in pairs
        if isinstance(pair, list) and len(pair) == 2
    }


def _are_parts(parts: object) -> bool:
    if not isinstance(parts, list) or not all(isinstance(part, str) for part in parts):
        return False
    return len(parts) <= _MOST_PARTS and sum(map(len, parts)) <= MAX_KEPT_BYTES

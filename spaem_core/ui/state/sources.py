"""Turning to another network. Each keeps its own settings and history, and none replaces another."""

from functools import cache

from spaem_core.analysis.presets import recommended
from spaem_core.analysis.settings import Settings
from spaem_core.formats.bundled import catalogue, load_dataset
from spaem_core.network import Network
from spaem_core.ui.state.background import abandon, release
from spaem_core.ui.state.entries import BrowserCopy, Entry
from spaem_core.ui.state.session import session
from spaem_core.ui.state.work import Source, Work

DEFAULT_DATASET = "karate"


@cache
def bundled_source(name: str) -> Source:
    return Source(catalogue()[name].title, load_dataset(name), dataset=name)


def use_dataset(name: str) -> None:
    """The classics open on the paper's method, and the example of periods as a user's own network would."""
    start = first_work if catalogue()[name].period_length else Work.on
    open_entry(session().networks.example(name) or Entry(start(bundled_source(name))))


def use_network(title: str, network: Network, c: int | None = None) -> None:
    """Add a network that the app itself made."""
    add_work(first_work(Source(title, network), c))


def first_work(source: Source, c: int | None = None) -> Work:
    return Work.on(source, settings=recommended(Settings()).at_c(c))


def use_record(record: str) -> None:
    """Turn to one of the user's own, which may first have to come from the browser."""
    if entry := session().networks.find(record):
        open_entry(entry)
    else:
        session().keeping.ask(record)


def add_work(work: Work) -> None:
    _add(Entry(work))


def _add(entry: Entry) -> None:
    state = session()
    going = state.networks.next_to_go()  # as the sidebar has named them
    open_entry(entry)
    state.enlist(entry, going)


def open_entry(entry: Entry) -> None:
    state = session()
    state.is_reading, state.upload, state.upload_error = False, entry.work.source.upload, None
    state.keeping.wanted = None
    abandon("read")
    abandon("restore")
    if entry is not state.entry:
        for slot in list(state.jobs):
            release(slot)
        state.notices.clear()  # they were about the network before
        state.last_removed = state.edge_edit = None
        state.networks.open(entry)


def remove_entry(entry: Entry) -> None:
    state = session()
    if entry is state.entry and entry.label:
        *earlier, _ = state.networks.entries
        open_entry(earlier[-1] if earlier else Entry(Work.on(bundled_source(DEFAULT_DATASET))))
        state.networks.remove(entry.copy.record)
        state.last_removed = entry


def put_back() -> None:
    if entry := session().last_removed:
        entry.label, entry.copy = "", BrowserCopy(last_final=entry.copy.last_final)
        _add(entry)

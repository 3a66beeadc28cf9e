"""Files dropped on the upload box: a new network, or more about the nodes of the open one."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Literal

import streamlit as st

from spaem_core.export.saved import is_saved_analysis
from spaem_core.formats.containers.edges_and_nodes import can_build_from
from spaem_core.formats.findings import quoted
from spaem_core.formats.node_data import NodeData, names_and_ids, read_node_data
from spaem_core.formats.reading import File, ReadOptions, holds_edges, is_about_nodes, read_files
from spaem_core.model.progress import OnProgress
from spaem_core.network import InputError, Network
from spaem_core.server.interrupting import interruptible
from spaem_core.ui.state.background import abandon, job_size, release
from spaem_core.ui.state.editing import add_attributes
from spaem_core.ui.state.entries import Entry
from spaem_core.ui.state.session import session, use_work
from spaem_core.ui.state.sources import open_entry, remove_entry
from spaem_core.ui.state.work import Source, Upload, Work
from spaem_core.ui.uploads.reading import read_in_background, use_upload


@dataclass(frozen=True, eq=False)
class Receipt:
    """What became of the last files, and what it takes to read them the other way."""

    outcome: Literal["added", "not added", "opened"]
    files: tuple[File, ...]
    before: Work
    sentences: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()  # the attributes that were added
    can_be_added: bool = True


@dataclass
class Inbox:
    waiting: Upload | None = None
    waiting_for: Entry | None = None  # the entry that was open then
    is_node_data: bool | None = None  # of what is waiting; None to tell from its content
    receipt: Receipt | None = None
    early: Upload | None = None  # node files that fitted nothing, and may fit the next network
    # What joined the open upload after it was read. Reading it again must not lose that.
    joined: list[Receipt] = field(default_factory=list)


@dataclass(frozen=True)
class _Sorted:
    is_node_data: bool
    data: tuple[NodeData, ...] = ()
    error: str = ""
    takes_early: bool = False


def inbox() -> Inbox:
    return st.session_state.setdefault("inbox", Inbox())


def drop(files: tuple[File, ...]) -> None:
    _accept(files, None)


def add_node_files(files: tuple[File, ...]) -> None:
    """Like `drop`, for files that the user has said are about the nodes."""
    _accept(files, True)


def _accept(files: tuple[File, ...], is_node_data: bool | None) -> None:
    box, state = inbox(), session()
    abandon("read")
    box.waiting_for = state.entry
    box.early = Upload(box.receipt.files) if box.receipt and box.receipt.outcome == "not added" else None
    box.waiting, box.is_node_data, box.receipt = Upload(files), is_node_data, None
    state.is_reading, state.upload_error, state.upload = False, None, state.work.source.upload


def read_again(upload: Upload, options: ReadOptions, *more: File) -> None:
    source, box = session().work.source, inbox()
    is_open = source.upload and source.upload.files == upload.files
    joined = [file for receipt in box.joined if is_open and _still_holds(receipt) for file in receipt.files]
    box.receipt = None
    # An upload that could not be read stays what it was: a new network, or the open one's file again.
    # A second upload of the same bytes has equal files, but not the very same ones.
    again = bool(source.upload and upload.files is source.upload.files) or session().reread is session().entry
    use_upload(Upload(tuple(dict.fromkeys((*upload.files, *joined, *more))), options), again=again)


def change_reading(**options: Any) -> None:
    """Read the last upload again with these options changed."""
    state = session()
    if upload := state.upload or state.work.source.upload:
        read_again(upload, replace(upload.options, **options))


def current_receipt() -> Receipt | None:
    """None once the user has turned to another network, or has undone what the files added."""
    receipt, state = inbox().receipt, session()
    if not receipt or state.is_reading:
        return None
    if receipt.outcome == "opened":
        upload = state.upload if state.upload_error else state.work.source.upload
        return receipt if upload and upload.files == receipt.files else None
    return receipt if _still_holds(receipt) else None


def _still_holds(receipt: Receipt) -> bool:
    work = session().work
    return work.source is receipt.before.source and set(receipt.columns) <= work.unfiltered.attributes.keys()


def open_instead(receipt: Receipt) -> None:
    """Read as a network what was taken for node data."""
    box, before, work = inbox(), receipt.before, session().work
    if receipt.columns:
        use_work(replace(work, unfiltered=before.unfiltered, whole=before.whole).with_steps(work.steps))
    box.receipt = Receipt("opened", receipt.files, session().work, can_be_added=receipt.can_be_added)
    use_upload(
        Upload(receipt.files, ReadOptions(layout=None if can_build_from(receipt.files[0]) else "list"))
    )


def add_instead(receipt: Receipt) -> None:
    """Add to the network before it what was taken for a network, or fitted too badly."""
    state = session()
    earlier = [each for each in state.networks.entries if each.work.source is receipt.before.source]
    if earlier and earlier[-1] is not state.entry:
        if not state.undo_stack.past:  # it was opened by mistake, and nothing has been done to it
            remove_entry(state.entry)
        open_entry(earlier[-1])
        state.last_removed = None
    add_node_files(receipt.files)


def refresh_inbox() -> None:
    box, work = inbox(), session().work
    if box.waiting_for is not session().entry:  # the user has turned to something else meanwhile
        box.waiting = box.waiting_for = None
    if not box.waiting:
        return
    files = box.waiting.files
    arguments = box.waiting, work.unfiltered, work.source, box.is_node_data, box.early
    give_up = partial(setattr, box, "waiting", None)
    if not (found := read_in_background(give_up, _sort_unless_cancelled, *arguments)):
        return
    release("read")
    early, box.waiting, box.early = box.early, None, None
    is_sure = bool(box.is_node_data)
    if found.takes_early and early:
        use_upload(Upload(files + early.files))
    elif not found.is_node_data:
        box.receipt = Receipt("opened", files, work) if found.data else None
        use_upload(Upload(files))
    elif found.error:
        box.receipt = Receipt("not added", files, work, (found.error,), can_be_added=False)
    elif is_sure or all(map(_fits, found.data)):
        _add(files, found.data, work)
    else:
        said = [
            f"Of {quoted(name)}, only {data.match.tally} If it is about another network, open that next."
            for (name, _), data in zip(files, found.data, strict=True)
        ]
        box.receipt = Receipt("not added", files, work, tuple(said))


def _add(files: tuple[File, ...], found: tuple[NodeData, ...], work: Work) -> None:
    box, upload = inbox(), work.source.upload
    # Filters and edits know nodes by name, so they would not carry over to new names.
    if upload and not work.steps and any(data.renames for data in found) and not _names_by_id(work.source):
        read_again(upload, upload.options, *files)
        return
    columns = {name: values for data in found for name, values in data.columns.items()}
    add_attributes(columns)
    said = [
        f"Added {', '.join(map(quoted, list(data.columns)[:5]))}{'…' * (len(data.columns) > 5)} "
        f"from {quoted(name)}. {' '.join([data.match.sentence, *data.notes])}"
        for (name, _), data in zip(files, found, strict=True)
    ]
    box.receipt = Receipt("added", files, work, tuple(said), tuple(columns))
    box.joined = [*filter(_still_holds, box.joined), box.receipt]


def _names_by_id(source: Source) -> dict[str, str]:
    return source.reading.findings.names_by_id if source.reading else {}


def _fits(data: NodeData) -> bool:
    """Numbers match by chance, so half of them must. Other names do not."""
    return data.match.is_good or not all(map(str.isdigit, data.match.table.ids))


def _sort_unless_cancelled(*arguments: Any, progress: OnProgress) -> _Sorted:
    return interruptible(partial(_sort, *arguments), progress)


def _sort(
    upload: Upload,
    network: Network,
    source: Source,
    is_node_data: bool | None,
    early: Upload | None,
) -> _Sorted:
    files, ids = upload.files, _names_by_id(source)
    if any(is_saved_analysis(data) for _, data in files):
        return _Sorted(False)
    if is_node_data is None:
        is_node_data = all(is_about_nodes(file, names_and_ids(network, ids)) for file in files)
    if not is_node_data and early and _belong_together(files, early.files):
        return _Sorted(False, takes_early=True)
    if not is_node_data and (len(files) > 1 or job_size(upload) == "large" or holds_edges(files[0])):
        return _Sorted(False)
    try:
        data = tuple(read_node_data(file, network, ids) for file in files)
    except InputError as error:
        return _Sorted(is_node_data, error=str(error))
    # A network that could be node data as well keeps its data, so that the other reading is offered.
    return _Sorted(is_node_data, data if is_node_data or all(each.match.is_good for each in data) else ())


def _belong_together(files: tuple[File, ...], node_files: tuple[File, ...]) -> bool:
    try:
        reading = read_files(files)
        ids = reading.findings.names_by_id
        return all(_fits(read_node_data(file, reading.network, ids)) for file in node_files)
    except InputError:
        return False

"""From an upload to an entry in the list, or to a new reading of the open one."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import TypeVar
from weakref import WeakValueDictionary

import streamlit as st

from spaem_core.export.saved import is_saved_analysis, reopen
from spaem_core.formats.reading import ReadError, read_files
from spaem_core.model.progress import OnProgress
from spaem_core.network import InputError
from spaem_core.network.edits import Edit
from spaem_core.network.steps import Step, same_edges
from spaem_core.server.interrupting import interruptible
from spaem_core.ui.state.background import abandon, in_background, job_size, release
from spaem_core.ui.state.session import session, use_work
from spaem_core.ui.state.sources import add_work, first_work, open_entry
from spaem_core.ui.state.work import Source, Upload, Work
from spaem_core.ui.uploads.reopening import reopened_work

Found = TypeVar("Found")

_PRESENT_OVERLAP_RULE = 3  # the first version of saved analyses whose firm overlaps come out as they were
_OVERLAPS_MAY_DIFFER = (
    "This analysis was saved by an earlier release. Its communities, shares and names are as saved. Its firm "
    "overlaps were recomputed by the present rule, and may differ."
)

# A class that uploads one file shares its network, and so its fits, for as long as anyone has it open.
_open_sources: WeakValueDictionary[Hashable, Source] = WeakValueDictionary()


def use_upload(upload: Upload, *, again: bool = False) -> None:
    """Start reading. It becomes a new entry unless it is the open one's file `again`."""
    state = session()
    abandon("read")
    state.keeping.wanted, state.reread = None, state.entry if again else None
    state.upload, state.is_reading, state.upload_error = upload, True, None


def refresh_source() -> None:
    state = session()
    if not (state.is_reading and (upload := state.upload)):
        return
    give_up = partial(open_entry, state.entry)
    found = _open_sources.get(upload.cache_key) or read_in_background(give_up, read_upload, upload)
    if not found:
        return
    release("read")
    state.is_reading = False
    if isinstance(found, ReadError):
        state.upload_error = found
        return
    _open_sources[upload.cache_key] = found
    if state.reread is state.entry and not found.saved:
        work, dropped = _read_again(found, state.work)
        use_work(work)
        if names := ", ".join(f"“{step.describe()}”" for step in dropped):
            state.tell(f"With the file read this way, {names} no longer applies. Undo brings it back.")
        state.undo_stack.end_action()
    else:
        use_source(found)


def use_source(source: Source) -> None:
    saved = source.saved
    add_work(reopened_work(source, saved, saved.provenance) if saved else first_work(source))
    if saved and saved.version < _PRESENT_OVERLAP_RULE:
        session().tell(_OVERLAPS_MAY_DIFFER)


def read_in_background(
    give_up: Callable[[], None], stage: Callable[..., Found], upload: Upload, *arguments: object
) -> Found | None:
    """One stage of reading the upload, or None until it is done."""
    outcome = in_background("read", "Reading the file", stage, upload, *arguments, size=job_size(upload))
    if outcome.is_cancelled:
        st.button("Leave this file", type="tertiary", on_click=give_up)
    return outcome.value


def read_upload(upload: Upload, progress: OnProgress) -> Source | ReadError:
    """The upload's network, or the reason why it has none."""
    return interruptible(partial(_read, upload), progress)


def _read(upload: Upload) -> Source | ReadError:
    try:
        for _, data in upload.files:
            if is_saved_analysis(data):
                saved = reopen(data)
                return Source(saved.provenance.title, saved.provenance.unfiltered, saved=saved)
        reading = read_files(upload.files, upload.options)
    except InputError as error:
        return ReadError(str(error), getattr(error, "findings", None))  # without its heavy traceback
    return Source(PurePath(reading.name).name, reading.network, reading=reading, upload=upload)


def _read_again(source: Source, before: Work) -> tuple[Work, list[Step]]:
    """The same file, read in another way, with all that still applies to it; and the steps that do not."""
    network, earlier = source.network, before.source.network
    work = Work.on(source, styling=before.styling, looks=before.looks, searched_afresh=before.searched_afresh)
    added = {}
    for name, values in before.unfiltered.attributes.items():
        if values != earlier.attributes.get(name):
            by_node = dict(zip(earlier.nodes, values, strict=True))
            added[name] = tuple(by_node.get(node, "") for node in network.nodes)
    work = work.with_attributes(added) if added else work
    dropped = []
    for place, step in enumerate(before.steps):
        had_effect = not same_edges(before.after(place), before.after(place + 1))
        if taken := _with_step(work, step, needs_effect=had_effect and isinstance(step, Edit)):
            work = taken
        else:
            dropped.append(step)
    settings = before.settings
    if earlier.n_edges != network.n_edges:
        settings = replace(settings.at_c(None), weights_are_counts=work.settings.weights_are_counts)
    if not work.network.is_weighted:
        settings = replace(settings, use_weights=True, weights_are_counts=False)
    return replace(work, settings=settings).with_steps(work.steps), dropped


def _with_step(work: Work, step: Step, *, needs_effect: bool) -> Work | None:
    try:
        taken = work.with_steps((*work.steps, step))
    except InputError:
        return None
    return None if needs_effect and taken.to_fit is work.to_fit else taken

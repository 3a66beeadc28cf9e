"""Changing the current network: to a bundled one, an upload, a saved analysis or a generated one."""

from dataclasses import replace
from functools import cache
from pathlib import PurePath

from spaem_core.analysis.look import Look
from spaem_core.analysis.presets import as_in_paper, recommended
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.export.provenance import Anchor, Provenance
from spaem_core.export.saved import is_saved_analysis, reopen
from spaem_core.formats.bundled import catalogue, load_dataset
from spaem_core.formats.reading import ReadError, read_files
from spaem_core.model.progress import OnProgress
from spaem_core.network import InputError, Network
from spaem_core.ui.state.background import in_background, release
from spaem_core.ui.state.history import History
from spaem_core.ui.state.session import session
from spaem_core.ui.state.view import View
from spaem_core.ui.state.work import Source, Upload, Work

DEFAULT_DATASET = "karate"
_LARGE_BYTES = 2_000_000
_FROM_VERSION_1 = (
    "This analysis was saved by an earlier release. Its communities, shares and names are as saved. Its firm "
    "overlaps were recomputed by the present rule, and may differ."
)


@cache
def bundled_source(name: str) -> Source:
    return Source(catalogue()[name].title, load_dataset(name), dataset=name)


def use_source(source: Source) -> None:
    state = session()
    state.is_reading, state.upload_error = False, None
    state.keeping.wanted = None
    release("read")
    if source is not state.work.source or source.saved:
        state.notices.clear()  # they were about the network before
        open_work(_first_work(source, state.work))


def open_work(work: Work) -> None:
    """Turn to another network, and drop all that belonged to the one before it."""
    state = session()
    state.is_reading, state.upload_error = False, None
    for slot in list(state.watches):
        release(slot)
    if state.work.source.dataset is None:
        state.own_work = state.work
    state.work, state.view, state.history = work, View(), History()
    state.shown_work = state.edge_edit = None
    state.declined_cut = False
    if work.source.dataset is None:
        state.own_work, state.upload = work, work.source.upload


def _first_work(source: Source, before: Work) -> Work:
    if source.saved:
        if source.saved.version == 1:
            session().notices.append(_FROM_VERSION_1)
        return reopened_work(source, source.saved, source.saved.provenance)
    earlier, settings = before.source, before.settings
    if earlier.upload and source.upload and earlier.upload.files[0] == source.upload.files[0]:
        return _read_again(source, before)
    way = as_in_paper if source.dataset else recommended
    return Work.on(source, settings=replace(way(settings), weights_are_counts=False))


def _read_again(source: Source, before: Work) -> Work:
    """The same file, read in another way, keeps the work done on it as far as that still applies."""
    settings, network, earlier = before.settings, source.network, before.source.network
    if earlier.n_edges != network.n_edges:
        settings = replace(settings, c=None, weights_are_counts=False)
    work = Work.on(source, settings=settings, styling=before.styling, look=before.look)
    added = {}
    for name, values in before.unfiltered.attributes.items():
        if values != earlier.attributes.get(name):
            by_node = dict(zip(earlier.nodes, values, strict=True))
            added[name] = tuple(by_node.get(node, "") for node in network.nodes)
    work = work.with_attributes(added) if added else work
    try:
        return work.with_steps(before.steps)
    except InputError as error:
        session().notices.append(f"The filters and edits were dropped. {error}")
        return work


def reopened_work(source: Source, saved: LaidOut, provenance: Provenance) -> Work:
    anchors = (*filter(None, [provenance.before_edits]), Anchor(provenance.steps, saved))
    look = Look(saved.colours, provenance.given_names or saved.names)
    return Work(
        source,
        provenance.unfiltered,
        saved.network,
        saved.network,
        saved.settings,
        provenance.steps,
        provenance.styling,
        (saved.fit, look),
        anchors,
        whole=reopened_work(source, *provenance.whole) if provenance.whole else None,
        whole_shown=provenance.whole[0] if provenance.whole else None,
    )


def use_dataset(name: str) -> None:
    use_source(bundled_source(name))


def use_network(title: str, network: Network) -> None:
    """Make a network that the app itself made the current one."""
    use_source(Source(title, network))


def use_upload(upload: Upload) -> None:
    """Start reading. The current network stays until the upload has been read, and stays if it cannot be."""
    state = session()
    release("read")
    state.keeping.wanted = None
    state.upload, state.is_reading, state.upload_error = upload, True, None


def refresh_source() -> None:
    state = session()
    if not (state.is_reading and state.upload):
        return
    is_large = sum(len(data) for _, data in state.upload.files) > _LARGE_BYTES
    outcome = in_background(
        "read", "Reading the file", read_upload, state.upload, size="large" if is_large else "small"
    )
    if isinstance(outcome.value, Source):
        use_source(outcome.value)
    elif outcome.value:
        state.is_reading, state.upload_error = False, outcome.value
        release("read")


def read_upload(upload: Upload, progress: OnProgress) -> Source | ReadError:
    """The upload's network, or the reason why it has none."""
    try:
        for _, data in upload.files:
            if is_saved_analysis(data):
                saved = reopen(data)
                return Source(saved.provenance.title, saved.provenance.unfiltered, saved=saved)
        reading = read_files(upload.files, upload.options)
    except InputError as error:
        return ReadError(str(error), getattr(error, "findings", None))  # without its heavy traceback
    return Source(PurePath(reading.name).name, reading.network, reading=reading, upload=upload)

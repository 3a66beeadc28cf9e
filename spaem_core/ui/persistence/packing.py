"""Work as text for the browser to keep, and back.

The text is a saved analysis cut into parts, so that a change sends only the part that it touches. It also
holds the uploaded files, and what is asked for now, which may be ahead of the last result.
"""

import base64
import binascii
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

from spaem_core.export.provenance import Provenance
from spaem_core.export.saved import document
from spaem_core.export.saved.choices import choice_fields, read_provenance, read_settings
from spaem_core.export.saved.fields import Fields
from spaem_core.export.saved.networks import network_fields, read_network
from spaem_core.formats.bundled import catalogue
from spaem_core.formats.limits import MAX_FILE_BYTES
from spaem_core.formats.options import ReadOptions
from spaem_core.model.progress import OnProgress
from spaem_core.network import InputError, Network
from spaem_core.network.filters import steps_of_whole
from spaem_core.network.steps import same_edges
from spaem_core.ui.state.entries import BrowserCopy
from spaem_core.ui.state.sources import bundled_source
from spaem_core.ui.state.work import Source, Upload, Work
from spaem_core.ui.uploads.reading import read_upload
from spaem_core.ui.uploads.reopening import reopened_work

MAX_KEPT_EDGES = 300_000
MAX_KEPT_BYTES = 20_000_000  # as packed
_MAX_KEPT_FILE_BYTES = 5_000_000  # beyond this only the network is kept, and not the files that it came from
_DAMAGED = "What this browser had kept is damaged. Open the file again."


def pack(work: Work, copy: BrowserCopy) -> dict[str, str] | None:
    """The parts by name, or None if they are too large. Those that have not changed are not made again."""
    if work.unfiltered.n_edges > MAX_KEPT_EDGES:
        return None
    parts: dict[str, str] = {}

    def add(name: str, made_of: tuple[Any, ...], fields: Callable[[], dict[str, Any]]) -> None:
        if name not in copy.packed or copy.packed[name][0] != made_of:
            copy.packed[name] = (
                made_of,
                base64.b64encode(zlib.compress(document.to_json(fields()), 1)).decode(),
            )
        parts[name] = copy.packed[name][1]

    source = work.source
    add("network", (source, work.unfiltered), lambda: _source_fields(source, work.unfiltered))
    asked = choice_fields(work.settings, Provenance(source.title, work.unfiltered, work.steps, work.styling))
    asked["searched"] = len(work.searched_steps)
    if not (copy.last_final and copy.last_final[0] is source):
        add("choices", (asked,), lambda: {**document.STAMP, "asked": asked})
    else:
        _, analysis, provenance = copy.last_final
        chosen, whole = document.chosen_fields(analysis, provenance), provenance.whole and provenance.whole[0]
        results = analysis.fit, analysis.levels, analysis.evidence, analysis.followed_from, whole
        asked["reproducible"] = provenance.is_reproducible
        add("results", results, lambda: document.result_fields(analysis, provenance))
        add("positions", (analysis.positions.tobytes(),), lambda: document.position_fields(analysis))
        add("choices", (asked, chosen), lambda: {**document.STAMP, **chosen, "asked": asked})
    return parts if sum(map(len, parts.values())) <= MAX_KEPT_BYTES else None


def unpack(parts: tuple[str, ...], progress: OnProgress) -> Work | InputError:
    """The work, or the reason why there is none."""
    try:
        file = document.read_document(b"{%b}" % b",".join(_inflated(part)[1:-1] for part in parts))
        saved = document.read_analysis(file) if "fit" in file.values else None
        unfiltered = saved.provenance.unfiltered if saved else read_network(file.section("network"))
        asked = read_provenance(file.section("asked"), unfiltered)
        source = _source(file, asked.title, unfiltered, progress)
        work = reopened_work(source, saved, saved.provenance) if saved else Work.on(source, unfiltered)
        settings = read_settings(file.section("asked").section("settings"), unfiltered)
        if saved and steps_of_whole(asked.steps) == len(work.steps) and asked.steps[:-1] == work.steps:
            # A part had been opened, but not yet fitted, so what was saved is the result of its whole.
            work = replace(work.begun_anew(), whole=work, whole_shown=(saved, saved.provenance))
        elif not (count := work.first_own_step) or asked.steps[:count] != work.steps[:count]:
            work = replace(work, whole=None, whole_shown=None)
        work = replace(work, stored_is_reproducible=file.section("asked").values.get("reproducible") is True)
        if "searched" in file.section("asked").values:
            count = file.section("asked").integer("searched", 0, len(asked.steps))
            work = replace(work, searched_afresh=asked.steps[:count])
        return replace(work.with_steps(asked.steps), settings=settings, styling=asked.styling)
    except InputError as error:
        return InputError(str(error) if "newer SPAEM" in str(error) else _DAMAGED)


def _source_fields(source: Source, unfiltered: Network) -> dict[str, Any]:
    upload, files = source.upload, None
    if upload and upload.n_bytes <= _MAX_KEPT_FILE_BYTES:
        files = {
            "names": [name for name, _ in upload.files],
            "contents": [base64.b64encode(data).decode() for _, data in upload.files],
            "options": asdict(upload.options),
        }
    return {"network": network_fields(unfiltered), "dataset": source.dataset, "upload": files}


def _source(file: Fields, title: str, unfiltered: Network, progress: OnProgress) -> Source:
    """The files only serve the Data page, so the work comes back even if they no longer read as they did."""
    if file.has("dataset") and (name := file.text("dataset")) in catalogue():
        return bundled_source(name)
    if file.has("upload"):
        fields = file.section("upload")
        with suppress(TypeError, ValueError):
            files = zip(fields.texts("names"), map(base64.b64decode, fields.texts("contents")), strict=True)
            read = read_upload(
                Upload(tuple(files), ReadOptions(**fields.section("options").values)), progress
            )
            if isinstance(read, Source) and same_edges(read.network, unfiltered):
                return read
    return Source(title, unfiltered)


def _inflated(part: str) -> bytes:
    try:
        return zlib.decompressobj().decompress(base64.b64decode(part), MAX_FILE_BYTES // 4)
    except (binascii.Error, ValueError, zlib.error) as error:
        raise InputError(_DAMAGED) from error

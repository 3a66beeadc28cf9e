"""The Python that reproduces the analysis on screen."""

from dataclasses import fields

from spaem_core.analysis.result import Analysis
from spaem_core.export.snippet import Opening, python_snippet
from spaem_core.formats.containers.edges_and_nodes import networks_among
from spaem_core.ui.state.session import session, shown_provenance
from spaem_core.ui.state.work import PASTED, Work

_LONGEST_PASTE = 2_000  # characters


def shown_snippet(analysis: Analysis) -> str:
    provenance = shown_provenance()
    return python_snippet(
        analysis, provenance, opening_of(session().work) if provenance.is_reproducible else None
    )


def opening_of(work: Work) -> Opening | None:
    """None if the network is in no file: it was generated, pasted at length, or came in a saved analysis."""
    source = work.source
    own = source.network.attributes
    unchanged = [name for name, values in own.items() if work.unfiltered.attributes.get(name) == values]
    if source.dataset:
        return Opening("load_dataset", repr(source.dataset), attributes=unchanged)
    if not (source.upload and source.reading):
        return None
    options = source.upload.options
    changed = {
        f.name: getattr(options, f.name) for f in fields(options) if getattr(options, f.name) != f.default
    }
    names = [name for name, _ in source.upload.files]
    periods = (
        [] if source.reading.name in names else [name for name, _ in networks_among(source.upload.files)]
    )
    if others := [name for name in names if name not in (source.reading.name, *periods)]:
        changed = {"nodes": others[0], **changed}
    file = repr(periods or source.reading.name)
    if source.reading.name == PASTED:
        if len(text := dict(source.upload.files)[PASTED].decode()) > _LONGEST_PASTE:
            return None
        file = f"StringIO({text!r})"
    return Opening("read_network", file, changed, unchanged)

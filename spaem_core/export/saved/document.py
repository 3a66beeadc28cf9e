"""The saved file as a whole: writing the newest version, and reading every version."""

import json
import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.export.provenance import Anchor, Provenance
from spaem_core.export.saved.choices import choice_fields, read_provenance, read_settings
from spaem_core.export.saved.fields import Fields, damaged
from spaem_core.export.saved.fits import (
    EVIDENCE,
    chance_test_fields,
    fit_fields,
    levels_fields,
    read_chance_test,
    read_fit,
    read_levels,
)
from spaem_core.export.saved.networks import network_fields, read_network
from spaem_core.formats.limits import check_file_size
from spaem_core.network import Floats, InputError, Network
from spaem_core.network.edits import Edit
from spaem_core.network.filters import steps_of_whole, title_after
from spaem_core.network.steps import Step, apply_steps

TYPE = "spaem-analysis"
VERSION = 3
STAMP = {"type": TYPE, "version": VERSION}

_TYPE_FIELD = re.compile(rb'"type"\s*:\s*"' + TYPE.encode() + b'"')
_END_BYTES = 1024
_COLOUR = re.compile("#[0-9a-fA-F]{6}")
_FARTHEST = 1e6  # a layout of millions of nodes spans a few thousand


@dataclass(frozen=True, eq=False)
class Reopened(LaidOut):
    provenance: Provenance = field(kw_only=True)
    version: int = field(kw_only=True)


def save(analysis: LaidOut, provenance: Provenance | None = None) -> bytes:
    """Without `provenance`, the analysis's network is saved as if it had been read as it is."""
    provenance = provenance or Provenance(analysis.title, analysis.network)
    network = network_fields(provenance.unfiltered)
    return to_json({**STAMP, **_analysis_fields(analysis, provenance), "network": network})


def chosen_fields(analysis: LaidOut, provenance: Provenance) -> dict[str, Any]:
    given = analysis.names if provenance.given_names is None else provenance.given_names
    communities = {"names": analysis.names, "given_names": given, "colours": analysis.colours}
    return {**choice_fields(analysis.settings, provenance), "communities": communities}


def position_fields(analysis: LaidOut) -> dict[str, Any]:
    return {"positions": {"x": analysis.positions[:, 0], "y": analysis.positions[:, 1]}}


def result_fields(analysis: LaidOut, provenance: Provenance) -> dict[str, Any]:
    anchor, whole = provenance.before_edits, provenance.whole
    earlier = anchor and {
        "steps": len(anchor.steps),
        **_fits(anchor.analysis),
        **position_fields(anchor.analysis),
    }
    return {**_fits(analysis), "before_edits": earlier, "whole": whole and _analysis_fields(*whole)}


def to_json(document: dict[str, Any]) -> bytes:
    text = json.dumps(
        document, ensure_ascii=False, separators=(",", ":"), default=lambda array: array.tolist()
    )
    return text.encode(errors="replace")


def is_saved_analysis(data: bytes) -> bool:
    """Looks at the two ends only: `type` comes first, or last once a tool has sorted the keys."""
    head = data[:_END_BYTES].removeprefix(b"\xef\xbb\xbf").lstrip()
    return head.startswith(b"{") and any(map(_TYPE_FIELD.search, (head, data[-_END_BYTES:])))


def reopen(data: bytes) -> Reopened:
    return read_analysis(read_document(data))


def read_document(data: bytes) -> Fields:
    """The file's fields, with those that its version lacks filled in."""
    check_file_size(len(data))
    try:
        document: Any = json.loads(data)
    except (ValueError, RecursionError) as error:
        if is_saved_analysis(data):
            raise damaged("it is cut short, or is no longer valid JSON") from error
        document = None
    if not isinstance(document, dict) or document.get("type") != TYPE:
        raise InputError("This file is not an analysis saved by SPAEM Explorer.")
    file = Fields(document)
    version = file.value("version")
    file.require(type(version) is int and version >= 1, "version", "be a whole number from 1")
    if version > VERSION:
        raise InputError(
            f"This analysis was saved by a newer SPAEM Explorer, in version {version} of the format. "
            f"This one reads up to version {VERSION}: update it to open the file."
        )
    # What version 3 adds may be missing, so that version 2 needs no filling in.
    return _from_version_1(file) if version == 1 else file


def read_analysis(file: Fields) -> Reopened:
    return _analysis(file, read_network(file.section("network")), file.value("version"))


def _analysis(file: Fields, unfiltered: Network, version: int) -> Reopened:
    provenance = read_provenance(file, unfiltered)
    network = _after(provenance.steps, provenance.unfiltered)
    communities = file.section("communities")
    names, colours = _communities(communities, network)
    settings = read_settings(file.section("settings"), network)
    file.section("settings").require(
        settings.c in (None, len(names)), "c", f"be null or {len(names)}, as in the fit"
    )

    def result(fields: Fields, network: Network) -> dict[str, Any]:
        fitted = network if settings.use_weights else network.without_weights()
        return {
            "title": title_after(provenance.title, provenance.steps),
            "network": network,
            "settings": settings,
            "names": names,
            "colours": colours,
            "fit": read_fit(fields.section("fit"), fitted, len(names)),
            "levels": read_levels(fields.section("levels"), fitted) if fields.has("levels") else None,
            "evidence": fields.choice("evidence", EVIDENCE) if fields.has("evidence") else None,
            "chance_test": read_chance_test(fields),
            "positions": _positions(fields.section("positions"), network),
        }

    before_edits = None
    if file.has("before_edits"):
        earlier = file.section("before_edits")
        count = earlier.integer("steps", 0, len(provenance.steps) - 1)
        steps, edits = provenance.steps[:count], provenance.steps[count:]
        earlier.require(all(isinstance(step, Edit) for step in edits), "steps", "be followed by edits alone")
        before_edits = Anchor(steps, LaidOut(**result(earlier, _after(steps, provenance.unfiltered))))
    whole = None
    if file.has("whole"):
        shared = steps_of_whole(provenance.steps)
        leads_here = (
            shared is not None and file.section("whole").value("steps") == file.value("steps")[:shared]
        )
        file.require(leads_here, "whole", "have the steps before the last “alone”")
        outer = _analysis(file.section("whole"), unfiltered, version)
        whole = outer, outer.provenance
    given_names = communities.texts("given_names", len(names))
    provenance = replace(provenance, given_names=given_names, before_edits=before_edits, whole=whole)
    return Reopened(**result(file, network), provenance=provenance, version=version)


def _from_version_1(file: Fields) -> Fields:
    settings, communities = file.section("settings"), file.section("communities")
    return Fields(
        file.values
        | dict.fromkeys(("levels", "evidence", "before_edits", "whole"))
        | {
            "settings": settings.values | {"level": None, "certainty": 0.5},
            "communities": communities.values | {"given_names": communities.value("names")},
            "steps": [],
            "styling": dict.fromkeys(("colour", "shape", "size")),
        }
    )


def _after(steps: tuple[Step, ...], unfiltered: Network) -> Network:
    try:
        return apply_steps(unfiltered, steps)
    except InputError as error:
        raise damaged(f"its steps cannot be taken. {str(error).rstrip('.')}") from error


def _analysis_fields(analysis: LaidOut, provenance: Provenance) -> dict[str, Any]:
    return (
        chosen_fields(analysis, provenance) | result_fields(analysis, provenance) | position_fields(analysis)
    )


def _fits(analysis: LaidOut) -> dict[str, Any]:
    return {
        "fit": fit_fields(analysis.fit, analysis.network),
        "levels": analysis.levels and levels_fields(analysis.levels, analysis.network),
        "evidence": analysis.evidence,
        **chance_test_fields(analysis.chance_test),
    }


def _positions(fields: Fields, network: Network) -> Floats:
    return np.column_stack([fields.numbers(axis, network.n_nodes, -_FARTHEST, _FARTHEST) for axis in "xy"])


def _communities(fields: Fields, network: Network) -> tuple[tuple[str, ...], tuple[str, ...]]:
    names = fields.texts("names")
    fields.require(1 <= len(names) <= network.n_nodes, "names", f"have from 1 to {network.n_nodes} entries")
    fields.require(
        all(map(str.strip, names)) and len(set(names)) == len(names), "names", "differ, and not be blank"
    )
    colours = fields.texts("colours", len(names))
    fields.require(all(map(_COLOUR.fullmatch, colours)), "colours", "all be written as #rrggbb")
    return names, colours

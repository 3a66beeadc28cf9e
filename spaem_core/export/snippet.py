"""The few lines of Python that reproduce an analysis."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from spaem_core.analysis.result import Analysis
from spaem_core.analysis.settings import Settings
from spaem_core.export.provenance import Provenance
from spaem_core.network.filters import AttributeFilter
from spaem_core.network.periods.step import InPeriod
from spaem_core.network.steps import Step

_LONGEST_STEP = 600  # characters; a part analysed alone lists its nodes
_MOST_COVER_CELLS = 100_000_000  # a dense cover takes a byte for each
_SAVE_FIRST = "# Press “Save the analysis”, and give the file's name here."


@dataclass(frozen=True)
class Opening:
    """The call that gives the network as it was read."""

    function: str
    source: str  # its first argument, as code
    options: Mapping[str, object] = field(default_factory=dict)
    attributes: Collection[str] = ()  # those that come with it


def python_snippet(analysis: Analysis, provenance: Provenance, opening: Opening | None) -> str:
    """Code that ends with `result`, `cover` and `table` as the app has them.

    Where a few lines cannot get there from the file, the code opens a saved analysis.
    """
    if opening and all(_can_be_written(step, opening) for step in provenance.steps):
        imports, lines = _from_the_start(analysis, provenance, opening)
    else:
        imports = {"spaem_core": {"read_analysis"}}
        lines = [_SAVE_FIRST, "result = read_analysis('analysis.spaem.json')"]
    settings = analysis.settings
    cut = {"threshold": settings.threshold} if settings.rule == "ratio" else {"certainty": settings.certainty}
    rule = {"rule": settings.rule, **_changed(cut)}
    is_large = analysis.fit.c * analysis.network.n_nodes > _MOST_COVER_CELLS
    cover = (
        f"{_call('result.members', [], rule)}.T  # sparse" if is_large else _call("result.cover", [], rule)
    )
    ending = [f"cover = {cover}", f"table = {_call('result.to_frame', [], rule)}"]
    return _code(imports, [*lines, *ending, "print(table)"])


def history_snippet(settings: Settings, steps: Sequence[Step], opening: Opening | None) -> str:
    """Code that ends with the `history` that the app has, of the network after `steps`."""
    if opening and all(_can_be_written(step, opening) for step in steps):
        imports, lines = _opened(opening, steps, steps)
    else:
        # The fit's own network would not do: it may have been thinned.
        imports = {"spaem_core": {"read_analysis"}, "spaem_core.api.fit": {"analysis_of"}}
        lines = [_SAVE_FIRST, "network = analysis_of(read_analysis('analysis.spaem.json')).network"]
    imports["spaem_core"].add("track")
    chosen = {"by": settings.period_column, "length": settings.period_length, "day_first": settings.day_first}
    options: dict[str, object] = {name: value for name, value in chosen.items() if value is not None}
    options |= _changed({"seed": settings.seed, "thin": settings.thin})
    if not settings.use_weights:
        options["weight"] = None
    ending = [f"history = {_call('track', ['network'], options)}", "table = history.to_frame()"]
    return _code(imports, [*lines, *ending, "print(history.moves())"])


def _code(imports: Mapping[str, set[str]], lines: Sequence[str]) -> str:
    heading = [
        f"from {module} import {', '.join(sorted(names))}" for module, names in sorted(imports.items())
    ]
    return "\n".join([*heading, "", *lines]) + "\n"


def _opened(
    opening: Opening, taken: Sequence[Step], imported: Sequence[Step]
) -> tuple[dict[str, set[str]], list[str]]:
    """The imports and the lines that give the network after the steps `taken`."""
    imports = {"spaem_core": {opening.function}}
    if opening.source.startswith("StringIO("):
        imports["io"] = {"StringIO"}
    for step in imported:
        imports.setdefault(type(step).__module__, set()).add(type(step).__name__)
    first = f"network = {_call(opening.function, [opening.source], opening.options)}"
    return imports, [first, *(f"network = {step!r}.apply(network)" for step in taken)]


def _can_be_written(step: Step, opening: Opening) -> bool:
    if isinstance(step, InPeriod):  # its fit came from the whole history, and from no search of its own
        return False
    needs_added_attribute = isinstance(step, AttributeFilter) and step.attribute not in opening.attributes
    return not needs_added_attribute and len(repr(step)) <= _LONGEST_STEP


def _from_the_start(
    analysis: Analysis, provenance: Provenance, opening: Opening
) -> tuple[dict[str, set[str]], list[str]]:
    searched = provenance.before_edits.steps if provenance.before_edits else provenance.steps
    edits = provenance.steps[len(searched) :]
    imports, lines = _opened(opening, searched, provenance.steps)
    imports["spaem_core.api"] = {"Settings", "analyse"}
    lines += [
        f"settings = {_call('Settings', [], analysis.settings.changed())}",
        "result = analyse(network, settings)",
        *(f"network = {step!r}.apply(network)" for step in edits),
    ]
    if edits:
        lines.append("result = analyse(network, settings, previous=result)  # follows the edits")
    if (np.diff((analysis.followed_from or analysis).fit.pi) > 0).any():
        lines.append("# The same communities as in the app, but numbered from the largest.")
    return imports, lines


def _changed(options: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in options.items() if value != getattr(Settings, name)}


def _call(function: str, positional: Sequence[str], named: Mapping[str, object]) -> str:
    return f"{function}({', '.join([*positional, *(f'{name}={value!r}' for name, value in named.items())])})"

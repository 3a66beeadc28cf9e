"""How far an answer can be trusted, in sentences: the test against chance, close scales and thinning."""

from spaem_core.analysis.result import Analysis
from spaem_core.model.levels.evidence import Baseline, ChanceTest
from spaem_core.model.levels.levels import name_of
from spaem_core.model.pieces import listed_communities
from spaem_core.network import counted

# Hennig's (2007) rules of thumb for a mean Jaccard index.
_STEADY, _DISSOLVED = 0.75, 0.5
_SMALLEST_P = 1e-6  # a few copies say nothing about the tail beyond this

COPIES: dict[Baseline, str] = {
    "rewired": "copies with the edges rewired at random",
    "rewired without weights": "copies with the edges rewired at random, weights aside",
    "shuffled table": "networks built in the same way from the shuffled table",
    "counted": "copies with the edges rewired at random",
}


def chance_sentence(test: ChanceTest) -> str:
    found = f"The best split has modularity {test.modularity:.3f}"
    p = f"p < {_SMALLEST_P:f}" if test.p < _SMALLEST_P else f"p = {test.p:.2g}"
    if test.mean is None:
        return f"{found}. A count of the possible splits shows that {COPIES[test.baseline]} fall short ({p})."
    copies = f"{test.copies} {COPIES[test.baseline]}"
    return f"{found}, against {test.mean:.3f} ± {test.spread:.3f} in {copies} ({p})."


def steadiness_words(steadiness: float) -> str:
    word = "Steady" if steadiness >= _STEADY else "Partly steady" if steadiness > _DISSOLVED else "Unsteady"
    return f"{word}: {steadiness:.0%} the same under noise"


def close_scale_sentence(analysis: Analysis) -> str:
    """Said at the default level and at its close second."""
    levels = analysis.levels
    if not (levels and levels.close_second and analysis.level) or analysis.evidence == "none":
        return ""
    default = name_of(levels, levels.default)
    if analysis.level not in (default, levels.close_second):
        return ""
    other = levels.close_second if analysis.level == default else default
    count = counted(listed_communities(levels.at(other)).sum(), "community", "communities")
    return f"Two scales are nearly tied: the {other} level, with {count}, is about as well supported."


def thinning_sentence(analysis: Analysis) -> str:
    return analysis.fit.network.notes[-1] if analysis.is_thinned else ""

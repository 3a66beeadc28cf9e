"""An analysis in a sentence: what was found, by which method, and whether it beats chance."""

import math

import numpy as np

from spaem_core.analysis.result import Analysis
from spaem_core.model.levels.levels import Levels
from spaem_core.model.options import PAPER_THRESHOLD, Level
from spaem_core.model.pieces import listed_communities
from spaem_core.model.preview import Sketch
from spaem_core.network import Network, counted
from spaem_core.reports.caveats import fit_caveats
from spaem_core.reports.evidence import COPIES, close_scale_sentence, thinning_sentence

RULE_NAMES = {"ratio": "Paper's rule", "firm": "Firm only"}
_WEAK = "Weak evidence: a random network can split about this well, so take the split as a suggestion."


def size_of_network(network: Network) -> str:
    return f"{counted(network.n_nodes, 'node')} and {counted(network.n_edges, 'edge')}"


def count_of_communities(count: int) -> str:
    return counted(count, "community", "communities")


def headline(analysis: Analysis) -> str:
    size, count = size_of_network(analysis.network), analysis.n_communities
    if analysis.is_withheld:
        return "No communities: a random network splits just as well"
    if count <= 1:
        if analysis.settings.c or analysis.settings.level:
            return f"{count_of_communities(count)} in {size}"
        if analysis.evidence in ("clear", "weak"):
            return f"The paper's method finds no communities in {size}"
        return f"No community structure found in {size}"
    if analysis.evidence == "none":
        return f"{count:,} communities, but a random network splits just as well"
    if isinstance(analysis.fit, Sketch) and analysis.memberships.max() < 2:  # they may not have been sought
        return f"{count:,} communities in {size}"
    return f"{count:,} communities in {size}; {_overlap_clause(analysis)}"


def method_name(analysis: Analysis) -> str:
    """Which of the two ways gave this answer, and where the user has departed from it."""
    settings = analysis.settings
    if settings.c:
        return f"Your choice: c = {settings.c:,}"
    is_papers_threshold = settings.rule == "firm" or math.isclose(settings.threshold, PAPER_THRESHOLD)
    own_threshold = f"with overlaps from a ratio of {settings.threshold:.2f}"
    if not settings.level and not is_papers_threshold:
        return f"The paper's c, {own_threshold}"
    if not settings.level:
        return "As in the paper" if settings.rule == "ratio" else "The paper's c, with firm overlaps"
    has_choice = analysis.level and analysis.levels and len(analysis.levels.fits) > 1
    name = f"Recommended: {analysis.level} level" if has_choice else "Recommended"
    if not is_papers_threshold:
        return f"{name}, {own_threshold}"
    return name if settings.rule == "firm" else f"{name}, with the paper's rule"


def verdict(analysis: Analysis) -> str:
    """The evidence in a sentence, which adds to the headline. It is "" until that has been weighed."""
    if analysis.evidence == "none":
        size = size_of_network(analysis.network)
        copies = COPIES[analysis.chance_test.baseline if analysis.chance_test else "rewired"]
        return f"These {size} have no stronger groups than {copies}."
    if analysis.evidence == "weak":
        is_split = analysis.n_communities > 1
        return _WEAK if is_split else "Weak evidence of groups: a random network can split about as well."
    return "Clear evidence of groups: random networks split less well." if analysis.evidence else ""


def pieces_sentence(analysis: Analysis) -> str:
    if small := int(analysis.small_pieces.sum()):
        return f"{counted(small, 'small separate piece is', 'small separate pieces are')} listed apart."
    pieces = int((np.bincount(analysis.network.components) > 1).sum())
    return f"The network is in {pieces:,} unconnected pieces." if pieces > 1 else ""


def caveats(analysis: Analysis, *, shell: bool = False) -> list[str]:
    """All that should be said after the headline, for a reader who has no page around it."""
    doubt = [verdict(analysis)] if analysis.evidence in ("weak", "none") else []
    notices = filter(None, (thinning_sentence(analysis), close_scale_sentence(analysis)))
    return [*doubt, *notices, *fit_caveats(analysis, shell=shell)]


def level_counts(levels: Levels) -> dict[Level, int]:
    counts = (int(listed_communities(each).sum()) for each in levels.fits)
    return dict(zip(levels.names, counts, strict=True))


def level_labels(levels: Levels) -> dict[Level, str]:
    """As in "Broad 2", "Medium 10" and "Fine 48"."""
    counts = level_counts(levels)
    if len(counts) == 1:
        return {name: f"One level: {count_of_communities(count)}" for name, count in counts.items()}
    return {name: f"{name.title()} {count:,}" for name, count in counts.items()}


def _overlap_clause(analysis: Analysis) -> str:
    overlapping = int((analysis.memberships > 1).sum())
    clause = counted(overlapping, "node overlaps", "nodes overlap") if overlapping else "no node overlaps"
    return f"{clause} firmly" if analysis.settings.rule == "firm" else clause

"""The two presets: as in the paper, and as recommended."""

from dataclasses import replace

from spaem_core.analysis.settings import Settings
from spaem_core.model.levels.evidence import Evidence


def as_in_paper(settings: Settings) -> Settings:
    """The c with the least H, and overlaps by the paper's rule."""
    return replace(settings.at_level(None), rule="ratio")


def recommended(settings: Settings) -> Settings:
    """The default level, and firm overlaps."""
    return replace(settings.at_level("default"), rule="firm")


def withholds(settings: Settings, evidence: Evidence | None) -> bool:
    """Whether the split stays hidden: it is no better than chance, and nobody has asked for it by name."""
    return evidence == "none" and settings.c is None and settings.level == "default"


PRESETS = {"Recommended": recommended, "As in the paper": as_in_paper}

"""Everything a person can choose about an analysis, as one value."""

from dataclasses import dataclass

from spaem_core.model.options import EVEN_ODDS, PAPER_PRECISION, PAPER_THRESHOLD, Level, Rule, Search


@dataclass(frozen=True)
class Settings:
    c: int | None = None  # None: that of `level`
    precision: int = PAPER_PRECISION
    restarts: int = 10
    seed: int = 0
    search: Search = "guided"
    use_weights: bool = True
    weights_are_counts: bool = False
    rule: Rule = "ratio"
    threshold: float = PAPER_THRESHOLD
    level: Level | None = None  # None: the c with the least description length
    certainty: float = EVEN_ODDS  # the probability that a firm overlap needs

"""Everything a person can choose about an analysis, as one value.

Each setting is declared here and nowhere else. Links, saved analyses, the snippet, the ranges of the
app's controls and the options of each search all follow from these lines.
"""

# ruff: noqa: RUF009  (`_setting` is a `field`)
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal, get_args

from spaem_core.analysis.domains import Domain, Numbers, OneOf, OnOrOff, Text, WholeNumbers
from spaem_core.model.levels.thinning import is_dense
from spaem_core.model.options import (
    EVEN_ODDS,
    PAPER_PRECISION,
    PAPER_THRESHOLD,
    PRECISIONS,
    Level,
    Rule,
    Search,
)
from spaem_core.network import Network
from spaem_core.network.periods.cutting import PeriodChoice

# How the fit is reached: a search at the given c, a level, the least H of a scan, or that scan's fit at c.
Route = Literal["fit", "level", "scan", "adopted"]
Task = Literal["fit", "scan", "levels", "evidence", "follow"]

_SEARCHES: tuple[Task, ...] = "fit", "scan", "levels"
_OVERLAP_SETTINGS = "rule", "threshold", "certainty"


@dataclass(frozen=True)
class Declaration:
    domain: Domain  # None is allowed too, where it is the default
    link: str  # its parameter in a URL
    saved: str  # its field in a saved analysis
    tasks: tuple[Task, ...]  # the functions of `searches.py` that take it as an option
    since: int  # the version of saved analyses that brought it
    before: Any  # its value in a saved analysis from before that version


def _setting(
    default: Any,
    domain: Domain,
    *,
    link: str,
    saved: str,
    tasks: tuple[Task, ...] = (),
    since: int = 1,
    before: Any = None,
) -> Any:
    declaration = Declaration(domain, link, saved, tasks, since, before)
    return field(default=default, metadata={"declaration": declaration})


@dataclass(frozen=True)
class Settings:
    """What `analyse` is asked. Without `c`, `level` sets the number of communities, and without either, H."""

    c: int | None = _setting(None, WholeNumbers(1, 2**31 - 1), link="c", saved="c")
    precision: int = _setting(
        PAPER_PRECISION, WholeNumbers(PRECISIONS[0], PRECISIONS[-1]), link="precision", saved="precision"
    )
    restarts: int = _setting(10, WholeNumbers(1, 200), link="restarts", saved="restarts", tasks=_SEARCHES)
    seed: int = _setting(
        0, WholeNumbers(0, 2**32 - 1), link="seed", saved="seed", tasks=(*_SEARCHES, "evidence", "follow")
    )
    search: Search = _setting(
        "guided", OneOf(get_args(Search)), link="search", saved="search", tasks=_SEARCHES
    )
    use_weights: bool = _setting(
        True, OnOrOff(), link="weights", saved="use_weights", tasks=(*_SEARCHES, "evidence", "follow")
    )
    weights_are_counts: bool = _setting(
        False, OnOrOff(), link="counts", saved="weights_are_counts", tasks=_SEARCHES
    )
    rule: Rule = _setting("ratio", OneOf(get_args(Rule)), link="rule", saved="rule")
    threshold: float = _setting(PAPER_THRESHOLD, Numbers(0.01, 0.9), link="threshold", saved="threshold")
    level: Level | None = _setting(None, OneOf(get_args(Level)), link="level", saved="level", since=2)
    # The probability that a firm overlap needs.
    certainty: float = _setting(
        EVEN_ODDS, Numbers(0.01, 0.99), link="certainty", saved="certainty", since=2, before=EVEN_ODDS
    )
    # Whether the fit at `c` is the one that the scan over c made, which may differ from a search at c alone.
    from_scan: bool = _setting(False, OnOrOff(), link="scanned", saved="from_scan", since=3, before=False)
    # Whether Recommended cuts a dense weighted network down to each node's strongest edges.
    thin: bool = _setting(
        True,
        OnOrOff(),
        link="thin",
        saved="thin",
        tasks=("fit", "levels", "evidence", "follow"),
        since=3,
        before=False,
    )
    # How the edges are cut into periods, for following the communities over time. None chooses.
    period_column: str | None = _setting(None, Text(), link="by", saved="period_column", since=3)
    period_length: str | None = _setting(None, Text(), link="length", saved="period_length", since=3)
    day_first: bool | None = _setting(None, OnOrOff(), link="day_first", saved="day_first", since=3)

    @property
    def route(self) -> Route:
        if self.c is not None:
            return "adopted" if self.from_scan else "fit"
        return "level" if self.level else "scan"

    def at_c(self, c: int | None, *, from_scan: bool = False) -> "Settings":
        return replace(self, c=c, from_scan=from_scan)

    def at_level(self, level: Level | None) -> "Settings":
        return replace(self.at_c(None), level=level)

    def with_periods(self, choice: PeriodChoice) -> "Settings":
        return replace(
            self, period_column=choice.column, period_length=choice.length, day_first=choice.day_first
        )

    def options(self, task: Task, network: Network) -> dict[str, Any]:
        """All that a task depends on besides the network.

        A setting that has no effect on this network is given as False, so that equal work has equal options.
        """
        uses_weights = self.use_weights and network.is_weighted
        is_recommended = task == "levels" or (self.level is not None and not self.from_scan)
        effective = replace(
            self,
            use_weights=uses_weights,
            weights_are_counts=uses_weights and self.weights_are_counts,
            thin=self.thin and is_recommended and uses_weights and is_dense(network),
        )
        return {name: getattr(effective, name) for name, each in DECLARED.items() if task in each.tasks}

    def overlaps(self) -> dict[str, Any]:
        """The settings that only cut the fit into memberships, and so need no search."""
        return {name: getattr(self, name) for name in _OVERLAP_SETTINGS}

    def changed(self) -> dict[str, Any]:
        """The settings that differ from their defaults."""
        return {name: value for name in DECLARED if (value := getattr(self, name)) != getattr(Settings, name)}

    def out_of_range(self) -> str:
        """A sentence on the first setting that the app would not take, or "" if there is none."""
        for name, value in self.changed().items():
            if value not in (domain := DECLARED[name].domain):
                return f"{name} must be {domain}, not {value!r}."
        return ""


DECLARED: dict[str, Declaration] = {each.name: each.metadata["declaration"] for each in fields(Settings)}


def bounds(name: str) -> tuple[Any, Any]:
    """The least and the most that a numeric setting may be."""
    domain = DECLARED[name].domain
    assert isinstance(domain, WholeNumbers | Numbers)
    return domain.least, domain.most

"""One period, opened as a network of its own."""

from dataclasses import dataclass

import numpy as np

from spaem_core.network.errors import InputError
from spaem_core.network.filters import Part
from spaem_core.network.graph import Network
from spaem_core.network.periods.cutting import PeriodChoice, Schedule


@dataclass(frozen=True)
class InPeriod(Part):
    """Its title is the period's label."""

    column: str
    length: str
    day_first: bool | None = None

    def apply(self, network: Network) -> Network:
        schedule = Schedule.of(network, PeriodChoice(self.column, self.length, self.day_first))
        rows = schedule.rows_by_period(self.length).get(self.title)
        if rows is None or not network.edge_rows:
            raise InputError(f"“{self.column}” has no period “{self.title}”.")
        within = network.with_rows(np.isin(np.arange(len(network.edge_rows)), rows))
        return within.subnetwork(within.degrees > 0)

    def describe(self) -> str:
        return f"Period {self.title}"

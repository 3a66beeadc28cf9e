"""Which values of c a scan tries when it is given none: up a ladder until H rises, then between rungs."""

from collections.abc import Mapping

from spaem_core.model.effort import SMALL_EDGES
from spaem_core.model.fit import Fit
from spaem_core.model.options import PAPER_PRECISION, PRECISIONS, epsilon_for
from spaem_core.network import Network

TYPICAL_FITS = 30
EVERY_C_UP_TO = 16  # on a small network, the ladder skips no c below this
BEYOND = 3  # how far past a minimum the ladder must reach
EXACT_C_UP_TO = 64  # above this, H is so flat that neighbouring values of c differ by less than its noise
CLOSE_ENOUGH = 0.2  # so the gaps beside the minimum may be this fraction of c


class Range:
    """Proposes values of c from the fits so far. It never sees the user's ε, or the number of workers."""

    def __init__(self, network: Network) -> None:
        self.is_small = network.n_edges <= SMALL_EDGES
        # A small network can afford a range that holds the least H for every precision that the app offers.
        precisions = PRECISIONS if self.is_small else [PAPER_PRECISION]
        self.epsilons = [epsilon_for(network, precision) for precision in precisions]
        self.limit = int((network.degrees > 0).sum())
        self.lengths: dict[Fit, list[float]] = {}

    def next_counts(self, fits: Mapping[int, Fit]) -> list[int]:
        """The next values of c to fit side by side: none once every minimum is pinned down."""
        tried, minima = sorted(fits), self._minima(fits)
        top = max(tried, default=0)
        if top < self.limit and (not fits or not self._is_past(max(minima), tried)):
            rung = self._rung_above(top)
            return sorted({rung, self._rung_above(rung)})
        return sorted({c for minimum in minima for c in _between(minimum, tried)})

    def _minima(self, fits: Mapping[int, Fit]) -> set[int]:
        for result in fits.values():
            if result not in self.lengths:
                self.lengths[result] = [round(result.description_length(e), 6) for e in self.epsilons]
        columns = zip(*(self.lengths[result] for result in fits.values()), strict=True)
        return {min(zip(lengths, fits, strict=True))[1] for lengths in columns}

    def _is_past(self, minimum: int, tried: list[int]) -> bool:
        # At small c, H can rise before it falls; at large c, one doubling is evidence enough.
        rungs_above = sum(c > minimum for c in tried)
        enough = 1 if minimum >= EXACT_C_UP_TO else 2
        return tried[-1] >= minimum + BEYOND and rungs_above >= enough

    def _rung_above(self, c: int) -> int:
        if not self.is_small:
            return min(max(2 * c, 1), self.limit)
        return min(c + 1 if c < EVERY_C_UP_TO else round(1.25 * c), self.limit)


def _between(minimum: int, tried: list[int]) -> list[int]:
    """The middle of each gap beside `minimum` that is still too wide."""
    place = tried.index(minimum)
    widest = 1 if minimum <= EXACT_C_UP_TO else CLOSE_ENOUGH * minimum
    return [(minimum + c) // 2 for c in tried[max(place - 1, 0) : place + 2] if abs(c - minimum) > widest]

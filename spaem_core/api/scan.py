"""The public `select_c`, and the Scan that it returns."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from spaem_core.api.conversion import AnyNetwork, call_settings, on_any_network
from spaem_core.api.fit import Fit, public_fit
from spaem_core.api.origin import Origin
from spaem_core.model import arguments
from spaem_core.model.options import Search
from spaem_core.model.progress import OnProgress
from spaem_core.model.scan import Scan as NumericalScan
from spaem_core.model.scan import select_c as numerical_scan
from spaem_core.network.edge_weights import DEFAULT_WEIGHT

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class Scan(NumericalScan):
    """The fits that `select_c` made.

    Attributes
    ----------
    fits : dict of int to Fit
        One for each c that was tried, by rising c. LL never falls along it.

    Examples
    --------
    >>> from spaem_core import load_dataset
    >>> select_c(load_dataset("karate"), range(1, 5))
    Scan(4 values of c from 1 to 4, least H at c=2)
    """

    if TYPE_CHECKING:
        fits: dict[int, Fit]  # type: ignore[assignment]

        def best(self, epsilon: float | None = None) -> Fit: ...

    def to_frame(self, epsilon: float | None = None) -> pd.DataFrame:
        """One row for each c: its log-likelihood, H and the two parts of H, and whether it is the best.

        Parameters
        ----------
        epsilon : float, optional
            As in `best`.

        Returns
        -------
        pandas.DataFrame

        Examples
        --------
        >>> from spaem_core import load_dataset
        >>> select_c(load_dataset("karate"), [1, 2, 3]).to_frame().best.tolist()
        [False, True, False]
        """
        import pandas as pd

        fits, best = self.fits.values(), self.best(epsilon)
        data, parameters = np.array([each.description_parts(epsilon) for each in fits]).T
        return pd.DataFrame(
            {
                "c": list(self.fits),
                "log_likelihood": [each.log_likelihood for each in fits],
                "description_length": data + parameters,
                "data_length": data,
                "parameter_length": parameters,
                "converged": [each.converged for each in fits],
                "best": [each is best for each in fits],
            }
        )

    def plot(self, ax: Axes | None = None, *, epsilon: float | None = None) -> Axes:
        """Plot H against c, and mark the least.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; a new figure unless given.
        epsilon : float, optional
            As in `best`.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> from spaem_core import load_dataset
        >>> select_c(load_dataset("karate")).plot().get_title()
        'H is least at c = 2'
        """
        from spaem_core.api.scan_plot import plot_scan

        return plot_scan(self.to_frame(epsilon), ax)


def select_c(
    network: AnyNetwork,
    candidates: Iterable[int] | None = None,
    seed: arguments.Seed = 0,
    *,
    weight: Hashable | None = DEFAULT_WEIGHT,
    restarts: int = 10,
    search: Search = "guided",
    weights_are_counts: bool = False,
    progress: OnProgress | None = None,
    workers: int | None = None,
) -> Scan:
    """Choose c as the paper does, by the least description length H.

    Where edges × c is large, only the c with the least H gets the whole effort of `restarts`.

    Parameters
    ----------
    network : Network, networkx or igraph graph, SciPy or NumPy matrix, or DataFrame
    candidates : iterable of int, optional
        The values of c to fit. Unless given, a range that holds the least H is found, coarse to fine.
    seed, weight, restarts, search, weights_are_counts, progress, workers
        As in `fit`. `progress` receives the Scan so far.

    Returns
    -------
    Scan

    Examples
    --------
    >>> from spaem_core import load_dataset
    >>> select_c(load_dataset("karate")).best().c
    2
    """
    settings, options = call_settings(seed, workers, restarts, search, weights_are_counts)
    return on_any_network(
        network,
        weight,
        Origin(settings),
        progress,
        partial(numerical_scan, candidates=candidates, **options),
        _to_public,
    )


def _to_public(found: NumericalScan, origin: Origin) -> Scan:
    return Scan({c: public_fit(each, origin.at(c=c, from_scan=True)) for c, each in found.fits.items()})

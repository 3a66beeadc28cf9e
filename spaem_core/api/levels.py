"""The public `find_levels`, and the Levels that it returns."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, fields, replace
from functools import cache, partial
from typing import TYPE_CHECKING

from spaem_core.api.conversion import AnyNetwork, call_settings, on_any_network
from spaem_core.api.fit import Fit, public_fit
from spaem_core.api.origin import Origin
from spaem_core.model import arguments
from spaem_core.model.fit import Fit as NumericalFit
from spaem_core.model.levels.levels import Levels as NumericalLevels
from spaem_core.model.levels.search import find_levels as numerical_levels
from spaem_core.model.options import Level, Search
from spaem_core.model.progress import OnProgress
from spaem_core.network.edge_weights import DEFAULT_WEIGHT

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Levels(NumericalLevels):
    """The fits that `find_levels` offers.

    Attributes
    ----------
    fits : tuple of Fit
        One to three, from coarse to fine.
    default : Fit
        The one of them to look at first.
    evidence : "clear", "weak" or "none"
        Whether the network splits better than random copies of it do.
    chance_test : ChanceTest or None
        The numbers behind that: the network's `modularity`, the `mean` and `spread` of the copies', and `p`.
    close_second : "broad", "medium", "fine" or None
        The level that scored nearly as well as the default, if one did.

    Examples
    --------
    >>> from spaem_core import find_levels, load_dataset
    >>> levels = find_levels(load_dataset("karate"))
    >>> levels.default in levels.fits
    True
    """

    if TYPE_CHECKING:
        fits: tuple[Fit, ...]
        default: Fit

        def at(self, level: Level) -> Fit: ...

    def to_frame(self) -> pd.DataFrame:
        """The levels as a table.

        Returns
        -------
        pandas.DataFrame
            One row a level: its name, c, log-likelihood and H, and whether it is the default.

        Examples
        --------
        >>> from spaem_core import find_levels, load_dataset
        >>> list(find_levels(load_dataset("karate")).to_frame())
        ['level', 'c', 'log_likelihood', 'description_length', 'default']
        """
        import pandas as pd

        return pd.DataFrame(
            {
                "level": self.names,
                "c": [each.c for each in self.fits],
                "log_likelihood": [each.log_likelihood for each in self.fits],
                "description_length": [each.description_length() for each in self.fits],
                "default": [each is self.default for each in self.fits],
            }
        )


def find_levels(
    network: AnyNetwork,
    seed: arguments.Seed = 0,
    *,
    weight: Hashable | None = DEFAULT_WEIGHT,
    restarts: int = 10,
    search: Search = "guided",
    weights_are_counts: bool = False,
    thin: bool = True,
    progress: OnProgress | None = None,
    workers: int | None = None,
) -> Levels:
    """Fit the model at up to three scales where the structure stands out, and say whether there is any.

    No community of a level spans unconnected parts, so each component counts as at least one.

    Parameters
    ----------
    network : Network, networkx or igraph graph, matrix or DataFrame
        As for `fit`.
    seed : int, numpy.random.Generator or None
        The same seed gives the same levels. None draws a new one.
    weight : str or None
        The edge attribute or column that holds the weights. None ignores them.
    restarts : int
        The effort spent on each level.
    search : "guided" or "random"
        "random" keeps the scales, and fits each level's c by the paper's plain EM.
    weights_are_counts : bool
        Whether each fit's H takes the weights as given. The levels do not depend on it.
    thin : bool
        Whether a dense weighted network, such as a matrix of correlations, is first thinned to each node's
        strongest edges. Each fit's `network` is then the thinned one, and its `notes` say so.
    progress : callable, optional
        Called with the Levels so far, once there is a default. Raise from it to cancel.
    workers : int, optional
        The number of threads. The result does not depend on it.

    Returns
    -------
    Levels
        With `fits` from coarse to fine, the `default` among them, and the `evidence` for any structure.

    Examples
    --------
    >>> from spaem_core import load_dataset
    >>> levels = find_levels(load_dataset("football"))
    >>> levels.default.c, levels.evidence
    (12, 'clear')
    """
    settings, options = call_settings(seed, workers, restarts, search, weights_are_counts)
    find, thin = partial(numerical_levels, **options), arguments.flag("thin", thin)
    return on_any_network(network, weight, Origin(settings).at(thin=thin), progress, find, _to_public, thin)


def _to_public(found: NumericalLevels, origin: Origin) -> Levels:
    names, origin = dict(zip(found.fits, found.names, strict=True)), replace(origin, levels=found)

    @cache
    def level(each: NumericalFit) -> Fit:
        name = "default" if each is found.default and found.evidence != "none" else names[each]
        return public_fit(each, origin.at(level=name))

    parts = {each.name: getattr(found, each.name) for each in fields(found)}
    return replace(Levels(**parts), fits=tuple(map(level, found.fits)), default=level(found.default))

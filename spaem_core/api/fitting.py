"""The public `fit`."""

from collections.abc import Hashable
from functools import partial

from spaem_core.api.conversion import AnyNetwork, call_settings, on_any_network
from spaem_core.api.fit import Fit, public_fit
from spaem_core.api.origin import Origin
from spaem_core.model import arguments
from spaem_core.model.fit import Fit as NumericalFit
from spaem_core.model.options import Search
from spaem_core.model.progress import OnProgress
from spaem_core.model.search import fit as numerical_fit
from spaem_core.network.edge_weights import DEFAULT_WEIGHT


def fit(
    network: AnyNetwork,
    c: int,
    restarts: int = 10,
    seed: arguments.Seed = 0,
    *,
    weight: Hashable | None = DEFAULT_WEIGHT,
    search: Search = "guided",
    weights_are_counts: bool = False,
    progress: OnProgress | None = None,
    workers: int | None = None,
) -> Fit:
    """Find the c communities that maximise LL = Σ w_ij ln Σ_r π_r β_ri β_rj.

    No search is sure to find the best optimum: `starts_agreeing` says how many starts reached the one
    returned.

    Parameters
    ----------
    network : Network, networkx or igraph graph, SciPy or NumPy matrix, or DataFrame
        A DataFrame holds an edge a row, or an adjacency matrix. As in a file, direction and self-loops
        are dropped and repeated edges add up; `result.network.notes` says what was changed.
    c : int
        The number of communities.
    restarts : int
        The effort. The guided search makes that many informed starts (twice as many if they disagree,
        fewer on a large network) and improves them by merging and splitting communities; 1 means one
        start and no moves.
    seed : int, numpy.random.Generator or None
        None draws a new one.
    weight : str or None
        The edge attribute or column that holds the weights. None ignores them.
    search : "guided" or "random"
        "random" is the paper's method, plain EM from random parameters.
    weights_are_counts : bool
        Whether the description length takes the weights as given, and not at a mean of 1.
    progress : callable, optional
        Called several times a second with `.fraction`, `.message` and `.partial`, the best result so
        far. Raise from it to cancel.
    workers : int, optional
        The number of threads, on which the result does not depend. None and -1 allow one a core.

    Returns
    -------
    Fit
        With its arrays in the order of your nodes.

    Examples
    --------
    >>> import networkx as nx
    >>> from spaem_core import load_dataset
    >>> round(fit(load_dataset("karate"), c=2).log_likelihood, 1)
    -946.0
    >>> sorted(map(sorted, fit(nx.barbell_graph(4, 0), c=2).communities()))
    [[0, 1, 2, 3], [4, 5, 6, 7]]
    """
    settings, options = call_settings(seed, workers, restarts, search, weights_are_counts)
    return on_any_network(
        network, weight, Origin(settings), progress, partial(numerical_fit, c=c, **options), _to_public
    )


def _to_public(found: NumericalFit, origin: Origin) -> Fit:
    return public_fit(found, origin.at(c=found.c))

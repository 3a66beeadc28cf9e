"""What the public functions share: they take any kind of network, and answer in the caller's terms."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

from spaem_core.analysis.settings import Settings
from spaem_core.api.origin import Origin
from spaem_core.formats.objects.converted import Converted
from spaem_core.formats.objects.converting import convert
from spaem_core.formats.objects.matrices import refuse_named_weight
from spaem_core.model import arguments
from spaem_core.model.levels.thinning import thinned
from spaem_core.model.options import Search
from spaem_core.model.progress import OnProgress
from spaem_core.network import InputError, Network

AnyNetwork: TypeAlias = Any  # a Network, a networkx or igraph graph, a matrix or a DataFrame
Result = TypeVar("Result")  # a Fit, a Scan or Levels


def call_settings(
    seed: arguments.Seed, workers: int | None, restarts: int, search: Search, weights_are_counts: bool
) -> tuple[Settings, dict[str, Any]]:
    """The checked arguments of a public function, as settings and as options for the search."""
    seed, workers = arguments.seed_and_workers(seed, workers)
    restarts = arguments.whole_number("restarts", restarts, 1)
    options: dict[str, Any] = {
        "restarts": restarts,
        "seed": seed,
        "search": search,
        "weights_are_counts": weights_are_counts,
    }
    return Settings(**options), options | {"workers": workers}


def as_network(given: AnyNetwork, weight: Hashable | None) -> tuple[Network, Converted | None]:
    """A Network with at least one edge, and the way back to the caller's object unless that was one."""
    if not isinstance(weight, Hashable) or weight is True:
        raise InputError(f"weight must name an edge attribute or a column, or be None, not {weight!r}.")
    weight = None if weight is False else weight
    if isinstance(given, Network):
        refuse_named_weight(weight, "Network")
        network, converted = given.without_weights() if weight is None else given, None
    else:
        converted = convert(given, weight)
        network = converted.network
    arguments.network_with_edges(network)
    return network, converted


def on_any_network(
    given: AnyNetwork,
    weight: Hashable | None,
    origin: Origin,
    progress: OnProgress | None,
    search: Callable[..., Any],
    to_public: Callable[[Any, Origin], Result],
    thin: bool = False,
) -> Result:
    """Run `search(network, progress=...)`. `to_public` converts its result, and each partial one."""
    arguments.callback("progress", progress)
    network, converted = as_network(given, weight)
    if thin:
        network = thinned(network)
        converted = converted and replace(converted, network=network)
    origin = replace(origin, converted=converted)
    if progress is None:
        return to_public(search(network), origin)
    partial: Any = None
    public_partial: Result | None = None

    def relay(report: Any) -> None:
        nonlocal partial, public_partial
        if report.partial is not partial:  # the same report is repeated until there is news
            partial, public_partial = report.partial, report.partial and to_public(report.partial, origin)
        progress(replace(report, partial=public_partial))

    return to_public(search(network, progress=relay), origin)

"""What the public functions share: they take any kind of network, and answer in the caller's terms."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

from spaem_core.analysis.settings import Settings
from spaem_core.api.origin import Origin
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


def on_any_network(
    given: AnyNetwork,
    weight: Hashable | None,
    origin: Origin,
    progress: OnProgress | None,
    search: Callable[..., Any],
    returned: Callable[[Any, Origin], Result],
    thin: bool = False,
) -> Result:
    """Run `search(network, progress=...)`. `returned` makes its result public, and each partial one."""
    arguments.callback("progress", progress)
    if not isinstance(weight, Hashable) or weight is True:
        raise InputError(f"weight must name an edge attribute or a column, or be None, not {weight!r}.")
    weight = None if weight is False else weight
    if isinstance(given, Network):
        refuse_named_weight(weight, "Network")
        network = given.without_weights() if weight is None else given
    else:
        converted = convert(given, weight)
        network, origin = converted.network, replace(origin, converted=converted)
    arguments.network_with_edges(network)
    if thin:
        network = thinned(network)
        origin = replace(origin, converted=origin.converted and replace(origin.converted, network=network))
    if progress is None:
        return returned(search(network), origin)
    latest: list[Any] = [None, None]  # a report is repeated while the work is silent

    def relay(report: Any) -> None:
        if report.partial is not latest[0]:
            latest[:] = report.partial, report.partial and returned(report.partial, origin)
        progress(replace(report, partial=latest[1]))

    return returned(search(network, progress=relay), origin)

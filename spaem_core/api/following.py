"""Following one edit, as the snippets of release 1.0 do."""

from spaem_core.api.fit import Fit, public_fit
from spaem_core.model import following
from spaem_core.network import Network


def follow(earlier: Fit, network: Network, *, is_level: bool = False) -> Fit:
    """Climb from `earlier` to the nearest optimum for `network`. Communities keep their numbers."""
    return public_fit(following.follow(earlier, network, is_level=is_level), None)

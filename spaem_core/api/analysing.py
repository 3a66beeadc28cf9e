"""The app's own way from settings to a result, for the snippet that reproduces it."""

from spaem_core.analysis.analyse import analyse as find_analysis
from spaem_core.analysis.settings import Settings
from spaem_core.api.fit import Fit, analysis_of, public_fit
from spaem_core.api.origin import Origin
from spaem_core.network import InputError, Network


def analyse(network: Network, settings: Settings, previous: Fit | None = None) -> Fit:
    """The fit that the app shows for `network` under `settings`.

    With `previous`, the result for the network before some edits, the fit follows from that one.
    """
    from spaem_core.api.presenting import named  # importing spaem_core loads no drawing code

    if fault := settings.out_of_range():
        raise InputError(fault)
    analysis = named(find_analysis(network, settings, analysis_of(previous) if previous else None))
    return public_fit(analysis.fit, Origin(settings, saved=analysis))

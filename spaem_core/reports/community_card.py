"""A community's card."""

import math
from html import escape

from spaem_core.network import counted
from spaem_core.reports.community_profile import Profile
from spaem_core.reports.evidence import steadiness_words

_STEADINESS = "How much of this community comes back when the weights of the edges are shaken at random."


def card_html(profile: Profile, colour: str) -> str:
    inside = (
        ""
        if math.isnan(profile.internal_share)
        else f"{profile.internal_share:.0%} of their edges stay inside"
    )
    steadiness = (
        ""
        if profile.steadiness is None
        else f'<br><span title="{_STEADINESS}">{steadiness_words(profile.steadiness)}</span>'
    )
    largest = profile.leaders[0][1] if profile.leaders else 1
    leaders = "".join(
        f'<div class="entry"><span class="name" title="{escape(name)}">{escape(name)}</span>'
        f'<span class="meter" style="width:{28 * beta / largest:.1f}%;background:{colour}"></span>'
        f'<span class="figure">{beta:.3f}</span></div>'
        for name, beta in profile.leaders
    )
    return (
        f'<div class="card"><strong>{counted(profile.members, "member")}</strong>, {profile.shared:,} shared'
        f"; π = {profile.pi:.3f}<br>{inside}{steadiness}"
        f'<div class="key">Leading members, by β</div>{leaders}</div>'
    )

"""What Explore says of an analysis: the headline, the method, the verdict and the caveats."""

import re

import streamlit as st

from spaem_core.analysis.result import Analysis
from spaem_core.model.levels.levels import name_of
from spaem_core.reports.caveats import fit_caveats, next_steps
from spaem_core.reports.evidence import chance_sentence, close_scale_sentence
from spaem_core.reports.known_groups import known_agreement, nesting_sentence
from spaem_core.reports.markdown import plain
from spaem_core.reports.summary import headline, level_counts, method_name, pieces_sentence, verdict
from spaem_core.server.cache import remembered
from spaem_core.ui.state.known_groups import known_attribute
from spaem_core.ui.state.periods import shows_fit_of_history
from spaem_core.ui.state.session import session, use_level, use_preset

_NOT_FINAL = ":orange-badge[Not final]"
_NEAR_TIE = ":orange-badge[Two scales are nearly tied]"
_HELP_ICON_LETTERS = 4  # its width
_MARKUP = re.compile(r":[a-z-]+\[|[]*\\]")


def show_headline(analysis: Analysis) -> None:
    said = plain(verdict(analysis))
    method = "Fitted with all periods" if shows_fit_of_history() else method_name(analysis)
    parts = (
        "" if session().view.is_current else _NOT_FINAL,
        f":blue-badge[{plain(method)}]",
        _NEAR_TIE if close_scale_sentence(analysis) else "",
        f":orange[**{said}**]" if analysis.evidence == "weak" else said,
        "" if analysis.small_pieces.any() else remembered(pieces_sentence, analysis),  # the legend has them
    )
    title, caption = remembered(headline, analysis), " ".join(filter(None, parts))
    letters = len(_MARKUP.sub("", caption)) + _HELP_ICON_LETTERS
    st.html(f"<style>.st-key-headline {{ --title: {len(title)}; --caption: {letters}; }}</style>")
    with st.container(key="headline", gap=None):
        st.title(title, anchor=False)
        st.caption(
            caption, help=plain(chance_sentence(analysis.chance_test)) if analysis.chance_test else None
        )


def show_findings(analysis: Analysis) -> None:
    """The caveats, each with its way out, and the agreement with known groups."""
    if analysis.is_withheld:
        _offer_split(analysis)
    elif analysis.level and analysis.evidence == "none":
        st.button("Hide the split", on_click=use_level, args=("default",))
    if close := close_scale_sentence(analysis):
        st.caption(close)
    if sentences := remembered(fit_caveats, analysis):
        st.warning(plain(sentences[0]))
        if len(sentences) > 1:
            st.caption(" ".join(map(plain, sentences[1:])))
    if next_steps(analysis) and analysis.evidence != "none":
        st.button("Show the recommended split", type="primary", on_click=use_preset, args=("Recommended",))
    attribute = known_attribute(analysis.network)
    if attribute and (agreement := remembered(known_agreement, analysis, attribute)):
        st.markdown(f"From the edges alone, {nesting_sentence(agreement, f'“{plain(attribute)}”')}.")


def _offer_split(analysis: Analysis) -> None:
    if not analysis.levels:
        return
    level = name_of(analysis.levels, analysis.levels.default)
    if level_counts(analysis.levels)[level] > 1:
        st.markdown("Almost any network can be cut into clusters that look real. Here they would be chance.")
        st.button("Show the split anyway", on_click=use_level, args=(level,))

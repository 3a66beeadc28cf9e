"""The playground's network in which nodes move, followed over time."""

from collections.abc import Mapping

import streamlit as st

from spaem_core.analysis.history import HistoryAnalysis
from spaem_core.drawing.history.film import Stage
from spaem_core.evaluation.moving import (
    MoveScore,
    labels_by_node,
    playground_network,
    scored_moves,
    split_alone,
)
from spaem_core.model.progress import OnProgress
from spaem_core.network import counted
from spaem_core.network.periods.cutting import Periods
from spaem_core.network.periods.joining import joined_periods
from spaem_core.ui.navigation import page
from spaem_core.ui.sections.over_time.following import period_player, staged
from spaem_core.ui.state.background import in_background
from spaem_core.ui.state.sources import use_network

TITLE = "Moving"
DESCRIPTION = (
    "Five groups through eight periods: two merge, and later one splits. The sidebar does not apply."
)


def moving_trial(values: Mapping[str, float], draw: int) -> None:
    found = in_background("benchmarks", "Following the communities", _trial, values, draw).value
    if not found:
        return
    analysis, stage, together, alone = found
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"Of {counted(together.real, 'planted move')}, fitting the periods together "
            f"finds **{together.found:,}** and invents **{together.invented:,}**. Splitting each "
            f"period alone finds **{alone.found:,}** and invents **{alone.invented:,}**.",
            width="stretch",
        )
        if st.button("Open it", icon=":material/arrow_forward:", icon_position="right"):
            details = [*(f"{name} = {value:g}" for name, value in values.items()), f"draw {draw}"]
            networks = dict(zip(analysis.labels, analysis.periods.networks, strict=True))
            use_network(f"{TITLE} ({', '.join(details)})", joined_periods(networks))
            st.switch_page(page("over_time"))
    period_player(analysis, stage, "moving", height="100vh - 22.6rem")


def _trial(
    values: Mapping[str, float], draw: int, progress: OnProgress
) -> tuple[HistoryAnalysis, Stage, MoveScore, MoveScore]:
    truth = playground_network(**values, seed=draw)
    labels = tuple(f"Period {t + 1}" for t in range(len(truth.networks)))
    analysis, stage = staged(Periods(labels, truth.networks), 0, True, True, progress)
    together = labels_by_node(analysis.history, truth)
    return analysis, stage, scored_moves(together, truth), scored_moves(split_alone(truth), truth)

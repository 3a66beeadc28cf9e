"""The section of Benchmarks in which sliders make a planted network."""

from collections.abc import Mapping

import streamlit as st

from spaem_core.drawing.scenes.panels import Panel
from spaem_core.drawing.scenes.planted_panels import trial_panels, trial_positions
from spaem_core.evaluation.planted import GENERATORS
from spaem_core.evaluation.trial import Trial, run_trial
from spaem_core.model.options import Rule
from spaem_core.model.progress import OnProgress
from spaem_core.network import Floats
from spaem_core.server.cache import remembered
from spaem_core.ui.navigation import page
from spaem_core.ui.sections.explore.side_panel import rule_choice
from spaem_core.ui.state.background import in_background
from spaem_core.ui.state.session import change_settings, session
from spaem_core.ui.state.sources import use_network
from spaem_core.ui.widgets.linked_choice import linked_choice
from spaem_core.ui.widgets.panels import show_panels


def playground() -> None:
    test = linked_choice("Test", "test", {key: generator.title for key, generator in GENERATORS.items()})
    generator = GENERATORS[test]
    st.markdown(f"{generator.description} Mistakes are boxed; the sidebar does not apply.")
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        values = {
            p.name: st.slider(
                p.label, p.low, p.high, p.default, p.step, key=f"{test}_{p.name}", persist_state="session"
            )
            for p in generator.parameters
        }
        draw = st.number_input(
            "Random draw",
            1,
            9999,
            key="draw",
            persist_state="session",
            width=130,
            help="Each number is another network.",
        )
    area = st.container()
    bottom = st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute")
    with area:
        placed = in_background("benchmarks", "Fitting", _placed_trial, test, values, draw).value
        if not placed:
            return
        settings = session().work.settings
        rule = settings.rule if generator.plants_overlaps else None
        show_panels(remembered(_panels, *placed, rule, settings.certainty), "playground", 350)
    if bottom.button("Open in Explore", icon=":material/arrow_forward:", icon_position="right"):
        _explore(f"{generator.title}, draw {draw}", placed[0])
    if rule:
        with bottom.container(width=260):
            rule_choice()


def _placed_trial(
    test: str, values: Mapping[str, float], draw: int, progress: OnProgress
) -> tuple[Trial, Floats]:
    trial = run_trial(test, values, draw, progress)
    return trial, trial_positions(trial)


def _panels(trial: Trial, positions: Floats, rule: Rule | None, certainty: float) -> list[Panel]:
    return trial_panels(trial, positions, trial.fit.cover(rule, certainty=certainty) if rule else None)


def _explore(title: str, trial: Trial) -> None:
    use_network(title, trial.truth.network)
    change_settings(c=trial.truth.c)
    st.switch_page(page("explore"))

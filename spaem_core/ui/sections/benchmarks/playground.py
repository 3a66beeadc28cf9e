"""The section of Benchmarks in which sliders make a planted network."""

from collections.abc import Mapping, Sequence

import streamlit as st

from spaem_core.analysis.domains import Numbers, WholeNumbers
from spaem_core.drawing.scenes.panels import Panel
from spaem_core.drawing.scenes.planted_panels import trial_panels, trial_positions
from spaem_core.evaluation.moving import PLAYGROUND_PARAMETERS
from spaem_core.evaluation.planted import GENERATORS, Parameter
from spaem_core.evaluation.trial import Trial, run_trial
from spaem_core.model.options import Rule
from spaem_core.model.progress import OnProgress
from spaem_core.network import Floats
from spaem_core.server.cache import remembered
from spaem_core.ui.navigation import page
from spaem_core.ui.sections.benchmarks import moving
from spaem_core.ui.state.background import in_background
from spaem_core.ui.state.session import session
from spaem_core.ui.state.sources import use_network
from spaem_core.ui.widgets.linked import linked, linked_choice
from spaem_core.ui.widgets.overlap_rule import rule_choice
from spaem_core.ui.widgets.panels import show_panels

_PARAMETERS = {f"planted_{each.name}" for generator in GENERATORS.values() for each in generator.parameters}
_PARAMETERS |= {f"planted_{each.name}" for each in PLAYGROUND_PARAMETERS}
_DRAWS = WholeNumbers(1, 9999)


def playground() -> None:
    titles = {key: generator.title for key, generator in GENERATORS.items()}
    test = linked_choice("Test", "test", titles | {"moving": moving.TITLE}, resets=_PARAMETERS)
    if test in GENERATORS:
        _planted_trial(test)
    else:
        st.markdown(moving.DESCRIPTION)
        moving.moving_trial(*_sliders(PLAYGROUND_PARAMETERS))


def _sliders(parameters: Sequence[Parameter]) -> tuple[dict[str, float], int]:
    """The value of each parameter, and the random draw."""
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        values = {p.name: _slider(p) for p in parameters}
        about = "Each number is another network."
        return values, st.number_input(
            "Random draw", 1, 9999, width=130, help=about, **linked("draw", _DRAWS, 1)
        )


def _planted_trial(test: str) -> None:
    generator = GENERATORS[test]
    st.markdown(f"{generator.description} Mistakes are boxed; the sidebar does not apply.")
    values, draw = _sliders(generator.parameters)
    area = st.container()
    bottom = st.container(horizontal=True, vertical_alignment="bottom", horizontal_alignment="distribute")
    with area:
        drawn = in_background("benchmarks", "Fitting", _trial_with_positions, test, values, draw).value
        if not drawn:
            return
        settings = session().work.settings
        rule = settings.rule if generator.plants_overlaps else None
        show_panels(remembered(_panels, *drawn, rule, settings.certainty), "playground", 350)
    if bottom.button("Open in Explore", icon=":material/arrow_forward:", icon_position="right"):
        details = [*(f"{name} = {value:g}" for name, value in values.items()), f"draw {draw}"]
        _explore(f"{generator.title} ({', '.join(details)})", drawn[0])
    if rule:
        with bottom.container(width=260):
            rule_choice()


def _slider(p: Parameter) -> float:
    domain = WholeNumbers(int(p.low), int(p.high)) if isinstance(p.step, int) else Numbers(p.low, p.high)
    return st.slider(p.label, p.low, p.high, step=p.step, **linked(f"planted_{p.name}", domain, p.default))


def _trial_with_positions(
    test: str, values: Mapping[str, float], draw: int, progress: OnProgress
) -> tuple[Trial, Floats]:
    trial = run_trial(test, values, draw, progress)
    return trial, trial_positions(trial)


def _panels(trial: Trial, positions: Floats, rule: Rule | None, certainty: float) -> list[Panel]:
    return trial_panels(trial, positions, trial.fit.cover(rule, certainty=certainty) if rule else None)


def _explore(title: str, trial: Trial) -> None:
    use_network(title, trial.truth.network, trial.truth.c)
    st.switch_page(page("explore"))

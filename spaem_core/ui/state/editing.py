"""Changing the open network itself. A change that cannot be made leaves a notice, and all as it was."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from spaem_core.export.provenance import Anchor
from spaem_core.network import InputError
from spaem_core.network.edits import Edit
from spaem_core.network.filters import Alone, Filter, OneSide
from spaem_core.ui.state.held import holding_anchors
from spaem_core.ui.state.session import change_work, session, use_work
from spaem_core.ui.state.work import Work


def add_attributes(columns: Mapping[str, Sequence[str]]) -> None:
    """Each column has a value for every node of `work.unfiltered`, and replaces one of the same name."""
    with _refusal_as_notice():
        use_work(session().work.with_attributes({name: tuple(values) for name, values in columns.items()}))


def restyle(**attributes: str | None) -> None:
    """Choose the attribute that drives `colour`, `shape` or `size`."""
    change_work(styling=replace(session().work.styling, **attributes))


def place_of(work: Work, subject: object) -> int:
    """Where a filter about `subject` goes among the steps: in place of the one there is, or else last."""
    own = range(work.first_own_step, len(work.steps))
    same = (i for i in own if isinstance(step := work.steps[i], Filter) and step.subject == subject)
    return next(same, len(work.steps))


def set_filter(chosen: Filter) -> None:
    work = session().work
    place = place_of(work, chosen.subject)
    if isinstance(chosen, OneSide):  # its weights count shared neighbours
        work = replace(work, settings=replace(work.settings, weights_are_counts=True))
    with _refusal_as_notice():
        use_work(work.with_steps((*work.steps[:place], chosen, *work.steps[place + 1 :])))


def drop_steps(places: Iterable[int]) -> None:
    work, dropped = session().work, set(places)
    with _refusal_as_notice():
        work = work.with_steps(tuple(step for i, step in enumerate(work.steps) if i not in dropped))
        # A bundled network as it came is all in its link again.
        use_work(replace(work, anchors=()) if work.source.dataset and not work.steps else work)


def make_edit(edit: Edit) -> None:
    """The next fit follows from the one on screen, if that one is final."""
    work, view = session().work, session().view
    if view.analysis and view.is_current:
        first = [a for a in holding_anchors(work, work.settings)[:1] if a.steps != work.steps]
        work = replace(work, anchors=(*first, Anchor(work.steps, view.analysis)))
    with _refusal_as_notice():
        use_work(work.with_steps((*work.steps, edit)))


def analyse_alone(title: str, nodes: Iterable[int]) -> None:
    """Open some of the nodes on screen, given by position, as a network of their own."""
    work, analysis = session().work, session().view.analysis
    names = (analysis or work).network.nodes
    with _refusal_as_notice():
        part = work.with_steps((*work.steps, Alone(title, tuple(names[node] for node in nodes))))
        part = replace(part, settings=replace(work.settings, c=None), look=None, anchors=())
        use_work(replace(part, whole=work, whole_shown=analysis if session().view.is_current else None))


def back_to_whole() -> None:
    """Leave the part that is analysed alone. A whole that was saved with no result is fitted again."""
    work = session().work
    if not work.first_own_step:
        return
    if work.whole:
        use_work(work.whole)
    else:
        whole = work.with_steps(work.steps[: work.first_own_step - 1])
        use_work(replace(whole, settings=replace(work.settings, c=None), look=None, anchors=()))


@contextmanager
def _refusal_as_notice() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if str(error) not in session().notices:
            session().notices.append(str(error))

"""Changing the open network itself. A change that cannot be made leaves a notice, and all as it was."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from spaem_core.analysis.look import MAX_NAME_LENGTH, Look
from spaem_core.analysis.result import default_name
from spaem_core.model.fit import Fit
from spaem_core.network import InputError
from spaem_core.network.edits import Edit
from spaem_core.network.filters import Alone, Filter
from spaem_core.ui.state.session import change_work, session, shown_provenance, use_work
from spaem_core.ui.state.work import Work


def add_attributes(columns: Mapping[str, Sequence[str]]) -> None:
    """Each column has a value for every node of `work.unfiltered`, and replaces one of the same name."""
    with _refusal_as_notice():
        use_work(session().work.with_attributes({name: tuple(values) for name, values in columns.items()}))
        session().entry.known_attribute = None  # so that new groups take over


def restyle(**changes: Any) -> None:
    """Choose the attribute that drives `colour`, `shape` or `size`, or turn `arrows` on or off."""
    change_work(styling=replace(session().work.styling, **changes))


def place_of(work: Work, subject: object) -> int:
    """Where a filter about `subject` goes among the steps: in place of the one there is, or else last."""
    own = range(work.first_own_step, len(work.steps))
    same = (i for i in own if isinstance(step := work.steps[i], Filter) and step.subject == subject)
    return next(same, len(work.steps))


def set_filter(chosen: Filter) -> None:
    work = session().work
    place = place_of(work, chosen.subject)
    with _refusal_as_notice():
        use_work(work.with_steps((*work.steps[:place], chosen, *work.steps[place + 1 :])))


def drop_steps(places: Iterable[int]) -> None:
    work, dropped = session().work, set(places)
    with _refusal_as_notice():
        work = work.with_steps(tuple(step for i, step in enumerate(work.steps) if i not in dropped))
        # A bundled network as it came is all in its link again.
        use_work(replace(work, stored=()) if work.source.dataset and not work.steps else work)


def make_edit(edit: Edit) -> None:
    work = session().work
    with _refusal_as_notice():
        use_work(work.with_steps((*work.steps, edit)))


def search_afresh() -> None:
    """Search the edited network itself, instead of following the edits made so far."""
    work = session().work
    use_work(replace(work, searched_afresh=work.steps).with_steps(work.steps))


def adopt_c(c: int) -> None:
    """Show the very fit that the scan of the network on screen made at c."""
    change_work(settings=session().work.settings.at_c(int(c), from_scan=True))
    search_afresh()


def analyse_alone(title: str, nodes: Iterable[int]) -> None:
    """Open some of the nodes on screen, given by position, as a network of their own."""
    work, analysis = session().work, session().view.analysis
    names = (analysis or work).network.nodes
    with _refusal_as_notice():
        part = work.with_steps((*work.steps, Alone(title, tuple(names[node] for node in nodes))))
        shown = (analysis, shown_provenance()) if analysis and session().view.is_current else None
        use_work(replace(part.begun_anew(), whole=work, whole_shown=shown))


def back_to_whole() -> None:
    """Leave the part that is analysed alone. A whole that was saved with no result is fitted again."""
    work = session().work
    if not work.first_own_step:
        return
    if work.whole:
        use_work(work.whole)
    else:
        whole = work.with_steps(work.steps[: work.first_own_step - 1])
        use_work(whole.begun_anew())


def rename(shown: Fit, names: Mapping[int, str]) -> None:
    tidy = {community: " ".join(name.split())[:MAX_NAME_LENGTH] for community, name in names.items()}
    given = {community: "" if name == default_name(community) else name for community, name in tidy.items()}
    _revise(shown, lambda look: replace(look, given_names=_updated(look.given_names, given)))


def recolour(shown: Fit, colours: Mapping[int, str]) -> None:
    _revise(shown, lambda look: replace(look, colours=_updated(look.colours, colours)))


def move_node(shown: Fit, node: int, x: float, y: float) -> None:
    if (result := session().view.result) and (earlier := result.analysis.followed_from):
        node = earlier.network.nodes.index(shown.network.nodes[node])  # the look is that of before the edits
    _revise(shown, lambda look: replace(look, moved=(*(m for m in look.moved if m[0] != node), (node, x, y))))


def _updated(values: tuple[str, ...], changes: Mapping[int, str]) -> tuple[str, ...]:
    return tuple(changes.get(each, old) for each, old in enumerate(values))


def _revise(shown: Fit, revision: Callable[[Look], Look]) -> None:
    """Change the look on screen, unless the fit that the user meant has left it meanwhile."""
    view, looks = session().view, session().work.looks
    if view.result and view.analysis and view.analysis.fit is shown and not view.analysis.is_withheld:
        root = view.result.analysis.followed_from or view.result.analysis
        look = looks.of(root.fit, root.family)
        change_work(looks=looks.after_revising(root.fit, look, revision(look)))


@contextmanager
def _refusal_as_notice() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        session().tell(str(error))

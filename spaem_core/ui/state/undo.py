"""What undo and redo step through."""

from dataclasses import dataclass, field

from spaem_core.network.filters import Part
from spaem_core.ui.state.work import Work

MOST_UNDONE = 100
MOST_EDGES = 5_000_000  # in all the networks that undo keeps alive


@dataclass
class UndoStack:
    past: list[Work] = field(default_factory=list)
    future: list[Work] = field(default_factory=list)
    is_recorded: bool = False  # whether the action under way has its entry: one click may change much

    def record(self, work: Work) -> None:
        """Note the work as it is before a change."""
        self.future.clear()
        if not self.is_recorded:
            self.past.append(work)
        self.is_recorded = True
        del self.past[:-MOST_UNDONE]
        self.trim(MOST_EDGES)

    def trim(self, most_edges: int) -> None:
        while len(self.past) > 1 and sum(n.n_edges for n in {w.to_fit for w in self.past}) > most_edges:
            del self.past[0]

    def end_action(self) -> None:
        self.is_recorded = False

    def back(self, present: Work) -> Work:
        return self._step(self.past, self.future, present)

    def forward(self, present: Work) -> Work:
        return self._step(self.future, self.past, present)

    def _step(self, source: list[Work], target: list[Work], present: Work) -> Work:
        self.end_action()
        if not source:
            return present
        target.append(present)
        return source.pop()


def change_between(before: Work, after: Work) -> str:
    """A few words for what the user did."""
    if after.source is not before.source:
        return "the change to how the file is read"
    if added := [step for step in after.steps if step not in before.steps]:
        return f"“{added[-1].describe()}”"
    if dropped := [step for step in before.steps if step not in after.steps]:
        return "going back" if isinstance(dropped[0], Part) else f"dropping “{dropped[0].describe()}”"
    if after.unfiltered is not before.unfiltered:
        return "adding attributes"
    if after.settings != before.settings:
        return "the change of settings"
    if after.searched_steps != before.searched_steps:
        return "searching afresh"
    return "the change of names or looks"

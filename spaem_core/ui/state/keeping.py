"""What a session has asked of the browser, and heard from it."""

from dataclasses import dataclass, field

from spaem_core.ui.state.entries import fresh_name

LATEST = "latest"  # in place of a record's name: the last one of a network of the user's own


@dataclass
class Keeping:
    """The browser acts once on each fresh name in `request`, `forgetting` and `resuming`."""

    request: str = field(default_factory=fresh_name)
    wanted: str | None = None  # the record that is being fetched
    wants_own: bool = True  # whether it is of a network that is not bundled
    fetched: tuple[str, float, str, tuple[str, ...]] | None = None  # its name, revision, label and parts
    link: dict[str, str] = field(default_factory=dict)  # the one that asked for it
    history_step: object = None  # the last press of Back or Forward that has been followed
    forgetting: str | None = None
    resuming: str | None = None
    is_off: bool = False  # the user had it all forgotten, in this tab or another
    is_refused: bool = False  # by the browser

    def ask(self, record: str | None, *, is_own: bool = True) -> None:
        self.wanted, self.wants_own, self.fetched, self.request = record, is_own, None, fresh_name()
        self.link = {}

"""Everything that reaches past Streamlit's public interface. The lint keeps it out of other modules.

Each piece is a nicety, and imports what it needs when it is called. If a newer Streamlit has renamed that,
the log says once what is lost, and the app goes on without it. `ui/web/` leans on the page's markup in the
same spirit.
"""

import logging
from asyncio import AbstractEventLoop
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from time import monotonic
from typing import TYPE_CHECKING, Any

import streamlit as st
from starlette.middleware import Middleware

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator as Container
else:
    Container = Any  # what `st.container` returns

GRACE_SECONDS = 30
_HOLDER = "spaem-grace"  # stands in for a session that still shows the downloads

_log = logging.getLogger(__name__)


@contextmanager
def _nicety(loss: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        _warn_once(loss, repr(error))


@cache
def _warn_once(loss: str, cause: str) -> None:
    _log.warning("Streamlit %s has changed inside, so %s (%s).", st.__version__, loss, cause)


def _context() -> Any:
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    return get_script_run_ctx()


def presence() -> Callable[[], bool]:
    """A function that tells any thread whether this page's tab is still connected."""
    loss, session_id = "jobs run to their end after their user has left", None
    with _nicety(loss):
        session_id = (context := _context()) and context.session_id

    def is_present() -> bool:
        with _nicety(loss):
            from streamlit import runtime

            if session_id and runtime.exists():
                return runtime.get_instance().is_active_session(session_id)
        return True

    return is_present


@_nicety("uploads stay in memory until their session ends")
def drop_uploads(files: Iterable[Any]) -> None:
    """Free Streamlit's copies of files that `st.file_uploader` has handed over."""
    if context := _context():
        for file in files:
            context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)


@_nicety("replaced networks stay in memory until their session ends")
def forget_old_widgets() -> None:
    """Streamlit keeps the callbacks of every widget that a session has had. Call once a page is complete."""
    if context := _context():
        with context.session_state._lock:
            state = context.session_state._state
            widgets = state._new_widget_state
            in_use = {*context.shared.widget_ids_this_run.snapshot(), *widgets.states, *state._old_state}
            for widget in widgets.widget_metadata.keys() - in_use:
                del widgets.widget_metadata[widget]


@_nicety("a click may be lost when another follows it at once")
def let_callbacks_finish() -> None:
    """A newer click ends a run wherever that reads session state, even halfway through a callback."""
    from streamlit.runtime.state.safe_session_state import SafeSessionState

    run_callbacks = SafeSessionState.on_script_will_rerun

    def uninterrupted(state: Any, *args: Any, **kwargs: Any) -> None:
        attributes = vars(state)  # setting one in the usual way would make it a key of the session state
        give_way, attributes["_yield_callback"] = attributes.get("_yield_callback"), lambda: None
        try:
            run_callbacks(state, *args, **kwargs)
        finally:
            attributes["_yield_callback"] = give_way

    _replace(SafeSessionState, "on_script_will_rerun", uninterrupted)


def give_downloads_grace() -> None:
    """Whenever any user's page ends, Streamlit drops the downloads that no page shows.

    That includes a file that a browser is about to fetch, and a button that was pressed while its page was
    being redrawn. Here both get some seconds of grace.
    """
    loss = "a download may need a second click on a busy server"
    unused_since: dict[tuple[str, object], float] = {}

    def sweep_after_grace(manager: Any, *args: Any, **kwargs: Any) -> Any:
        nonlocal unused_since
        with _nicety(loss), manager._lock:
            shown, now = manager._files_by_session_and_coord, monotonic()
            shown.pop(_HOLDER, None)
            unused = {*manager._file_metadata, *manager._deferred_callables}
            unused -= {file for files in shown.values() for file in files.values()}
            # The same bytes, made again for the next user, have the same id but new metadata and new grace.
            made = [(file, manager._file_metadata.get(file)) for file in unused]
            unused_since = {each: unused_since.get(each, now) for each in made}
            recent = [file for (file, _), since in unused_since.items() if now - since < GRACE_SECONDS]
            shown[_HOLDER] = {file: file for file in recent}
        return sweep(manager, *args, **kwargs)

    with _nicety(loss):
        from streamlit.runtime.media_file_manager import MediaFileManager

        sweep: Any = MediaFileManager.remove_orphaned_files
        _replace(MediaFileManager, "remove_orphaned_files", sweep_after_grace)


@_nicety("it may ask an outside service for this machine's address when a foreign page connects")
def never_look_up_own_address() -> None:
    from streamlit import net_util

    for name in "get_external_ip", "get_internal_ip":
        _replace(net_util, name, lambda: None)


@_nicety("each page takes a little longer")
def look_up_theme_once() -> None:
    """For every page and every step of a progress bar, Streamlit searches all its options seven times."""
    from streamlit import config

    _replace(config, "get_options_for_section", cache(config.get_options_for_section))


@_nicety("a visitor who is refused sees a blank page")
def add_middleware(middleware: Middleware) -> None:
    """Call before the server starts. `st.App` takes middleware too, but ignores STREAMLIT_* variables."""
    from streamlit.web.server.starlette import starlette_app

    own = starlette_app.create_streamlit_middleware
    _replace(starlette_app, "create_streamlit_middleware", lambda *a, **k: [middleware, *own(*a, **k)])


@_nicety("pages reach a full class more slowly")
def use_event_loop(factory: Callable[[], AbstractEventLoop]) -> None:
    """Call before the server starts."""
    from streamlit.web import bootstrap

    _replace(bootstrap, "_get_uvloop_loop_factory", lambda: factory)


def _replace(owner: object, name: str, value: object) -> None:
    getattr(owner, name)  # setting a name that is gone would fail in silence
    setattr(owner, name, value)

"""Work that may take long, as a page sees it: a result at once if it is quick, else progress and Cancel."""

import time
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any, Generic, TypeVar
from uuid import uuid4

import streamlit as st

from spaem_core.model.progress import OnProgress
from spaem_core.network import Network
from spaem_core.reports.markdown import plain
from spaem_core.server import jobs
from spaem_core.server.cache import call_key
from spaem_core.server.internals import presence
from spaem_core.server.turns import standing_aside
from spaem_core.server.workers import pool
from spaem_core.ui.state.session import Watch, session

Result = TypeVar("Result")

_QUICK_SECONDS = 0.45
_POLL_SECONDS = 0.35
_PARTIAL_SECONDS = 4.0  # between redraws of the best result so far
_SIDEBAR_SLOTS = ("read", "fit", "levels", "evidence", "layout", "follow")  # their work matters on every page
_SERVER_SLOTS = ("restore",)  # its result holds this process's bundled networks, so no worker can do it
_LARGE_EDGES = 20_000


@dataclass(frozen=True)
class Outcome(Generic[Result]):
    value: Result | None  # the result or, until it is final, the best so far
    is_final: bool = False
    error: str | None = None


def job_size(network: Network) -> jobs.Size:
    return "large" if network.n_edges > _LARGE_EDGES else "small"


def in_background(
    slot: str,
    label: str,
    function: Callable[..., Result],
    /,
    *args: Any,
    size: jobs.Size = "small",
    **kwargs: Any,
) -> Outcome[Result]:
    """Run `function(*args, **kwargs, progress=...)`, and show its progress or its error here.

    A user has one job in each `slot`: asking for another there stops the last. Results are shared as by
    `remembered` and a worker process may do the work, so `function` must be a module-level one, and its
    arguments and results must pickle.
    """
    area = st.container()  # always there, so that what follows keeps its place and its state
    watch = _watch(slot, partial(function, *args, **kwargs), size)
    job = watch.job
    if watch.cancelled:
        with area.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"{plain(label)}: cancelled.", width="stretch")
            st.button("Start again", key=f"restart_{slot}", on_click=release, args=(slot,))
        return Outcome(watch.kept)
    if job.error:
        area.error(plain(job.error))
        if job.was_cut_off:
            area.button("Start again", key=f"restart_{slot}", on_click=release, args=(slot,))
        return Outcome(None, error=job.error)
    if job.done.is_set() and not job.stopped:
        return Outcome(job.result, is_final=True)
    shown = job.result
    with area.container(horizontal=True, vertical_alignment="center", wrap=False):
        _follow(label, job, shown, time.monotonic(), count())
        st.button("Cancel", key=f"cancel_{slot}", on_click=_cancel, args=(slot, job))
    return Outcome(shown)


def work_ahead(function: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Result:
    """Do a job once the machine is free, so that `in_background` will find it done."""
    call = partial(function, *args, **kwargs)
    jobs.wait_for_large_jobs()
    job = jobs.join(_key(call), _work(call, "patient"), ("server", "ahead"), lambda: True, "patient")
    job.done.wait()
    return job.result


def waited_for(work: Callable[[], Result], size: jobs.Size) -> Result:
    """Do work away from the pages, for a caller that can neither show progress nor cancel."""
    with ThreadPoolExecutor(1, "spaem-job") as own_thread:
        return own_thread.submit(_work(partial(_silently, work), size), lambda _: None).result()


def _silently(work: Callable[[], Result], progress: OnProgress) -> Result:
    return work()


def release(slot: str) -> None:
    """Give up this user's job in `slot`. It stops unless someone else waits for it."""
    if watch := session().watches.pop(slot, None):
        watch.job.leave((_user(), slot))


def turn_to_page(path: str) -> None:
    """Stop the work that only the page before needed."""
    state = session()
    if path != state.page:
        for slot in state.watches.keys() - _SIDEBAR_SLOTS:
            release(slot)
    state.page = path


def _watch(slot: str, call: partial[Any], size: jobs.Size) -> Watch:
    key, user, watches = _key(call), _user(), session().watches
    watch = watches.get(slot)
    if watch and watch.job.key == key and (watch.cancelled or not watch.job.stopped):
        return watch
    release(slot)
    work = _work(call, size, is_here=slot in _SERVER_SLOTS)
    watches[slot] = watch = Watch(jobs.join(key, work, (user, slot), presence(), size))
    if not watch.job.done.is_set():
        with standing_aside():
            watch.job.done.wait(_QUICK_SECONDS)
    return watch


def _key(call: partial[Any]) -> Hashable:
    return call_key(call.func, *call.args, **call.keywords)


def _work(call: partial[Any], size: jobs.Size, *, is_here: bool = False) -> Callable[[OnProgress], Any]:
    return partial(pool.run_here if is_here else pool.run, call, is_patient=size != "small")


def _user() -> str:
    return st.session_state.setdefault("user", uuid4().hex)


@st.fragment(run_every=_POLL_SECONDS)
def _follow(label: str, job: jobs.Job, shown: Any, since: float, calls: Iterator[int]) -> None:
    is_due = shown is None or time.monotonic() - since > _PARTIAL_SECONDS
    is_poll = next(calls) > 0  # the first call is part of the page's own run
    if is_poll and (job.done.is_set() or (job.result is not shown and is_due)):
        st.rerun()
    progress = job.progress
    text = f"{label}: {progress.message}" if progress.message else label
    st.progress(min(max(progress.fraction, 0.0), 1.0), plain(text))


def _cancel(slot: str, job: jobs.Job) -> None:
    watch = session().watches.get(slot)
    if watch and watch.job is job and not job.done.is_set():
        watch.cancelled, watch.kept = True, job.result
        job.leave((_user(), slot))

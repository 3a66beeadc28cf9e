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
from spaem_core.ui.state.session import session
from spaem_core.ui.state.work import Upload

Result = TypeVar("Result")

_QUICK_SECONDS = 0.45
_POLL_SECONDS = 0.35
_PARTIAL_SECONDS = 4.0  # between redraws of the best result so far
ANALYSIS_SLOTS = "analysis "  # begins the name of each slot that the result on screen depends on
_SIDEBAR_SLOTS = "read", ANALYSIS_SLOTS  # their work matters on every page
_SERVER_SLOTS = ("restore",)  # its result holds this process's bundled networks, so no worker can do it
_PRIVATE_SLOTS = "read", "restore"  # their results hold a user's files, so the server does not keep them
_LARGE_EDGES = 20_000
_LARGE_BYTES = 2_000_000
_MOST_CANCELLED = 20


@dataclass(frozen=True)
class Outcome(Generic[Result]):
    value: Result | None  # the result or, until it is final, the best so far
    is_final: bool = False
    error: str | None = None
    is_cancelled: bool = False


def job_size(subject: Network | Upload) -> jobs.Size:
    if isinstance(subject, Upload):
        return "large" if subject.n_bytes > _LARGE_BYTES else "small"
    return "large" if subject.n_edges > _LARGE_EDGES else "small"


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
    call, state = partial(function, *args, **kwargs), session()
    key = _key(call)
    if key in state.cancelled:
        release(slot)
        with area.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"{plain(label)}: cancelled.", width="stretch")
            st.button("Start again", key=f"restart_{slot}", on_click=_start_again, args=(key,))
        return Outcome(state.cancelled[key][1], is_cancelled=True)
    job = _job(slot, call, key, size)
    if job.error:
        area.error(plain(job.error))
        if job.was_cut_off:
            area.button("Start again", key=f"restart_{slot}", on_click=release, args=(slot,))
        return Outcome(None, error=job.error)
    if job.done.is_set() and not job.stopped:
        return Outcome(job.result, is_final=True)
    shown = job.result
    if not slot.startswith(ANALYSIS_SLOTS) and job in analysis_jobs().values():
        return Outcome(shown)  # the corner of the page already shows its progress
    with area.container(horizontal=True, vertical_alignment="center", wrap=False):
        _follow(label, job, shown, time.monotonic(), count())
        st.button("Cancel", key=f"cancel_{slot}", on_click=_cancel, args=(slot, job))
    return Outcome(shown)


def analysis_jobs() -> dict[str, jobs.Job]:
    """The jobs that the result on screen depends on, by slot."""
    return {slot: job for slot, job in session().jobs.items() if slot.startswith(ANALYSIS_SLOTS)}


def finished(function: Callable[..., Result], /, *args: Any, **kwargs: Any) -> Result | None:
    """The result of this job if it has been done. It starts nothing."""
    return jobs.finished(call_key(function, *args, **kwargs))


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
    if job := session().jobs.pop(slot, None):
        job.leave((_user(), slot))


def abandon(slot: str) -> None:
    """Like `release`, for a request that is over. If it was cancelled, asking again starts it afresh."""
    release(slot)
    state = session()
    state.cancelled = {key: each for key, each in state.cancelled.items() if each[0] != slot}


def turn_to_page(path: str) -> None:
    """Stop the work that only the page before needed."""
    state = session()
    if path != state.page:
        for slot in [slot for slot in state.jobs if not slot.startswith(_SIDEBAR_SLOTS)]:
            release(slot)
    state.page = path


def _job(slot: str, call: partial[Any], key: Hashable, size: jobs.Size) -> jobs.Job:
    own = session().jobs
    if (job := own.get(slot)) and job.key == key and not job.stopped:
        return job
    release(slot)
    work = _work(call, size, is_here=slot in _SERVER_SLOTS)
    own[slot] = job = jobs.join(key, work, (_user(), slot), presence(), size, slot not in _PRIVATE_SLOTS)
    if not job.done.is_set() and list(own.values()).count(job) == 1:
        with standing_aside():
            job.done.wait(_QUICK_SECONDS)
    return job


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
    """It stays cancelled on every page, until the user starts it again."""
    state = session()
    # A result that has just arrived is welcome. A file is read in stages, and the next one is not.
    if job.done.is_set() and slot not in _PRIVATE_SLOTS:
        return
    state.cancelled = dict([*state.cancelled.items(), (job.key, (slot, job.result))][-_MOST_CANCELLED:])
    for each in [each for each, own in state.jobs.items() if own is job]:
        release(each)


def _start_again(key: Hashable) -> None:
    session().cancelled.pop(key, None)

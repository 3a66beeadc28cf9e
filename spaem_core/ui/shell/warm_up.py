"""What the server's process does once, for all users."""

import gc
import os
import threading

from spaem_core.analysis import searches
from spaem_core.analysis.settings import Settings
from spaem_core.drawing.layout import forces
from spaem_core.formats.bundled import catalogue
from spaem_core.model import compilation
from spaem_core.server.internals import give_downloads_grace, let_callbacks_finish, never_look_up_own_address
from spaem_core.server.process import allow_many_connections, share_cores
from spaem_core.server.workers import pool
from spaem_core.ui.sections.compare.other_methods import compare_ahead
from spaem_core.ui.state.background import work_ahead
from spaem_core.ui.state.sources import bundled_source

_prepared = threading.Lock()  # taken once and never released


def prepare_process(*, with_workers: bool = False) -> None:
    """Only the first call counts."""
    if not _prepared.acquire(blocking=False):
        return
    never_look_up_own_address()
    give_downloads_grace()
    let_callbacks_finish()
    share_cores()
    allow_many_connections()
    compilation.compile_in_background()
    threading.Thread(target=_work_ahead, args=(with_workers,), name="spaem-ahead", daemon=True).start()


def load_kernels() -> None:
    compilation.run_every_kernel()
    forces.load()


def _work_ahead(with_workers: bool = False) -> None:
    compilation.wait_until_compiled()
    forces.load()  # only now, since compiling in this process would slow the provisional pictures
    gc.freeze()  # the libraries' objects never die, and looking through them stalls every user
    if with_workers:
        pool.start(load_kernels)
    if os.environ.get("SPAEM_WORK_AHEAD") == "0":  # for a host with little CPU to spare
        return
    networks = [bundled_source(name).network for name, each in catalogue().items() if not each.period_length]
    for scan in [work_ahead(searches.scan, each, **Settings().options("scan", each)) for each in networks]:
        compare_ahead(scan.best())

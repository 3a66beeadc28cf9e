"""SPAEM beside the other methods, on one network."""

import sys
import time
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from spaem_core.evaluation.agreement import Agreement, Groups, compare
from spaem_core.evaluation.measures import Cover, cover_of, modularity
from spaem_core.evaluation.methods import METHODS
from spaem_core.evaluation.methods.grouping import Grouping, TooSlowError
from spaem_core.model.fit import Fit
from spaem_core.model.options import Search
from spaem_core.model.parallel import run_tasks
from spaem_core.model.progress import OnProgress, Progress
from spaem_core.model.search import fit
from spaem_core.model.sparse_rows import row_largest
from spaem_core.network import Bools, Network

SPAEM = "spaem"
_MAX_REFITTED_EDGES = 25_000
_TRIANGLE = Network.from_edges("abc", [0, 1, 2], [1, 2, 0])


@dataclass(frozen=True)
class Run:
    grouping: Grouping | None = None
    seconds: float = np.nan  # of one processor, where the system can tell
    refusal: str = ""  # why there is no grouping


def is_wall_time() -> bool:
    """Windows counts a thread's time in steps of 15.6 ms, which is longer than most of these runs take."""
    return sys.platform == "win32"


def _clock() -> float:
    return time.perf_counter() if is_wall_time() else time.thread_time()


def run_method(key: str, network: Network, c: int, seed: int, progress: OnProgress) -> Run:
    find = METHODS[key].find
    find(_TRIANGLE, 2, 0, lambda report: None)  # so that loading and compiling are not timed
    start = _clock()
    try:
        return Run(find(network, c, seed, progress), _clock() - start)
    except TooSlowError as error:
        return Run(refusal=str(error))


def run_methods(
    network: Network, c: int, seed: int, restarts: int, search: Search, progress: OnProgress
) -> dict[str, Run]:
    """Every method's run by its key, and under SPAEM the time of one fit. Each `partial` is those so far."""
    runs: dict[str, Run] = {}

    def reporter(title: str) -> OnProgress:
        done = dict(runs) or None
        return lambda report: progress(
            Progress((len(runs) + report.fraction) / (len(METHODS) + 1), title, done)
        )

    def timed_fit(network: Network) -> Run:
        start = _clock()
        fit(network, c, restarts, seed, search=search)
        return Run(seconds=_clock() - start)

    for key, method in METHODS.items():
        runs[key] = run_method(key, network, c, seed, reporter(method.title))
    if network.n_edges <= _MAX_REFITTED_EDGES:
        fit(_TRIANGLE, 2)
        [runs[SPAEM]] = run_tasks(timed_fit, [network], reporter("Timing SPAEM"))  # on one thread
    return runs


def spaem_grouping(result: Fit, cover: Cover) -> Grouping:
    return Grouping(result.labels, result.shares, sparse.csr_array(cover))


def against_spaem(grouping: Grouping, result: Fit) -> Agreement | None:
    """Another method's groups against SPAEM's main communities; None if it placed no node."""
    communities = cover_of(result.labels)
    names = tuple(map(str, range(communities.shape[0])))
    return _agreement(grouping, Groups(names, communities))


def differing(grouping: Grouping, result: Fit) -> Bools:
    """The nodes whose main group is not the counterpart of their SPAEM community, or that have no group."""
    left_out, agreement = (grouping.labels < 0) & (result.labels >= 0), against_spaem(grouping, result)
    return left_out | agreement.disagreeing if agreement else left_out


def summary(result: Fit, cover: Cover, runs: dict[str, Run], known: Groups | None) -> pd.DataFrame:
    """One row for SPAEM and one for each method run so far."""

    def figures(grouping: Grouping) -> dict[str, float]:
        memberships = grouping.cover.sum(axis=0)
        with_known = known and _agreement(grouping, known)
        return {
            "Groups": grouping.c,
            "Modularity": modularity(result.network, grouping.labels),
            "NMI": with_known.nmi if with_known else np.nan,
            "Differ": differing(grouping, result).sum(),
            "Overlap": (memberships > 1).sum(),
            "Left out": (memberships == 0).sum(),
        }

    own = figures(spaem_grouping(result, cover)) | {"Differ": np.nan}
    rows = [{"Method": "SPAEM", **own, "Seconds": runs.get(SPAEM, Run()).seconds, "Note": ""}]
    for key, method in METHODS.items():
        if run := runs.get(key):
            found = {**figures(run.grouping), "Seconds": run.seconds} if run.grouping else {}
            note = run.grouping.note if run.grouping else run.refusal
            rows.append({"Method": method.title, **found, "Note": note})
    frame = pd.DataFrame(rows)
    return frame if known else frame.drop(columns="NMI")


def divided_nodes(result: Fit, mixture: Grouping, limit: int = 7) -> pd.DataFrame:
    """The nodes that SPAEM, and then the mixture, divides most: their share and q in their main community.

    q is that of the mixture group which stands for the community, and 0 if none does.
    """
    nodes = np.flatnonzero(result.labels >= 0)
    main = result.labels[nodes]
    q: np.ndarray = np.zeros(len(nodes))
    if agreement := against_spaem(mixture, result):
        shares = mixture.shares[nodes].tocoo()
        q = np.bincount(
            shares.row, shares.data * (agreement.matching[shares.col] == main[shares.row]), len(q)
        )
    share = result.main_share[nodes]
    firmest = np.minimum(share, row_largest(mixture.shares)[1][nodes])
    order = np.lexsort((firmest, share.round(2)))
    order = order[firmest[order] < 0.99][:limit]
    names = [result.network.nodes[node] for node in nodes[order]]
    return pd.DataFrame({"node": names, "share": share[order], "q": q[order]})


def _agreement(grouping: Grouping, groups: Groups) -> Agreement | None:
    if not groups.cover[:, grouping.labels >= 0].nnz:
        return None
    return compare(grouping.labels, grouping.cover, groups)

"""From a saved analysis to the work that it was saved from."""

from dataclasses import replace

import numpy as np

from spaem_core.analysis.look import Look, renumbered
from spaem_core.drawing.layout.laid_out import LaidOut
from spaem_core.export.provenance import Provenance
from spaem_core.model.fit import Fit
from spaem_core.model.following import level_of
from spaem_core.ui.state.looks import Looks
from spaem_core.ui.state.work import Source, Work


def reopened_work(source: Source, saved: LaidOut, provenance: Provenance) -> Work:
    before = provenance.before_edits
    root = before.analysis if before else saved
    # A level is saved twice: as it was found, among the levels, and as it was numbered on screen.
    found = level_of(root.fit, root.levels if root.level else None) or root.fit
    order = _order_between(found, root.fit)
    stored = [replace(root, fit=found)]
    if before:
        stored.append(
            replace(saved, fit=renumbered(saved.fit, np.argsort(order).tolist()), followed_from=stored[0])
        )
    look = Look(saved.colours, provenance.given_names or saved.names, order=order)
    return Work(
        source,
        provenance.unfiltered,
        saved.network,
        saved.network,
        root.network,
        saved.settings,
        provenance.steps,
        before.steps if before else provenance.steps,
        provenance.styling,
        Looks(((found, look),)),
        tuple(stored),
        whole=reopened_work(source, *provenance.whole) if provenance.whole else None,
        whole_shown=provenance.whole,
    )


def _order_between(found: Fit, shown: Fit) -> tuple[int, ...]:
    """The `order` under which `found` is numbered as `shown`, which is the same fit."""
    own, other = (
        np.lexsort((each.pi, each.ties.T @ np.arange(each.network.n_nodes))) for each in (found, shown)
    )
    order = own[np.argsort(other)].tolist()
    return () if order == sorted(order) else tuple(order)

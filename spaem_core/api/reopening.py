"""A saved analysis, opened from Python."""

import os
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from spaem_core.api.fit import Fit, public_fit
from spaem_core.api.origin import Origin
from spaem_core.formats.limits import MAX_FILE_BYTES
from spaem_core.network import InputError


def read_analysis(path: str | os.PathLike[str] | BinaryIO) -> Fit:
    """Open an analysis that the app or `Fit.save` saved, without a new fit.

    Parameters
    ----------
    path : str, path or file object
        A .spaem.json file of this release or an earlier one.

    Returns
    -------
    Fit
        Its `network` is the one that was fitted, after any filters and edits. `plot`, `show` and `save`
        keep the saved names, colours, positions and rule.

    Examples
    --------
    >>> from spaem_core import fit, load_dataset
    >>> fit(load_dataset("karate"), c=2).save("karate.spaem.json", names=["Officers", "Mr. Hi"])
    >>> read_analysis("karate.spaem.json").names
    ('Officers', 'Mr. Hi')
    """
    from spaem_core.export.saved import reopen  # importing spaem_core loads no drawing code

    analysis = reopen(_content(path))
    if before_edits := analysis.provenance.before_edits:
        analysis = replace(analysis, followed_from=before_edits.analysis)
    return public_fit(analysis.fit, Origin(analysis.settings, saved=analysis))


def _content(path: str | os.PathLike[str] | BinaryIO) -> bytes:
    if hasattr(path, "read"):
        content = path.read(MAX_FILE_BYTES + 1)
        return content.encode() if isinstance(content, str) else content
    try:
        with Path(path).open("rb") as file:
            return _content(file)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"Cannot open {path}: {getattr(error, 'strerror', None) or error}.") from error

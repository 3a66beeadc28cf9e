"""Several networks opened together, each of which is a period."""

import re
from collections.abc import Sequence

from spaem_core.formats.draft import numbered_nodes
from spaem_core.network import Network, counted
from spaem_core.network.periods.joining import PERIOD, joined_periods
from spaem_core.network.periods.times import in_natural_order

_EXTENSIONS = re.compile(r"(\.[A-Za-z][A-Za-z0-9]{0,7}){1,3}$")
_WORD = re.compile(r"[^\W_]+(?:[-.]\d+)*|[\W_]+")


def as_periods(files: Sequence[tuple[str, Network]]) -> tuple[str, Network]:
    """A title, and one network in which the files' names label the periods."""
    title, labels = _labels([name for name, _ in files])
    networks = dict(zip(labels, (network for _, network in files), strict=True))
    order = in_natural_order(labels) or sorted(labels)
    notes = [
        f"Read {counted(len(files), 'file')} as periods, in the column “{PERIOD}”. Nodes are matched by name."
    ]
    said = {
        note: [label for label in order if note in networks[label].notes]
        for each in networks.values()
        for note in each.notes
    }
    notes += [
        note if len(where) == len(order) else f"{', '.join(where)}: {note}" for note, where in said.items()
    ]
    return f"{title} ({counted(len(files), 'file')})", joined_periods(
        {label: networks[label] for label in order}, notes
    )


def _labels(names: list[str]) -> tuple[str, list[str]]:
    """What the names share, and what is left of each: "asoiaf", with "book1" and "book2"."""
    words = [_WORD.findall(_EXTENSIONS.sub("", name)) for name in names]
    head = _shared_length(words)
    tail = _shared_length([each[head:][::-1] for each in words])
    labels = ["".join(each[head : len(each) - tail]) for each in words]
    if not all(labels) or len({label.casefold() for label in labels}) < len(labels):
        are_distinct = len(set(map(str.casefold, names))) == len(names)
        labels = names if are_distinct else numbered_nodes(len(names))
    return "".join(words[0][:head]).strip(" _-.") or "Periods", labels


def _shared_length(lists: list[list[str]]) -> int:
    columns = enumerate(zip(*lists, strict=False))
    return next((at for at, words in columns if len(set(words)) > 1), min(map(len, lists)))

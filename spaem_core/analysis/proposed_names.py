"""A name for each community: the attribute value that it is richest in, or else its leading members."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from spaem_core.evaluation.enrichment import Enrichment, Finding
from spaem_core.formats.columns.vocabulary import is_partition_name, is_statistic_name
from spaem_core.model.fit import Fit
from spaem_core.model.pieces import community_sizes
from spaem_core.model.sparse_rows import row_largest
from spaem_core.network import Network

_LONGEST_VALUE = 44
_LONGEST_LEADER = 22
_MOST_VALUES = 3
_ROOM_FOR_VALUES = 32
_ROOM_FOR_TWO_LEADERS = 18
_NUMBER = re.compile(r"(?:[a-z]|node|id)?[\W_]*\d[\d\W_]*", re.IGNORECASE)
_SAYS_NOTHING_ALONE = {"yes", "no", "true", "false", "none", "other", "unknown", "na", "n/a", "nan"}


def proposed_names(network: Network, result: Fit) -> tuple[str, ...]:
    """One a community; "" for an empty one, one led by a numbered node, and one that is the whole network.

    The attributes are `network`'s, which may have more of them than the network that was fitted.
    """
    if result.c == 1:
        return ("",)
    enrichment = Enrichment(_with_telling_attributes(network), result.labels)
    sizes = community_sizes(result).tolist()
    subjects = [_subject(enrichment.findings(r, _MOST_VALUES), size) for r, size in enumerate(sizes)]
    uses = Counter(subjects)
    names = []
    for subject, leaders in zip(subjects, _leaders(result), strict=True):
        if not subject:
            names.append(_after_leaders(leaders))
        else:
            names.append(subject if uses[subject] == 1 else f"{subject} ({leaders[0]})")
    return tuple(names)


def _with_telling_attributes(network: Network) -> Network:
    """Without statistics and numbered partitions: "modularity_class 3" says nothing of who is in it."""
    telling = {
        name: values
        for name, values in network.attributes.items()
        if not is_statistic_name(name)
        and not (
            (is_partition_name(name) or name.startswith("Column "))
            and not any(map(str.isalpha, "".join(values)))
        )
    }
    return replace(network, attributes=telling)


def _subject(by_attribute: list[list[Finding]], size: int) -> str:
    """The richest value, and the next ones if comparable. It says so if they leave out over a third."""
    significant = [finding for findings in by_attribute[:1] for finding in findings if finding.is_significant]
    if not significant:
        return ""
    first, *rest = significant
    chosen, named = [first], first.holders
    for finding in rest:
        together = np.union1d(named, finding.holders)
        is_comparable = 3 * (len(together) - len(named)) >= len(first.holders)
        if is_comparable and len(_joined([*chosen, finding])) <= _ROOM_FOR_VALUES:
            chosen, named = [*chosen, finding], together
    return _shortened(_joined(chosen), _LONGEST_VALUE) + ("" if 3 * len(named) >= 2 * size else " & others")


def _joined(findings: list[Finding]) -> str:
    """The values, after their attribute where they would say nothing alone: "Big Ten", but "year 1 + 2"."""
    values = sorted((finding.value for finding in findings), key=lambda value: (len(value), value))
    first = values[0]
    is_bare = len(first) == 1 or not any(map(str.isalpha, first)) or first.lower() in _SAYS_NOTHING_ALONE
    return f"{findings[0].attribute} " * is_bare + " + ".join(values)


def _after_leaders(leaders: list[str]) -> str:
    """Numbers and codes such as "n12" make no name that a sentence can hold, so they give none."""
    if leaders and _NUMBER.fullmatch(leaders[0]):
        return ""
    if len(leaders) < 3:
        return " & ".join(leaders)
    two = ", ".join(leaders[:2])
    return f"{two if len(two) <= _ROOM_FOR_TWO_LEADERS and two.count(',') == 1 else leaders[0]} & co."


def _leaders(result: Fit) -> list[list[str]]:
    """Up to three for each community, by β, among the nodes whose main community it is.

    In a two-mode network the first side comes first, so that people lead and not their events.
    """
    sides = np.zeros(len(result.labels)) if result.network.sides is None else result.network.sides
    order = np.lexsort((-row_largest(result.ties)[1].round(6), sides, result.labels))
    bounds = np.searchsorted(result.labels[order], np.arange(result.c + 1))
    return [
        [_shortened(result.network.nodes[node], _LONGEST_LEADER) for node in order[start:end][:3]]
        for start, end in pairwise(bounds)
    ]


def _shortened(text: str, longest: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= longest else f"{text[: longest - 1].rstrip()}…"

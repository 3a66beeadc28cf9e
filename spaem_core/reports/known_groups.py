"""Agreement with known groups, in words."""

from collections import Counter

import numpy as np

from spaem_core.analysis.result import Analysis
from spaem_core.evaluation.agreement import Agreement, compare, groups_from_attribute
from spaem_core.network import InputError

_MOST_GROUPS_IN_A_NAME = 2


def known_agreement(analysis: Analysis, attribute: str) -> Agreement | None:
    """The agreement with the groups that an attribute names, if there is anything to compare."""
    if analysis.n_communities < 2:
        return None
    try:
        return compare(
            analysis.fit.labels, analysis.cover, groups_from_attribute(analysis.network, attribute)
        )
    except InputError:
        return None


def nesting_sentence(agreement: Agreement, group: str) -> str:
    """Markdown. `group` is Markdown too, and says what a known group is called."""
    count = f"**{agreement.compared - int(agreement.astray.sum()):,} of {agreement.compared:,}** nodes"
    if agreement.is_broader:
        return f"{count} are with most of their {group}, but some communities hold several"
    return f"{count} are in a community of their own {group}"


def names_after(agreement: Agreement) -> dict[int, str]:
    """A name for each community that has members in a known group. Namesakes are numbered by size."""
    sizes = agreement.confusion.sum(axis=1)
    by_size = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)].tolist()
    names = {each: _name_after(agreement, each) for each in by_size}
    uses, seen = Counter(names.values()), Counter[str]()
    for community, name in names.items():
        seen[name] += 1
        if uses[name] > 1:
            names[community] = f"{name} ({seen[name]})"
    return names


def _name_after(agreement: Agreement, community: int) -> str:
    """The fewest groups that hold two thirds of the community."""
    row = slice(*agreement.confusion.indptr[community : community + 2])
    groups, counts = agreement.confusion.indices[row], agreement.confusion.data[row]
    largest = np.lexsort((groups, -counts))
    needed = 1 + int(np.searchsorted(3 * np.cumsum(counts[largest]), 2 * counts.sum()))
    name = " + ".join(
        agreement.groups.names[group] for group in groups[largest[:needed]][:_MOST_GROUPS_IN_A_NAME]
    )
    return name if needed <= _MOST_GROUPS_IN_A_NAME else f"{name} & others"

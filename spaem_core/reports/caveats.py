"""What a person should know before trusting an analysis, and what to try next."""

import numpy as np
from scipy import sparse

from spaem_core.analysis.result import Analysis
from spaem_core.model.fit import Fit
from spaem_core.model.levels.thinning import is_dense
from spaem_core.model.pieces import community_sizes, pieces_spanned
from spaem_core.network import counted

# The best bisection of a random graph has modularity 0.763 / √degree (Dembo, Montanari and Sen, 2017).
_PARISI = 0.763
_LEAST_SEPARATION = 0.5
_FEWEST_MEMBERS = 5


def fit_caveats(analysis: Analysis, *, shell: bool = False) -> list[str]:
    """Sentences on what the settings may have cost. With `shell`, advice names flags in place of controls."""
    advice = next_steps(analysis, shell=shell)
    return [advice] if advice else doubts(analysis, "--level default" if shell else "Recommended")


def doubts(analysis: Analysis, remedy: str = "") -> list[str]:
    """What is wrong with the fit. Without a `remedy` to name, they suit a reader who cannot change it."""
    sentences = [_blurring(analysis, remedy)]
    if analysis.settings.c or not analysis.settings.level:
        sentences += _lumping(analysis, remedy), _empty_communities(analysis.fit), split_warning(analysis)
    return list(filter(None, sentences))


def next_steps(analysis: Analysis, *, shell: bool = False) -> str:
    """What to try where H says c = 1."""
    settings = analysis.settings
    if analysis.fit.c > 1 or settings.c or settings.level:
        return ""
    levels, own = ("--level default", "with -c") if shell else ("Recommended", "in the sidebar")
    if analysis.evidence == "none":
        return f"To see a split all the same, set c {own}."
    return f"H often misses small or sparse groups. Try {levels}, or set c {own}."


def split_warning(analysis: Analysis) -> str:
    """Too high a c cuts a group in two, and its members then look like overlaps."""
    if not (pair := _halves_of_one_group(analysis.fit)):
        return ""
    first, second = (f"“{analysis.names[community]}”" for community in pair)
    return (
        f"{first} and {second} may be one group, cut in two by too high a c: chance would part them as well."
    )


def _blurring(analysis: Analysis, remedy: str) -> str:
    if analysis.is_thinned or not is_dense(analysis.fit.network):
        return ""
    thinning = "Thinning it" if analysis.settings.level else remedy
    advice = f" {thinning} leaves them out." if remedy else ""
    return f"The many weak edges of this dense network can hide groups, or make every node overlap.{advice}"


def _lumping(analysis: Analysis, remedy: str) -> str:
    spanned = pieces_spanned(analysis.fit)
    if analysis.fit.c == 1 or spanned.max() < 2:
        return ""
    others = int((spanned > 1).sum()) - 1
    more = f", and so {'does' if others == 1 else 'do'} {counted(others, 'other')}" if others else ""
    name, advice = analysis.names[spanned.argmax()], f" {remedy} keeps such pieces apart." if remedy else ""
    return f"“{name}” lumps together {spanned.max():,} pieces with no edge between them{more}.{advice}"


def _empty_communities(result: Fit) -> str:
    empty = int((community_sizes(result) == 0).sum())
    verb = "is" if empty == 1 else "are"
    return f"Of the {result.c:,} communities fitted, {empty:,} {verb} no node's main one." if empty else ""


def _halves_of_one_group(result: Fit) -> tuple[int, int] | None:
    """The two communities that are least separate, if a random graph on their members would split as well.

    Separation is 1 less the weight between the two over what chance gives, within the pair alone.
    """
    network, labels, c = result.network, result.labels, result.c
    ends = labels[network.sources], labels[network.targets]
    weights = network.weights / network.weights.max()
    upper = sparse.csr_array((weights, ends), shape=(c, c))
    between, inside = sparse.triu(upper + upper.T, 1).tocoo(), 2 * upper.diagonal()
    first, second = (inside[side] + between.data for side in (between.row, between.col))
    separation = 1 - between.data * (1 / first + 1 / second)
    sizes = community_sizes(result)
    separation[np.minimum(sizes[between.row], sizes[between.col]) < _FEWEST_MEMBERS] = 1
    if separation.min(initial=1) >= _LEAST_SEPARATION:
        return None
    at = separation.argmin()
    members = np.flatnonzero(np.isin(labels, (between.row[at], between.col[at])))
    among = network.adjacency[members][:, members] / network.weights.max()
    strengths = among.sum(axis=1)
    spread = np.sqrt(np.maximum(among.power(2).sum(axis=1) - strengths**2 / (len(members) - 1), 0))
    by_chance = 2 * _PARISI * spread.sum() / strengths.sum()
    return (int(between.row[at]), int(between.col[at])) if separation[at] < by_chance else None

"""The methods of a report, which are true of the settings used, and the references that they cite."""

from spaem_core.analysis.result import Analysis
from spaem_core.export.report.document import Block, Bullets, Code, Heading, Paragraph
from spaem_core.model.levels import budget
from spaem_core.model.levels.evidence import Baseline, ChanceTest
from spaem_core.model.refitting import refitted_copies
from spaem_core.network import counted
from spaem_core.reports import references
from spaem_core.reports.references import Reference, bibtex_entry
from spaem_core.version import VERSION

_AUTHORS = "The SPAEM Explorer contributors"
_KEPT_BY_COPIES: dict[Baseline, str] = {
    "rewired": "copies whose edges were rewired at random, keeping each node's degree",
    "rewired without weights": "copies whose edges were rewired at random, keeping each node's degree; both "
    "were taken without weights, after the same test with weights was not clear",
    "shuffled table": "networks that were built in the same way from the shuffled table",
}


class _Citations(set[Reference]):
    def cite(self, reference: Reference) -> str:
        self.add(reference)
        return f"({reference.short})"


def section(analysis: Analysis, test: ChanceTest, is_search_known: bool) -> list[Block]:
    cited = _Citations()
    search = (
        _search(analysis, cited) if is_search_known else ["The settings of the search were not recorded."]
    )
    of_communities = [_overlap_rule(analysis), _steadiness(analysis, cited)] if analysis.fit.c > 1 else []
    return [
        Heading("Methods"),
        Paragraph(" ".join([_model(analysis, cited, is_search_known), *search])),
        Paragraph(" ".join([*of_communities, _chance(analysis, test, cited)])),
        *_references(sorted(cited, key=lambda each: each.full)),
    ]


def _references(cited: list[Reference]) -> list[Block]:
    software = {"author": f"{{{_AUTHORS}}}", "title": "{SPAEM Explorer}", "note": f"Version {VERSION}"}
    entries = [*(each.bibtex for each in cited), bibtex_entry("misc", "spaemexplorer", software)]
    return [
        Heading("References"),
        Bullets([*(each.full for each in cited), f"{_AUTHORS}. SPAEM Explorer, version {VERSION}."]),
        Heading("BibTeX"),
        Code("\n\n".join(entries), "bibtex"),
    ]


def _model(analysis: Analysis, cited: _Citations, is_search_known: bool) -> str:
    seed = f", with random seed {analysis.settings.seed}" * is_search_known
    return (
        f"Communities were found with SPAEM Explorer {VERSION}{seed}. It fits the SPAEM model "
        f"{cited.cite(references.SPAEM)} by expectation–maximisation (EM). In that model every edge "
        "belongs to one of c communities, and a node's main community is the one credited with the largest "
        f"part of its edges. Edges were {'weighted' if analysis.fit.network.is_weighted else 'unweighted'}, "
        "and the network was prepared as described under Data."
    )


def _search(analysis: Analysis, cited: _Citations) -> list[str]:
    """How c was chosen, and how the fit was reached."""
    searched = analysis.followed_from or analysis
    c, counts = searched.fit.c, ", and weights read as counts" * searched.fit.weights_are_counts
    choices = {
        "fit": f"The number of communities was set to c = {c:,}.",
        "adopted": f"The fit with c = {c:,} was taken from a scan over the number of communities.",
        "scan": f"A scan over the number of communities found the least description length at c = {c:,}, "
        f"with parameters coded to a precision of ε = 1/({analysis.settings.precision}n){counts}.",
    }
    route = analysis.route
    said = _level(searched, cited) if route == "level" else [choices[route], _starts(searched)]
    if analysis.followed_from:
        said.append("That search came before the edits listed under Data, and EM continued from its fit.")
    return said


def _starts(analysis: Analysis) -> str:
    starts = analysis.fit.starts
    if analysis.settings.search == "random":
        how = "Starts were random, as in the original method."
    else:
        moves = ", and were improved by merging and splitting communities" * (starts > 1)
        how = f"Starts came from modularity splits{moves}."
    kept = "There was one start" if starts == 1 else f"The best of {starts:,} starts was kept"
    return f"{how} {kept} (restarts = {analysis.settings.restarts})."


def _level(analysis: Analysis, cited: _Citations) -> list[str]:
    scales = (
        "To choose the scale, the network was split without overlaps by the map equation "
        f"{cited.cite(references.MAP_EQUATION)} and by modularity {cited.cite(references.MODULARITY)} at "
        f"a range of resolutions, using the Leiden scheme {cited.cite(references.LEIDEN)} with restarts = "
        f"{analysis.settings.restarts}. Each split was scored by its steadiness cubed, times its modularity, "
        "times the square root of the entropy of its sizes, and the best became the default level."
    )
    if analysis.is_withheld or not analysis.levels:
        return [scales, "The network split no better than random copies of it, so no split is reported."]
    c, default = analysis.fit.c, analysis.levels.default.c
    chosen = f"The default level is reported (c = {c:,})."
    if c != default:
        chosen = f"The {analysis.level} level (c = {c:,}) was chosen over the default (c = {default:,})."
    if small := int(analysis.small_pieces.sum()):
        chosen += f" That c counts {counted(small, 'small separate piece')}."
    if analysis.settings.search == "random":
        fitted = "The model was fitted at that c from random starts."
    elif analysis.fit.steadiness is None:  # interwoven, or from a file that was saved without it
        fitted = (
            "EM was started from the level's split, unless a free fit with more communities shortened the "
            "description length at twice the usual price for each parameter."
        )
    else:
        fitted = "EM was started from its split, so the fit need not be the likeliest for its c."
    return [scales, chosen, fitted]


def _overlap_rule(analysis: Analysis) -> str:
    settings = analysis.settings
    ratio = (
        f"a node is in every community that is credited with over {settings.threshold:g} times as much of "
        "its edges as its main one"
    )
    firm = (
        "the probability of each membership comes from a second model of the software's own, which allows "
        "for stray edges and takes the main communities as given. An overlap is firm if that probability is "
        f"at least {100 * settings.certainty:.4g}%"
    )
    if settings.rule == "ratio":
        return f"Overlaps follow the ratio rule, by which {ratio}. Beside it, {firm}."
    return f"For overlaps, {firm}. By the ratio rule, which is given for comparison, {ratio}."


def _steadiness(analysis: Analysis, cited: _Citations) -> str:
    result = analysis.fit
    if result.steadiness is None:
        copies, how = refitted_copies(result), "fitted afresh at the same c"
    else:
        copies, how = budget.repeats(result.network.n_edges), "split at the same scale"
    return (
        "A community's steadiness is its mean Jaccard index with its best match "
        f"{cited.cite(references.STABILITY)} in {copies} copies of the network, in which each edge's "
        f"weight was multiplied by an exponential draw, and which were {how}."
    )


def _chance(analysis: Analysis, test: ChanceTest, cited: _Citations) -> str:
    found = f"As a test against chance, the modularity {cited.cite(references.MODULARITY)} of the best split"
    if test.baseline == "counted":
        return (
            f"{found} is given with an upper bound on the probability that a copy with randomly rewired "
            "edges has any split of those sizes that keeps as many edges inside its groups."
        )
    copies = f"{test.copies} {_KEPT_BY_COPIES[test.baseline]}"
    if test.baseline == "rewired" and analysis.fit.network.is_weighted:
        copies += ", with weights that follow the nodes as the real ones do"
    return (
        f"{found} was compared with that of {copies}. The copies' mean and standard deviation are given, and "
        "p is the chance, by Student's t, that one more copy would split as well."
    )

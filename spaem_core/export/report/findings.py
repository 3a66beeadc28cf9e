"""The results of a report: the summary, the figure, the communities, the overlaps and the evidence."""

import math
from collections import Counter
from functools import partial

import numpy as np

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.evaluation.agreement import SEPARATOR
from spaem_core.evaluation.measures import modularity
from spaem_core.export.pictures import png
from spaem_core.export.report.document import Block, Figure, Heading, Paragraph, Table
from spaem_core.model.levels.evidence import ChanceTest
from spaem_core.model.pieces import listed_communities
from spaem_core.model.refitting import refitted_steadiness
from spaem_core.network import Ints, counted
from spaem_core.reports.bridges import judged, near_misses, ranked_bridges
from spaem_core.reports.caveats import doubts
from spaem_core.reports.community_profile import profiles
from spaem_core.reports.evidence import chance_sentence, close_scale_sentence
from spaem_core.reports.known_groups import known_agreement, nesting_sentence
from spaem_core.reports.legend import shown_labels
from spaem_core.reports.memberships import entries, other_communities, percent, reasons
from spaem_core.reports.summary import count_of_communities, headline, level_counts, pieces_sentence, verdict
from spaem_core.reports.wording import listed, proportion, sentence

_MAX_COMMUNITIES = 60
_MAX_OVERLAPS = 40
_MAX_NEAR_MISSES = 5
_LEADERS = 3
_PROBABILITY = (
    "The probability is that of the membership under “Why”. It also allows for the edges that two "
    "communities exchange anyway, so it can be low where the count is far above chance."
)


def summary(analysis: Analysis) -> list[Block]:
    said = [sentence(headline(analysis)), verdict(analysis), pieces_sentence(analysis)]
    if outside := int((analysis.memberships == 0).sum()):
        said.append(f"{counted(outside, 'node is', 'nodes are')} in no community.")
    said += [close_scale_sentence(analysis), *doubts(analysis)]
    if not analysis.fit.converged:
        said.append("The fit had not converged when it was stopped.")
    return [Paragraph(" ".join(filter(None, said)))]


def figure(analysis: Analysis, scene: Scene) -> Figure:
    said = [sentence(f"The communities in {analysis.title}")]
    if scene.kind == "nodes" and not scene.fill_colours:
        said.append("A node has its main community's colour, and an edge that of the one credited with it.")
        if scene.nodes.pies.any():
            slices = "its edges to each community" if analysis.settings.rule == "firm" else "its shares"
            said.append(f"An overlapping node is a pie of {slices}, ringed if the overlap is firm.")
    if scene.kind == "nodes" and not any(legend.title.startswith("Size") for legend in scene.legends):
        said.append("The size of a plain node grows with the part of its community's edges that it holds.")
    return Figure(" ".join(said), partial(png, scene, ""))


def communities(analysis: Analysis, attribute: str | None) -> list[Block]:
    if analysis.fit.c == 1:
        return []
    result, labels, found = analysis.fit, shown_labels(analysis), profiles(analysis)
    sizes = np.bincount(labels[labels >= 0], minlength=result.c)
    largest = np.argsort(-sizes, kind="stable")
    largest = largest[listed_communities(result)[largest]]
    steadiness = (
        refitted_steadiness(result, analysis.settings.seed)
        if result.steadiness is None
        else result.steadiness
    )
    rows = []
    for r in largest[:_MAX_COMMUNITIES].tolist():
        inside = "–" if math.isnan(found[r].internal_share) else proportion(found[r].internal_share)
        leaders = f"{SEPARATOR} ".join(name for name, _ in found[r].leaders[:_LEADERS])
        figures = f"{sizes[r]:,}", f"{found[r].shared:,}", inside, f"{steadiness[r]:.0%}"
        make_up = [_commonest(analysis, attribute, np.flatnonzero(labels == r))] if attribute else []
        rows.append([analysis.names[r], *figures, leaders, *make_up])
    whole = "weight" if result.network.is_weighted else "edges"
    caption = (
        f"{_first_of(len(rows), len(largest), 'largest', 'communities')} “Nodes” have it as their main "
        f"community, and “Shared” counts all its members that overlap. “Inside” is the part of the {whole} "
        "at its members that joins two of them. “Steadiness” is how much of it comes back when the edges "
        "are disturbed."
    )
    header = ["Community", "Nodes", "Shared", "Inside", "Steadiness", "Leading members"]
    header += [f"Commonest “{attribute}”"] * bool(attribute)
    said = []
    if len(largest):
        said.append(
            Paragraph(
                f"The communities have sizes of {_span(sizes[largest], '{:,.0f}')}, and a steadiness of "
                f"{_span(steadiness[largest], '{:.0%}')}."
            )
        )
    colours = [analysis.colours[r] for r in largest[: len(rows)]]
    return [Heading("Communities"), *said, Table(caption, header, rows, colours)]


def overlaps(analysis: Analysis) -> list[Block]:
    if analysis.fit.c == 1:
        return []
    ranked, settings = ranked_bridges(analysis), analysis.settings
    firm, by_paper = (
        int((np.diff(each.indptr) > 1).sum()) for each in (analysis.firm_members, analysis.ratio_members)
    )
    certainty = f"{100 * settings.certainty:.4g}%"
    rule = f"the ratio rule, at a threshold of {settings.threshold:g}"
    counts = [
        f"{_overlap(firm, analysis)} firmly, which takes a probability of at least {certainty}.",
        f"{_overlap(by_paper, analysis)} by {rule}, which does not allow for stray edges.",
    ]
    if settings.rule == "ratio":
        counts.reverse()
    if many := int((analysis.memberships > 2).sum()):
        counts.insert(1, f"Of those, {counted(many, 'is', 'are')} in three or more communities.")
    blocks: list[Block] = [Heading("Overlaps"), Paragraph(" ".join(counts))]
    if len(nodes := ranked[:_MAX_OVERLAPS]):
        at, others = other_communities(analysis, nodes)
        also = [listed([analysis.names[r] for r in others[at == row]]) for row in range(len(nodes))]
        caption = (
            f"{_first_of(len(nodes), len(ranked), 'strongest', 'overlaps')} They are ranked by the edges "
            f"that they carry across, times the probability. {_PROBABILITY}"
        )
        blocks.append(_overlap_table(analysis, caption, "Also in", nodes, judged(analysis, nodes), also))
    else:
        nodes, nearly = (each[:_MAX_NEAR_MISSES] for each in near_misses(analysis))
        if also := [analysis.names[r] for r in nearly]:
            caption = f"The nodes that come nearest to overlapping. {_PROBABILITY}"
            blocks.append(_overlap_table(analysis, caption, "Nearly in", nodes, nearly, also))
    return blocks


def evidence(analysis: Analysis, test: ChanceTest, attribute: str | None) -> list[Block]:
    result = analysis.fit
    said = [chance_sentence(test)]
    if result.c > 1:
        reported = modularity(result.network, result.labels)
        said.append(f"The main communities reported here have modularity {reported:.3f}.")
    said.append(
        f"The fit has log-likelihood −{-result.log_likelihood:,.1f} and description length "
        f"{result.description_length(analysis.epsilon):,.1f} nats, at ε = 1/({analysis.settings.precision}n)."
    )
    if result.starts > 1 and not analysis.level and not analysis.followed_from:
        said.append(f"{result.starts_agreeing:,} of {result.starts:,} starts reached it.")
    if analysis.level and analysis.levels and len(analysis.levels.fits) > 1:
        levels = [
            f"{name}, with {count_of_communities(count)}"
            for name, count in level_counts(analysis.levels).items()
        ]
        said.append(f"The levels found are {listed(levels)}.")
    blocks: list[Block] = [Heading("Evidence"), Paragraph(" ".join(said))]
    if attribute and (agreement := known_agreement(analysis, attribute)):
        nesting = nesting_sentence(agreement, "known group").replace("**", "")
        measures = {"NMI": agreement.nmi, "ARI": agreement.ari, "overlapping NMI": agreement.onmi}
        figures = [f"{name} is {value:.2f}" for name, value in measures.items() if not math.isnan(value)]
        groups = counted(len(agreement.groups.names), "known group")
        intro = f"The attribute “{attribute}” gives {groups}, and played no part in the fit."
        blocks.append(Paragraph(f"{intro} {nesting}. Against those groups, {listed(figures)}."))
    return blocks


def _overlap_table(
    analysis: Analysis, caption: str, relation: str, nodes: Ints, communities: Ints, also: list[str]
) -> Table:
    columns = (
        [analysis.network.nodes[node] for node in nodes],
        [analysis.names[r] for r in analysis.fit.labels[nodes]],
        also,
        [percent(each) for each in entries(analysis.fit.membership_probability(), nodes, communities)],
        reasons(analysis, nodes, communities),
    )
    return Table(
        caption, ["Node", "Main community", relation, "Probability", "Why"], list(zip(*columns, strict=True))
    )


def _overlap(count: int, analysis: Analysis) -> str:
    if not count:
        return "No node overlaps"
    part = proportion(count / analysis.network.n_nodes)
    return f"{counted(count, 'node')} ({part}) overlap{'s' * (count == 1)}"


def _first_of(shown: int, total: int, order: str, things: str) -> str:
    if shown == total:
        return f"The {things}, from the {order}."
    return f"The {shown} {order} of {total:,} {things}. The CSV export has them all."


def _span(values: np.ndarray, form: str) -> str:
    low, middle, high = (form.format(each) for each in np.quantile(values, [0, 0.5, 1], method="lower"))
    return low if low == high else f"{low} to {high}" + f" (median {middle})" * (len(values) > 2)


def _commonest(analysis: Analysis, attribute: str, members: Ints) -> str:
    cells = (analysis.network.attributes[attribute][node].split(SEPARATOR) for node in members)
    counts = Counter(value.strip() for cell in cells for value in cell if value.strip())
    return f"{SEPARATOR} ".join(f"{value} ({count:,})" for value, count in counts.most_common(_LEADERS))

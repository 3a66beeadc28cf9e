"""The section of a report on how the communities change over time."""

from functools import partial

from spaem_core.analysis.history import HistoryAnalysis
from spaem_core.export.history import FLOW_NOTE, flow_figure
from spaem_core.export.report.document import Block, Figure, Heading, Paragraph, Table
from spaem_core.reports.history.sentences import event_sentence, headline, move_reason, subheading
from spaem_core.reports.memberships import percent

_MOST_ROWS = 25
_METHOD = (
    "All periods were fitted together. Each node's community was modelled as a Markov chain over the periods "
    "in which it has an edge, with its edges as the evidence. The rates at which nodes move and edges stray "
    "were estimated from the data, and each move's probability is its posterior given the communities. "
    "Going along with a merge or a split was not counted as a move. One scale served for all periods: that "
    "of the default level in up to three of them."
)


def section(analysis: HistoryAnalysis) -> list[Block]:
    labels, choice = analysis.labels, analysis.periods.choice
    source = f" of the column “{choice.column}”" if choice else ""
    extent = f"The periods{source} run from {labels[0]} to {labels[-1]}."
    said = [f"{headline(analysis)}.", subheading(analysis), "" if analysis.is_comparison else extent]
    return [
        Heading("The two conditions" if analysis.is_comparison else "Change over time"),
        Paragraph(" ".join(filter(None, [*said, *analysis.periods.notes]))),
        Figure(FLOW_NOTE, partial(flow_figure, analysis, ".png")),
        *(table for table in (_moves(analysis), _events(analysis)) if table.rows),
        Paragraph(_METHOD),
    ]


def _moves(analysis: HistoryAnalysis) -> Table:
    history, timeline = analysis.history, analysis.history.timeline
    rows = [
        (
            timeline.nodes[timeline.node[at]],
            analysis.labels[timeline.period[at]],
            percent(history.moved[at]),
            move_reason(analysis, at),
        )
        for at in history.movers[:_MOST_ROWS].tolist()
    ]
    caption = f"Changes of community, surest first{_part(len(rows), len(history.movers))}."
    return Table(caption, ("Node", "Period", "Probability", "Reason"), rows)


def _events(analysis: HistoryAnalysis) -> Table:
    largest = sorted(analysis.events, key=lambda each: -each.size)[:_MOST_ROWS]
    in_order = sorted(largest, key=lambda each: each.period)
    rows = [(analysis.labels[each.period], event_sentence(analysis, each)) for each in in_order]
    caption = f"The largest changes to whole communities{_part(len(rows), len(analysis.events))}."
    return Table(caption, ("Period", "Event"), rows)


def _part(listed: int, count: int) -> str:
    return f": {listed} of {count:,}" if listed < count else ""

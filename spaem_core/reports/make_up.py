"""What a community is made of: the attribute values that it is richest in, for its card."""

import math
from html import escape

from spaem_core.analysis.result import Analysis
from spaem_core.evaluation.enrichment import Enrichment, Finding
from spaem_core.reports.legend import entry, shown_labels

_MAX_ATTRIBUTES = 3
_MAX_VALUES = 3


def enrichment_of(analysis: Analysis) -> Enrichment:
    """Of the nodes that the legend counts for each community."""
    return Enrichment(analysis.network, shown_labels(analysis))


def make_up_html(analysis: Analysis, enrichment: Enrichment, community: int) -> str:
    size, colour = int((shown_labels(analysis) == community).sum()), analysis.colours[community]
    parts = []
    for findings in enrichment.findings(community, _MAX_VALUES)[:_MAX_ATTRIBUTES]:
        parts.append(f'<div class="heading">By “{escape(findings[0].attribute)}”</div>')
        for finding in findings:
            line = entry("", finding.value, f"{len(finding.holders):,} of {size:,}")
            fill = f"--fill:{len(finding.holders) / size:.1%};--colour:{colour}"
            parts.append(f'<div class="part" style="{fill}">{line}</div>')
        parts.append(f'<div class="key">{escape(_verdict(findings[0]))}</div>')
    return f'<div class="make-up">{"".join(parts)}</div>' if parts else ""


def _verdict(richest: Finding) -> str:
    if not richest.is_significant:
        return "No value stands out from chance."
    held = len(richest.holders)
    part = f"all {held:,}" if held == richest.everywhere else f"{held:,} of the {richest.everywhere:,}"
    return f"It holds {part} of “{richest.value}” (corrected {_p_value(richest.log_p)})."


def _p_value(log_p: float) -> str:
    return "p < 0.001" if log_p < math.log(0.001) else f"p = {math.exp(log_p):.3f}"

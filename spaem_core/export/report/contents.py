"""The sections of a report, in their order."""

from collections.abc import Sequence
from dataclasses import replace

from spaem_core.analysis.result import Analysis
from spaem_core.drawing.scenes.scene import Scene
from spaem_core.export.provenance import Provenance
from spaem_core.export.report import data, findings, methods
from spaem_core.export.report.document import Block, Heading, as_html
from spaem_core.model.levels.evidence import chance_test


def report_blocks(
    analysis: Analysis,
    scene: Scene,
    provenance: Provenance,
    *,
    attribute: str | None = None,
    periods: Sequence[Block] = (),
    is_search_known: bool = True,
) -> list[Block]:
    """`attribute` names the known groups to compare with, and `periods` is a section on change over time.

    What the analysis lacks, such as the test against chance for a bare fit, is worked out here.
    """
    test = analysis.chance_test or chance_test(analysis.fit.network, analysis.settings.seed)
    analysis = replace(analysis, chance_test=test, evidence=analysis.evidence or test.verdict)
    return [
        Heading(f"Communities in {analysis.title}", 1),
        *findings.summary(analysis),
        findings.figure(analysis, scene),
        *findings.communities(analysis, attribute),
        *findings.overlaps(analysis),
        *findings.evidence(analysis, test, attribute),
        *periods,
        *data.section(analysis, provenance),
        *methods.section(analysis, test, is_search_known),
    ]


def report_html(
    analysis: Analysis,
    scene: Scene,
    provenance: Provenance,
    attribute: str | None,
    periods: Sequence[Block] = (),
) -> bytes:
    blocks = report_blocks(analysis, scene, provenance, attribute=attribute, periods=periods)
    return as_html(blocks).encode(errors="replace")

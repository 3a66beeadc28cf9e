"""A node's attributes, for its card."""

from html import escape

from spaem_core.analysis.result import Analysis
from spaem_core.reports.legend import entry

_UNFOLDED = 3


def attributes_html(analysis: Analysis, node: int) -> str:
    rows = [
        f"<dt>{escape(name)}</dt><dd>{escape(values[node])}</dd>"
        for name, values in analysis.network.attributes.items()
        if values[node]
    ]
    if len(rows) <= _UNFOLDED + 1:
        return f'<div class="attributes"><dl>{"".join(rows)}</dl></div>' if rows else ""
    more = entry("", f"{len(rows) - _UNFOLDED:,} more attributes", "")
    return (
        f'<div class="attributes"><dl>{"".join(rows[:_UNFOLDED])}</dl>'
        f"<details><summary>{more}</summary><dl>{''.join(rows[_UNFOLDED:])}</dl></details></div>"
    )

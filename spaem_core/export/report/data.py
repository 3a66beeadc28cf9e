"""The section of a report that says what was analysed, and what reading, building and filtering did."""

import numpy as np

from spaem_core.analysis.result import Analysis
from spaem_core.export.provenance import Provenance
from spaem_core.export.report.document import Block, Bullets, Heading, Paragraph
from spaem_core.formats.bundled import catalogue
from spaem_core.network import Network, counted
from spaem_core.reports.evidence import thinning_sentence
from spaem_core.reports.summary import size_of_network
from spaem_core.reports.wording import amount, sentence


def section(analysis: Analysis, provenance: Provenance) -> list[Block]:
    title, whole = provenance.title, provenance.unfiltered
    said = [
        f"The source of {title} is {each.credit}." for each in catalogue().values() if each.title == title
    ]
    if provenance.steps:
        said.append(f"Before any filter or edit, {title} had {size_of_network(whole)}.")
    changes = [*whole.notes, *_steps(provenance), thinning_sentence(analysis)]
    if analysis.network.is_weighted and not analysis.fit.network.is_weighted:
        changes.append("The weights were set aside, so every edge counts the same.")
    changes = list(filter(None, changes))
    said.append(
        "Reading and preparing the network did the following." if changes else "Reading changed nothing."
    )
    return [
        Heading("Data"),
        Paragraph(" ".join(said)),
        *[Bullets(changes)] * bool(changes),
        Paragraph(_profile(analysis.fit.network)),
    ]


def _steps(provenance: Provenance) -> list[str]:
    """Each filter and edit, with what it left."""
    network, lines = provenance.unfiltered, []
    for step in provenance.steps:
        network = step.apply(network)
        lines.append(f"{sentence(step.describe())} That left {size_of_network(network)}.")
    return lines


def _profile(network: Network) -> str:
    n, pieces = network.n_nodes, int((np.bincount(network.components) > 1).sum())
    said = [
        f"The network that was fitted is undirected, with {size_of_network(network)}, a mean degree of "
        f"{2 * network.n_edges / n:.1f} and a density of {2 * network.n_edges / (n * (n - 1)):.3g}."
    ]
    if network.is_weighted:
        low, middle, high = map(amount, np.quantile(network.weights, [0, 0.5, 1]))
        said.append(f"Its weights run from {low} to {high}, with a median of {middle}.")
    isolated = int((network.degrees == 0).sum())
    if isolated:
        said.append(f"{counted(isolated, 'node has', 'nodes have')} no edge.")
    subject = "The others" if isolated else "Its nodes"
    said.append(f"{subject} are {'all connected' if pieces == 1 else f'in {pieces:,} unconnected pieces'}.")
    return " ".join(said)

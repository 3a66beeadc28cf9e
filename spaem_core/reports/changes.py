"""What filters and edits did, in words."""

from spaem_core.analysis.result import Analysis
from spaem_core.model.following import Consequences, consequences
from spaem_core.network import Network, counted
from spaem_core.reports.wording import listed

_NAMED_NODES = 3


def removed(before: Network, after: Network) -> str:
    """What one step took away: "−3 nodes, −20 edges"."""
    nodes, edges = after.n_nodes - before.n_nodes, after.n_edges - before.n_edges
    parts = [
        f"{'+' if change > 0 else '−'}{counted(abs(change), noun)}"
        for change, noun in ((nodes, "node"), (edges, "edge"))
        if change
    ]
    return ", ".join(parts) or ("no effect" if before.total_weight == after.total_weight else "other weights")


def kept_sentence(before: Network, after: Network) -> str:
    edges = f"{after.n_edges:,} of {counted(before.n_edges, 'edge')}"
    nodes = f"{after.n_nodes:,} of {counted(before.n_nodes, 'node')} and " * (after.n_nodes != before.n_nodes)
    if after.n_edges > before.n_edges or (before.sides is not None and after.sides is None):
        return f"Gives {counted(after.n_nodes, 'node')} and {counted(after.n_edges, 'edge')}."
    isolated = int((after.degrees == 0).sum())
    stranded = f" {counted(isolated, 'node')} would have no edge." if isolated else ""
    return f"Keeps {nodes}{edges}.{stranded}"


def consequences_of(before: Analysis, after: Analysis) -> Consequences:
    """Under the rule for overlaps that `after` shows."""
    rule = after.settings
    members = before.fit.members(rule.rule, rule.threshold, certainty=rule.certainty)
    return consequences(before.fit, members, after.fit, after.members)


def consequences_sentence(network: Network, found: Consequences) -> str:
    clauses = [
        f"{_named(network, nodes)} {what}"
        for nodes, what in (
            (found.moved, "changed community"),
            (found.overlap_changed, "changed overlap"),
            (found.stranded, "lost every edge"),
        )
        if nodes
    ]
    return f"Boxed: {'; '.join(clauses)}." if clauses else "No node changed community or overlap."


def _named(network: Network, nodes: tuple[int, ...]) -> str:
    if len(nodes) > _NAMED_NODES:
        return counted(len(nodes), "node")
    names = [network.nodes[node] for node in nodes]
    if names[-1].isdecimal():  # a bare number would be read as a count
        return f"{'nodes' if names[1:] else 'node'} {listed(names)}"
    return listed(names)

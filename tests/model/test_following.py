import networkx as nx
import numpy as np
import pytest

from spaem_core import Network, find_levels, fit, load_dataset
from spaem_core.model.following import consequences, follow
from spaem_core.network.edits import AddEdge, RemoveEdge, RemoveNode


def after(result, *edits):
    for edit in edits:
        result = follow(result, edit.apply(result.network))
    return result


def changes(before, result):
    found = consequences(before, before.members(), result, result.members())
    return {
        kind: [result.network.nodes[node] for node in nodes] for kind, nodes in vars(found).items() if nodes
    }


def assert_is_a_fixed_point_of_em(result):
    """The paper's E-step and M-step, written plainly, leave it where it is."""
    weights, pi, beta = result.network.adjacency.toarray(), result.pi, result.beta
    joint = np.einsum("r,ri,rj->rij", pi, beta, beta)
    likelihood = joint.sum(axis=0)
    assert (likelihood[weights > 0] > 0).all()
    ties = (joint * np.divide(weights, likelihood, out=np.zeros_like(weights), where=weights > 0)).sum(axis=2)
    assert ties == pytest.approx(result.ties.T.toarray(), abs=2e-3)
    assert result.log_likelihood == pytest.approx(
        (weights[weights > 0] * np.log(likelihood[weights > 0])).sum()
    )


@pytest.mark.parametrize(("name", "c"), [("karate", 2), ("football", 12), ("lesmis", 6)])
def test_any_edit_leads_to_an_optimum_nearby(name, c):
    rng, result = np.random.default_rng(0), fit(load_dataset(name), c, restarts=3)
    for _ in range(8):
        network = result.network
        first, second = rng.choice(network.nodes, 2, replace=False).tolist()
        edge = rng.integers(network.n_edges)
        cut = RemoveEdge(network.nodes[network.sources[edge]], network.nodes[network.targets[edge]])
        for edit in (RemoveNode(first), AddEdge(first, second), cut):
            edited = after(result, edit)
            assert_is_a_fixed_point_of_em(edited)
            assert len(changes(result, edited).get("moved", [])) < 0.2 * network.n_nodes


def test_what_it_takes_to_turn_member_9():
    club = fit(load_dataset("karate"), 2)
    for other in set(club.network.nodes) - {"9"}:
        for edit in (AddEdge("9", other), RemoveEdge("9", other)):
            assert "9" not in changes(club, after(club, edit)).get("moved", [])
    for edits in ([RemoveEdge("9", "34"), RemoveEdge("9", "33")], [RemoveEdge("9", "34"), AddEdge("9", "2")]):
        turned = after(club, *edits)
        assert changes(club, turned) == {"moved": ["9"]}
        assert turned.log_likelihood == pytest.approx(fit(turned.network, 2).log_likelihood)


def test_nodes_that_lose_or_gain_their_only_edge():
    network = Network.from_edges("abcdefgh", [0, 0, 1, 3, 3, 4], [1, 2, 2, 4, 5, 5])
    result = fit(network, 2)
    assert changes(result, after(result, RemoveNode("a"), RemoveNode("b"))) == {"stranded": ["c"]}
    joined = after(result, AddEdge("g", "d"))
    assert joined.labels[6] == result.labels[3] and changes(result, joined) == {"moved": ["g"]}
    assert_is_a_fixed_point_of_em(after(result, AddEdge("g", "h"), AddEdge("a", "f")))


def test_a_level_does_not_drift():
    network = Network.from_networkx(nx.powerlaw_cluster_graph(300, 3, 0.8, seed=1))
    for level in find_levels(network).fits:
        assert not changes(level, follow(level, network, is_level=True)).get("moved")
        joined = follow(level, AddEdge("298", "299").apply(network), is_level=True)
        assert len(changes(level, joined).get("moved", [])) <= 3
        assert_is_a_fixed_point_of_em(joined)

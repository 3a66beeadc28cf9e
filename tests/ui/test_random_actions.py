"""Whatever the clicks that led to it, the screen, the snippet and a reopened saved analysis agree."""

import random
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from spaem_core import load_dataset, read_analysis
from spaem_core.analysis.presets import PRESETS
from spaem_core.export.saved import save
from spaem_core.network.edits import AddEdge, RemoveEdge, RemoveNode
from spaem_core.network.filters import DegreeBetween, LargestComponents, StrongestTies, WeightAtLeast
from spaem_core.ui.persistence import link, packing
from spaem_core.ui.state import editing
from spaem_core.ui.state.entries import Entry
from spaem_core.ui.state.session import (
    change_settings,
    redo,
    session,
    shown_provenance,
    undo,
    use_level,
    use_preset,
)
from spaem_core.ui.state.snippet import shown_snippet
from spaem_core.ui.state.sources import open_entry, use_dataset
from spaem_core.ui.uploads.inbox import change_reading, drop

ACTIONS_EACH = 40
SAVED = Path("analysis.spaem.json")
SETTINGS = {
    "c": [None, 1, 2, 3, 5],
    "seed": [0, 1],
    "restarts": [2, 10],
    "precision": [1, 3, 7],
    "use_weights": [True, False],
    "weights_are_counts": [True, False],
    "thin": [True, False],
    "rule": ["ratio", "firm"],
    "certainty": [0.1, 0.5],
}
FILTERS = DegreeBetween(2), DegreeBetween(3), LargestComponents(), WeightAtLeast(2.0), StrongestTies(3)


def upload(rng):
    cliques = nx.relabel_nodes(nx.barbell_graph(5, 0), str)
    dense = nx.complete_graph(36)
    nx.set_edge_attributes(
        dense, {(a, b): 1 + a * b % 3 + 9 * (a % 3 == b % 3) for a, b in dense.edges}, "weight"
    )
    graph = rng.choice([nx.les_miserables_graph(), cliques, dense, nx.gnm_random_graph(30, 120, seed=1)])
    rows = [f"{a},{b},{data.get('weight', 1)}" for a, b, data in graph.edges(data=True)]
    file = Path(f"{len(graph)} nodes.csv")
    file.write_text("\n".join(["source,target,weight", *rows]))
    drop(((file.name, file.read_bytes()),))


def change_a_setting(rng):
    name = rng.choice(list(SETTINGS))
    value = rng.choice(SETTINGS[name])
    if name != "c" or (value or 0) <= (session().work.network.degrees > 0).sum():
        change_settings(**{name: value})


def edit(rng):
    network = session().work.network
    edge = rng.randrange(network.n_edges)
    ends = network.nodes[network.sources[edge]], network.nodes[network.targets[edge]]
    hub = network.nodes[network.degrees.argmax()]
    editing.make_edit(
        rng.choice([RemoveNode(hub), RemoveEdge(*ends), AddEdge(*rng.sample(network.nodes, 2))])
    )


def drop_a_step(rng):
    if places := range(session().work.first_own_step, len(session().work.steps)):
        editing.drop_steps([rng.choice(places)])


def analyse_alone(rng):
    labels = session().view.analysis.fit.labels
    editing.analyse_alone("Part", np.flatnonzero(labels == rng.choice(labels.tolist())))


def read_again(rng):
    if session().work.source.upload:
        change_reading(weight=rng.choice([False, None]))


def reload(_):
    """A new session gets the link, and from the browser what was last sent to it."""
    entry, query = session().entry, link.query_for(session())
    link.begin_session(query)
    if entry.label:
        parts = packing.pack(entry.work, entry.copy)
        open_entry(Entry(packing.unpack(tuple(parts.values()), print), entry.label))


def reopen(_):
    drop(((SAVED.name, SAVED.read_bytes()),))


ACTIONS = {
    change_a_setting: 5,
    edit: 5,
    (lambda rng: use_level(rng.choice(["default", "broad", "medium", "fine"]))): 3,
    (lambda rng: use_preset(rng.choice(list(PRESETS)))): 2,
    (lambda rng: editing.adopt_c(rng.randint(1, 2))): 1,
    (lambda rng: editing.set_filter(rng.choice(FILTERS))): 2,
    drop_a_step: 2,
    (lambda _: editing.search_afresh()): 1,
    analyse_alone: 1,
    (lambda _: editing.back_to_whole()): 1,
    (lambda rng: editing.rename(session().view.analysis.fit, {0: rng.choice(["Owls", "Larks"])})): 1,
    (lambda rng: editing.move_node(session().view.analysis.fit, 1, rng.random(), 0.0)): 1,
    (lambda _: undo()): 3,
    (lambda _: redo()): 1,
    upload: 1,
    read_again: 1,
    (lambda rng: use_dataset(rng.choice(["karate", "lesmis"]))): 1,
    (lambda rng: open_entry(rng.choice(session().networks.entries))): 1,
    reload: 2,
    reopen: 1,
}


def answer(fit, cover):
    """What a result says, however its communities are numbered."""
    cover = sparse.csr_array(cover).toarray()
    order = np.lexsort(np.hstack([fit.u.round(5), cover]).T)
    return (
        fit.network.nodes,
        round(fit.log_likelihood, 4),
        fit.u.round(5)[order].tolist(),
        cover[order].tolist(),
    )


def on_screen(analysis):
    looks = analysis.names, analysis.colours, analysis.positions.tolist(), analysis.fit.labels.tolist()
    return answer(analysis.fit, analysis.cover), analysis.settings, analysis.evidence, looks


@cache
def names_after(snippet, saved_file):
    """Many actions lead back to an earlier snippet. Of its files, only the saved one ever changes."""
    exec(snippet, names := {"print": len})
    return names


@pytest.mark.parametrize("seed", range(4))
def test_the_screen_the_snippet_and_a_saved_analysis_agree(seed, shown, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = random.Random(seed)
    link.begin_session({})
    for action in [upload, *rng.choices(list(ACTIONS), list(ACTIONS.values()), k=ACTIONS_EACH)]:
        before = shown()
        action(rng)
        screen = shown()
        if action is reopen or (action is reload and session().entry.label):
            assert on_screen(screen) == on_screen(before)
        elif action is reload:
            assert on_screen(screen)[:3] == on_screen(before)[:3]

        SAVED.write_bytes(save(screen, shown_provenance()))
        assert on_screen(read_analysis(SAVED).origin.saved) == on_screen(screen)
        snippet = shown_snippet(screen)
        ran = names_after(snippet, SAVED.read_bytes() if SAVED.name in snippet else None)
        assert answer(ran["result"], ran["cover"]) == answer(screen.fit, screen.cover), snippet
        assert ran["result"].origin.saved.evidence == screen.evidence, snippet


def test_the_order_of_the_clicks_makes_no_difference(shown):
    clicks = [
        lambda: use_level("broad"),
        lambda: editing.make_edit(RemoveNode("Valjean")),
        lambda: editing.make_edit(RemoveEdge("Marius", "Cosette")),
        lambda: change_settings(seed=1),
    ]
    answers = []
    for seed in range(6):
        link.begin_session({"network": "lesmis"})
        for click in random.Random(seed).sample(clicks, len(clicks)):
            shown()
            click()
        answers.append(answer(shown().fit, shown().cover))
    assert answers == answers[:1] * 6 and len(answers[0][0]) == load_dataset("lesmis").n_nodes - 1

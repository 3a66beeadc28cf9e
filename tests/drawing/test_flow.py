import re
from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from spaem_core import Network
from spaem_core.drawing.charts.flow import Band, flow_html, flow_of, narrowed


@pytest.fixture
def flow_over(analyse):
    def made(network, counts, name="Community"):
        columns = [replace(analyse(network, c), names=tuple(f"{name} {r}" for r in range(c))) for c in counts]
        return flow_of(columns, [f"c = {c}" for c in counts], 0)

    return made


def bands_in(html):
    return [Band(*map(int, found.split())) for found in re.findall(r'<path data-band="(.*?)"', html)]


def test_the_bands_of_a_step_hold_every_node_once_and_are_as_high_as_their_count(flow_over):
    flow = flow_over("dolphins", [2, 3, 5])
    html = flow_html(flow)
    bands = bands_in(html)
    for at in 0, 1:
        drawn = {(band.source, band.target): len(flow.nodes(band)) for band in bands if band.column == at}
        assert drawn == Counter(
            zip(flow.columns[at].fit.labels, flow.columns[at + 1].fit.labels, strict=True)
        )
    heights = np.array(re.findall(r"v([\d.]+)C", html), float)
    per_node = heights / [len(flow.nodes(band)) for band in bands]
    assert per_node == pytest.approx(per_node[0], abs=0.01)


def test_the_node_that_two_cliques_share_is_at_their_fork(flow_over):
    graph = nx.compose(nx.complete_graph(range(5)), nx.complete_graph(range(4, 9)))
    flow = flow_over(Network.from_networkx(graph), [1, 2])
    fork = Band(0, 0)
    assert flow.table(fork).to_numpy().tolist() == [["4", "Community 0; Community 1"]]
    assert flow.sentence(fork) == "1 node of “Community 0” overlaps where it splits"
    assert 'class="fork" data-band="0 0"' in flow_html(flow)


def test_names_stay_text(flow_over):
    html = flow_html(flow_over("dolphins", [2, 3], name='"><img src=x>'))
    assert "<img" not in html and "&lt;img" in html


def test_one_community_can_be_followed_alone(flow_over):
    whole = flow_over("dolphins", [2, 3, 5])
    flow = narrowed(whole, 1)
    last_step = [band for band in bands_in(flow_html(flow)) if band.column == 1]
    followed = np.sort(np.concatenate([flow.nodes(band) for band in last_step]))
    assert followed.tolist() == np.flatnonzero(whole.columns[0].fit.labels == 1).tolist()

"""Direction on cards and in flows, against sums over the file's own rows."""

import io
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from spaem_core import read_network
from spaem_core.drawing.scenes.excerpts import scene_for
from spaem_core.drawing.scenes.styling import styled
from spaem_core.drawing.styling import Styling
from spaem_core.export.pictures import svg
from spaem_core.reports.direction import direction_html, flow_frame, flows_sentence, sent_and_received

PAIRS = [pair for names in ("abcde", "vwxyz") for pair in combinations(names, 2)]
ROWS = pd.DataFrame([*((a, b, 4) for a, b in PAIRS), ("a", "v", 2), ("v", "a", 1), ("b", "w", 1)])


@pytest.fixture(scope="module")
def analysis(analyse):
    found = analyse(read_network(io.StringIO(ROWS.to_csv(index=False, header=["from", "to", "weight"]))), 2)
    return replace(found, names=("A", "V") if found.fit.labels[0] == 0 else ("V", "A"))


def test_a_card_says_what_a_node_sends_and_receives_in_each_community(analysis):
    found = {analysis.names[r]: amounts for r, amounts in sent_and_received(analysis, 1).items()}
    assert found == {"A": (12, 4), "V": (1, 0)}
    assert "It sends a weight of 13, and receives 4." in direction_html(analysis, 1)


def test_flows_add_up_the_rows_between_communities(analysis):
    assert flow_frame(analysis).to_numpy().tolist()[2:] == [["A", "V", 3, 1], ["V", "A", 1, 3]]
    assert flows_sentence(analysis).endswith("The largest flow is 3 from A to V, with 1 coming back.")


def test_arrows_point_as_the_rows_run_on_screen_and_in_print(analysis):
    plain = scene_for(analysis)
    scene = styled(plain, analysis.network, Styling(arrows=True))
    ends = np.array(scene.nodes.names)[scene.edges.ends]
    heads = scene.edges.heads
    drawn = {*map(tuple, ends[heads & 2 > 0]), *map(tuple, ends[heads & 1 > 0][:, ::-1])}
    assert drawn == set(zip(ROWS[0], ROWS[1], strict=True))
    assert svg(scene, "", "none").count(b"<path") > svg(plain, "", "none").count(b"<path")
